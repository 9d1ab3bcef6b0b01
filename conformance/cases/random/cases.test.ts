import { isDeepStrictEqual } from 'node:util';
import { parseRules } from '../../../manager/rules/parse';
import { Action } from '../../../mib/enumerations';
import { main, meterkit } from '../../../testing/cli';
import { Random } from '../../../traffic-gen/random';
import { rulesOf } from '../../fixture/rule-sets';
import { attributesOf } from '../../oracle/from-description';
import { match } from '../../oracle/match';
import { predict } from '../../oracle/oracle';
import { Mismatch, mismatchOf } from '../../outcomes';
import { runSuite } from '../../runner/run';
import { commandTarget } from '../../targets/command';
import { randomCases } from './cases';
import { shrink } from './shrink';
import { simplerTrials } from './simpler-trials';
import { isSound } from './soundness';
import { randomTrial } from './trial';

// Shrinking against a meter may take its whole 40 s on a busy machine.
jest.setTimeout(300_000);

describe('random trials', () => {
  const random = new Random(1);
  const trials = Array.from({ length: 150 }, () => randomTrial(random, true));

  test('have rule sets that no meter may refuse', () => {
    expect(trials.filter(({ rules }) => !isSound(rules))).toEqual([]);
  });

  test('perform every opcode, and count in both directions', () => {
    const performed = trials.flatMap(({ rules, packets }) =>
      packets.flatMap((packet) => match(rules, attributesOf(packet), 'StoD').path.map((n) => rules[n - 1].action)),
    );
    expect(new Set(performed)).toEqual(new Set(Object.values(Action)));
    const twoWay = trials.filter(({ rules, packets }) =>
      predict(rules, packets).flows.some((f) => f.toPDUs && f.fromPDUs),
    );
    expect(twoWay.length).toBeGreaterThan(trials.length / 4);
  });
});

test.each([
  ['a loop that few packets enter', 'FlowKind & 255 = 9: Goto, 1;'],
  ['recursion', 'Null & 0 = 0: Gosub, 1;'],
  ['a jump outside', 'Null & 0 = 0: Count, 0; Null & 0 = 0: Goto, 3;'],
  ['a Return outside', 'Null & 0 = 0: Gosub, 2; Null & 0 = 0: Return, 2;'],
  ['a Return with no Gosub', 'Null & 0 = 0: Return, 1; Null & 0 = 0: Count, 0;'],
  [
    'a Pop after a push that may not happen',
    'FlowKind & 255 = 9: PushRuleTo, 2; Null & 0 = 0: PopTo, 3; Null & 0 = 0: Count, 0;',
  ],
  ['an unassigned variable', 'v1 & 255.255 = 0: Count, 0;'],
])('%s is not sound', (_, text) => {
  expect(isSound(rulesOf(text))).toBe(false);
});

test('a failing trial shrinks to a few rules and one packet', async () => {
  const wrong = (rule) => (rule.action === Action.popToAct ? { ...rule, action: Action.gotoAct } : rule);
  const attempt = async ({ rules, packets }) => {
    const [right, found] = [rules, rules.map(wrong)].map((each) => predict(each, packets).flows);
    if (!isDeepStrictEqual(found, right)) throw new Mismatch('The flows differ.');
  };
  const random = new Random(1);
  let failure;
  do {
    const trial = randomTrial(random, true);
    failure = { trial, mismatch: await mismatchOf(attempt(trial)) };
  } while (!failure.mismatch);

  const { trial } = await shrink(failure, simplerTrials, attempt);

  expect(failure.trial.rules.length).toBeGreaterThan(10);
  expect(trial.rules.length).toBeLessThanOrEqual(5);
  expect(trial.packets).toHaveLength(1);
  expect(isSound(trial.rules)).toBe(true);
});

/** Runs a case against the reference meter, seen through a manager's side that has a fault. */
async function resultWith(id, fault) {
  const found = randomCases(200).find((each) => each.id === id);
  let files;
  const run = (fixture) =>
    found.run({ ...fixture, meter: fault(Object.create(fixture.meter)) }).catch((mismatch) => {
      files = mismatch.files;
      throw mismatch;
    });
  const command = [process.execPath, main, 'meter', '--listen', '127.0.0.1:{port}', '--read', '-'];
  const target = commandTarget({
    name: 'faulty',
    command,
    snmp: { version: '2c', community: 'private' },
    startSeconds: 60,
  });
  const report = await runSuite({ target, cases: [{ ...found, run }] });
  return { ...report.cases[0], files };
}

test('a wrong opcode is found, and shrunk to files that show it', async () => {
  const { verdict, details, files } = await resultWith('random/rule-sets', (meter) => {
    const { download } = meter;
    const wrong = (rule) => (rule.action === Action.popToAct ? { ...rule, action: Action.gotoAct } : rule);
    return Object.assign(meter, { download: (rules) => download.call(meter, rules.map(wrong)) });
  });
  expect(verdict).toBe('fail');

  const { rules } = parseRules(files['shrunk.rules']);
  expect(details.join('\n')).toContain(files['shrunk.rules']);
  expect(rules.map(({ action }) => action)).toContain(Action.popToAct);
  const { stdout } = await meterkit(['count', '-', '--format', 'ndjson'], { input: files['shrunk.pcap'] });
  expect(JSON.parse(stdout.split('\n')[0]).toPDUs).toBeGreaterThan(0);
});

test('a task that does not stop is found, with the operations that show it', async () => {
  const { verdict, details } = await resultWith('random/table-operations', (meter) => {
    const { run: start } = meter;
    const withExtraTask = async (ruleSet) => {
      const task = await start.call(meter, ruleSet);
      const { switchTo, destroy } = task;
      let extra;
      return Object.assign(task, {
        async switchTo(other) {
          await switchTo.call(task, other);
          extra ??= await start.call(meter, ruleSet);
        },
        async destroy() {
          await extra?.destroy();
          await destroy.call(task);
        },
      });
    };
    return Object.assign(meter, { run: withExtraTask });
  });
  expect(verdict).toBe('fail');
  expect(details.join('\n')).toMatch(/switch task/);
});
