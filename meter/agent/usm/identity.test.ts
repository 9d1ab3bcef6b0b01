import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { main, run, scratchFolder } from '../../../testing/cli';

const folder = scratchFolder();

test('meters that count their boots in one file at once all start, and leave only that file', async () => {
  const boots = `const { bootFrom } = require(process.argv[1]);
    for (let i = 0; i < 200; i++) bootFrom(process.argv[2]);`;
  const args = ['-e', boots, join(main, '../../meter/agent/usm/identity'), join(folder, 'engine.json')];
  const endings = await Promise.all([1, 2, 3].map(() => run(process.execPath, args)));
  expect(endings.map(({ stderr }) => stderr)).toEqual(['', '', '']);
  expect(readdirSync(folder)).toEqual(['engine.json']);
});
