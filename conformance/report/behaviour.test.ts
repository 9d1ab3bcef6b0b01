import { behaviourCases } from '../cases/behaviour/cases';
import { suite } from '../cases/suite';
import { concludeOnBehaviour } from './behaviour';
import { conclude, coverageOf } from './coverage';

const resultsWith = (outcome) =>
  suite.map((each) => ({ ...each, verdict: 'pass', ...(behaviourCases.includes(each) && outcome(each)) }));

test('RFC 2724 has a statement of its own, and no say in flowMIBCompliance or its groups', () => {
  const [right, wrong] = [resultsWith(() => ({})), resultsWith(() => ({ verdict: 'warn' }))];
  expect(behaviourCases.filter(({ level }) => level === 'must')).toEqual([]);
  expect(concludeOnBehaviour(right).status).toBe('conformant');
  expect(concludeOnBehaviour(wrong).status).toBe('notConformant');
  expect(conclude(wrong).status).toBe('conformant');
  expect(coverageOf(wrong).groups).toEqual(coverageOf(right).groups);
});

test('a meter without the attributes gets no statement, and a partial run no full one', () => {
  expect(concludeOnBehaviour(resultsWith(() => ({ verdict: 'skip', notApplicable: true })))).toBeUndefined();
  const partial = resultsWith(({ id }) => id === 'behaviour/rates' && { verdict: 'error' });
  expect(concludeOnBehaviour(partial)).toMatchObject({
    status: 'notEstablished',
    statement: expect.stringContaining('1 case left'),
  });
});
