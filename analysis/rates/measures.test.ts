// Measures from a flow, through each format of flow data, to their differences.
import { summaryOf } from '../../manager/flow-data/distributions';
import { recordFormats } from '../../manager/flow-data/write-records';
import { encodeDistribution } from '../../mib/distribution';
import { inputOf, ratesOf, START, TICKS } from '../flows.fixture';
import { rateLines } from './print';

const parameters = { mask: Uint8Array.of(1, 0, 1, 244, 5, 220), value: Uint8Array.of(3, 0, 0, 0, 0, 0) };
const PARAMETERS = [1, 0, 500, 1500, 3, 0, 0, 0];
const layout = ['ruleSet', 'flowIndex', 'firstTime', 'toPDUs', 'toPacketSize', 'toLargestPacket', 'toLostSegments'];

const flow = (flowIndex, firstTime, packets, counters, largest, lost) => ({
  ...{ ruleSet: 2, flowIndex, firstTime, toPDUs: BigInt(packets) },
  toPacketSize: counters ? encodeDistribution(parameters, counters) : new Uint8Array(),
  ...{ toLargestPacket: BigInt(largest), toLostSegments: BigInt(lost) },
});

function fileOf(name, dataSets, items = layout) {
  const format = recordFormats[name];
  const lines = [format.columnNames?.(items) ?? [], format.start('meterkit 0.1.0', new Date(START), items)].flat();
  dataSets.forEach((flows, n) => {
    const heading = { time: new Date(START + 10 * TICKS * n), meter: 'lab', from: n * TICKS, to: (n + 1) * TICKS };
    lines.push(format.begin(heading, items), ...flows.map(format.flows(heading, items)));
    lines.push(format.end(heading, items, flows.length));
  });
  return `${lines.join('\n')}\n`;
}

const story = [
  [flow(1, 7, 5, [4, 0, 1, 0], 1200, 2), flow(2, 8, 1, undefined, 0, 0)],
  [flow(1, 7, 8, [5, 0, 1, 2], 9000, 3), flow(2, 8, 2, [0, 1, 0, 0], 600, 0), flow(3, 30_009, 1, undefined, 0, 0)],
  [flow(1, 60_001, 1, [1, 0, 0, 0], 60, 0)],
];

async function printed(content, format) {
  const { run, selection, warn } = inputOf(content);
  const all = [];
  for await (const lines of rateLines(run, selection, format, warn)) all.push(...lines);
  return all;
}

test.each(['flows', 'csv', 'ndjson'])(
  'counters and buckets are subtracted, and extremes are not (%s)',
  async (name) => {
    const { rows, warnings } = await ratesOf(fileOf(name, story));
    expect(warnings).toEqual([]);
    expect(rows).toMatchObject([
      { toPacketSize: [1, 0, 0, 2], toPacketSizeParameters: PARAMETERS, toLargestPacket: 9000, toLostSegments: 1 },
      { flowIndex: 2, toPacketSize: [0, 1, 0, 0] },
      { flowIndex: 3, toPacketSize: null, toPacketSizeParameters: null },
      { flowIndex: 1, toPacketSize: [1, 0, 0, 0], toLargestPacket: 60, toLostSegments: 0 },
    ]);
  },
);

test('a FORMAT may put commas around a distribution', async () => {
  const items = layout.flatMap((name, i) => (i === 0 ? [name] : [{ separator: ',' }, name]));
  expect(await ratesOf(fileOf('flows', story, items))).toEqual(await ratesOf(fileOf('flows', story)));
});

test('rates quote the lists in CSV, and give percentiles in a table', async () => {
  const [header, first] = await printed(fileOf('csv', story), 'csv');
  expect(header).toContain('toPDUs,toPacketSize,toPacketSizeParameters,toLargestPacket');
  expect(first).toContain(',3,"[1,0,0,2]","[1,0,500,1500,3,0,0,0]",9000,1');
  expect((await printed(fileOf('csv', story), 'table'))[1]).toContain('n=3 p50>1500 p90>1500 p99>1500');
});

test('a damaged list is named, and a later record makes up for it', async () => {
  const growing = [1, 2, 3].map((count) => [flow(1, 7, count, [count, 0, 0, 0], 60, 0)]);
  const { rows, warnings } = await ratesOf(fileOf('flows', growing).replace('[2,0,0,0]', '[2,x,0,0]'));
  expect(warnings).toEqual([expect.stringContaining('"[2,x,0,0]", which is not a list of whole numbers')]);
  expect(rows).toMatchObject([{ toPacketSize: [2, 0, 0, 0] }]);
});

test('a percentile is the limit of the bucket in which it falls', () => {
  expect(summaryOf({ ...parameters, counters: [50, 40, 8, 2] })).toBe('n=100 p50<=500 p90<=1000 p99>1500');
  expect(summaryOf({ ...parameters, counters: [0, 0, 0, 0] })).toBe('n=0');
});
