import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import schema from '../conformance/report/report.schema.json';
import { main, meterkit, run, scratchFolder } from '../testing/cli';
import { root } from '../testing/needs';

const cwd = scratchFolder();
const read = (...path) => readFileSync(join(cwd, ...path), 'utf8');
const conform = (...args) => meterkit(['conform', '--target', 'my meter.json', '--cases', 'own.mjs', ...args], { cwd });

const SECRET = 'open-sesame';
const EVIDENCE = join('meterkit-report', 'site', 'wrong');

mkdirSync(join(cwd, 'node_modules'));
symlinkSync(root, join(cwd, 'node_modules', 'meterkit'));
writeFileSync(
  join(cwd, 'my meter.json'),
  JSON.stringify({
    name: 'acme',
    kind: 'command',
    command: [
      process.execPath,
      main,
      ...`meter --listen 127.0.0.1:{port} --read - --write-community ${SECRET}`.split(' '),
    ],
    feed: 'stdin',
    snmp: { version: '2c', community: SECRET },
  }),
);
writeFileSync(
  join(cwd, 'own.mjs'),
  `import { defineCase, expectFlows, mib } from 'meterkit';
  import { host, times, udp } from 'meterkit/traffic';
  const [source, dest] = [host('198.18.0.1'), host('198.18.0.2')];
  export const wrong = defineCase({
    id: 'site/wrong',
    title: 'Three packets count as four',
    requirements: ['our contract'],
    async run({ meter, wire, snmp, note }) {
      const task = await meter.run(\`Null & 0 = 0: GotoAct, Next;
        SourcePeerAddress & 255.255.255.255 = 0: PushPktToAct, Next;
        DestPeerAddress & 255.255.255.255 = 0: CountPkt, 0;\`);
      const named = await meter.download('Null & 0 = 0: Ignore, 0;', { name: '${SECRET}' });
      note('It says ' + Buffer.from(await snmp.get(mib.flowRuleInfoName, named.number)) + '.');
      await wire.send(times(3, udp(source, dest)));
      await expectFlows(task, [{ source, dest, toPDUs: 4 }]);
    },
  });
  export default [defineCase({ id: 'site/right', title: 'Nothing is asked', scope: 'agent', async run() {} })];`,
);

describe('a run with a failure', () => {
  let outcome;
  beforeAll(async () => {
    const outputs = ['--json', 'out/r.json', '--junit', 'out/r.xml', '--html', 'out/r.html'];
    outcome = await conform('--run', 'site', '--seed', '7', '--jobs', '1', ...outputs);
  });

  test('tells what to fix, and how to see it again', () => {
    expect(outcome).toMatchObject({ status: 1, stderr: '' });
    expect(outcome.stdout).toContain(`FAIL site/wrong   must   our contract
  Three packets count as four.
  The flows differ: 1 expected, 1 found.

     source      dest        toPDUs
  -  198.18.0.1  198.18.0.2       4  expected
  +  198.18.0.1  198.18.0.2       3  found

  It says (secret).

  evidence  ${EVIDENCE}/  (traffic.pcap, rules, SNMP exchanges)
  again     meterkit conform --target 'my meter.json' --cases own.mjs --run site/wrong --seed 7
`);
  });

  test('writes JSON that its schema accepts', () => {
    const report = JSON.parse(read('out/r.json'));
    const validate = new Ajv().compile(schema);
    validate(report);
    expect(validate.errors).toBeNull();
    expect(report).toMatchObject({ format: 1, seed: 7, summary: { pass: 1, fail: 1 }, gate: { exitStatus: 1 } });
  });

  test('leaves evidence that gives the same flows offline', async () => {
    // Rule set 2 counts the kit's markers.
    const args = ['count', 'traffic.pcap', '--rules', 'rule-set-3.rules', '--format', 'ndjson'];
    const { stdout } = await meterkit(args, { cwd: join(cwd, EVIDENCE) });
    expect(JSON.parse(stdout)).toMatchObject({ sourcePeerAddress: '198.18.0.1', toPDUs: 3 });
    expect(read(EVIDENCE, 'snmp.txt')).toMatch(/flowDataToPDUs[.\d]+ = .*3$/m);
  });

  test('writes the community nowhere', () => {
    const texts = ['out', EVIDENCE].flatMap((folder) =>
      readdirSync(join(cwd, folder)).map((name) => read(folder, name)),
    );
    expect(read(EVIDENCE, 'snmp.txt')).toContain('(secret)');
    expect([outcome.stdout, ...texts].filter((text) => text.includes(SECRET))).toEqual([]);
  });

  test('is told again by meterkit report', async () => {
    expect(await meterkit(['report', 'out/r.json'], { cwd })).toMatchObject({ status: 1, stdout: outcome.stdout });
  });
});

test('shards with a known failure pass, and merge', async () => {
  writeFileSync(join(cwd, 'known.txt'), 'site/wrong\n');
  const flags = ['--run', 'site', '--known-failing', 'known.txt', '--evidence', 'elsewhere'];
  const shards = await Promise.all([1, 2].map((i) => conform(...flags, '--shard', `${i}/2`, '--json', `${i}.json`)));
  expect(shards.map(({ status }) => status)).toEqual([0, 0]);
  expect(existsSync(join(cwd, 'elsewhere/site/wrong/failure.txt'))).toBe(true);

  const merged = await meterkit(['report', '1.json', '2.json', '--json', '-'], { cwd });
  expect(merged).toMatchObject({ status: 0, stderr: expect.stringContaining('1 pass, 1 fail (1 known)') });
  expect(JSON.parse(merged.stdout).cases).toHaveLength(2);
});

test('a run that a closed pipe cuts short has not passed', async () => {
  const line = ['-o', 'pipefail', '-c', '"$@" | true', 'bash', process.execPath, main, 'conform', '--run', 'tasks'];
  expect(await run('bash', line, { cwd })).toMatchObject({ status: 2, stderr: '' });
});

test.each([
  [['--json', 'r', '--html', 'r'], '--json and --html both name r: give each a file of its own'],
  [['--junit', '.'], 'cannot write .: it is a folder'],
  [['--cases', 'none.js'], 'cannot load none.js: no such file or directory'],
])('%j is refused before the run', async (args, message) => {
  expect(await conform(...args)).toMatchObject({ status: 2, stdout: '', stderr: `meterkit: ${message}\n` });
});
