import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkRules } from '../manager/rules/check/check';
import { loadRules, readRules } from '../manager/rules/load';
import { meterkit, scratchFolder } from '../testing/cli';
import { root } from '../testing/needs';

const folder = scratchFolder();
const example = (name) => join(root, 'examples', name);

function write(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const FORMS = {
  'a byte order mark': (text) => `\ufeff${text}`,
  'UTF-16 and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'a comment in Latin-1': (text) => Buffer.from(`# Zürich\n${text}`, 'latin1'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'upper case': (text) => text.toUpperCase(),
  'blank lines and no last line end': (text) => `\n${text.replaceAll('\n', ' \n\n').trimEnd()}`,
  'no-break spaces': (text) => text.replace(/^ +/gm, '\u00a0'),
};

describe.each(['site.rules', 'services.srl'])('%s', (name) => {
  test.each(Object.entries(FORMS))('means the same with %s', async (_, save) => {
    const { rules, format } = await loadRules(example(name));
    const saved = await loadRules(write('my file.txt', save(readFileSync(example(name), 'utf8'))));
    expect([saved.rules, saved.format]).toEqual([rules, format]);
  });

  test('compiles to a rule file that is clean, and compiles to the same rules', async () => {
    const { stdout } = await meterkit(['rules', 'compile', example(name)]);
    expect((await loadRules(write('compiled', stdout))).rules).toEqual((await loadRules(example(name))).rules);
    expect(await meterkit(['rules', 'check', '--strict', '-'], { input: stdout })).toMatchObject({ status: 0 });
  });
});

test.each(['rules', 'srl'])('the examples in docs/%s.md are clean', async (language) => {
  const page = readFileSync(join(root, 'docs', `${language}.md`), 'utf8');
  const examples = [...page.matchAll(/^```(?:rules|srl)\n([^`]*)/gm)];
  expect(examples.length).toBeGreaterThan(0);
  for (const [, text] of examples) {
    expect(checkRules(await readRules(write('example', text)), '').diagnostics).toEqual([]);
  }
});

test.each([
  [0, [], 'Null & 0 = 0: Count, 0', '1 rule, 1 warning'],
  [1, ['--strict'], 'Null & 0 = 0: Count, 0', '1 rule, 1 warning'],
  [1, [], 'Nul & 0 = 0: Cont, 0;', '2 errors, 0 warnings'],
])('check exits with %d %j for "%s"', async (status, flags, input, summary) => {
  const result = await meterkit(['rules', 'check', ...flags, '-'], { input });
  expect(result).toMatchObject({ status, stdout: expect.stringContaining(`standard input: ${summary}`) });
});

test('check goes on past a file that it cannot read, and exits with 2', async () => {
  const bad = write('bad.rules', 'Nul & 0 = 0: Count, 0;');
  expect(await meterkit(['rules', 'check', join(folder, 'none.rules'), bad])).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('1 error'),
    stderr: expect.stringMatching(/cannot read .*none.rules/),
  });
});

test('explain follows a packet and its reply to one flow', async () => {
  const packet = ['--source', '192.0.2.2:443', '--dest', '10.9.0.7:50000'];
  const { stdout } = await meterkit(['rules', 'explain', example('site.rules'), ...packet]);
  expect(stdout).toMatch(/Source to dest: NoMatch[^]*exchanged: Count[^]*From counters[^]*Its reply[^]*To counters/);
  expect(stdout).toMatch(/SourcePeerAddress +10.9.0.7\n[^]*DestPeerAddress +192.0.2.0 & 255.255.255.0/);
});
