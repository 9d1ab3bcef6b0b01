import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../testing/cli';
import { readBack } from '../collect/lab.fixture';
import { FileOutput } from './write-file';
import { encodeLines } from './write-output';
import { type Layout, type RecordFormat, recordFormats } from './write-records';

const folder = scratchFolder();
const time = new Date('2027-01-04T10:00:00.004Z');
const LAYOUT: Layout = ['ruleSet', 'flowIndex', 'firstTime', 'toPDUs'];

function entry(format: RecordFormat, to: number, { meter = 'lab', count = 2, layout = LAYOUT } = {}) {
  const heading = { time, meter, from: 0, to };
  const lineOf = format.flows(heading, layout);
  const lines = Array.from({ length: count }, (_, i) => lineOf({ ruleSet: 2, flowIndex: i, firstTime: 1, toPDUs: 5n }));
  const chunks = [encodeLines([format.begin(heading, layout), ...lines, format.end(heading, layout, count)])];
  return { layout, events: [], dataSet: { time, chunks } };
}

describe.each(Object.entries(recordFormats))('%s', (name, format) => {
  const open = (path: string) => new FileOutput(path, format, 'meterkit 0.1.0  collect');

  test('a file that was cut anywhere is carried on, with the torn data set marked', async () => {
    const path = join(folder, `cut.${name}`);
    await open(path).append(entry(format, 100));
    const whole = readFileSync(path);
    const lineEnds = [...whole.keys()].filter((i) => whole[i] === 0x0a).map((i) => i + 1);
    const begun = lineEnds.at(-4)!;
    for (const cut of [0, 1, ...lineEnds.flatMap((end) => [end - 9, end - 1, end])]) {
      writeFileSync(path, whole.subarray(0, cut));
      await open(path).append(entry(format, 200));
      const { dataSets, events } = await readBack(path);
      expect({ cut, to: dataSets.map(({ to }) => to), events }).toEqual({
        cut,
        to: cut === whole.length ? [100, 200] : [200],
        events: cut >= begun && cut < whole.length ? ['torn'] : [],
      });
    }
  });

  test('a meter’s last data set is found behind megabytes of another’s, until it restarts', async () => {
    const output = open(join(folder, `shared.${name}`));
    await output.append(entry(format, 100));
    await output.append(entry(format, 150));
    await output.append(entry(format, 200, { meter: 'lab2', count: 120_000 }));
    expect(await output.lastDataSet('lab')).toEqual({ time, to: 150 });
    expect(await output.lastDataSet('other')).toBeUndefined();
    await output.append({ layout: LAYOUT, events: [{ time, meter: 'lab', kind: 'restart', text: 'a, "b"\n' }] });
    expect(await output.lastDataSet('lab')).toBeUndefined();
    expect(await output.lastDataSet('lab2')).toEqual({ time, to: 200 });
  });
});

test('CSV has a header again only when the attributes change, and every row fits the one above it', async () => {
  const path = join(folder, 'headers.csv');
  const { csv } = recordFormats;
  const append = (layout: Layout) => new FileOutput(path, csv, 'meterkit').append(entry(csv, 1, { count: 1, layout }));
  await append(LAYOUT);
  await append(LAYOUT);
  writeFileSync(path, readFileSync(path).subarray(0, -3));
  await append([...LAYOUT, 'toOctets']);
  const rows = readFileSync(path, 'utf8').trimEnd().split('\n');
  expect(rows.map((row) => `${row.split(',')[0]} ${row.split(',').length}`).join()).toBe(
    'record 10,start 10,begin 10,flow 10,end 10,start 10,begin 10,flow 10,event 10,' +
      'record 11,start 11,begin 11,flow 11,end 11',
  );
});
