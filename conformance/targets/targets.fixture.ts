// Target files and runs of `meterkit conform`, for the tests of every kind of target.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { main, run, scratchFolder } from '../../testing/cli';

export const folder = scratchFolder();
export const env = { ...process.env, XDG_STATE_HOME: folder };
export const snmp = { version: '2c', community: 'private' };

let files = 0;

export function fileOf(content: string | Uint8Array, ending: string) {
  const path = join(folder, `file ${++files}.${ending}`);
  writeFileSync(path, content);
  return path;
}

export const targetFile = (settings: object) => fileOf(JSON.stringify({ name: 'acme', snmp, ...settings }), 'json');

/** A file of the user's own cases, each a body that has `fixture`, `udp`, `times`, `alice` and `bob`. */
export function casesFile(bodies: Record<string, string>, marks = {}) {
  const from = (path: string) => `require(${JSON.stringify(join(main, '../..', path))})`;
  const cases = Object.entries(bodies).map(
    ([name, body]) => `defineCase({ id: 'own/${name}', title: '${name}', level: 'must', requirements: [],
      ...${JSON.stringify(marks)}, async run(fixture) { ${body} } })`,
  );
  return fileOf(
    `const { defineCase } = ${from('conformance/case')};
     const { udp, times } = ${from('traffic-gen/builders')};
     const { alice, bob } = ${from('traffic-gen/hosts')};
     module.exports = [${cases.join(',')}];`,
    'cjs',
  );
}

export const conformCommand = (target: string, ...args: string[]) => [
  ...[process.execPath, main, 'conform', '--target', target, '--no-evidence', '--jobs', '1', '--json', '-'],
  ...args,
];

export async function outcomeOf([program, ...args]: string[], variables = {}) {
  const { status, stdout, stderr } = await run(program, args, { env: { ...env, ...variables } });
  const report = stdout === '' ? undefined : JSON.parse(stdout);
  const verdicts = Object.fromEntries(report?.cases.map(({ id, verdict }) => [id, verdict]) ?? []);
  return { status, stderr, report, verdicts };
}

export const conform = (target: string, ...args: string[]) => outcomeOf(conformCommand(target, ...args));

/** Starts a run, and resolves when its one case has done `deed` and waits for ever. */
export async function stuckRun(target: string, { deed = '', marks = {}, variables = {} } = {}) {
  const cases = casesFile({ stuck: `${deed}; console.error('STUCK'); await fixture.pause(1e6);` }, marks);
  const [program, ...args] = conformCommand(target, '--cases', cases, '--run', 'own');
  const child = spawn(program, args, { env: { ...env, ...variables } });
  const closed = once(child, 'exit');
  let stderr = '';
  await new Promise<void>((resolve, reject) => {
    child.stderr.on('data', (chunk) => (stderr += chunk).includes('STUCK') && resolve());
    closed.then(() => reject(new Error(`the run ended: ${stderr}`)));
  });
  return async (signal: NodeJS.Signals) => {
    child.kill(signal);
    return (await closed)[0];
  };
}

/** The commands of the processes that inherited a variable with this value. */
export function processesMarked(mark: string) {
  return readdirSync('/proc').flatMap((pid) => {
    try {
      const isMarked = /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/environ`).includes(mark);
      return isMarked ? [readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ')] : [];
    } catch {
      return [];
    }
  });
}

/** With no rule to keep anything out, the meter must see ten packets and one marker, however long it listens. */
export const TEN_PACKETS = `
  const ruleSet = await fixture.meter.download('Null & 0 = 0: Count, 0;', { verbatim: true });
  await fixture.meter.run(ruleSet);
  await fixture.pause(2500);
  await fixture.wire.send(times(10, udp(alice, bob)));
  fixture.note(String((await ruleSet.onlyFlow(['toPDUs'])).toPDUs - 1n));`;
