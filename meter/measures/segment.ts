// What measures need of a packet's transport header (RFC 9293 section 3.1, RFC 792, RFC 4443).
import { type Packet, TypeShift, Value } from '../decode/packet';

export const enum Protocol {
  Icmp = 1,
  Tcp = 6,
  Udp = 17,
  Icmp6 = 58,
}

export const enum Flag {
  Fin = 0x01,
  Syn = 0x02,
  Rst = 0x04,
  Ack = 0x10,
}

const enum Tcp {
  Sequence = 4,
  Acknowledgement = 8,
  DataOffset = 12,
  Flags = 13,
  Least = 20,
}

const ECHO_SEQUENCE = 6;
const ECHOES = { [Protocol.Icmp]: [0, 8], [Protocol.Icmp6]: [128, 129] };
const LAST_PORT_OCTET = 3;

/** Filled again for each packet. Sequence numbers are signed, so that a difference is right across a wrap. */
export class Segment {
  /** Whether it has a TCP header that can be believed, as far as its flags. */
  isTcp = false;
  isUdp = false;
  /** TCP's, or an ICMP echo's; else 0. */
  sequence = 0;
  acknowledgement = 0;
  flags = 0;
  /** The octets of data on the wire, however few were captured. */
  data = 0;

  read(packet: Packet, ipOctets: number): void {
    const at = packet.transportStart;
    const protocol: Protocol = at < 0 ? 0 : (packet.values[Value.Types] >>> TypeShift.Trans) & 0xff;
    this.isUdp = protocol === Protocol.Udp && packet.has(at + LAST_PORT_OCTET);
    this.isTcp = protocol === Protocol.Tcp && packet.has(at + Tcp.Flags);
    this.sequence = this.flags = 0;
    if (this.isTcp) this.readTcp(packet, at, ipOctets - (at - packet.ipStart));
    else if ((protocol === Protocol.Icmp || protocol === Protocol.Icmp6) && ECHOES[protocol].includes(packet.u8(at))) {
      this.sequence = packet.u16(at + ECHO_SEQUENCE);
    }
  }

  private readTcp(packet: Packet, at: number, length: number): void {
    const header = 4 * (packet.u8(at + Tcp.DataOffset) >> 4);
    this.sequence = packet.word(at + Tcp.Sequence);
    this.acknowledgement = packet.word(at + Tcp.Acknowledgement);
    this.flags = packet.u8(at + Tcp.Flags);
    this.data = length - header;
    this.isTcp = header >= Tcp.Least && this.data >= 0;
  }
}
