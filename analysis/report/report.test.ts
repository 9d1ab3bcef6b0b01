import { collectedFile, distributionsFile, heading, oldFile, reportsOf } from '../flows.fixture';
import { Ranking } from '../series/ranking';
import { reportRecords } from './records';
import { reportText } from './text';

const sectionOf = (report, id: string) => report.sections.find(({ grouping }) => grouping.id === id);
const record = (octets: number) => `2 1 5 198.18.0.1 ${octets} ${octets}`;

test('mean, third quartile and maximum are those of the intervals', async () => {
  // 8, 16, 24, 32 and 80 bit/s.
  const sets = [0, 300, 900, 1800, 3000, 6000].flatMap((octets, n) => [heading(n), record(octets)]);
  const [{ total, gaps }] = await reportsOf(oldFile(...sets));
  expect(total).toMatchObject({ octets: 6000, mean: 32, thirdQuartile: 32, maximum: 80 });
  expect(gaps).toEqual([]);
});

test('tables name protocols and services, largest first', async () => {
  const [report] = await reportsOf(collectedFile('flows'));
  expect(sectionOf(report, 'protocol').rows.map(({ key }) => key)).toEqual(['tcp', 'udp']);
  expect(sectionOf(report, 'port').rows).toMatchObject([
    { key: 'tcp/443 https', octets: 21_000, packets: 30, flows: 1 },
    { key: 'udp/53 dns', octets: 600, packets: 2, flows: 1 },
  ]);
});

const cellsOf = ({ senders, receivers, cells }) =>
  senders.flatMap((from, row) =>
    receivers.flatMap((to, column) => (cells[row][column] ? `${from} ${to} ${cells[row][column].count}` : [])),
  );

test('a matrix has each direction in its own cell', async () => {
  const [report] = await reportsOf(collectedFile('flows'));
  expect(cellsOf(sectionOf(report, 'network').matrix)).toEqual([
    '198.18.0.0/24 198.19.0.0/24 6000',
    '198.19.0.0/24 198.18.0.0/24 15000',
    '2001:db8::/48 2001:db8:1::/48 600',
  ]);
});

test.each([
  ['mac', 'sourceadjacentaddress destadjacentaddress', '02-00-00-00-00-01 02-00-00-00-00-02'],
  ['class', 'sourceclass destclass', '1 2'],
  ['kind', 'sourcekind destkind', '10 20'],
])('there is a matrix by %s', async (id, names, ends) => {
  const format = `#Format: flowruleset flowindex firsttime ${names} tooctets`;
  const [report] = await reportsOf(oldFile(format, heading(0), heading(1), `2 1 5 ${ends} 900`));
  expect(cellsOf(sectionOf(report, id).matrix)).toEqual([`${ends} 900`]);
});

test('routes give the networks, and the autonomous systems', async () => {
  const names = 'sourcepeeraddress destpeeraddress sourceprefix destprefix sourceasn destasn tooctets';
  const flows = ['2 1 5 198.18.7.1 192.0.2.9 15 0 64500 0 900', '2 2 5 198.19.3.1 192.0.2.8 15 0 64500 0 100'];
  const file = oldFile(`#Format: flowruleset flowindex firsttime ${names}`, heading(0), heading(1), ...flows);
  const [report] = await reportsOf(file, { where: 'as=64500' });
  expect(cellsOf(sectionOf(report, 'network').matrix)).toEqual(['198.18.0.0/15 192.0.2.0/24 1000']);
  expect(cellsOf(sectionOf(report, 'as').matrix)).toEqual(['AS64500 no AS 1000']);
});

test('what is beyond the largest is kept as one, so that a matrix adds up', async () => {
  const format = '#Format: flowruleset flowindex firsttime sourcepeeraddress destpeeraddress tooctets fromoctets';
  const flows = Array.from({ length: 40 }, (_, i) => `2 ${i + 1} 5 10.0.0.${i} 10.0.1.${i % 13} ${i + 1} ${2 * i}`);
  const [report] = await reportsOf(oldFile(format, heading(0), heading(1), ...flows));
  const { senders, cells } = sectionOf(report, 'host').matrix;
  expect(senders).toHaveLength(9);
  expect(cells.flat().reduce((sum, cell) => sum + (cell?.count ?? 0), 0)).toBe(820 + 1560);
});

test.each([
  ['late', heading(8, { after: 4 }), 4],
  ['missing', heading(8), 4],
  ['restart', heading(8, { booted: 8 }), 3],
])('a gap is found: %s', async (cause, next, intervals) => {
  const [{ gaps }] = await reportsOf(oldFile(...[0, 1, 2, 3, 4].map((n) => heading(n)), next));
  expect(gaps.map((gap) => [gap.cause, (gap.end - gap.start) / 300_000])).toEqual([[cause, intervals]]);
});

test('distributions are added up over intervals and flows, but not across parameters', async () => {
  const reports = await reportsOf(distributionsFile);
  expect(reports[0].distributions.map(({ counters }) => counters)).toEqual([
    [50, 40, 8, 2],
    [0, 7, 0],
  ]);
  expect(reportText(reports).at(-2)).toMatch(
    /^Packet size, source to destination +100 +≤ 500 B +≤ 1,000 B +> 1,500 B +3 linear/,
  );
  const records = reportRecords(reports, 'ndjson').map((line) => JSON.parse(line));
  const linear = records.filter(({ parameters }) => parameters?.[0] === 1);
  expect(linear.map(({ key, upTo, count }) => `${key} ${upTo} ${count}`)).toEqual([
    ...['p50 500 null', 'p90 1000 null', 'p99 null null'],
    ...['bucket 500 50', 'bucket 1000 40', 'bucket 1500 8', 'bucket null 2'],
  ]);
});

test('heavy hitters are found among more keys than are kept', () => {
  const ranking = new Ranking();
  for (let i = 0; i < 60_000; i++) ranking.add(i % 100 === 0 ? `heavy ${i % 300}` : `light ${i}`, 1 + (i % 7));
  expect(ranking.top(3).sort()).toEqual(['heavy 0', 'heavy 100', 'heavy 200']);
});
