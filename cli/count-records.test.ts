import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { usualColumns } from '../manager/flow-data/columns';
import { attributesOf, flowRecord } from '../manager/flow-data/flow-file';
import { csvLine, ndjsonLine } from '../manager/flow-data/formats';
import { loadRules } from '../manager/rules/load';
import { countCaptures } from '../meter/count';
import { scratchFolder } from '../testing/cli';
import { LineBuffer } from '../text/line-buffer';
import { arp, tcp, times, udp } from '../traffic-gen/builders';
import { captureOf } from '../traffic-gen/capture';
import { alice, alice6, at, bob, bob6 } from '../traffic-gen/hosts';
import { recordChunks } from './count-records';

const capture = join(scratchFolder(), 'mixed.pcap');
writeFileSync(
  capture,
  captureOf([
    udp(alice6, bob6),
    arp(alice, bob),
    ...times(70_000, udp(alice, bob, { payload: 65_000, snapLength: 80 })), // over 2^32 octets
    ...Array.from({ length: 2000 }, (_, i) => tcp(at(i % 3 ? alice : alice6, 32 * i), i % 3 ? bob : bob6)),
  ]),
);

const format = ['flowIndex', { separator: ' 0 é' }, 'destPeerAddress', 'ruleSet', { separator: '' }, 'toOctets'];

test.each(['five-tuple', 'transport', 'adjacent'])('with %s, the chunks hold what each format prints', async (name) => {
  const ruleSet = await loadRules(name);
  const counted = await countCaptures([capture], { ruleSet, ruleSetNumber: 2, octets: 'frame', warn: () => {} });
  const usual = usualColumns(ruleSet.rules);
  for (const [columns, lineOf] of [
    [usual, (flow) => csvLine(flow, usual)],
    [usual, (flow) => ndjsonLine(flow, usual)],
    [attributesOf(format), (flow) => flowRecord(flow, format)],
  ]) {
    const read = counted.reader(columns);
    const lines = Array.from({ length: counted.flowCount }, (_, i) => `${lineOf(read(i + 1))}\n`);
    expect(lines.length).toBeGreaterThan(1);
    expect(Buffer.concat([...recordChunks(counted, columns, lineOf)]).toString()).toBe(lines.join(''));
  }
});

test('five-tuples do not go through the format one by one', async () => {
  const ruleSet = await loadRules('five-tuple');
  const counted = await countCaptures([capture], { ruleSet, ruleSetNumber: 2, octets: 'frame', warn: () => {} });
  const columns = usualColumns(ruleSet.rules);
  const lineOf = jest.fn((flow) => csvLine(flow, columns));
  Array.from(recordChunks(counted, columns, lineOf));
  expect(counted.flowCount).toBeGreaterThan(2000);
  expect(lineOf.mock.calls.length).toBeLessThan(3);
});

test.each([0, 9, 10, 999_999_999, 1e9, 1e9 + 7, 2 ** 32, Number.MAX_SAFE_INTEGER])('%d is written in full', (value) => {
  const buffer = new LineBuffer(32);
  buffer.decimal(value);
  expect(String(buffer.take())).toBe(String(value));
});
