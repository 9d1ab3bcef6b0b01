// The cases' literal flows and the oracle were written apart, from the RFCs. Each checks the other.
import { compareFlows } from '../fixture/expect-flows';
import { predictFor } from '../fixture/oracle-flows';
import { rulesOf } from '../fixture/rule-sets';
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
