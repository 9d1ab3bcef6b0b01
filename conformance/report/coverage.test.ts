import { suite } from '../cases/suite';
import { conclude, coverageOf } from './coverage';

/** A whole run in which every case does well, but those that are given another verdict or left out. */
function runWith(changes = {}) {
  return suite
    .filter(({ id }) => changes[id] !== 'left out')
    .map(({ id, level, requirements }) => {
      const verdict = changes[id] ?? (level === 'info' ? 'info' : 'pass');
      const outcome = verdict === 'not applicable' ? { verdict: 'skip', notApplicable: true } : { verdict };
      return { id, level, requirements, ...outcome };
    });
}

const standingOf = (id, changes) => coverageOf(runWith(changes)).requirements.find((each) => each.id === id).standing;

const MUST = 'recovery/waits-for-slowest-reader';
const SHOULD = 'rule-sets/high-number';

test.each([
  [{}, 'conformant'],
  [{ [SHOULD]: 'warn' }, 'conformant'],
  [{ [SHOULD]: 'skip' }, 'conformant'],
  [{ [MUST]: 'not applicable' }, 'conformant'],
  [{ [MUST]: 'skip' }, 'notEstablished'],
  [{ [MUST]: 'error' }, 'notEstablished'],
  [{ [MUST]: 'left out' }, 'notEstablished'],
  [{ [MUST]: 'fail' }, 'notConformant'],
  [{ [MUST]: 'fail', 'snmp/set-read-only': 'skip' }, 'notConformant'],
])('a run with %j is %s', (changes, status) => {
  expect(conclude(runWith(changes)).status).toBe(status);
});

test.each([
  ['flowInactivityTimeout.kept-until-collected', { [MUST]: 'fail' }, 'broken'],
  ['flowInactivityTimeout.kept-until-collected', { [MUST]: 'left out' }, 'unproven'],
  ['flowInactivityTimeout.kept-until-collected', { [MUST]: 'not applicable' }, 'met'],
  ['flowRuleSetInfoTable.several', { [SHOULD]: 'skip' }, 'met'],
  ['flowRuleSetInfoTable.several', { [SHOULD]: 'warn' }, 'warned'],
  ['AdjacentType.ethernet', { 'attributes/adjacent-type': 'fail' }, 'warned'],
  ['flowRuleInfoSize.changed', { 'rule-sets/resize': 'fail' }, 'recorded'],
  ['PeerAddress.ipx', { 'attributes/ipx-addresses': 'not applicable' }, 'notApplicable'],
  ['TimeFilter.wrap', {}, 'unseen'],
])('%s, with %j, is %s', (id, changes, standing) => {
  expect(standingOf(id, changes)).toBe(standing);
});

test.each([
  ['opcodes/subroutines-nest', ['flowRuleTableGroup']],
  ['matching/reply-joins-its-flow', ['flowDataTableGroup']],
  ['attributes/tcp-ports', ['flowDataTableGroup']],
  ['packages/follows-the-selector', ['flowDataPackageGroup']],
  ['columns/ends-with-row-0', ['flowDataColumnTableGroup']],
  ['tasks/destroy-missing-row', ['flowControlGroup', 'flowControlGroup2']],
  ['objects/flowRuleIndex/access', ['flowRuleTableGroup']],
  ['snmp/get-unknown-object', []],
])('a failure of %s breaks %j', (id, names) => {
  const { groups } = coverageOf(runWith({ [id]: 'fail' }));
  expect(groups.filter(({ standing }) => standing === 'broken').map(({ name }) => name)).toEqual(names);
});
