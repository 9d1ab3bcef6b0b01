// Two-way matching, and what makes two packets one flow.
import {
  engine,
  everyPacketToEngine,
  flowTable,
  keyHash,
  matcher,
  noGuesses,
  patternQueue,
  processor,
  program,
  records,
} from '../files';
import { fault } from './fault';

/** What an attempt gives: an expression in `reversed` and `attempt(reversed)`. */
const matches = (expression: string) =>
  matcher.wrap(
    'Matcher.match',
    `(packet, reversed) => {
    const attempt = (inReverse) => original(packet, inReverse);
    return ${expression};
  }`,
  );

/** The flow that a look-up finds: an expression in `direction` and `find(direction)`. */
const finds = (expression: string) => [
  noGuesses,
  flowTable.wrap(
    'FlowTable.find',
    `(key, hash, direction) => {
    const find = (way, wanted = key) => original(wanted, this.hashOf(wanted), way);
    const changed = (fields) => Object.assign(new FlowKey(), key, fields);
    return ${expression};
  }`,
  ),
];

/** Overlooks a part of the key: the code copies that part from the `held` key to the packet's `key`. */
const overlooks = (code: string) => [
  keyHash.wrap('KeyHash.of', '() => 1'),
  records.wrap(
    'FlowRecords.directionIn',
    `(flow, wanted) => {
    const { FlowKey } = require('../match/flow-key');
    const held = new FlowKey();
    this.readKey(flow, held);
    const key = Object.assign(new FlowKey(), wanted, { long: wanted.long.slice() });
    ${code}
    return original(flow, key);
  }`,
  ),
];

const diagramFaults = [
  fault(
    'matching/first-packet-counts-twice',
    'Counts a packet when it creates the flow, and again after',
    'first-packet-creates-flow',
    flowTable.wrap(
      'FlowTable.create',
      '(key, hash, now) => { const flow = original(key, hash, now); if (flow) this.records.count(flow, Direction.Forward, 0, now); return flow; }',
    ),
  ),
  fault(
    'matching/lower-address-is-source',
    'Makes the lower address the source',
    'first-packet-sets-direction',
    matches(`!reversed && attempt(true).match === Match.Success && packet[Value.Source + End.Peer] > packet[Value.Dest + End.Peer]
      ? { match: Match.NoMatch } : attempt(reversed)`),
  ),
  fault(
    'matching/only-the-latest-flow',
    'Finds only the newest flow of a rule set',
    'later-packets-join-their-flow counts/many-conversations',
    ...finds(
      '((flow) => (flow && this.next(key.ruleSet, 0, flow) && key.ruleSet > 1 ? NO_FLOW : flow))(find(direction))',
    ),
  ),
  fault(
    'matching/no-reverse-look-up',
    'Never looks for the reverse of a key',
    'reply-joins-its-flow *-addresses-change-ends one-ended-keys',
    ...finds('direction === Direction.Reverse ? NO_FLOW : find(direction)'),
  ),
  fault(
    'matching/reverse-look-up-first',
    'Looks for the reverse of a key first',
    'same-key-both-ways forward-flow-comes-first',
    ...finds(`((mirror) => (direction === Direction.Reverse ? mirror : mirror ? NO_FLOW : find(direction)))(
      key.destPeer ? find(Direction.Forward, changed({ sourcePeer: key.destPeer, destPeer: key.sourcePeer })) : find(Direction.Reverse))`),
  ),
  fault(
    'matching/second-match-after-ignore',
    'Matches in reverse after an Ignore too',
    'ignore-is-final',
    matches('attempt(reversed).match === Match.Ignore ? { match: Match.NoMatch } : attempt(reversed)'),
  ),
  fault(
    'matching/rules-run-for-the-reverse-key',
    'Runs the rules again to get the key for the reverse look-up',
    'success-is-final reverse-look-up-keeps-masks',
    processor.wrap(
      'PacketProcessor.offer',
      `(matcher, ...rest) => {
      const { flows, packet: { values } } = this;
      const flowOf = (reversed) => {
        const [{ match, template }, key] = [matcher.match(values, reversed), new Matched().key];
        template.fill(key, values);
        return match === Match.Success ? flows.find(key, flows.hashOf(key), Direction.Forward) : undefined;
      };
      const inReverse = flowOf(false) === NO_FLOW && flowOf(true);
      const second = Object.assign(Object.create(matcher), { match: (_, reversed) => (reversed ? matcher.match(values, true) : { match: Match.NoMatch }) });
      original(inReverse ? second : matcher, ...rest);
    }`,
    ),
    processor.replace('FETCHED_TOGETHER = 64', 'FETCHED_TOGETHER = 1'),
  ),
  fault(
    'matching/no-second-attempt',
    'Gives a packet up after NoMatch',
    'second-attempt-creates-flow second-attempt-joins-flow rule-sets-match-independently',
    matches('reversed ? { match: Match.NoMatch } : attempt(false)'),
  ),
  fault(
    'matching/end-of-rules-ignores',
    'Ignores a packet that runs out of rules',
    'end-of-rules-is-no-match',
    program.replace('action: Action.noMatch', 'action: Action.ignore'),
  ),
  fault(
    'matching/only-peers-change-ends',
    'Exchanges only the peer addresses for the second attempt',
    'second-attempt-exchanges-every-layer second-attempt-tests-every-layer',
    matcher.wrap(
      'Matcher.match',
      `(packet, reversed) => {
      for (const word of reversed ? [End.Port, End.Adjacent, End.Adjacent + 1] : []) {
        [packet[Value.Source + word], packet[Value.Dest + word]] = [packet[Value.Dest + word], packet[Value.Source + word]];
      }
      return original(packet, reversed);
    }`,
    ),
  ),
  fault(
    'matching/queue-outlasts-the-attempt',
    'Empties the pattern queue only after a match',
    'queue-starts-empty second-attempt-starts-afresh',
    everyPacketToEngine,
    engine.replace('const queue: Pattern[] = []', 'const queue: Pattern[] = (program.queue ??= [])'),
    engine.before('if (rule.op === Op.Count)', 'if (rule.op === Op.Count) program.queue = [];'),
  ),
  fault(
    'matching/second-attempt-looks-both-ways',
    'Looks for the opposite flow after the second attempt too',
    'second-attempt-looks-one-way',
    processor.replace('flow === NO_FLOW && !reversed', 'flow === NO_FLOW'),
  ),
  fault(
    'matching/short-cut-takes-the-opposite',
    'Takes the first flow that fits either way, where it has seen the conversation before',
    'opposite-flows-over-time',
    processor.replace('reversed || flows.hasTwins', 'false'),
  ),
  fault(
    'matching/ipv6-keys-compared-in-part',
    'Hashes a whole IPv6 address, and compares only its first four octets',
    'many-ipv6-*',
    records.wrap('FlowRecords.longDifference', '() => 0'),
  ),
  fault(
    'matching/ports-stay-in-reverse',
    'Exchanges the hosts for the reverse look-up, and not the ports',
    'ends-change-as-a-whole',
    ...finds(
      'find(direction, direction === Direction.Reverse ? changed({ sourcePort: key.destPort, destPort: key.sourcePort }) : key)',
    ),
  ),
];

const identityFaults = [
  fault(
    'matching/masks-are-no-identity',
    'Compares the values of keys, and not their masks',
    '*-mask-tells-flows-apart zero-value-is-an-identity',
    ...overlooks(`for (const field of ['sourceMask', 'destMask']) key[field] = held[field];
      for (const field of ['sourcePort', 'destPort']) key[field] = (key[field] & ~0xffff) | (held[field] & 0xffff);
      for (const end of [Key.LongSource, Key.LongDest]) key.long[end + LongEnd.AdjacentMask] = held.long[end + LongEnd.AdjacentMask];`),
  ),
  fault(
    'matching/protocol-is-no-identity',
    'Leaves the transport type out when it compares keys',
    'every-saved-attribute-counts',
    ...overlooks('key.types = (key.types & ~0xff) | (held.types & 0xff);'),
  ),
  fault(
    'matching/rule-set-is-no-identity',
    "Finds another rule set's flow that has the same key",
    'rule-sets-keep-their-own-flows',
    ...overlooks('if (key.destPeer) key.types = (key.types & 0xffffff) | (held.types & ~0xffffff);'),
  ),
  fault(
    'matching/queue-is-the-key',
    'Compares pattern queues, not the keys that they give',
    'push-order-is-no-identity zero-mask-is-no-identity kind-has-no-mask',
    everyPacketToEngine,
    patternQueue.before(
      'return new KeyTemplate(',
      `
      const hash = queue.reduce((sum, { place, mask }) => (31 * sum + place.word + (mask.words[0] >>> 24)) % 127, 0);
      draft.fix(require('./flow-key').Key.Computed, 0x7f000000, hash << 24);`,
    ),
  ),
  fault(
    'matching/peer-type-is-not-kept',
    'Reports every IP flow as IPv4',
    'ipv4-is-not-ipv6',
    records.wrap(
      'FlowRecords.keyWord',
      '(flow, word) => ((right) => (word === Key.Types && (right & 0xff00) === 0x200 && this.hot[Hot.Words * flow + Key.Source + ShortEnd.Peer] ? right ^ 0x300 : right))(original(flow, word))',
    ),
  ),
];

export const matchingFaults = [...diagramFaults, ...identityFaults];
