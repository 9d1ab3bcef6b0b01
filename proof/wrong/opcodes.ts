// The Pattern Matching Engine. Rules are counted from 0 in the patches, and the kit's rule for markers is the first.
import { eachRule, engine, everyPacketToEngine, operand, patternQueue, program, testGroup } from '../files';
import { inFile, type Patch } from '../patch';
import { fault } from './fault';

/** Runs these opcodes as those. */
const runsAs = (opcodes: Record<string, string>) =>
  eachRule(
    Object.entries(opcodes).reduce(
      (rest, [from, to]) => `rule.action === Action.${from} ? { ...rule, action: Action.${to} } : ${rest}`,
      'rule',
    ),
  );

/** A change to the engine that the matcher must not cover up with what it remembers. */
const inEngine = (...patches: Patch[]) => [...patches, everyPacketToEngine];

/** Has each rule tested in its turn, also in a run of like tests. */
const noHashing = program.wrap('hashRun', '() => {}');

/** Runs at the start of each step, with `rule` fetched. */
const STEP = 'let rule = instructions[next];';

const testFaults = [
  fault(
    'opcodes/failed-test-skips-a-rule',
    'Goes two rules on when a test of the source fails',
    'failed-test-falls-through',
    noHashing,
    engine.replace('?? next + 1', '?? Math.min(end, next + (next > 0 && place.form === Form.Peer ? 2 : 1))'),
  ),
  fault(
    'opcodes/masks-are-prefixes',
    'Keeps only the leading ones of a mask',
    'test-masks-bit-by-bit run-with-a-broken-mask attributes/*-address-is-saved',
    eachRule(`{ ...rule, mask: rule.mask.map((octet, at) =>
      rule.mask.subarray(0, at).every((one) => one === 0xff) ? 0xff00 >> Math.clz32(~(octet << 24)) : 0) }`),
  ),
  fault(
    'opcodes/last-octet-not-compared',
    'Compares an IPv4 address on its first three octets',
    'test-compares-every-octet',
    eachRule(
      'i > 0 && rule.mask.length === 4 && jumps(rule.action) ? { ...rule, mask: rule.mask.with(3, 0), value: rule.value.with(3, 0) } : rule',
    ),
  ),
  fault(
    'opcodes/value-is-masked',
    "Masks a rule's value before the test",
    'value-is-not-masked run-with-odd-values',
    eachRule(
      'isVariable(rule.selector) ? rule : { ...rule, value: rule.value.map((octet, at) => octet & rule.mask[at]) }',
    ),
  ),
  fault(
    'opcodes/zero-mask-compares',
    'Compares the value though the mask is zero',
    'zero-mask-succeeds run-with-a-zero-mask attributes/nsap-under-a-zero-mask',
    noHashing,
    ...inEngine(operand.replace('length <= mask.leadingZeros', 'length < 4 && length <= mask.leadingZeros')),
  ),
  fault(
    'opcodes/null-is-zero',
    'Tests Null as an attribute whose value is 0',
    'null-succeeds',
    engine.replace('subject.setZeros(place.detail)', 'subject.setZeros(place.detail || 1)'),
  ),
  fault('opcodes/goto-pushes', 'Saves what a Goto has tested', 'test-saves-nothing', runsAs({ goto: 'pushRuleTo' })),
  fault(
    'opcodes/no-jumps-backwards',
    'Takes a jump backwards for a loop, and gives up',
    'jumps-backwards',
    eachRule('jumps(rule.action) && rule.parameter <= i ? { ...rule, parameter: 0 } : rule'),
  ),
  fault(
    'opcodes/parameter-in-one-octet',
    'Keeps a parameter in one octet',
    'jumps-past-rule-255',
    eachRule('{ ...rule, parameter: rule.parameter & 0xff }'),
  ),
  fault(
    'opcodes/ignore-goes-on',
    'Goes on to the next rule after an Ignore that is not the first or last',
    'ignore-counts-nothing ignore-inside-subroutine matching/ignore-in-second-attempt',
    eachRule(
      'rule.action === Action.ignore && i > 0 && i < rules.length - 1 ? { ...rule, action: Action.goto, parameter: i + 2 } : rule',
    ),
  ),
  fault(
    'opcodes/no-match-goes-on',
    'Goes on to the next rule after a NoMatch',
    'no-match-ends-the-attempt no-match-has-no-target no-match-inside-subroutine matching/no-match-either-way',
    eachRule('rule.action === Action.noMatch ? { ...rule, action: Action.goto, parameter: i + 2 } : rule'),
  ),
  fault(
    'opcodes/rule-saves-the-packet',
    "Saves the packet's value for Count and PushRuleTo too",
    'count-saves-its-own-rule push-rule-to-saves-the-rule push-rule-to-act-saves-the-rule variable-saves-the-rule',
    engine.replace('rule.savesPacket || testing', 'isInPacket || testing'),
  ),
  fault(
    'opcodes/count-pkt-saves-the-rule',
    'Runs CountPkt as Count',
    'count-pkt-saves-the-packet',
    runsAs({ countPkt: 'count' }),
  ),
  fault(
    'opcodes/push-pkt-saves-the-rule',
    'Runs PushPktTo as PushRuleTo',
    'push-pkt-to-saves-the-packet push-pkt-to-act-saves-the-packet',
    runsAs({ pushPktTo: 'pushRuleTo', pushPktToAct: 'pushRuleToAct' }),
  ),
  fault(
    'opcodes/pkt-is-never-tested',
    'Does not test a rule that saves the packet',
    'counts-obey-their-tests pushes-obey-their-tests',
    noHashing,
    engine.after(STEP, 'if (rule.savesPacket) testing = false;'),
  ),
  fault(
    'opcodes/empty-key-is-no-match',
    'Counts nothing where only Null was saved',
    'count-of-null',
    engine.replace(
      'return stop(Match.Success)',
      'return stop(queue.some((one) => one.place.form !== Form.Null) ? Match.Success : Match.Ignore)',
    ),
  ),
];

const flagFaults = [
  fault(
    'opcodes/testing-stays-off',
    'Never turns testing on again',
    '*-tests-its-target untested-rule-sets-the-indicator',
    engine.replace('testing = rule.testsNext', 'testing &&= rule.testsNext'),
  ),
  fault(
    'opcodes/act-is-tested',
    'Tests the target of an Act opcode all the same',
    '*-act-skips-the-test',
    engine.remove('testing = rule.testsNext;'),
  ),
  fault(
    'opcodes/return-turns-testing-on',
    'Tests the rule that a Return comes to',
    'return-skips-the-test',
    engine.replace('testing = rule.testsNext', 'testing = rule.testsNext || rule.op === Op.Return'),
  ),
  fault(
    'opcodes/indicator-outlasts-the-packet',
    'Keeps the test indicator from the last match, after the first rule',
    'each-packet-starts-testing',
    ...inEngine(
      engine.after(
        STEP,
        'if (steps === 2 && end > 2) testing = program.testing ?? true; program.testing = steps > 1 ? testing : program.testing;',
      ),
    ),
  ),
];

const queueFaults = [
  fault(
    'opcodes/pop-takes-the-oldest',
    'Pops the oldest item',
    'pop-to-takes-the-latest pop-to-act-takes-the-latest pop-ignores-its-attribute subroutine-shares-the-queue',
    engine.replace('queue.pop()', 'queue.shift()'),
  ),
  fault(
    'opcodes/pop-does-nothing',
    'Runs PopTo as Goto',
    'push-after-pop pop-uncovers-earlier-push matching/services',
    runsAs({ popTo: 'goto', popToAct: 'gotoAct' }),
  ),
  fault(
    'opcodes/first-push-wins',
    'Copies the queue into the key from its end',
    'later-push-replaces later-push-of-another-kind-replaces',
    patternQueue.replace('const pattern of queue', 'const pattern of queue.toReversed()'),
  ),
];

const subroutineFaults = [
  fault(
    'opcodes/goto-is-a-call',
    'Puts every jump on the return stack',
    '*-only-jumps',
    runsAs({ goto: 'gosub', gotoAct: 'gosubAct' }),
  ),
  fault(
    'opcodes/return-off-by-one',
    'Returns one rule too far',
    'return-counts-from-gosub return-counts-from-gosub-act return-finds-its-caller random/rule-sets',
    engine.replace('call.gosub + rule.target', 'call.gosub + rule.target + 1'),
  ),
  fault(
    'opcodes/returns-to-the-outermost',
    'Takes the oldest call off its stack',
    'subroutines-nest',
    engine.replace('calls.pop()', 'calls.shift()'),
  ),
  fault(
    'opcodes/count-returns',
    'Takes a Count in a subroutine for a Return',
    'count-inside-subroutine',
    engine.before(
      'if (rule.op === Op.Count)',
      'if (rule.op === Op.Count && calls.length > 0) { next = calls.pop().gosub + 1; break; }',
    ),
  ),
  fault(
    'opcodes/return-stack-piles-up',
    'Does not empty its return stack between packets',
    'return-stack-starts-empty',
    ...inEngine(engine.replace('const calls: Call[] = []', 'const calls: Call[] = (program.calls ??= [])')),
  ),
  fault(
    'opcodes/assign-takes-the-parameter',
    'Assigns the parameter, as RFC 2722 says in one place',
    'assign-names-an-attribute assign-act-names-an-attribute variable-as-parameter run-on-a-variable matching/site-accounting',
    program.replace('rule.value.find((octet) => octet !== 0)', '(rule.parameter & 0xff)'),
  ),
  fault(
    'opcodes/one-variable',
    'Keeps v1 to v5 in one place',
    'five-variables',
    program.replace('rule.selector - RuleAttribute.v1', '0'),
  ),
  fault(
    'opcodes/variables-settled-at-download',
    'Gives a variable the last attribute that any rule before assigns',
    'variable-assigned-by-branch',
    eachRule(`isVariable(rule.selector) && rule.mask[0] !== 0
      ? { ...rule, selector: rules.slice(0, i).findLast((other) => other.selector === rule.selector)?.value[0] ?? 0 } : rule`),
  ),
  fault(
    'opcodes/variable-is-not-reversed',
    'Reads through a variable in wire order, in both attempts',
    'variable-follows-direction',
    engine.replace('reversed ? place.reverse', 'reversed && rule.variable === undefined ? place.reverse'),
  ),
];

/** What a hashed run finds: an expression in `right`, `from`, and `passing`, which are all its rules that pass. */
const runFinds = (expression: string) =>
  inEngine(
    testGroup.wrap(
      'TestGroup.search',
      `(subject, from) => {
    const right = original(subject, from);
    const { passes } = require('./operand');
    const passing = this.tests.filter((test) => passes(subject, subject.length === 1 ? test.asOctet : test.asString));
    return (${expression}) ?? FAILED;
  }`,
    ),
  );

const runFaults = [
  fault(
    'opcodes/run-loses-its-last',
    "Leaves a run's last rule out of its hash table",
    'run-finds-each-member run-over-far-networks run-ends-the-rule-set',
    ...runFinds('right === this.end - 1 ? FAILED : right'),
  ),
  fault(
    'opcodes/run-keeps-last-duplicate',
    'Lets a later rule of a run replace an earlier one',
    'run-takes-first-duplicate run-resumes-after-a-match',
    ...runFinds('passing.at(-1)?.number'),
  ),
  fault(
    'opcodes/run-by-longest-prefix',
    'Takes the longest prefix of a run, as a router does',
    'run-with-mixed-masks',
    ...runFinds(
      'passing.toSorted((a, b) => (b.asString.mask.words[0] >>> 0) - (a.asString.mask.words[0] >>> 0))[0]?.number',
    ),
  ),
  fault(
    'opcodes/run-nests-the-wrong-way',
    'Takes a subnet for the larger one that starts at the same address',
    'run-of-nested-subnets',
    inFile('meter/match/prefix-index.ts').replace('b.end - a.end', 'a.end - b.end'),
  ),
  fault(
    'opcodes/run-merges-gosubs',
    'Takes the Gosubs of a run for one, as they call the same subroutine',
    'run-of-gosubs',
    program.replace('op === Op.Gosub ? number', 'op === Op.Gosub ? 0'),
  ),
  fault(
    'opcodes/run-from-its-start',
    'Searches a whole run, wherever a jump enters it',
    'jump-into-a-run',
    ...runFinds('passing[0]?.number'),
  ),
  fault(
    'opcodes/run-by-mask-alone',
    'Groups rules by their mask, whatever their attribute',
    'run-with-mixed-attributes',
    program.replace(
      'rules[end].selector === rules[start].selector',
      'String(rules[end].mask) === String(rules[start].mask)',
    ),
  ),
  fault(
    'opcodes/run-has-one-action',
    'Takes every rule of a run to act as its first does',
    'run-with-mixed-actions',
    ...inEngine(engine.replace('rule = instructions[passed];', 'rule = { ...instructions[passed], op: rule.op };')),
  ),
  fault(
    'opcodes/run-is-always-searched',
    'Searches a run though testing is off',
    'untested-jump-to-a-run',
    engine.after(STEP, 'if (rule.group) testing = true;'),
  ),
  fault(
    'opcodes/run-compares-one-word',
    'Compares only the first four octets in a run',
    'run-of-mac-addresses run-of-ipv6-addresses',
    ...runFinds(
      'this.tests.find(({ number, asString: { mask, value } }) => number >= from && (subject.words[0] & mask.words[0]) === value[0])?.number',
    ),
  ),
];

/** The status of a meter in C that reads beyond an array. */
const CRASH = `process.exit(139)`;

const crashFaults = [
  fault(
    'opcodes/jump-is-not-checked',
    'Crashes on a jump or a Return beyond the rules',
    'survives-jump-outside survives-return-outside',
    program.replace('? parameter - 1 : size', '? parameter - 1 : parameter'),
    engine.replace('Math.min(call.gosub + rule.target, end)', 'call.gosub + rule.target'),
  ),
  fault(
    'opcodes/stacks-underflow',
    'Crashes on a Return or a Pop with nothing to take',
    'survives-return-without-gosub survives-pop-from-empty-queue',
    engine.after('if (!call)', `${CRASH}; if (!call)`),
    engine.replace('if (!queue.pop())', `if (!queue.pop() && ${CRASH})`),
  ),
  fault(
    'opcodes/watchdog-ends-it',
    'Ends when a match does not',
    'survives-endless-loop survives-endless-recursion survives-endless-pushing',
    engine.replace('=> ({ match, queue,', '=> (match === Match.GaveUp && process.exit(1), { match, queue,'),
  ),
];

export const opcodeFaults = [testFaults, flagFaults, queueFaults, subroutineFaults, runFaults, crashFaults].flat();
