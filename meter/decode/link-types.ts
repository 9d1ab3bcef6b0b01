// Link types, as numbered in pcap and pcapng files.

export const enum LinkType {
  Null = 0,
  Ethernet = 1,
  Ppp = 9,
  /** What BSD and Linux call raw IP in memory. Old programs wrote these to files. */
  RawDlt = 12,
  RawDltOpenBsd = 14,
  PppHdlc = 50,
  PppOverEthernet = 51,
  Raw = 101,
  Loop = 108,
  LinuxSll = 113,
  Ipv4 = 228,
  Ipv6 = 229,
  LinuxSll2 = 276,
}

const KNOWN: ReadonlySet<number> = new Set([
  LinkType.Null,
  LinkType.Ethernet,
  LinkType.Ppp,
  LinkType.RawDlt,
  LinkType.RawDltOpenBsd,
  LinkType.PppHdlc,
  LinkType.PppOverEthernet,
  LinkType.Raw,
  LinkType.Loop,
  LinkType.LinuxSll,
  LinkType.Ipv4,
  LinkType.Ipv6,
  LinkType.LinuxSll2,
]);

export const KNOWN_LINK_TYPES = 'Ethernet, PPP, Linux SLL and SLL2, NULL, LOOP and raw IP';

const UNKNOWN_NAMES: Record<number, string | undefined> = {
  6: 'IEEE802_5',
  7: 'ARCNET_BSD',
  8: 'SLIP',
  10: 'FDDI',
  100: 'ATM_RFC1483',
  104: 'C_HDLC',
  105: 'IEEE802_11',
  107: 'FRELAY',
  117: 'PFLOG',
  119: 'IEEE802_11_PRISM',
  123: 'SUNATM',
  127: 'IEEE802_11_RADIOTAP',
  143: 'DOCSIS',
  147: 'USER0',
  163: 'IEEE802_11_AVS',
  187: 'BLUETOOTH_HCI_H4',
  189: 'USB_LINUX',
  192: 'PPI',
  195: 'IEEE802_15_4_WITHFCS',
  197: 'ERF',
  201: 'BLUETOOTH_HCI_H4_WITH_PHDR',
  220: 'USB_LINUX_MMAPPED',
  227: 'CAN_SOCKETCAN',
  239: 'NFLOG',
  249: 'USBPCAP',
  252: 'WIRESHARK_UPPER_PDU',
  253: 'NETLINK',
  258: 'PKTAP',
};

export function isKnownLinkType(linkType: number): boolean {
  return KNOWN.has(linkType);
}

export function describeLinkTypes(linkTypes: readonly number[]): string {
  return linkTypes.map((type) => (UNKNOWN_NAMES[type] ? `${UNKNOWN_NAMES[type]} (${type})` : type)).join(', ');
}
