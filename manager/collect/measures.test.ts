// Distributions, traces and alerts, as `count` and `collect` give them.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meterkitMib } from '../../mib/meterkit-mib';
import { eventually, meterkit, scratchFolder } from '../../testing/cli';
import { tcp, times, udp } from '../../traffic-gen/builders';
import { captureOf, USUAL_START } from '../../traffic-gen/capture';
import { alice, bob, carol } from '../../traffic-gen/hosts';
import { flows, readBack, startMeter } from './lab.fixture';
import { parseMark } from './marks';

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const linesOf = (text: string) => text.trim().split('\n');
const objectsOf = (text: string) => linesOf(text).map((line) => JSON.parse(line));

function rulesWith(name: string, ...measures: string[]) {
  const pushes = ['SourcePeerAddress & 255.255.255.255 = 0', 'DestPeerAddress & 255.255.255.255 = 0', ...measures];
  const rules = ['Null & 0 = 0: GotoAct, Next;', ...pushes.map((push) => `${push}: PushPktToAct, Next;`)];
  writeFileSync(at(name), `${rules.join('\n')}\nNull & 0 = 0: Count, 0;`);
  return at(name);
}

const UDP_HEADERS = 42;
const sized = [75, 76, 1500, 1501].map((size) => udp(alice, bob, { payload: size - UDP_HEADERS }));
const filled = (counters: number[]) => counters.flatMap((count, i) => (count > 0 ? i + 1 : []));

async function collectOnce(...args: string[]) {
  const { status, stdout, stderr } = await meterkit(['collect', '--times', '1', ...args]);
  if (status !== 0) throw new Error(stderr);
  return { stdout, stderr: stderr.replace(/.*reusing rule set.*\n/, '') };
}

test.concurrent('count prints a distribution with its parameters, and writes traces', async () => {
  const rules = rulesWith('count.rules', 'ToPacketSize & 1.0.25!1500 = 60.0!0', 'PacketTrace & 0 = 0');
  const input = captureOf([
    ...sized,
    tcp(bob, alice, { flags: ['syn'], sequence: 77 }),
    ...times(2003, udp(carol, bob)),
  ]);
  const args = ['count', '-', '--rules', rules, '--format', 'ndjson', '--trace', at('count.csv')];
  const { stdout, stderr } = await meterkit(args, { input });
  const [flow] = objectsOf(stdout);
  expect(flow.toPacketSize).toHaveLength(61);
  expect(filled(flow.toPacketSize)).toEqual([3, 4, 60, 61]);
  expect(flow).toMatchObject({ toPacketSizeParameters: [1, 0, 25, 1500, 60, 0, 0, 0], packetTrace: 5 });

  const lines = linesOf(readFileSync(at('count.csv'), 'utf8'));
  expect(lines).toHaveLength(1 + 5 + 2000);
  expect(lines[5]).toBe(`_,2,1,0,5,0,${USUAL_START + 4000},from,86,77,2`);
  expect(lines[6]).toMatch(/^_,2,2,0,4,3,/);
  expect(stderr).toContain('lacks 3 packets');
});

test.concurrent('distributions that do not fit one message together are collected apart', async () => {
  const meter = await startMeter(['--max-message', '484']);
  const pushes = ['ToPacketSize', 'FromPacketSize', 'ToTurnaroundTime'].map((name) => `${name} & 1.0.25!1500 = 60.0!0`);
  const rules = rulesWith('large.rules', ...pushes, 'ToInterarrivalTime & 1.0.1!1000 = 255.0!0');
  const args = [meter.address, '-r', rules, '-o', at('large.ndjson')];
  await collectOnce(...args);
  meter.send([...sized, udp(bob, alice), udp(alice, bob), udp(carol, bob)]);
  await meter.hasCounted(7);
  const { stderr } = await collectOnce(...args);
  const found = objectsOf(readFileSync(at('large.ndjson'), 'utf8')).filter(({ record }) => record === 'flow');
  expect(found.map(({ toPacketSize }) => filled(toPacketSize))).toEqual([[3, 4, 60, 61], [3]]);
  expect(filled(found[0].fromPacketSize)).toEqual([3]);
  expect(found[0]).toMatchObject({ toPDUs: 5, toInterarrivalTime: null });
  expect(linesOf(stderr)).toEqual([expect.stringMatching(/toInterarrivalTime is left out, as it is too big/)]);
});

test.concurrent('collect writes each traced packet once, across runs, and says how many it missed', async () => {
  const meter = await startMeter();
  const rules = rulesWith('trace.rules', 'PacketTrace & 0 = 0');
  const args = [meter.address, '-r', rules, '-o', at('trace.flows'), '--trace', at('trace.ndjson')];
  await collectOnce(...args);
  meter.send(sized);
  await meter.hasCounted(4);
  expect((await collectOnce(...args)).stderr).toBe('');
  appendFileSync(at('trace.ndjson'), '{"meter":"cut sh');
  meter.send(times(2007, udp(bob, alice)));
  await meter.hasCounted(2011);
  expect((await collectOnce(...args)).stderr).toContain('the traces miss 7 packets');

  const rows = objectsOf(readFileSync(at('trace.ndjson'), 'utf8'));
  expect(rows).toHaveLength(2004);
  expect(rows.slice(3, 6)).toMatchObject([
    { row: 4, missed: 0, direction: 'to', octets: 1501 },
    { row: 12, missed: 7, direction: 'from' },
    { row: 13, missed: 0 },
  ]);
  expect((await readBack(at('trace.flows'))).events).toEqual(['trace-missed']);

  const refused = await meterkit(['collect', meter.address, '--times', '1', '--trace', rules]);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('is no trace file')]);
});

test.concurrent('collect sets marks, and notes each crossing once, across runs', async () => {
  const meter = await startMeter();
  const args = [meter.address, '-r', rulesWith('alert.rules'), '-o', at('alert.csv'), '--alert', 'octets=3e3'];
  await collectOnce(...args);
  meter.send([...sized, ...sized, udp(carol, bob)]);
  await meter.hasCounted(9);
  expect(linesOf((await collectOnce(...args)).stderr)).toEqual([
    expect.stringContaining(`crossing 1: flow 2 of rule set 2 (${alice.address} to ${bob.address};`),
  ]);
  meter.send([...sized, ...times(50, udp(carol, bob))]);
  await meter.hasCounted(63);
  expect(linesOf((await collectOnce(...args, '--clean-up')).stderr)).toEqual([
    expect.stringMatching(/crossing 2: .* with 3034 octets/),
  ]);
  expect((await readBack(at('alert.csv'))).events).toEqual(['alert', 'alert']);
  expect(await meter.snmp.find(meterkitMib.meterkitAlertStatus, 1)).toBeUndefined();
});

test.concurrent('collect says how many crossings the log lost', async () => {
  const meter = await startMeter();
  const marks = Array.from({ length: 50 }, (_, i) => `--alert=octets=${i}`);
  const args = [meter.address, '-r', rulesWith('many.rules'), '-o', at('many.flows'), ...marks];
  const reach = (count: number) =>
    eventually(async () => expect(await meter.snmp.get(meterkitMib.meterkitCrossings)).toBe(count));
  await collectOnce(...args);
  meter.send(flows(0, 1));
  await reach(50);
  await collectOnce(...args);
  meter.send(flows(1, 201));
  await reach(10_100);
  expect((await collectOnce(...args)).stderr).toContain("50 crossings left the meter's log");
  expect((await readBack(at('many.flows'))).events.filter((kind) => kind === 'alert')).toHaveLength(10_050);
});

test('a mark is a quantity and a number, in any usual notation', () => {
  expect(parseMark('octets=5e6', '--alert')).toEqual({ quantity: 1, mark: 5e6, scale: 0, interval: 10 });
  expect(parseMark('Bit-Rate = 12.5G/5s', '--alert')).toEqual({ quantity: 3, mark: 1.25e9, scale: 1, interval: 5 });
  expect(() => parseMark('octet=5', '--alert')).toThrow('octets');
  expect(() => parseMark('age=5/2', '--alert')).toThrow('only a rate');
  for (const mark of ['1.5', '1e16', '1e999'])
    expect(() => parseMark(`age=${mark}`, '--alert')).toThrow('whole number');
});
