import fc from 'fast-check';
import { Action, RuleAttribute } from '../../../mib/enumerations';
import { isVariable } from '../../../mib/rule';
import { savesPacketValue } from '../actions';
import { fixedWidth } from '../attributes';
import { toOctets } from '../bits';
import { instructionsOf } from '../check/machine';
import { packetOf } from '../check/packet';
import { flowKeyOf, trace, verdictOf } from '../check/trace';
import { isError } from '../problems';
import { attributeName } from '../vocabulary';
import { readSrl } from './compile';
import { dotted, packets, programs, readDirectly, textOf } from './model.fixture';

const RUNS = Number(process.env.METERKIT_FUZZ_RUNS ?? 400);

function runRules(rules, { source, dest, sourcePort, destPort, protocol }) {
  const flags = {
    source: `${dotted(source)}:${sourcePort}`,
    dest: `${dotted(dest)}:${destPort}`,
    protocol: `${protocol}`,
  };
  const attempts = trace(instructionsOf(rules), packetOf(flags));
  const steps = attempts.flatMap((attempt) => attempt.steps);
  expect(
    steps.filter(({ ruleNumber, test }) => savesPacketValue(rules[ruleNumber - 1].action) && test !== 'not made'),
  ).toEqual([]);

  const verdict = verdictOf(attempts);
  if (verdict.ending.outcome !== 'count') return undefined;
  const entries = Array.from(flowKeyOf(verdict), ([selector, { mask, value }]) => {
    const width = fixedWidth(selector) ?? 4;
    const number = (bits) => Buffer.from(toOctets(bits, width)).readUIntBE(0, width);
    return [attributeName(selector), { value: number(value), ...(width > 1 && { mask: number(mask) }) }] as const;
  });
  const key = Object.fromEntries(entries.filter(([, { value, mask }]) => value || mask));
  return { key, forward: verdict.direction === 'wireOrder' };
}

/** Meters differ on each of these. */
function isOpenToDoubt({ selector, action, value }) {
  const doubtful = [Action.gosub, Action.gosubAct, Action.popTo, Action.popToAct];
  return (
    isVariable(selector) || doubtful.includes(action) || (selector === RuleAttribute.matchingStoD && value[0] !== 1)
  );
}

test(
  'a compiled program does what a direct reading of its text does',
  () => {
    const seen = { forward: 0, reverse: 0, uncounted: 0 };
    const property = fc.property(programs, fc.array(packets, { minLength: 8, maxLength: 8 }), (program, traffic) => {
      const { file, diagnostics } = readSrl({ name: 'random.srl', text: textOf(program) });
      const errors = diagnostics.filter(isError).map(({ message }) => message);
      fc.pre(!errors.some((message) => message.includes('and then tests it again')));
      expect(errors).toEqual([]);
      expect(file.rules.filter(isOpenToDoubt)).toEqual([]);
      for (const packet of traffic) {
        const expected = readDirectly(program, packet);
        expect(runRules(file.rules, packet)).toEqual(expected);
        if (expected) seen[expected.forward ? 'forward' : 'reverse']++;
        else seen.uncounted++;
      }
    });
    fc.assert(property, { seed: 2723, numRuns: RUNS });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
  },
  60_000 + 50 * RUNS,
);
