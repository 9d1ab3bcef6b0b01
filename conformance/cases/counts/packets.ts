// Every packet counts, once, and stays counted.
import { fragments, tcp, times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave, host } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectFlows } from '../../fixture/expect-flows';
import { expectPrediction, predictFor } from '../../fixture/oracle-flows';
import { Skip } from '../../outcomes';
import { ruleCase } from '../rule-case';
import { fromAlice, HOST, oneTwoFour, savingFiveTuple, savingHosts } from '../rule-parts';

const CONVERSATIONS = 150;
const PACKETS = 1500;

export const packetCases = [
  ruleCase({
    id: 'counts/identical-packets',
    title: 'Identical packets each count, in the counter of their direction',
    level: 'must',
    requirements: ['flowDataToPDUs.counts', 'flowDataFromPDUs.counts'],
    rules: savingHosts,
    send: [times(300, udp(alice, bob)), times(257, udp(bob, alice))],
    flows: [{ source: alice, dest: bob, toPDUs: 300, fromPDUs: 257 }],
    otherwise: 'Each packet must add 1 to ToPDUs or to FromPDUs, even if it repeats the one before it.',
  }),

  ruleCase({
    id: 'counts/first-bucket-only',
    title: 'A packet that several rules would count is counted by the first alone',
    level: 'must',
    requirements: ['counters.once-per-rule-set'],
    rules: `
      ${fromAlice}: Count, 0;
      DestPeerAddress & ${HOST} = ${dave.address}: CountPkt, 0;
      Null & 0 = 0: Count, 0;`,
    send: oneTwoFour,
    flows: [
      { source: alice, toPDUs: 1 },
      { dest: dave, toPDUs: 6 },
    ],
    otherwise: 'Count and CountPkt end the match, so seven packets must make a total of seven.',
  }),

  ruleCase({
    id: 'counts/each-fragment-is-a-packet',
    title: 'Each fragment counts as a packet, in any order and with its datagram incomplete',
    level: 'must',
    requirements: ['packet.every-one-is-offered', 'flowDataToPDUs.counts'],
    rules: savingHosts,
    send: [
      fragments(udp(alice, bob, { payload: 3000 }), 1480).toReversed(),
      fragments(udp(carol, dave, { payload: 3000 }), 1480)[1],
    ],
    flows: [
      { source: alice, dest: bob, toPDUs: 3 },
      { source: carol, dest: dave, toPDUs: 1 },
    ],
    otherwise: 'A meter counts the packets that pass it, not the datagrams that they would make.',
  }),

  ruleCase({
    id: 'counts/broadcast-and-multicast',
    title: 'Broadcast and multicast packets count like any other',
    level: 'must',
    requirements: ['packet.every-one-is-offered'],
    rules: savingHosts,
    send: [
      udp(alice, host('255.255.255.255', { mac: 'FF-FF-FF-FF-FF-FF' })),
      udp(alice, host('233.252.0.1', { mac: '01-00-5E-7C-00-01' })),
    ],
    flows: [
      { source: alice, dest: '255.255.255.255', toPDUs: 1 },
      { source: alice, dest: '233.252.0.1', toPDUs: 1 },
    ],
    otherwise: 'Every packet that passes the metering point must be offered to the rules.',
  }),

  ruleCase({
    id: 'counts/tcp-flags-end-nothing',
    title: 'FIN, RST and a new SYN count in the flow like any other packet',
    level: 'must',
    requirements: ['first-attempt.forward', 'flowDataToPDUs.counts'],
    rules: savingFiveTuple,
    send: [
      tcp(alice, bob, { flags: ['syn', 'ack'], payload: 0 }),
      tcp(bob, alice, { flags: ['fin', 'ack'], payload: 0 }),
      tcp(alice, bob, { flags: ['fin', 'ack'], payload: 0 }),
      tcp(alice, bob, { flags: ['rst'], payload: 0 }),
      tcp(bob, alice, { flags: ['syn'], payload: 0 }),
    ],
    flows: [{ source: alice, dest: bob, toPDUs: 3, fromPDUs: 2 }],
    otherwise: "TCP's flags neither end a flow nor choose its direction: only the rules and the first packet do.",
  }),

  defineCase({
    id: 'counts/roll-on-after-reading',
    title: 'Counters roll on: neither reading nor a collection clears them',
    level: 'must',
    requirements: ['flowDataToPDUs.counts', 'flowDataFromPDUs.counts', 'counters.not-cleared'],
    async run({ meter, wire }) {
      const task = await meter.run(savingHosts);
      const reader = await meter.register(task);
      await wire.send(udp(alice, bob), udp(alice, bob), udp(bob, alice));
      await expectFlows(task, [{ toPDUs: 2, fromPDUs: 1 }]);
      const [first] = await task.ruleSet.flows(['toOctets', 'fromOctets']);

      await reader.collect();
      await reader.collect();
      await wire.send(udp(alice, bob), udp(alice, bob), udp(bob, alice));

      const twice = (octets = 0n) => 2n * octets;
      const doubled = { toPDUs: 4, fromPDUs: 2, toOctets: twice(first.toOctets), fromOctets: twice(first.fromOctets) };
      await expectFlows(task, [doubled], {
        otherwise: 'The counters must go on from where they were when they were read.',
      });
    },
  }),

  defineCase({
    id: 'counts/many-conversations',
    title: 'Many interleaved conversations each get exactly their own packets and octets',
    level: 'must',
    requirements: ['flow.identity', 'flowDataToOctets.counts', 'flowDataFromOctets.counts'],
    async run({ meter, wire, table, random, profile }) {
      if ((await table.inUse()) + CONVERSATIONS > table.size / 2) throw new Skip('the flow table has too little room');
      const anyHost = () => host(`198.18.${random.below(4)}.${random.between(1, 8)}`, { port: random.between(1, 3) });
      const conversations = Array.from({ length: CONVERSATIONS }, () => ({
        ends: [anyHost(), anyHost()],
        build: random.pick([tcp, udp]),
      }));
      const { ruleSet } = await meter.run(savingFiveTuple);

      await wire.send(
        Array.from({ length: PACKETS }, () => {
          const { ends, build } = random.pick(conversations);
          const [from, to] = random.shuffled(ends);
          return build(from, to, { payload: random.between(20, 200) });
        }),
      );

      const otherwise = 'Flows with nearly the same keys must be kept apart, and each must be found again.';
      await expectPrediction(ruleSet, predictFor(profile, ruleSet.rules, wire.sent), { otherwise });
    },
  }),
];
