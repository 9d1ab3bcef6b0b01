// The closing statement on RFC 2724. Its cases are at most a should, so they have no say in flowMIBCompliance.
import { areaOf } from '../case';
import { behaviourCases } from '../cases/behaviour/cases';
import type { Conclusion } from './coverage';
import type { CaseResult } from './report';

const cases = (count: number) => `${count} ${count === 1 ? 'case' : 'cases'}`;

/** Undefined unless some case on these attributes applied to the meter. */
export function concludeOnBehaviour(results: readonly CaseResult[]): Conclusion | undefined {
  const own = results.filter(({ id, level }) => areaOf(id) === 'behaviour' && level !== 'info');
  const count = (wanted: CaseResult['verdict']) => own.filter(({ verdict }) => verdict === wanted).length;
  const [passed, warned] = [count('pass'), count('warn')];
  const lacking = own.filter(({ notApplicable }) => notApplicable).length;
  const open = behaviourCases.filter(({ level }) => level !== 'info').length - passed - warned - lacking;
  const subject = 'RFC 2724, which is optional and experimental';
  if (warned > 0)
    return { status: 'notConformant', statement: `Departs from ${subject}: ${cases(warned)} gave a warning.` };
  if (passed === 0) return undefined;
  if (open > 0) {
    return {
      status: 'notEstablished',
      statement: `No departure from ${subject}, with ${cases(open)} left out, skipped or undecided.`,
    };
  }
  const rest = lacking > 0 ? `, and ${lacking} did not apply` : '';
  return { status: 'conformant', statement: `Follows ${subject}: ${cases(passed)} passed${rest}.` };
}
