// A flow's counters and times.
import { berWriter, engine, flowValue, onFrame, records, timeFilter } from '../files';
import { fault } from './fault';

/** In place of counting a packet. It has `flow`, `direction`, `octets`, `now` and `count(direction, octets, now)`. */
const counts = (body: string) =>
  records.wrap(
    'FlowRecords.count',
    `(flow, direction, octets, now) => {
    const count = (...how) => original(flow, ...how);
    const isNew = this.counter(flow, Counter.ToPDUs) + this.counter(flow, Counter.FromPDUs) === 0n;
    ${body}
  }`,
  );

const packetFaults = [
  fault(
    'counts/packets-in-one-octet',
    'Keeps packet counts in eight bits',
    'identical-packets',
    flowValue('/PDUs/.test(name) ? value & 0xffn : value'),
  ),
  fault(
    'counts/count-goes-on',
    'Goes on to the next rule after a Count, and counts at the last',
    'first-bucket-only',
    engine.before(
      'if (rule.op === Op.Count)',
      'if (rule.op === Op.Count && testing && rule.number > 0 && rule.number < end - 1) { next = rule.number + 1; continue; }',
    ),
  ),
  fault(
    'counts/later-fragments-dropped',
    'Counts only the first fragment of a datagram',
    'each-fragment-is-a-packet fragment-octets',
    ...onFrame('if (u16(12) === 0x800 && u16(20) & 0x1fff) return;'),
  ),
  fault(
    'counts/unicast-only',
    'Does not see broadcast and multicast frames',
    'broadcast-and-multicast',
    ...onFrame('if (u8(0) & 1) return;'),
  ),
  fault(
    'counts/reset-is-not-counted',
    'Takes a TCP reset for the end of a flow, and not for a packet of it',
    'tcp-flags-end-nothing',
    ...onFrame('if (u16(12) === 0x800 && u8(23) === 6 && u8(47) & 4) return;'),
  ),
  fault(
    'counts/cleared-on-reading',
    'Clears a counter when it is read',
    'roll-on-after-reading managers/reading-clears-nothing packages/counts-are-live',
    records.wrap(
      'FlowRecords.counter',
      `(flow, counter) => {
      const value = original(flow, counter);
      if (counter === Counter.FromPDUs) this.hot[Hot.Words * flow + Hot.Counters + counter] = 0;
      return value;
    }`,
    ),
  ),
];

const octetFaults = [
  fault(
    'counts/all-octets-forward',
    'Adds the octets of both directions to ToOctets',
    'octets-by-direction octets-in-second-attempt',
    counts('count(direction, 0, now); this.add(flow, Counter.ToOctets, octets);'),
  ),
  fault(
    'counts/length-from-ip-header',
    "Works a frame's length out from its IP header",
    'padding',
    ...onFrame('if (u16(12) === 0x800) octets = 14 + u16(16);'),
  ),
  fault(
    'counts/options-not-counted',
    'Counts an IPv4 header as 20 octets',
    'ipv4-options',
    ...onFrame('if (u16(12) === 0x800) octets -= 4 * (u8(14) & 15) - 20;'),
  ),
  fault(
    'counts/ipv6-header-not-counted',
    "Takes IPv6's Payload Length for the packet's length",
    'ipv6-octets',
    ...onFrame('if (u16(12) === 0x86dd) octets -= 40;'),
  ),
  fault(
    'counts/vlan-tag-twice',
    'Adds a VLAN tag to a length that already holds it',
    'vlan-octets',
    ...onFrame('if (u16(12) === 0x8100) octets += 4;'),
  ),
  fault(
    'counts/captured-length',
    'Counts the octets that were captured',
    'original-length',
    ...onFrame('octets = batch.captured[frame];'),
  ),
  fault(
    'counts/scale-is-1',
    'Reports a scale factor of 1 for no scaling',
    'small-counts-are-not-scaled',
    flowValue('/Scale/.test(name) ? 1 : value'),
  ),
  fault(
    'counts/no-leading-zero',
    'Sends a counter whose top bit is set without a zero in front',
    'top-bit-is-no-sign packages/numbers-are-not-negative',
    berWriter.wrap(
      'BerWriter.bigInteger',
      `(value, tag) => {
      const digits = value.toString(16);
      this.octets(Buffer.from(digits.length % 2 === 0 ? digits : '0' + digits, 'hex'), tag);
    }`,
    ),
  ),
  fault(
    'counts/counters-are-floats',
    'Keeps its counters in single-precision floats',
    'octets-past-2-to-the-31',
    flowValue(`typeof value === 'bigint' ? BigInt(Math.fround(Number(value))) : value`),
  ),
  fault(
    'counts/wraps-at-32-bits',
    'Keeps its counters in 32 bits',
    'octets-past-2-to-the-32',
    flowValue(`typeof value === 'bigint' ? BigInt.asUintN(32, value) : value`),
  ),
];

const timeFaults = [
  fault(
    'counts/times-in-seconds',
    "Keeps a flow's times in seconds",
    'times-of-a-new-flow times-of-a-reverse-flow',
    flowValue('/stTime|ActiveTime/.test(name) ? Math.floor(value / 100) : value'),
  ),
  fault(
    'counts/first-time-moves',
    'Sets FirstTime at every packet',
    'forward-packet-moves-last-active-time',
    flowValue(`name === 'firstTime' ? valueOf('lastActiveTime') : value`),
  ),
  fault(
    'counts/replies-are-no-activity',
    'Moves LastActiveTime only for forward packets',
    'reply-moves-last-active-time second-attempt-moves-last-active-time time-filter/reply-brings-flow-forward',
    counts('count(direction, octets, direction === Direction.Forward || isNew ? now : this.lastActiveTime(flow));'),
  ),
  fault(
    'counts/reading-is-activity',
    'Moves LastActiveTime when it is read',
    'only-its-packets-move-its-times managers/reading-is-no-activity',
    timeFilter.wrap(
      'FilteredFlows.attributesOf',
      `(flow, mark) => (name) => {
      const { flows, uptime } = this.meter;
      const value = original(flow, mark)(name);
      if (name === 'lastActiveTime') flows.records.times[8 * flow + 7] = uptime(), flows.partition(flows.ruleSetAt(flow)).quietFrom.fill(Infinity);
      return value;
    }`,
    ),
  ),
];

export const countFaults = [...packetFaults, ...octetFaults, ...timeFaults];
