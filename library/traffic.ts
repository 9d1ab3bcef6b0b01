// `meterkit/traffic`: describing packets, for a case to send or for a capture file.
export { arp, fragments, icmp, sctp, tcp, times, udp } from '../traffic-gen/builders';
export { type CaptureOptions, captureOf } from '../traffic-gen/capture';
export { at, type Host, host } from '../traffic-gen/hosts';
export type { Packet } from '../traffic-gen/packet';
