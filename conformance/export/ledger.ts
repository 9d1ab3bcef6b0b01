// What the specifications ask of a meter that exports. It is a ledger apart: none of it bears on RFC 2720.
import { must, open, type Requirement, section, should } from '../ledger/requirement';

/** IANA's registry of IPFIX information elements, by element number. NetFlow v9's field types share the numbers. */
const element = (number: number, statements: Parameters<typeof section>[2]) =>
  section('IPFIX element', String(number), statements);

export const exportLedger: readonly Requirement[] = [
  element(1, { 'octetDeltaCount.ip': must('It counts the IP headers and IP payload of the packets, and no more.') }),
  element(2, { 'packetDeltaCount.once': must("It counts a flow's packets since its previous record.") }),
  element(4, {
    'protocolIdentifier.ipv4': must("For IPv4 it is the header's Protocol field."),
    'protocolIdentifier.ipv6': must('For IPv6 it is the Next Header field of the last extension header.'),
  }),
  element(6, { 'tcpControlBits.any-packet': must('A bit is set if any packet of the flow had it set, and else not.') }),
  element(7, {
    'sourceTransportPort.header': must("Ports are those of the packet's transport header."),
    'sourceTransportPort.later-fragment': open('A fragment other than the first has no transport header.'),
  }),
  element(8, { 'sourceIPv4Address.direction': must("Source and destination are those of the packets' IP headers.") }),
  element(152, { 'flowStartMilliseconds.packets': must("A flow's times are those of its first and last packets.") }),
  section('RFC 7011', '2', {
    'flow.observed': should('A flow is of the IP packets that pass the observation point, whatever link carries them.'),
  }),
  section('RFC 7011', '3', { 'message.format': must('Messages, sets and records have the lengths that they give.') }),
  section('RFC 7011', '3.1', {
    'message.export-time': must('The export time is when the message left the exporter.'),
  }),
  section('RFC 7011', '10.3.2', {
    'message.sequence': must("IPFIX's sequence number counts the data records that were sent before the message."),
  }),
  section('RFC 7011', '8', { 'template.in-advance': should('A template is sent before the data that uses it.') }),
  section('RFC 3954', '5.1', {
    'packet.sequence': must("NetFlow v9's sequence number counts the export packets."),
    'packet.count': must("NetFlow v9's count is of all the records in the packet, templates too."),
  }),
  section('RFC 3954', '3.2', {
    'expiration.inactive': should('A flow is exported once it has been inactive for the time-out.'),
    'expiration.long-lasting': should('A long-lasting flow is exported at regular times.'),
  }),
].flat();
