// TCP's measures on real captures, beside tshark's analysis of them.
import { bucketLimits, decodeDistribution } from '../../mib/distribution';
import { run } from '../../testing/cli';
import { describeWith, shared } from '../../testing/needs';
import { ruleSetOf } from '../bench.fixture';
import { countCaptures } from '../count';

const COUNTS = ['tcpStreams', 'toRetransmittedSegments', 'toLostSegments'];
const FIELDS = ['stream', 'analysis.retransmission', 'analysis.lost_segment', 'analysis.ack_rtt'];

/** One flow takes every packet, forward. Its delays are kept to within 5%, from 10 microseconds to 0.65 seconds. */
const ruleSet = ruleSetOf(`
  ${COUNTS.map((name) => `${name} & 0 = 0: PushPktToAct, Next;`).join('\n')}
  ToAckDelay & 2.1.1!65535 = 255.0!0: CountPkt, 0;`);

async function ours(capture) {
  const counted = await countCaptures([capture], { ruleSet, ruleSetNumber: 2, octets: 'frame', warn: () => {} });
  const flow = counted.reader([...COUNTS, 'toAckDelay'])(1);
  const { counters, ...parameters } = decodeDistribution(flow.toAckDelay);
  return {
    counts: COUNTS.map((name) => Number(flow[name])),
    delays: counters.map(Number),
    limits: bucketLimits(parameters),
  };
}

async function tshark(capture, limits) {
  const fields = FIELDS.flatMap((field) => ['-e', `tcp.${field}`]);
  const { stdout } = await run('tshark', [
    '-r',
    capture,
    '-n',
    '-Y',
    'tcp && !icmp && !icmpv6',
    '-T',
    'fields',
    ...fields,
  ]);
  const rows = stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
  const delays = new Array(limits.length + 1).fill(0);
  for (const [, , , seconds] of rows) {
    if (seconds) delays[[...limits, Infinity].findIndex((limit) => Math.round(1e6 * seconds) <= limit)]++;
  }
  const flagged = (column) => rows.filter((row) => row[column]).length;
  return { counts: [new Set(rows.map(([stream]) => stream)).size, flagged(1), flagged(2)], delays };
}

/** Where the definitions differ, as docs/measures.md explains: what we count more than tshark does. */
const captures: Record<string, { retransmitted?: number; lost?: number; untimed?: number; otherDelays?: number }> = {
  'ipfixprobe-tls.pcap': { untimed: 48 },
  'libtrace-vlan.pcap': { untimed: 1 },
  'ndpi-anydesk.pcapng': { untimed: 1, otherDelays: 1 },
  'nfstream-skype_no_unknown.pcap': { retransmitted: 3, lost: -9, untimed: 11 },
  'pcpp-many_interfaces-1.pcapng': {},
  'pcpp-raw_ip.pcap': {},
  'pcpp-sll.pcap': { otherDelays: 1 },
  'tcpdump-bigtcp-ipv4.pcap': {},
  'tcpdump-pptp.pcap': { untimed: 4 },
  'tcpdump-tcp-handshake-nano.pcap': {},
  'zeek-1000-requests-one-dropped-response.pcap.gz': {},
  'zeek-attr.pcap': {},
  'zeek-dns-edns-ecs.pcap': {},
  'zeek-mpls-in-vlan.pcap': {},
  'zeek-pppoe-over-qinq.pcap': { retransmitted: 8, untimed: 15 },
  'zeek-retransmit-fast009.pcap': {},
  'zeek-snap-tcp.pcap': {},
  'zeek-vlan-collisions.pcap': { untimed: 14 },
};

/** The delays in one histogram that the other lacks. */
const surplus = (these, those) => these.reduce((sum, count, i) => sum + Math.max(0, count - those[i]), 0);

describeWith(['shared', 'tshark'], 'beside tshark', () => {
  test.each(Object.entries(captures))(
    '%s',
    async (name, { retransmitted = 0, lost = 0, untimed = 0, otherDelays = 0 }) => {
      const found = await ours(shared('captures', name));
      const expected = await tshark(shared('captures', name), found.limits);
      expect(found.counts.map((count, i) => count - expected.counts[i])).toEqual([0, retransmitted, lost]);
      expect([surplus(expected.delays, found.delays), surplus(found.delays, expected.delays)]).toEqual([
        untimed,
        otherDelays,
      ]);
    },
  );
});
