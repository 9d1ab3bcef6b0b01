import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../testing/cli';
import { planRun } from '../runner/plan';
import { readReports } from './merge';
import { reportOf, resultOf } from './reports.fixture';

const folder = scratchFolder();
let files = 0;

function stored(request, changes = {}) {
  const { cases, shard, policy } = planRun(request);
  const results = cases.map(({ id, level, requirements }) =>
    resultOf(id, id === 'tasks/missing-rule-set' ? 'fail' : 'pass', { level, requirements }),
  );
  const path = join(folder, `${++files}.json`);
  writeFileSync(path, JSON.stringify(reportOf(results, { shard, policy, ...changes })));
  return path;
}

const [first, second, third] = ['1/3', '2/3', '3/3'].map((shard) => stored({ shard }));

test('shards, in any order, merge into the report of the whole run', () => {
  const merged = readReports([third, first, second]);
  expect(merged).toEqual(readReports([stored({})]));
  expect(merged).toMatchObject({ summary: { fail: 1 }, gate: { exitStatus: 1 } });
});

test.each([
  ['there is none of 3/3', () => []],
  ['are both shard 2/3', () => [second, third]],
  ['they differ in the seed', () => [stored({ shard: '3/3' }, { seed: 8 })]],
  ['they differ in the choice of cases', () => [stored({ shard: '3/3', run: ['tasks'] })]],
  ['they differ in the use of --strict', () => [stored({ shard: '3/3', strict: true })]],
  ['only shards can be merged', () => [stored({ run: ['tasks'] })]],
])('a merge is refused: %s', (message, others) => {
  expect(() => readReports([first, second, ...others()])).toThrow(message);
});

test.each(['0/2', '3/2', '2', '1/1001', 'a/b'])('%s is no shard', (shard) => {
  expect(() => planRun({ shard })).toThrow('write I/N');
});
