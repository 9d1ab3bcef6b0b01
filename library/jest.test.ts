import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, scratchFolder } from '../testing/cli';
import { root } from '../testing/needs';

const cwd = scratchFolder();

test('in a real Jest, a test fails just where the run would', async () => {
  const entry = (name) => JSON.stringify(join(root, 'dist', 'library', name));
  writeFileSync(join(cwd, 'package.json'), '{ "jest": { "transform": {} } }');
  writeFileSync(
    join(cwd, 'meter.test.js'),
    `const { defineCase, expectEqual, skip } = require(${entry('index')});
    const wrong = () => expectEqual('The answer', 1, 2);
    const runs = { right() {}, wrong, known: wrong, mended() {}, skipped: () => skip('not today') };
    require(${entry('jest')}).describeConformance({
      cases: Object.entries(runs).map(([name, run]) => defineCase({ id: 'site/' + name, title: name, run })),
      run: ['site'],
      knownFailing: ['site/known', 'site/mended', 'gone'],
      jobs: 1,
    });`,
  );
  const { stdout, stderr } = await run(process.execPath, [require.resolve('jest/bin/jest'), '--json'], { cwd });
  const tests = JSON.parse(stdout).testResults[0].assertionResults;
  expect(Object.fromEntries(tests.map(({ title, failureMessages }) => [title, failureMessages.join()]))).toEqual({
    'site/right': '',
    'site/wrong': expect.stringMatching(/^FAIL site\/wrong.*- 2 +expected/s),
    'site/known': '',
    'site/mended': expect.stringContaining('now passes'),
    'site/skipped': '',
    'known failure gone': expect.stringContaining('matches no case'),
  });
  expect(stderr).toContain('SKIP site/skipped   must\n  not today');
});
