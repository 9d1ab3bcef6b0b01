// The cases' literal flows and the oracle were written apart, from the RFCs. Each checks the other.
import { Action } from '../../mib/enumerations';
import { compareFlows } from '../fixture/expect-flows';
import { predictFor } from '../fixture/oracle-flows';
import { rulesOf } from '../fixture/rule-sets';
import { Mismatch } from '../outcomes';
import { assumedProfile } from '../probe/profile';
import type { RuleCase } from './rule-case';
import { suite } from './suite';

const cases = suite.filter((each): each is RuleCase => 'script' in each);

describe.each(cases.map((each) => [each.id, each] as const))('%s', (_, { level, script }) => {
  const predictAt = (octets) => predictFor({ ...assumedProfile(), octets }, rulesOf(script.rules), script.send.flat());

  test('agrees with the oracle, and demands nothing that the RFCs leave open', () => {
    for (const octets of ['frame', 'frameWithFcs', 'ip'] as const) {
      const { flows, open } = predictAt(octets);
      const written = 'either' in script ? Object.values(script.either)[0] : script.flows;
      if (written === 'oracle') expect(flows.length).toBeGreaterThan(0);
      else compareFlows(flows, typeof written === 'function' ? written(octets) : written);
      const leftOpen = open.filter((point) => point !== 'octetsWithoutIp' || !Array.isArray(written));
      if (level === 'must' && !('either' in script)) expect(leftOpen).toEqual([]);
    }
  });
});

const musts = cases
  .filter(({ level, script }) => level === 'must' && 'flows' in script && Array.isArray(script.flows))
  .map(({ script }) => ({ rules: rulesOf(script.rules), packets: script.send.flat(), flows: script.flows }));

test.each(Object.keys(Action))('a meter that takes %s for any other opcode fails a must', (name) => {
  const failsOn = ({ rules, packets, flows }, mistaken: number) => {
    const asRun = rules.map((rule) => (rule.action === Action[name] ? { ...rule, action: mistaken } : rule));
    try {
      compareFlows(predictFor(assumedProfile(), asRun, packets).flows, flows);
      return false;
    } catch (error) {
      return error instanceof Mismatch;
    }
  };
  const using = musts.filter(({ rules }) => rules.some(({ action }) => action === Action[name]));
  const unnoticed = Object.keys(Action).filter((other) => !using.some((each) => failsOn(each, Action[other])));
  expect(unnoticed).toEqual([name]);
});
