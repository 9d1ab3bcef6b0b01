// The names that rule files and SRL programs give to attributes, actions and values.
import { Action, AdjacentType, type FlowAttributeName, PeerType, RuleAttribute } from '../../mib/enumerations';
import { allAttributeNames } from '../../mib/flow';
import { isVariable, Selector } from '../../mib/rule';

/** Names in any letter case. Where a value has several, the first is the one that we print. */
export class Names<T> {
  private readonly values = new Map<string, T>();
  private readonly names = new Map<T, string>();

  constructor(readonly entries: readonly (readonly [string, T])[]) {
    for (const [name, value] of entries.toReversed()) {
      this.values.set(name.toLowerCase(), value);
      this.names.set(value, name);
    }
  }

  get spellings(): string[] {
    return this.entries.map(([name]) => name);
  }

  find(name: string): T | undefined {
    return this.values.get(name.toLowerCase());
  }

  nameOf(value: T): string | undefined {
    return this.names.get(value);
  }
}

const capitalised = (label: string) =>
  /^v\d$/.test(label) ? label : label.replace(/^(ds|tcp|udp|.)/, (start) => start.toUpperCase());

function fromMib(labels: Record<string, number>, synonyms: Record<string, number> = {}): Names<number> {
  const entries = Object.entries(labels).map(([label, value]) => [capitalised(label), value] as const);
  return new Names([...entries, ...Object.entries(synonyms)]);
}

export const attributes = fromMib(Selector);

export const actions = fromMib(Action, {
  PushTo: Action.pushRuleTo,
  PushToAct: Action.pushRuleToAct,
  // NoMatch is Fail in RFC 2063, and Retry in the prose of RFC 2123.
  Fail: Action.noMatch,
  Retry: Action.noMatch,
});

/** What a FORMAT statement can list. */
export const formatAttributes = new Names<FlowAttributeName>([
  ['FlowRuleSet', 'ruleSet'],
  ...allAttributeNames.map((name) => [capitalised(name), name] as const),
  ['LastTime', 'lastActiveTime'],
]);

const named = (values: Record<string, number>) => new Names(Object.entries(values));

const peerTypes = named({
  IP: PeerType.ipv4,
  IPv4: PeerType.ipv4,
  IPv6: PeerType.ipv6,
  NSAP: PeerType.nsap,
  CLNS: PeerType.nsap,
  IPX: PeerType.ipx,
  Novell: PeerType.ipx,
  AppleTalk: PeerType.appletalk,
  EtherTalk: PeerType.appletalk,
  DECnet: PeerType.decnet,
  // No packet has this type.
  dummy: 255,
});

const adjacentTypes = named(AdjacentType);

// IANA's numbers, built in so that a file means the same on every machine, whatever its /etc/services says.
// prettier-ignore
const protocols = named({
  icmp: 1, igmp: 2, ggp: 3, ipip: 4, tcp: 6, egp: 8, igp: 9, udp: 17, dccp: 33, ipv6: 41, rsvp: 46, gre: 47, esp: 50,
  ah: 51, icmpv6: 58, 'ipv6-icmp': 58, eigrp: 88, ospf: 89, pim: 103, vrrp: 112, l2tp: 115, sctp: 132, udplite: 136,
});

// prettier-ignore
const services = named({
  echo: 7, discard: 9, systat: 11, daytime: 13, chargen: 19, 'ftp-data': 20, ftpdata: 20, ftp_data: 20, ftp: 21,
  ssh: 22, telnet: 23, smtp: 25, time: 37, whois: 43, tacacs: 49, domain: 53, dns: 53, bootps: 67, bootpc: 68, tftp: 69,
  gopher: 70, finger: 79, www: 80, http: 80, kerberos: 88, pop2: 109, pop3: 110, pop: 110, sunrpc: 111, auth: 113,
  ident: 113, nntp: 119, ntp: 123, 'netbios-ns': 137, 'netbios-dgm': 138, 'netbios-ssn': 139, imap: 143, snmp: 161,
  snmptrap: 162, 'snmp-trap': 162, xdmcp: 177, bgp: 179, irc: 194, ldap: 389, https: 443, 'microsoft-ds': 445,
  submissions: 465, isakmp: 500, exec: 512, login: 513, shell: 514, syslog: 514, printer: 515, talk: 517, route: 520,
  rip: 520, uucp: 540, rtsp: 554, submission: 587, ipp: 631, ldaps: 636, rsync: 873, ftps: 990, imaps: 993, pop3s: 995,
  socks: 1080, openvpn: 1194, radius: 1812, nfs: 2049, mysql: 3306, rdp: 3389, ipfix: 4739, sip: 5060, mdns: 5353,
  postgresql: 5432, x11: 6000,
});

const noNames = named({});
const allNames = new Names([peerTypes, protocols, services, adjacentTypes].flatMap(({ entries }) => entries));

/** The names that an attribute's values have. */
export function valueNames(selector: number): Names<number> {
  switch (selector) {
    case RuleAttribute.sourcePeerType:
    case RuleAttribute.destPeerType:
      return peerTypes;
    case RuleAttribute.sourceAdjacentType:
    case RuleAttribute.destAdjacentType:
      return adjacentTypes;
    case RuleAttribute.sourceTransType:
    case RuleAttribute.destTransType:
      return protocols;
    case RuleAttribute.sourceTransAddress:
    case RuleAttribute.destTransAddress:
      return services;
    default:
      return isVariable(selector) ? allNames : noNames;
  }
}

export function attributeName(selector: number): string {
  return attributes.nameOf(selector) ?? String(selector);
}

export function actionName(action: number): string {
  return actions.nameOf(action) ?? String(action);
}
