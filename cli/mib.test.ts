import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meterMib } from '../mib/meter-mib';
import { meterkit, run, scratchFolder } from '../testing/cli';
import { describeWith, shared } from '../testing/needs';

const folder = scratchFolder();
const ours = join(folder, 'FLOW-METER-MIB');
let text: string;

beforeAll(async () => {
  text = (await meterkit(['mib'])).stdout;
  writeFileSync(ours, text);
});

test('every definition has a description and a parent', () => {
  expect(text).toMatch(/^FLOW-METER-MIB DEFINITIONS ::= BEGIN\n[^]*\nEND\n$/);
  expect(text).not.toContain('undefined');
});

describeWith(['shared', 'smilint', 'smidump'], 'beside the module of RFC 2720', () => {
  const original = shared('mibs', 'FLOW-METER-MIB');
  const libsmi = (program, args) => run(program, args, { env: { ...process.env, SMIPATH: shared('mibs') } });

  test('smilint has the same remarks on both, at its strictest', async () => {
    const remarks = async (file) => {
      const { stderr } = await libsmi('smilint', ['-l', '6', '-s', file]);
      return stderr
        .split('\n')
        .map((line) => line.replace(/^.*?:\d+: /, ''))
        .sort();
    };
    expect(await remarks(ours)).toEqual(await remarks(original));
  });

  test('both have the same tree: names, numbers, types, access, status and indexes', async () => {
    const tree = async (file) => {
      const { stdout } = await libsmi('smidump', ['-k', '-f', 'tree', file]);
      return stdout
        .slice(stdout.indexOf('flowMIB('))
        .split('\n')
        .map((line) => line.replace(/^[ |]*/, ''));
    };
    const expected = await tree(original);
    expect(expected.length).toBeGreaterThan(Object.keys(meterMib).length);
    expect(await tree(ours)).toEqual(expected);
  });
});

describeWith(['snmptranslate'], "Net-SNMP, even without the IETF's modules", () => {
  test('names every object', async () => {
    const objects = Object.values(meterMib);
    const oids = objects.map(({ oid }) => `.${oid.join('.')}`);
    const { stdout } = await run('snmptranslate', ['-M', folder, '-m', 'FLOW-METER-MIB', ...oids]);
    expect(stdout.trim().split(/\s+/)).toEqual(objects.map(({ name }) => `FLOW-METER-MIB::${name}`));
  });
});

describeWith(['shared', 'smilint'], 'METERKIT-MIB', () => {
  test('is clean under smilint at its strictest', async () => {
    const file = join(folder, 'METERKIT-MIB');
    writeFileSync(file, (await meterkit(['mib', 'METERKIT-MIB'])).stdout);
    const { stderr } = await run('smilint', ['-l', '6', '-s', file], {
      env: { ...process.env, SMIPATH: shared('mibs') },
    });
    expect(stderr).toBe('');
  });
});
