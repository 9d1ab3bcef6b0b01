// Counters are 64 bits wide. Records cut by a snap length let a stream carry gigabytes in a few megabytes.
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectFlows } from '../../fixture/expect-flows';
import type { Fixture } from '../../fixture/fixture';
import type { Task } from '../../fixture/handles';
import { sizeOf } from '../../oracle/from-description';
import { NotApplicable } from '../../outcomes';
import { savingHosts } from '../rule-parts';

const giant = { payload: 65_001, snapLength: 128 };
const request = udp(alice, bob, giant);
const reply = udp(bob, alice, giant);

/** On a wire, the gigabytes go in thousands of bursts, each with its barrier. */
const GIGABYTES_SECONDS = 1200;

/** A flow that has counted one giant packet each way, and the octets of such a packet. */
async function giantFlow({ meter, wire, profile }: Fixture): Promise<{ task: Task; each: number }> {
  const task = await meter.run(savingHosts);
  const each = sizeOf(request, profile.octets).octets;
  await wire.send(request, reply);
  // No Ethernet carries such a frame, so a meter is free to refuse it.
  const [flow] = await task.ruleSet.flows(['toOctets']);
  if (flow?.toOctets !== BigInt(each))
    throw new NotApplicable(`the meter does not count a frame of ${each} octets in full`);
  return { task, each };
}

/** Brings both octet counters just past each of the limits in turn. */
async function expectOctetsPast(limits: number[], otherwise: string, fixture: Fixture): Promise<Task> {
  const { task, each } = await giantFlow(fixture);
  let sent = 1;
  for (const limit of limits) {
    const packets = Math.ceil(limit / each);
    await fixture.wire.send(times(packets - sent, request), times(packets - sent, reply));
    sent = packets;
    const octets = BigInt(sent) * BigInt(each);
    await expectFlows(task, [{ toPDUs: sent, fromPDUs: sent, toOctets: octets, fromOctets: octets }], { otherwise });
  }
  return task;
}

export const largeCountCases = [
  defineCase({
    id: 'counts/top-bit-is-no-sign',
    title: 'A counter whose first octet has its top bit set is sent as a positive number',
    level: 'must',
    requirements: ['counters.unsigned'],
    async run({ meter, wire, profile }) {
      const task = await meter.run(savingHosts);
      const packet = udp(alice, bob, { payload: 200 });
      const packets = 160; // 0xA0, and between 0x8000 and 0xFFFF octets

      await wire.send(times(packets, packet));

      const toOctets = packets * sizeOf(packet, profile.octets).octets;
      const otherwise = 'A Counter64 whose top bit is set needs a leading zero octet, or it reads as negative.';
      await expectFlows(task, [{ toPDUs: packets, toOctets }], { otherwise });
    },
  }),

  defineCase({
    id: 'counts/octets-past-2-to-the-31',
    title: 'Octet counters pass 2^23, 2^24 and 2^31 exactly',
    level: 'must',
    requirements: ['counters.unsigned', 'counters.64-bits'],
    extraSeconds: GIGABYTES_SECONDS,
    async run(fixture) {
      await expectOctetsPast(
        [2 ** 23, 2 ** 24, 2 ** 31],
        'A counter must stay exact and positive past 2^31: it is no signed 32-bit number, and no float.',
        fixture,
      );
    },
  }),

  defineCase({
    id: 'counts/octets-past-2-to-the-32',
    title: 'Octet counters pass 2^32, and packet counters 2^16, without wrapping',
    level: 'must',
    requirements: ['counters.64-bits'],
    extraSeconds: GIGABYTES_SECONDS,
    async run(fixture) {
      const { meter, wire, profile } = fixture;
      const task = await expectOctetsPast(
        [2 ** 32],
        'The counters are 64 bits wide, and must neither wrap nor stick at 2^32.',
        fixture,
      );

      await task.destroy();
      await task.ruleSet.destroy();
      const successor = await meter.run(savingHosts);
      await wire.send(udp(alice, bob));

      const toOctets = sizeOf(udp(alice, bob), profile.octets).octets;
      const otherwise = 'A new flow must not get the upper 32 bits of the flow that had its record before.';
      await expectFlows(successor, [{ toOctets, fromOctets: 0 }], { otherwise });
    },
  }),
];
