import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { collectedFile, heading, oldFile } from '../analysis/flows.fixture';
import { eventually, meterkit, scratchFolder, spawnMeter } from '../testing/cli';
import { describeWith, shared } from '../testing/needs';
import { tcp, times, udp } from '../traffic-gen/builders';
import { captureHeader, captureRecords } from '../traffic-gen/capture';
import { alice, alice6, at, bob, bob6, carol } from '../traffic-gen/hosts';

const folder = scratchFolder();

function saved(name: string, content: string | Buffer) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const linesOf = (text: string) => text.trimEnd().split('\n');
const objectsOf = (text: string) => linesOf(text).map((line) => JSON.parse(line));
const flows = (...args: string[]) => meterkit(['flows', ...args]);

describeWith(['shared'], "NeTraMet's file of 1995", () => {
  test('is read as it stands', async () => {
    const { status, stdout, stderr } = await flows(
      'rates',
      shared('examples', 'rfc2123-4.1-sample.flows'),
      '--format',
      'ndjson',
    );
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(objectsOf(stdout).filter((row) => row.ruleSet === 3 && row.flowIndex === 7)).toMatchObject([
      { toPDUs: 9527, start: '1995-02-01T12:31:27Z', sourcePeerType: 2, sourcePeerAddress: '130.216.14.0' },
      { toPDUs: 12_256, end: '1995-02-01T12:41:25Z' },
    ]);
  });
});

test.each(['flows', 'csv', 'ndjson'])(
  'from capture to meter to collect to rates, as %s, nothing is lost',
  async (format) => {
    const meter = await spawnMeter(['--read', '-', '--rules', 'five-tuple']);
    const address = `127.0.0.1:${meter.port}`;
    const output = join(folder, `run.${format}`);
    const collect = () => meterkit(['collect', address, '--rule-set', '2', '--times', '1', '-o', output]);
    const rounds = [
      [
        ...times(7, tcp(at(alice, 4000), at(bob, 443))),
        ...times(3, tcp(at(bob, 443), at(alice, 4000), { payload: 900 })),
      ],
      [...times(5, tcp(at(alice, 4000), at(bob, 443))), ...times(4, udp(alice6, bob6, { payload: 333 }))],
    ];
    meter.child.stdin.write(captureHeader());
    expect(await collect()).toMatchObject({ status: 0 });
    const records = rounds.map((packets, i) => captureRecords([...packets, udp(carol, at(bob, 9000 + i))]));
    for (const [i, round] of records.entries()) {
      meter.child.stdin.write(round);
      // The last packet begins a flow, so all have been counted when that is there.
      await eventually(async () => {
        const { ruleSets } = JSON.parse((await meterkit(['status', address, '--json'])).stdout);
        expect(ruleSets[1].flows).toBe(2 + 2 * i);
      });
      expect(await collect()).toMatchObject({ status: 0 });
    }
    await meter.stop();

    const rows = objectsOf((await flows('rates', output, '--format', 'ndjson')).stdout);
    const sum = (of: (row) => number) => rows.reduce((total, row) => total + of(row), 0);
    const RECORD_HEADER = 16;
    expect(sum((row) => row.toPDUs + row.fromPDUs)).toBe(21);
    expect(sum((row) => row.toOctets + row.fromOctets)).toBe(Buffer.concat(records).length - 21 * RECORD_HEADER);
    expect(rows.filter((row) => row.destTransAddress === 443).map((row) => row.toPDUs)).toEqual([7, 5]);
  },
);

test('a run may be spread over files in any order, and its CSV has the attributes of all', async () => {
  const wider = '#Format: flowruleset flowindex firsttime sourcepeeraddress topdus tooctets flowkind';
  const paths = [
    saved('a late one.flows', oldFile(wider, heading(2), '2 1 5 10.0.0.1 7 420 9')),
    saved('b.flows', oldFile(heading(0), '2 1 5 10.0.0.1 1 60')),
    saved('c.flows', oldFile(heading(1), '2 1 5 10.0.0.1 3 180')),
  ];
  expect(linesOf((await flows('rates', ...paths, '--format', 'csv')).stdout)).toEqual([
    'start,end,seconds,meter,ruleSet,flowIndex,firstTime,sourcePeerAddress,toPDUs,toOctets,flowKind',
    '2025-03-03T00:00:00Z,2025-03-03T00:05:00Z,300,lab,2,1,5,10.0.0.1,2,120,',
    '2025-03-03T00:05:00Z,2025-03-03T00:10:00Z,300,lab,2,1,5,10.0.0.1,4,240,9',
  ]);
});

test('extract gives a column to each tag of a file, however that was saved', async () => {
  const tags = saved(
    'site.tags',
    Buffer.from('\ufeff# services\r\n\r\nweb: PORT = 80, 443\r\nmail: port=25\r\n', 'utf16le'),
  );
  const { stdout } = await meterkit(['flows', 'extract', '-', '--tags', tags, '--format', 'csv'], {
    input: collectedFile('ndjson', { count: 1 }),
  });
  expect(linesOf(stdout)).toEqual([
    'start,end,seconds,meter,web,mail,other',
    '2025-03-03T00:00:00Z,2025-03-03T00:05:00Z,300,lab,280,0,8',
  ]);
});

test("extract's table has one word for each column, and NaN in a gap", async () => {
  const record = '2 1 5 10.0.0.1 1 300';
  const path = saved('gap.flows', oldFile(heading(0), heading(1), record, heading(3, { booted: 3 }), record));
  const { stdout } = await flows('extract', path, '--by', 'ruleSet');
  expect(linesOf(stdout).map((line) => line.split(/ +/).slice(2))).toEqual([
    ['seconds', 'meter', 'ruleSet_2'],
    ['300', 'lab', '8'],
    ['300', 'lab', 'NaN'],
    ['300', 'lab', '8'],
  ]);
});

test("a meter's name and words stay text in a terminal and in a spreadsheet", async () => {
  const path = saved(
    'hostile.ndjson',
    collectedFile('ndjson', { meter: '=cmd\x1b[2J' }).replace('packets were', '\\u001b]0;'),
  );
  const [text, csv] = await Promise.all([flows('report', path), flows('report', path, '--format', 'csv')]);
  expect(text.stdout).toContain('Traffic at =cmd\\x1b[2J');
  expect(text.stdout + csv.stdout).not.toContain('\x1b');
  expect(linesOf(csv.stdout)[1]).toMatch(/^'=cmd\\x1b\[2J,.*,total,total,,21600,32,2,288,288,288,bit\/s,,,$/);
});

test('rates say so when no flow meets the condition', async () => {
  expect(await flows('rates', saved('some.csv', collectedFile('csv')), '--where', 'port=1')).toMatchObject({
    status: 0,
    stdout: '',
    stderr: expect.stringContaining('none of the flows'),
  });
});

test('flow data is not taken for a conformance report', async () => {
  const { status, stderr } = await meterkit(['report', saved('other.flows', collectedFile('flows'))]);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/^meterkit: .* is no report: /) });
});

test.each(['rates', 'extract', 'report'])('%s takes the format from the name of its output', async (command) => {
  const [input, output] = [saved('input.flows', collectedFile('flows')), saved(`${command}.csv`, '')];
  expect(await flows(command, input, '-o', output)).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(output, 'utf8')).toBe((await flows(command, input, '--format', 'csv')).stdout);
});

test.each(['rates', 'extract', 'report'])('%s keeps an earlier result when its input is bad', async (command) => {
  for (const format of ['table', 'csv', 'ndjson']) {
    const output = saved('earlier', 'kept');
    const { status } = await flows(command, saved('words', 'no flow data\n'), '--format', format, '-o', output);
    expect([format, status, readFileSync(output, 'utf8')]).toEqual([format, 2, 'kept']);
  }
});

test.each(['rates', 'extract', 'report'])('%s never writes over its input', async (command) => {
  const path = saved('kept.csv', collectedFile('csv'));
  expect(await flows(command, path, '-o', path)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('write to another'),
  });
  expect(readFileSync(path, 'utf8')).toBe(collectedFile('csv'));
});
