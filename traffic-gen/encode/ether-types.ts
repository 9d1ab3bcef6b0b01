export const EtherType = {
  ipv4: 0x0800,
  arp: 0x0806,
  decnet: 0x6003,
  ddp: 0x809b,
  customerVlan: 0x8100,
  ipx: 0x8137,
  ipv6: 0x86dd,
  mpls: 0x8847,
  pppoeSession: 0x8864,
  serviceVlan: 0x88a8,
} as const;
