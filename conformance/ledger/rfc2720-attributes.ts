// RFC 2720 on what the flow table's attributes, counters and times hold, and on what a rule's columns mean.
import { must, open, type Requirement, section, should, unseen } from './requirement';

const conventions = {
  'PeerType.address-family': must('A peer type is an address family number.'),
  'PeerType.other-protocols': open('What becomes of a packet with none of the listed peer types.'),
  'PeerAddress.ipv6': must('An IPv6 address has 16 octets.'),
  'PeerAddress.nsap': must('A CLNS address is the NSAP.'),
  'PeerAddress.ipx': must('An IPX address is 4 octets of network and 6 of host.'),
  'PeerAddress.appletalk': must('An AppleTalk address is 2 octets of network and 1 of host.'),
  'PeerAddress.decnet': must('A DECnet address is 1 octet of area and 2 of host.'),
  'PeerAddress.tunnels': open('Which header counts in a packet that holds another.'),
  'AdjacentType.ethernet': should('Every kind of Ethernet has adjacent type 7.'),
  'AdjacentAddress.mac': must('On an Ethernet, an adjacent address is the 6-octet MAC address in canonical order.'),
  'AdjacentAddress.other-media': unseen(
    must('On a Token Ring or FDDI, it is the 6-octet MAC address in canonical order too.'),
    'The kit sends only Ethernet frames.',
  ),
  'AdjacentType.in-tunnel': unseen(
    must("Inside a tunnel, the adjacent type and address are the peer type and address of the tunnel's ends."),
    'The MIB has no way to put a meter inside a tunnel.',
  ),
  'TransportType.protocol-number': must('For IP, the transport type is the protocol number.'),
  'TransportType.extension-headers': open('Whether IPv6 extension headers are passed over to find it.'),
  'TransportAddress.ports': must('For IP, a transport address is the 2-octet TCP or UDP port.'),
  'TransportAddress.not-payload': must('Octets that are not a port are never taken for one.'),
  'TransportAddress.other-protocols': open('What the transport addresses of other protocols are.'),
  'RuleAddress.other-length': open('How a mask or value lies against an attribute of another length.'),
};

const eachEnd = (['Source', 'Dest'] as const).flatMap((end) => {
  const side = end.toLowerCase();
  const layers = Object.entries({ Adjacent: 'adjacent', Peer: 'peer', Trans: 'transport' });
  return [
    ...layers.flatMap(([name, layer]) => [
      [`flowData${end}${name}Type.value`, must(`It is the type of the ${side}'s ${layer} address.`)] as const,
      [`flowData${end}${name}Address.value`, must(`It is the ${side}'s ${layer} address.`)] as const,
      [
        `flowData${end}${name}Mask.value`,
        must(`It shows which bits of the ${side}'s ${layer} address count.`),
      ] as const,
    ]),
    [`flowData${end}Interface.value`, must(`It is the ifIndex of the interface that goes with the ${side}.`)] as const,
    [`flowData${end}Class.value`, must(`It is the ${end}Class that a rule pushed.`)] as const,
    [`flowData${end}Kind.value`, must(`It is the ${end}Kind that a rule pushed.`)] as const,
    [`flowData${end}SubscriberID.value`, open(`How a flow gets a subscriber ID for its ${side}.`)] as const,
  ];
});

const flows = {
  ...Object.fromEntries(eachEnd),
  'flowDataStatus.current': should('A flow that is being measured is current.'),
  'flowDataClass.value': must('It is the FlowClass that a rule pushed.'),
  'flowDataKind.value': must('It is the FlowKind that a rule pushed.'),
  'flowDataSessionID.value': open('How a flow gets a session ID.'),
  'flowDataToPDUs.counts': must("It counts the flow's packets from source to dest."),
  'flowDataFromPDUs.counts': must("It counts the flow's packets from dest to source."),
  'flowDataToOctets.counts': must("It counts the flow's octets from source to dest."),
  'flowDataFromOctets.counts': must("It counts the flow's octets from dest to source."),
  'octets.one-layer': must('Whichever headers a meter counts as octets, it counts the same of every packet.'),
  'counters.unsigned': must('The counters are Counter64s, and so never negative.'),
  'counters.64-bits': must('The counters are Counter64s, and so do not wrap before 2^64.'),
  'flowDataPDUScale.shift': must('The packet counters, shifted left by it, give the true counts.'),
  'flowDataOctetScale.shift': must('The octet counters, shifted left by it, give the true counts.'),
  'flowDataFirstTime.creation': must('It is the Uptime at which the flow was entered in the table.'),
  'flowDataFirstTime.not-capture-time': should('That holds for a packet from a capture too, whatever its time stamp.'),
  'flowDataLastActiveTime.latest-packet': must("It is the Uptime at which the flow's latest packet arrived."),
};

const rules = {
  'flowRuleSelector.attribute': must('It names the attribute that the rule tests.'),
  'flowRuleSelector.null-succeeds': must('A test of Null always succeeds.'),
  'flowRuleSelector.matching-s-to-d': must('MatchingStoD is 1 while the addresses are in wire order, and only then.'),
  'flowRuleSelector.matching-false': open('Whether it is otherwise 2, as here, or 0, as in RFC 2722.'),
  'flowRuleSelector.variables': must('Each of v1 to v5 stands for the attribute that was assigned to it.'),
  'flowRuleMask.zero-succeeds': must('A test with a zero mask always succeeds.'),
  'flowRuleMatchedValue.compared': must(
    'The masked attribute is compared with it; if they differ, the next rule follows.',
  ),
  'flowRuleAction.on-success': must('While testing is on, the action is taken only if the test succeeds.'),
  'flowRuleAction.when-not-testing': must('While testing is off, the action is taken with no test.'),
  'flowRuleTable.never-set': open('What a rule holds before it is written.'),
  'flowRuleParameter.zero': open('Whether it can be 0, which is outside its range but is what RFC 2123 writes.'),
  'flowRuleParameter.next-rule': must('It can name any rule of the rule set.'),
};

export const rfc2720Attributes: Requirement[] = section('RFC 2720', '4', { ...conventions, ...flows, ...rules });
