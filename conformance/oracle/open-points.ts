/**
 * What the RFCs leave open, so that right meters differ. The oracle does what docs/meter-rulings.md gives for the
 * reference meter and names the point: a result that rests on one is no ground to fail a meter.
 */
export const openPoints = {
  destInterface: 'the interface of the end that a packet is going to',
  otherProtocol: 'the attributes of a packet with none of the peer types of the MIB',
  otherTransport: 'the transport type and address of a protocol other than IP',
  otherPorts: 'the transport addresses of a protocol other than TCP and UDP',
  extensionHeaders: 'the transport type behind IPv6 extension headers',
  laterFragment: 'the ports of a fragment other than the first',
  tunnel: 'which header of a tunnelled packet or an ICMP error counts',
  octetsWithoutIp: 'the octets of a packet other than IP, on a meter that counts IP octets',
  subscriber: 'subscriber and session IDs',
  operandLength: 'a mask or value of another length than its attribute',
  valueOutsideMask: 'a saved value with bits outside its mask',
  unassignedVariable: 'a meter variable that no rule has assigned',
  oddAssignment: 'an Assign that does not give a meter variable an attribute of the packet',
  restoredVariable: 'whether Return restores the meter variables',
  reverseMatchingStoD: 'the value of MatchingStoD in the second attempt',
  unsetComputed: 'the value of a Class or Kind that was never pushed, was popped, or is tested in the second attempt',
  savedNonPacketValue: 'saving MatchingStoD, or saving a Class or Kind from the packet',
  halfOfTypePair: 'a source type and its dest twin that are not saved alike',
  reversedKey: 'whether Class, Kind and Interface change ends in the look-up of the reverse flow',
  jumpOutside: 'a jump outside the rule set',
  nothingToTake: 'a Return or Pop with nothing to take',
  neverEnds: 'a rule set that never ends',
} as const;

export type OpenPoint = keyof typeof openPoints;
