// The new attributes. The RFC is experimental and only proposes them, so nothing here is a must, and each entry holds
// only for a meter that has the attribute.
import { open, section, should, unseen } from './requirement';

const rfc = (number: string, statements: Parameters<typeof section>[2]) => section('RFC 2724', number, statements);

export const rfc2724 = [
  rfc('2', {
    'measures.delay': should("A meter that reports a flow's delays takes them from the times of its packets."),
  }),
  rfc('2.1', {
    'measures.only-when-pushed': should('A flow gets a new attribute only where a rule asks for it.'),
  }),
  rfc('2.3', {
    'PacketTrace.rows': should(
      "A trace has a row for each of the flow's packets, with its time, direction, sequence number and flags.",
    ),
    'PacketTrace.bounded': should('A trace holds no more rows than MaxTraceRows.'),
  }),
  rfc('2.4', {
    'measures.never-reset': should("A distribution's counters only rise, however often they are read."),
    'measures.largest-packet': should("The largest packet is the greatest size of any of the flow's packets."),
  }),
  rfc('2.5', {
    'measures.rate-extremes': should("The greatest and least bit rate are those of any interval in the flow's life."),
    'measures.streams': should('Each pair of TCP or UDP ports within a flow is one stream.'),
    'measures.tcp-octets': should(
      'TCP octets are found from sequence numbers, so data that is sent again counts once.',
    ),
    'measures.rsvp': unseen(
      open('A meter may report the parameters of RSVP reservations.'),
      'The kit makes no reservations.',
    ),
  }),
  rfc('2.6', {
    'measures.alert': should('A flow that passes its high-water mark causes an alert.'),
  }),
  rfc('3.1', {
    'measures.of-one-flow': should('A distribution belongs to one flow record, and changes nothing else about it.'),
  }),
  rfc('3.2', {
    'Distribution.linear': should(
      "A linear distribution's buckets end at equal steps from the lower limit to the upper.",
    ),
    'Distribution.logarithmic': should("A logarithmic distribution's buckets end at equal ratios."),
    'Distribution.overflow': should('One counter beyond the buckets takes the values above the upper limit.'),
    'Distribution.scale': should('The scale factor multiplies the limits by a power of ten.'),
    'Distribution.parameters-kept': should('The mask and value of the rule that made a distribution are read with it.'),
  }),
  rfc('3.3', {
    'Distribution.each-direction': should('Each direction of a flow has a distribution of its own.'),
    'Distribution.encoding': open('A distribution is read as one octet string in BER, whose layout is not fixed.'),
  }),
  rfc('4', {
    'Distributions.bits': open('Attribute 65 may have a bit for each distribution that a flow has.'),
    'InterarrivalTime.same-direction': should(
      'An inter-arrival time is the microseconds between successive packets in one direction.',
    ),
    'TurnaroundTime.opposite-directions': should(
      'A turn-around time is the microseconds between successive packets in opposite directions.',
    ),
    'BitRate.per-second': should('Rates are in bits or PDUs a second, over the interval that parameter 1 gives.'),
    'MeterID.value': open('MeterID names the source of the data. Its width and values are not fixed.'),
    'DSCodePoint.six-bits': should(
      "DSCodePoint is the six bits of a packet's code point, one value for both ends of a flow.",
    ),
  }),
].flat();
