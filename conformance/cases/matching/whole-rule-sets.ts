// Rule sets of the kinds that managers really run, against the oracle.
import { icmp, tcp, udp } from '../../../traffic-gen/builders';
import { alice, at, bob, carol, dave, host } from '../../../traffic-gen/hosts';
import { ruleCase } from '../rule-case';
import { both, HOST, PORT, saving } from '../rule-parts';

const hosts = [alice, bob, carol, dave, host('192.0.2.5'), host('203.0.113.6')];
const everyPair = hosts.flatMap((from) => hosts.filter((to) => to !== from).map((to) => ({ from, to })));

export const wholeRuleSetCases = [
  ruleCase({
    id: 'matching/site-accounting',
    title: 'A subroutine sorts both ends into networks, and NoMatch makes the local end the source',
    level: 'must',
    requirements: ['second-attempt.reverses', 'variable.passed-to-subroutine', 'return.adds-parameter'],
    rules: `
      v1 & 0 = SourcePeerAddress: AssignAct, Next;
      Null & 0 = 0: Gosub, place;
      Null & 0 = 0: GotoAct, local;
      Null & 0 = 0: NoMatch, 0;
      Null & 0 = 0: NoMatch, 0;

      local: v1 & 0 = DestPeerAddress: AssignAct, Next;
      Null & 0 = 0: Gosub, place;
      FlowKind & 255 = 1: Count, 0;
      FlowKind & 255 = 2: Count, 0;
      FlowKind & 255 = 3: Count, 0;

      place: v1 & 255.255.0.0 = 198.18.0.0: GotoAct, site;
      v1 & 255.255.0.0 = 198.19.0.0: PushRuleToAct, partner;
      Null & 0 = 0: Return, 3;
      site: v1 & 255.255.255.0 = 0: PushPktToAct, Next;
      Null & 0 = 0: Return, 1;
      partner: Null & 0 = 0: Return, 2;`,
    send: everyPair.map(({ from, to }, i) => udp(from, to, { payload: 20 + i })),
    flows: 'oracle',
    otherwise: 'The flows differ from those that RFC 2722 gives. Mend the failures of simpler cases first.',
  }),

  ruleCase({
    id: 'matching/services',
    title: 'Well-known ports become the dest, and what matches neither way is counted as unusual',
    level: 'must',
    requirements: ['flowRuleSelector.matching-s-to-d', 'second-attempt.current', 'pop.deletes-latest'],
    rules: `
      SourceTransType & 255 = icmp: Goto, hosts;
      Null & 0 = 0: GotoAct, Next;
      DestPeerAddress & ${HOST} = 0: PushPktTo, Next;
      DestTransAddress & FC-00 = 0: Goto, service;
      MatchingStoD & 255 = 1: NoMatch, 0;
      Null & 0 = 0: PopToAct, Next;
      FlowClass & 255 = 99: Count, 0;

      service: ${saving(...both('TransType'), `DestTransAddress & ${PORT}`)}
      hosts: ${saving(...both('TransType'), ...both('PeerAddress', '255.255.0.0'))}`,
    send: everyPair.flatMap(({ from, to }, i) => {
      const server = at(to, [22, 443, 1023, 1024][i % 4]);
      return [tcp(server, from, { payload: 100 + i }), udp(from, server), tcp(from, server), icmp(from, to)];
    }),
    flows: 'oracle',
    otherwise: 'The flows differ from those that RFC 2722 gives. Mend the failures of simpler cases first.',
  }),
];
