import { flows, startMeter } from '../manager/collect/lab.fixture';
import { registerReader } from '../manager/readers';
import { Rows } from '../manager/rows';
import { downloadRuleSet } from '../manager/rule-sets';
import { loadRules } from '../manager/rules/load';
import { readRuleFile } from '../manager/rules/parse';
import { mockAgent } from '../manager/snmp/agent.fixture';
import { startTask } from '../manager/tasks';
import { meterkit } from '../testing/cli';

/** A meter in which each owner runs and reads a rule set. */
async function meterOf(...owners: string[]) {
  const meter = await startMeter(['--max-flows', '200']);
  const { rules } = await loadRules('five-tuple');
  for (const owner of owners) {
    const rows = new Rows(meter.snmp, owner);
    const current = await downloadRuleSet(rows, rules, `${owner}-rules`);
    await registerReader(rows, current, 5400);
    await startTask(rows, { current, highWaterMark: 70 });
  }
  return { ...meter, rules, run: (...args: string[]) => meterkit(['status', meter.address, ...args]) };
}

test.concurrent('shows the meter at a glance and as JSON, and its strings stay text', async () => {
  const meter = await meterOf('day', '\x1b[2Jnight');
  meter.send(flows(0, 4));
  await meter.hasCounted(4);
  const { stdout, status } = await meter.run();
  expect(status).toBe(0);
  for (const line of [
    /^127\.0\.0\.1:\d+, .* up \d+ s$/m,
    /^9 of 200 flows \(4\.5%\), flood mark 95%, idle after 10 min$/m,
    /^ +1 +standard input +1 +0$/m,
    /^ +2 +day-rules +active +9 +4 +day$/m,
    /^ +2 +running +2 +- +70% +day$/m,
    /^ +2 +3 +active +1 h 30 min +never +\\x1b\[2Jnight$/m,
  ]) {
    expect(stdout).toMatch(line);
  }
  expect(stdout).not.toContain('\x1b');
  expect(JSON.parse((await meter.run('--json')).stdout)).toMatchObject({
    format: 1,
    flowTable: { activeFlows: 9, maxFlows: 200, floodMode: false },
    interfaces: [{ number: 1, sampleRate: 1, lostPackets: 0 }],
    ruleSets: [{ number: 1 }, { name: 'day-rules', rules: 9, flows: 4 }, { owner: '\x1b[2Jnight' }],
    tasks: [{ current: 1 }, { current: 2, highWaterMark: 70, runningStandby: false }, { current: 3 }],
    readers: [{ ruleSet: 2, timeout: 5400, lastTime: 0 }, { ruleSet: 3 }],
  });
});

test.concurrent('prints a rule set as a file that loads again', async () => {
  const meter = await meterOf('day');
  const { stdout } = await meter.run('--rule-set', 'day-rules');
  const loaded = readRuleFile({ name: 'printed', text: stdout });
  expect(loaded.diagnostics).toEqual([]);
  expect(loaded.file.rules).toEqual(meter.rules.map((rule) => ({ ...rule, parameter: rule.parameter || 1 })));
  expect(await meter.run('--rule-set', '9')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('2 (day-rules)'),
  });
});

test.concurrent('stops and removes what one owner has, and nothing else', async () => {
  const meter = await meterOf('day', 'night');
  expect((await meter.run('--stop', 'day')).stdout).toBe('removed task 2\n');
  expect((await meter.run('--remove', 'night')).stdout).toBe('removed task 3\nremoved reader 2\nremoved rule set 3\n');
  expect(await meter.run('--remove', 'dayy')).toMatchObject({ status: 2, stderr: expect.stringMatching(/mean "?day/) });
  expect(await meter.status()).toMatchObject({
    ruleSets: [{ number: 1 }, { owner: 'day' }],
    tasks: [{ number: 1 }],
    readers: [{ owner: 'day' }],
  });
});

test.concurrent('a meter that does not answer gives status 2', async () => {
  const silent = `127.0.0.1:${await mockAgent(() => [])}`;
  const { status, stdout, stderr } = await meterkit(['status', silent, '--timeout', '0.1']);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^meterkit: no answer from .*\n$/);
});
