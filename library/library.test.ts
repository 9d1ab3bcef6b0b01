import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hostPairs } from '../conformance/fixture/rule-sets';
import { scratchFolder } from '../testing/cli';
import { defineCase, expectOracleFlows, runConformance, skip } from '.';
import { connect } from './manager';
import { startMeter } from './meter';
import { at, captureOf, host, udp } from './traffic';

const folder = scratchFolder();
const [client, server] = [host('198.18.0.1'), at(host('198.18.0.2'), 53)];

test('the public surface is just this', async () => {
  const namesIn = async (entry) =>
    Object.keys(await import(entry))
      .sort()
      .join(' ');
  expect(await Promise.all(['.', './jest', './meter', './manager', './traffic'].map(namesIn))).toEqual([
    'assign defineCase expectEqual expectFlows expectOracleFlows expectRefused expectThat mib runConformance skip',
    'describeConformance',
    'startMeter',
    'connect',
    'arp at captureOf fragments host icmp sctp tcp times udp',
  ]);
});

test("a user's cases end in the verdicts that they should", async () => {
  const runs = {
    async oracle(fixture) {
      const task = await fixture.meter.run(hostPairs);
      await fixture.wire.send(udp(client, server), udp(server, client));
      await expectOracleFlows(task, fixture);
    },
    assertion: async () => assert.equal(1, 2),
    expectation: async () => expect(1).toBe(2),
    warning: async ({ warn }) => warn('Slow.'),
    skipped: async () => skip('not today'),
    slip: async () => Promise.reject('a string'),
  };
  const cases = Object.entries(runs).map(([name, run]) => defineCase({ id: `site/${name}`, title: name, run }));
  const report = await runConformance({ cases, run: ['site'], jobs: 1 });
  expect(report.cases.map(({ verdict }) => verdict)).toEqual(['pass', 'fail', 'fail', 'warn', 'skip', 'error']);
  expect(report.cases[2].details).toEqual(['Expected: 2', 'Received: 1']);
});

test('mistakes in cases and options are refused', async () => {
  const own = (id, rest = {}) => defineCase({ id, title: 'A title', async run() {}, ...rest });
  expect(() => own('site/a', { level: 'MUST' })).toThrow('must be one of');
  await expect(runConformance({ cases: [own('tasks/mine')] })).rejects.toThrow("one of the kit's areas");
  await expect(runConformance({ cases: [own('site/a'), own('site/A')] })).rejects.toThrow('two cases');
  await expect(runConformance({ jobs: 0 })).rejects.toThrow('jobs is 0');
});

test('a program starts a meter, reads its flows, and leaves no rule set behind', async () => {
  const capture = join(folder, 'dns.pcap');
  writeFileSync(capture, captureOf([udp(client, server), udp(server, client)]));
  const meter = await startMeter({ read: [capture], rules: ['five-tuple'] });
  const reader = await connect(meter.address);
  try {
    await meter.drained;
    expect(await reader.flows(2)).toMatchObject([
      { destPeerAddress: '198.18.0.2', destTransAddress: 53, fromPDUs: 1n },
    ]);
    await expect(reader.run('protocol')).rejects.toThrow('the community may not do that');

    const manager = await connect(meter.address, { community: 'private' });
    const number = await manager.run('protocol');
    expect((await reader.ruleSets()).at(-1)).toMatchObject({ number, name: 'protocol' });
    await manager.close();
    expect((await reader.ruleSets()).map((ruleSet) => ruleSet.number)).toEqual([1, 2]);
  } finally {
    await reader.close();
    await meter.stop();
  }
});
