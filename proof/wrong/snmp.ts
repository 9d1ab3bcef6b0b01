// The agent: messages, retrieval, Set and SNMPv1.
import { agent, berReader, community, pdu, responder, retrieve, rowStatus, rules, set, udp, view } from '../files';
import { inFile } from '../patch';
import { fault } from './fault';

/** What is answered: an expression in `request`, `asker` and `original(request, asker)`. */
const answers = (expression: string) => responder.wrap('Responder.respond', `(request, asker) => ${expression}`);

/** Changes a response: an expression in `response` and `request`. */
const mangles = (expression: string) => answers(`((response) => (${expression}))(original(request, asker))`);

const bulk = (changes: string) =>
  answers(`original(request.type === PduType.GetBulk ? { ...request, ${changes} } : request, asker)`);

const refusesAs = (right: string, wrong: string) =>
  mangles(`response.status === '${right}' ? { ...response, status: '${wrong}' } : response`);

const retrievalFaults = [
  fault(
    'snmp/experimental-arc',
    'Serves the MIB below the experimental arc of its drafts',
    'serves-the-meter-mib',
    inFile('mib/meter-mib.ts').replace('[1, 3, 6, 1, 2, 1, 40]', '[1, 3, 6, 1, 3, 40]'),
  ),
  fault(
    'snmp/repeats-answered-once',
    'Answers a name once, though a Get lists it twice',
    'get-answers-each-binding',
    answers(`original(request.type !== PduType.Get ? request
      : { ...request, bindings: [...new Map(request.bindings.map((one) => [String(one.oid), one])).values()] }, asker)`),
  ),
  fault(
    'snmp/always-no-such-instance',
    'Says noSuchInstance of an unknown object',
    'get-unknown-object',
    retrieve.replace(`'noSuchObject'`, `'noSuchInstance'`),
  ),
  fault(
    'snmp/always-no-such-object',
    'Says noSuchObject of a missing instance',
    'get-unknown-instance get-unknown-row',
    retrieve.replace(`'noSuchInstance'`, `'noSuchObject'`),
  ),
  fault(
    'snmp/get-ends-at-exception',
    'Stops answering a Get at its first exception',
    'get-exception-spoils-nothing',
    retrieve.wrap(
      'Retriever.answer',
      `(request, asker) => {
      const unknown = request.bindings.findIndex(({ oid }) => !this.objects.locate(oid).index);
      const cut = request.type === PduType.Get && unknown >= 0 && !asker.isV1;
      return original(cut ? { ...request, bindings: request.bindings.slice(0, unknown + 1) } : request, asker);
    }`,
    ),
  ),
  fault(
    'snmp/cuts-what-is-too-big',
    'Leaves out the bindings that do not fit, in place of saying tooBig',
    'get-too-big get-next-too-big',
    answers(
      `original(request.type <= PduType.GetNext ? { ...request, bindings: request.bindings.slice(0, 60) } : request, asker)`,
    ),
  ),
  fault(
    'snmp/too-big-after-the-set',
    'Carries out a Set, and then finds that the response is too big',
    'set-too-big',
    mangles('request.type === PduType.Set && request.bindings.length === 50 ? TOO_BIG : response'),
  ),
  fault(
    'snmp/next-ignores-scalar-index',
    'Gives a scalar as the successor of any name below it but its own',
    'get-next-successor',
    view.replace('next: (index) => (index.length === 0', "next: (index) => (String(index) !== '0'"),
  ),
  fault(
    'snmp/walk-wraps-round',
    'Goes back to the first variable after the last',
    'get-next-end-of-view get-bulk-end-of-view v1-end-of-view',
    retrieve.wrap('Retriever.walkFrom', '(oid) => original(oid[0] === 2 ? [0, 0] : oid)'),
  ),
  fault(
    'snmp/signed-sub-identifiers',
    'Reads a sub-identifier as a signed number',
    'get-next-between-columns',
    retrieve.wrap('Retriever.walkFrom', '(oid) => original(oid.map((part) => part | 0))'),
  ),
  fault(
    'snmp/next-needs-a-whole-index',
    'Passes over a rule set when the name has no rule number',
    'get-next-within-a-table',
    rules.replace('after = 0]', 'after = Infinity]'),
  ),
  fault(
    'snmp/short-names-only',
    'Says genErr of a name of over 64 sub-identifiers',
    'get-next-longest-name',
    answers(`request.bindings.some(({ oid }) => oid.length > 64)
      ? { status: 'genErr', position: 1, encodedBindings: request.encodedBindings } : original(request, asker)`),
  ),
  fault(
    'snmp/rule-index-in-seven-bits',
    'Ends a walk of the rules where the index needs a second octet',
    'walk-orders-by-number',
    rules.replace('if (rule) return', 'if (rule && passed < 127) return'),
  ),
  fault(
    'snmp/bulk-one-repetition-more',
    'Makes one repetition too many',
    'get-bulk-repeats get-bulk-no-repetitions',
    bulk('maxRepetitions: request.maxRepetitions + 1'),
  ),
  fault(
    'snmp/bulk-repeats-all',
    'Pays no heed to non-repeaters',
    'get-bulk-non-repeaters get-bulk-all-non-repeaters',
    bulk('nonRepeaters: 0'),
  ),
  fault(
    'snmp/bulk-repeater-by-repeater',
    'Finishes one repeater before it starts the next',
    'get-bulk-round-by-round get-bulk-cut-at-the-end',
    retrieve.replace(
      'for (let repetition = 0; repetition < maxRepetitions; repetition++) if (round(walks)',
      'for (const walk of walks) for (let i = 0; i < maxRepetitions; i++) if (round([walk])',
    ),
  ),
  fault(
    'snmp/bulk-too-big',
    'Says tooBig to a GetBulk that asks for much',
    'get-bulk-never-too-big',
    mangles('request.type === PduType.GetBulk && request.maxRepetitions > 10000 ? TOO_BIG : response'),
  ),
];

const setFaults = [
  fault(
    'snmp/set-echoes-nothing',
    'Answers a Set with no bindings',
    'set-assigns-and-echoes',
    mangles(`request.type === PduType.Set && response.status === 'noError' && request.bindings.length === 2
      ? { ...response, encodedBindings: new Uint8Array(0) } : response`),
  ),
  fault(
    'snmp/refusal-echoes-nothing',
    'Refuses with no bindings',
    'set-refusal-echoes',
    mangles(`response.status === 'noError' ? response : { ...response, encodedBindings: new Uint8Array(0) }`),
  ),
  fault(
    'snmp/says-read-only',
    "Says SNMPv1's readOnly for notWritable",
    'set-read-only set-unknown-object',
    refusesAs('notWritable', 'readOnly'),
  ),
  fault(
    'snmp/any-number-will-do',
    'Takes any type of number for an integer',
    'set-wrong-type',
    set.replace('tag !== TypeTag[type]', "(tag === TypeTag.OctetString) !== (type === 'OctetString')"),
  ),
  fault(
    'snmp/long-string-is-cut',
    'Cuts a string that is too long',
    'set-wrong-length',
    set.replace(`: 'wrongLength'`, ': Uint8Array.from(octets.subarray(0, size[1]))'),
  ),
  fault(
    'snmp/enumeration-as-range',
    'Checks only the ends of an enumeration',
    'set-wrong-value',
    rules.replace('labelOf(Selector, value) !== undefined', 'within(value, [0, 255])'),
  ),
  fault(
    'snmp/empty-integer-is-0',
    'Takes an integer with no octets for 0',
    'set-wrong-encoding',
    set.replace(`return 'wrongEncoding'`, 'return 0'),
  ),
  fault(
    'snmp/no-such-name-in-v2',
    "Says SNMPv1's noSuchName for noCreation",
    'set-no-creation',
    refusesAs('noCreation', 'noSuchName'),
  ),
  fault(
    'snmp/index-read-in-part',
    "Reads as much of a rule's index as it needs, and ignores the rest",
    'set-rule-with-a-long-index',
    rules.replace('couldExist: (index) => index.length === 2', 'couldExist: (index) => index.length >= 2'),
  ),
  fault(
    'snmp/error-index-from-0',
    'Counts the error-index from 0',
    'set-error-index set-error-index-of-inconsistency',
    mangles('{ ...response, position: Math.max(0, response.position - 1) }'),
  ),
  fault(
    'snmp/half-applied-set',
    'Applies the bindings before the one that it refuses',
    'set-all-or-nothing set-undone-across-tables',
    set.wrap(
      'set',
      `(bindings, ...rest) => {
      try {
        original(bindings, ...rest);
      } catch (refusal) {
        try { original(bindings.slice(0, refusal.position - 1), ...rest); } catch {}
        throw refusal;
      }
    }`,
    ),
  ),
  fault(
    'snmp/bindings-in-turn',
    'Carries out the bindings of a Set one after another',
    'set-order-does-not-matter rule-sets/activated-with-a-last-change readers/completed-and-activated-at-once',
    set.wrap('set', '(bindings, ...rest) => bindings.forEach((binding) => original([binding], ...rest))'),
  ),
  fault(
    'snmp/read-community-writes',
    'Lets any community write',
    'read-community-cannot-write',
    answers(`original(request, { ...asker, scope: { access: 'read-write' } })`),
  ),
  fault(
    'snmp/missing-row-is-no-creation',
    'Says noCreation of a row that could be created',
    'set-inconsistent-name',
    rowStatus.replace(`'inconsistentName'`, `'noCreation'`),
  ),
];

const messageFaults = [
  fault(
    'snmp/unsigned-request-id',
    'Drops the sign of the request-id',
    'request-id-comes-back',
    pdu.replace('writer.integer(id)', 'writer.integer(Math.abs(id))'),
  ),
  fault(
    'snmp/error-fields-come-back',
    "Leaves a request's error-index in the response",
    'unused-fields-are-ignored',
    mangles(
      'request.type === PduType.Get ? { ...response, position: response.position || request.maxRepetitions } : response',
    ),
  ),
  fault(
    'snmp/get-must-be-short',
    'Says tooBig of a Get that carries over 400 octets',
    'takes-484-octets',
    answers(
      'request.type === PduType.Get && request.bindings[0]?.encoded.length > 400 ? TOO_BIG : original(request, asker)',
    ),
  ),
  fault(
    'snmp/shortest-lengths-only',
    'Refuses a length that is not in its shortest form',
    'takes-long-lengths',
    berReader.after('if (length > 0x80) {', "if (this.octets[start] === 0) throw new MalformedError('not DER');"),
  ),
  fault(
    'snmp/any-version-is-v2c',
    'Takes an unknown version for SNMPv2c',
    'unknown-version-is-dropped',
    agent.replace('message.integer()', 'Math.min(message.integer(), Version.V2c)'),
  ),
  fault(
    'snmp/malformed-message-kills',
    'Ends on a message that it cannot parse',
    'survives-malformed-messages',
    agent.replace('counters.inASNParseErrs++', 'process.exit(1)'),
  ),
  fault(
    'snmp/v1-next-is-get',
    'Takes GetNext for Get under SNMPv1',
    'v1-reads-values',
    answers(
      'original(asker.isV1 && request.type === PduType.GetNext ? { ...request, type: PduType.Get } : request, asker)',
    ),
  ),
  fault(
    'snmp/v1-like-v2c',
    'Answers SNMPv1 with exceptions and Counter64s',
    'v1-has-no-exceptions v1-end-of-view v1-cannot-get-counter64 v1-walks-past-counter64',
    answers('original(request, { ...asker, isV1: false })'),
  ),
  fault(
    'snmp/v1-gets-v2-errors',
    "Gives SNMPv2's errors under SNMPv1",
    'v1-set-errors',
    community.remove('V1_ERRORS[response.status] ??'),
  ),
  fault(
    'snmp/v1-hides-packages',
    'Hides the package table from SNMPv1, as it holds Counter64s',
    'packages/counters-under-snmpv1',
    retrieve.wrap(
      'isHidden',
      `(view, asker) => original(view, asker) || (asker.isV1 && view.object.name === 'flowPackageData')`,
    ),
  ),
  fault(
    'managers/one-request-buffer',
    "Keeps one request's bindings for the next manager's, when they come together",
    'each-gets-its-own-answers',
    responder.append('let last;'),
    answers(`{
      const isRule = request.type === PduType.Get && request.bindings[0]?.oid.join('.').startsWith('1.3.6.1.2.1.40.3.');
      if (isRule) last ??= request.bindings;
      return original(isRule ? { ...request, bindings: last } : request, asker);
    }`),
  ),
  fault(
    'managers/rows-belong-to-a-port',
    "Lets only a rule set's creator name it in a task, or destroy it",
    'runs-anothers-rule-set stops-what-another-left',
    udp.before('const response = answer(datagram);', 'globalThis.sender = port;'),
    rowStatus.append('const creators = new Map();'),
    rowStatus.wrap(
      'stageRow',
      `(table, write, change) => {
      const [number] = write.index;
      if (table.kind === 'ruleSets' && !change.before.ruleSets.get(number)) creators.set(number, globalThis.sender);
      original(table, write, change);
      const used = table.kind === 'ruleSets' ? number : table.kind === 'tasks' && change.draft.tasks.get(number)?.current;
      if ((creators.get(used) ?? globalThis.sender) !== globalThis.sender) write.refuse('noAccess');
    }`,
    ),
  ),
];

export const snmpFaults = [...retrievalFaults, ...setFaults, ...messageFaults];
