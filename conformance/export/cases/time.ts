// Time-outs, and the times in records. The kit knows only that a packet was seen after it was sent and before it was
// reported, so each bound is of that kind, and a slow machine widens it.
import { tcp, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol } from '../../../traffic-gen/hosts';
import { expectThat } from '../../fixture/expect';
import { CannotTell, Mismatch, NotApplicable, Skip } from '../../outcomes';
import type { FlowRecord } from '../collector/message';
import { defineExportCase, type ExportFixture } from '../fixture';

/** Headers and some records give whole seconds, and an exporter may read its clock once a second. */
export const TOLERANCE_MS = 2000;
const LONGEST_TIME_OUT = 30;
const STEP_MS = 200;

function timeOut({ profile }: ExportFixture, key: 'idleSeconds' | 'activeSeconds'): number {
  const seconds = profile[key];
  if (seconds !== undefined && seconds <= LONGEST_TIME_OUT) return seconds;
  throw new Skip(`it needs "export.${key}" in the target file, at ${LONGEST_TIME_OUT} or less`);
}

/** How far the exporter's clock is ahead of the kit's. Delays make it seem less, so the greatest is the best guess. */
function clockOffset({ target, messages }: ExportFixture): number {
  if (target.kind === 'command') return 0;
  return Math.max(...messages.flatMap(({ header, arrived }) => (header ? [header.exportTime - arrived] : [])));
}

function spanOf(records: readonly FlowRecord[]): { start: number; end: number } {
  expectThat(records.length > 0, 'The packets made no record.');
  if (records.some(({ start, end }) => start === undefined || end === undefined)) {
    throw new NotApplicable("the exporter's records give no times that the kit can place");
  }
  for (const { start, end } of records)
    expectThat(start! <= end!, `A record ends ${start! - end!} ms before it starts.`);
  return { start: Math.min(...records.map(({ start }) => start!)), end: Math.max(...records.map(({ end }) => end!)) };
}

export function expectWithin(what: string, time: number, earliest: number, latest: number): void {
  expectThat(time >= earliest - TOLERANCE_MS, `${what} is ${(earliest - time) / 1000} s too early.`);
  expectThat(time <= latest + TOLERANCE_MS, `${what} is ${(time - latest) / 1000} s too late.`);
}

export const timeCases = [
  defineExportCase({
    id: 'export/times',
    title: "A record's times lie between the sending of its packets and its export",
    level: 'must',
    requirements: ['flowStartMilliseconds.packets'],
    async run(exporter) {
      const sent = Date.now();
      await exporter.send([udp(alice, bob), udp(alice, bob)]);
      const { start, end } = spanOf(await exporter.collect());

      expectWithin("The flow's start", start - clockOffset(exporter), sent, Date.now());
      expectWithin("The flow's end", end - clockOffset(exporter), sent, Date.now());
    },
  }),

  defineExportCase({
    id: 'export/last-packet-time',
    title: "A flow's end follows its last packet, and its start stays with the first",
    level: 'must',
    requirements: ['flowStartMilliseconds.packets'],
    async run(exporter) {
      const began = Date.now();
      let lastSent = began;
      for (let ms = 0; ms < 2 * TOLERANCE_MS; ms += STEP_MS) {
        await exporter.pause(STEP_MS);
        lastSent = Date.now();
        await exporter.send([udp(alice, bob)]);
      }
      const records = await exporter.collect();
      const { start, end } = spanOf(records);

      expectWithin("The flow's end", end - clockOffset(exporter), lastSent, Date.now());
      expectThat(start < end, `A flow of ${(lastSent - began) / 1000} s starts and ends at the same time.`);
    },
  }),

  defineExportCase({
    id: 'export/idle-time-out',
    title: 'Idle flows are exported unasked, with all their packets',
    level: 'should',
    requirements: ['expiration.inactive'],
    async run(exporter) {
      timeOut(exporter, 'idleSeconds');
      await exporter.send([
        udp(alice, bob),
        tcp(alice, carol, { flags: ['syn'] }),
        tcp(bob, carol, { flags: ['ack'] }),
      ]);
      await exporter.collect({ flush: false }).catch(async (error: Error) => {
        if (!(error instanceof CannotTell) || !exporter.profile.flushed) throw error;
        await exporter.collect();
        throw new Mismatch('The exporter reports when it is flushed, but not when its time-out has passed.');
      });
      try {
        exporter.expect(exporter.sent);
      } finally {
        await exporter.collect(); // so that no flow stays for the next case
      }
    },
  }),

  defineExportCase({
    id: 'export/active-time-out',
    title: 'A flow that goes on is exported unasked, and loses no packet by it',
    level: 'should',
    requirements: ['expiration.long-lasting', 'packetDeltaCount.once'],
    async run(exporter) {
      const patienceMs = 1000 * (2 * timeOut(exporter, 'activeSeconds') + 10);
      for (let ms = 0; ms < patienceMs && exporter.records.length === 0; ms += STEP_MS) {
        await exporter.send([udp(alice, bob)]);
        await exporter.nudge();
        await exporter.pause(STEP_MS);
      }
      const wasExported = exporter.records.length > 0;
      await exporter.send([udp(alice, bob)]);
      await exporter.collect();

      expectThat(wasExported, `A flow went on for ${patienceMs / 1000} s without a record.`);
      exporter.expect(exporter.sent);
    },
  }),
];
