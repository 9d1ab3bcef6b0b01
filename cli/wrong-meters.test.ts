// The commands against meters that answer with anything but what they should.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CONTROLS, HOSTILE_TEXT, wrongMeters } from '../manager/snmp/wrong-meters.fixture';
import { meterkit, scratchFolder } from '../testing/cli';

const folder = scratchFolder();

function expectOrderly({ stdout, stderr }) {
  expect(stdout + stderr).not.toMatch(CONTROLS);
  expect(stdout + stderr).not.toMatch(/internal error|case itself|^\s+at .*:\d+/m);
}

describe('status', () => {
  const status = async (kind, flags: string[] = [], env = process.env) => {
    const result = await meterkit(['status', `127.0.0.1:${await wrongMeters[kind]()}`, ...flags], { env });
    expectOrderly(result);
    return result;
  };

  test.each([
    ['rubbish', /no valid SNMP|no answer/, ['--timeout', '0.5']],
    ['wrong types', /has type IpAddress, but the MIB says/, []],
    ['endless tables', /the walk does not end/, []],
  ])('names %s', async (kind, cause, flags) => {
    expect(await status(kind, flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  });

  test('stops before long strings fill the memory', async () => {
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' };
    const result = await status('endless tables of long strings', [], env);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('does not fit in memory') });
  });

  test('spells out control characters', async () => {
    const result = await status('hostile strings');
    expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining('\\x1b[2J') });
  });

  test('keeps them in JSON, as escapes', async () => {
    expect(JSON.parse((await status('hostile strings', ['--json'])).stdout).description).toBe(HOSTILE_TEXT);
  });

  test.each([['1'], ['none']])('keeps them out of rule set %s', async (wanted) => {
    const { stdout, stderr } = await status('hostile strings', ['--rule-set', wanted]);
    expect(stdout + stderr).not.toBe('');
  });
});

describe('conform', () => {
  const cases = ['snmp/get-next-successor', 'objects/flowRuleInfoOwner*'];

  test.each(['wrong types', 'endless tables', 'hostile strings'] as const)('fails a meter with %s', async (kind) => {
    const [target, json] = ['target', 'report'].map((name) => join(folder, `${name}.json`));
    const address = `127.0.0.1:${await wrongMeters[kind]()}`;
    const snmp = { version: '2c', community: 'private' };
    writeFileSync(target, JSON.stringify({ name: kind, kind: 'remote', address, snmp }));

    const result = await meterkit(
      ['conform', '--target', target, '--json', json, ...cases.flatMap((id) => ['--run', id])],
      { cwd: folder },
    );

    expectOrderly(result);
    expect(result.status).toBe(1);
    expect(JSON.parse(readFileSync(json, 'utf8')).conclusion.status).toBe('notConformant');
  });
});
