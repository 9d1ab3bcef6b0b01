// Freedoms in what a meter makes of a rule.
import {
  engine,
  everyPacketToEngine,
  flowValue,
  keyHash,
  onWrite,
  operand,
  patternQueue,
  places,
  records,
  rules,
  ruleSets,
  state,
} from '../files';
import { right } from './freedom';

const MATCHING = ['opcodes', 'attributes', 'matching'];

export const rightAligned = right('right-aligned', {
  freedom: 'A one-octet attribute is the second octet of a mask and value',
  patches: [operand.replace('mask[0] === 0 && mask[1] !== 0 ? 1 : 0', 'mask.length - 1')],
  touches: [...MATCHING, 'tasks', 'packages', 'columns', 'rule-sets'],
  shows: { profile: ({ oneOctetForm }) => oneOctetForm === 'right' },
});

export const exactLengths = right('exact-lengths', {
  freedom: "A mask that has not its attribute's length matches nothing",
  patches: [
    everyPacketToEngine,
    operand.wrap('Operands.ofString', '(rule) => ({ ...original(rule), length: rule.mask.length })'),
    operand.wrap(
      'passes',
      '(subject, one) => (subject.length < 2 || one.length === subject.length || one.mask.leadingZeros === 20) && original(subject, one)',
    ),
  ],
  touches: ['attributes', 'matching'],
  shows: { cases: { 'attributes/mask-shorter-than-address': 'match nothing' } },
});

export const plainVariables = right('plain-variables', {
  freedom: 'Return does not restore the variables, and a test of one that is unassigned fails',
  patches: [
    engine.remove('variables = call.variables;'),
    engine.before(
      'const at = reversed',
      `if (testing && rule.variable !== undefined && rule.op !== Op.Assign && variables[rule.variable] === 0) {
      next++;
      continue;
    }`,
    ),
  ],
  touches: ['opcodes'],
  shows: { cases: { 'opcodes/variables-after-return': 'outlast', 'opcodes/unassigned-variable': 'fails' } },
});

export const falseIs0 = right('false-is-0', {
  freedom: 'MatchingStoD is 0 in the second attempt',
  patches: [engine.replace('TruthValue.false', '0')],
  touches: ['*/*s-to-d*', 'matching'],
  shows: { cases: { 'attributes/matching-s-to-d-false': 'It is 0' } },
});

export const noParameter0 = right('no-parameter-0', {
  freedom: 'Parameter 0 is refused, as the MIB has it',
  patches: [rules.replace('value === 0 ? true', 'value === 0 ? false')],
  touches: ['opcodes', 'rule-sets', 'objects/flowRuleP*'],
});

export const classesLinger = right('classes-linger', {
  freedom: 'A test sees a Class or Kind after its Pop, and in the second attempt',
  patches: [
    everyPacketToEngine,
    engine.before('const calls: Call[]', 'if (!reversed) program.everPushed = [];'),
    engine.before('if (rule.op === Op.Count)', 'program.everPushed.push(queue.at(-1));'),
    engine.replace('computedValue(queue, place)', 'computedValue(program.everPushed, place)'),
  ],
  touches: ['attributes', 'matching'],
  shows: {
    cases: { 'attributes/computed-after-pop': 'still seen', 'attributes/computed-in-second-attempt': 'sees a Class' },
  },
});

export const classesStay = right('classes-stay', {
  freedom: "In the reverse look-up each end's Class and Kind stay where they are",
  patches: [
    keyHash.wrap('KeyHash.shortEnd', '(port, mask, peer) => original(port, 0, peer)'),
    records.wrap(
      'FlowRecords.directionIn',
      `(flow, key) => {
      if (original(flow, key) === Direction.Forward) return Direction.Forward;
      const { FlowKey, Shift } = require('../match/flow-key');
      const apart = (key.sourceMask ^ key.destMask) & ((0xff << Shift.Class) | (0xff << Shift.Kind));
      const exchanged = { sourceMask: key.sourceMask ^ apart, destMask: key.destMask ^ apart };
      const isReverse = original(flow, Object.assign(new FlowKey(), key, exchanged)) === Direction.Reverse;
      return isReverse ? Direction.Reverse : Direction.Neither;
    }`,
    ),
  ],
  touches: ['matching', 'packages'],
  shows: { cases: { 'matching/class-changes-ends': 'should join' } },
});

export const typesApart = right('types-apart', {
  freedom: 'Pushing the source type does not set the dest type',
  patches: [
    // The dest types get places of their own, and a key notes in spare bits which of them were pushed.
    places.append(`['destAdjacentType', 'destPeerType', 'destTransType'].forEach((name, bit) => {
      places[require('../../mib/enumerations').RuleAttribute[name]] = { ...placeByName[name], destBit: 1 << (24 + bit) };
    });`),
    patternQueue.wrap(
      'save',
      `(draft, pattern, literals) => {
      original(draft, pattern, literals);
      draft.fix(require('./flow-key').Key.Computed, pattern.place.destBit ?? 0, -1);
    }`,
    ),
    flowValue(`((bit) => (bit < 0 || this.meter.flows.records.keyWord(flow, 1) & (1 << (24 + bit)) ? value : 0))(
      ['destAdjacentType', 'destPeerType', 'destTransType'].indexOf(name))`),
  ],
  touches: ['attributes', 'matching'],
  shows: { cases: { 'attributes/one-type-of-a-pair': 'of its own' } },
});

export const valuesUnmasked = right('values-unmasked', {
  freedom: "A rule's value is saved with the bits outside its mask",
  patches: [
    patternQueue.replace('pattern.value[word] & mask', 'pattern.value[word] & bitsWithin(pattern.length, word)'),
  ],
  touches: ['opcodes'],
  shows: { cases: { 'opcodes/saved-value-outside-mask': 'as it stands' } },
});

export const checksJumps = right('checks-jumps', {
  freedom: 'A rule set with a jump outside it cannot be activated',
  patches: [
    onWrite(`const strays = (rule) => rule.action > 5 && (rule.parameter < 1 || rule.parameter > before.rules.length);
      if (status === RowStatus.active && before?.rules?.some(strays)) write.refuse('inconsistentValue');`),
  ],
  touches: ['opcodes', 'rule-sets', 'random/table-operations'],
  shows: { cases: { 'opcodes/survives-jump-outside': 'refuses' } },
});

export const blankIsNoMatch = right('blank-is-no-match', {
  freedom: 'A rule that was never written is a NoMatch',
  patches: [state.replace('action: Action.ignore', 'action: Action.noMatch')],
  touches: ['rule-sets', 'random/table-operations'],
});

export const fewRules = right('few-rules', {
  freedom: 'A rule set has at most 64 rules',
  patches: [ruleSets.replace('value <= MAX_RULES', 'value <= 64')],
  touches: ['opcodes', 'rule-sets', 'snmp'],
  shows: { cases: { 'opcodes/jumps-past-rule-255': 'refuses' } },
});
