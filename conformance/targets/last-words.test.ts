import { lastWordsIn } from './last-words';

test('a stack trace leaves room for its cause', () => {
  const frames = '    at Module._load (node:internal/modules/cjs/loader:1:2)\n'.repeat(8);
  expect(lastWordsIn(`Error: Cannot find module 'meter.js'\n${frames}\nNode.js v20\n`)).toBe(
    "; it last wrote:\n  Error: Cannot find module 'meter.js'\n  Node.js v20",
  );
});
