// What a meter has, among the things that the RFCs leave to it.
import type { ExportProtocol } from '../export/collector/message';

/** Each optional feature, in words that fit "the meter has no …". */
export const featureNames = {
  ipv6: 'IPv6',
  nsap: 'CLNS',
  ipx: 'IPX',
  appletalk: 'AppleTalk',
  decnet: 'DECnet',
  vlan: '802.1Q',
  qinq: 'QinQ',
  mpls: 'MPLS',
  pppoe: 'PPPoE',
  snap: 'IP over LLC/SNAP',
  columnActivity: 'column activity table',
  flowStatus: 'flowDataStatus',
  rulesReady: 'flowRuleInfoRulesReady',
  counterWrap: 'flowManagerCounterWrap',
  scale: 'scale factors',
  subscribers: 'subscriber attributes',
  snmpv1: 'SNMPv1',
  setSerialNo: 'snmpSetSerialNo',
  distributions: 'distributions',
  dsCodePoint: 'DSCodePoint',
  meterkitMib: 'METERKIT-MIB',
} as const;
export type Feature = keyof typeof featureNames;

/** No case needs more, so the probe counts no further. */
export const MOST_TASKS_PROBED = 4;

export interface ExporterProfile {
  readonly protocol: ExportProtocol;
  /** Whether one record counts both directions (RFC 5103). */
  readonly twoWay: boolean;
  /** These three are as its file says. */
  readonly flushed: boolean;
  readonly idleSeconds?: number;
  readonly activeSeconds?: number;
}

export interface Profile {
  /** Set if it reports by NetFlow or IPFIX. Of the rest, only `features` then says anything. */
  exporter?: ExporterProfile;
  /** sysDescr. */
  description: string;
  /** Whether it has RFC 2720's. */
  meterMib: boolean;
  /** It has the first Meter MIB instead, whose tables are laid out otherwise. */
  rfc2064?: true;
  maxFlows: number;
  /** How many tasks it can run at once, up to MOST_TASKS_PROBED. */
  tasks: number;
  /** How many of those fit beside the tasks that it already had. */
  spareTasks: number;
  /** Whether its Uptime is sysUpTime, or a clock of its own. */
  uptime: 'sysUpTime' | 'own';
  /** The ifIndex at which the kit's traffic arrives. */
  interface: number;
  /** It may be metering real traffic on other interfaces, which the cases' rule sets then ignore. */
  otherInterfaces?: true;
  /** From sending a packet to seeing it counted. */
  barrierDelayMs: number;
  /** What an octet count includes. */
  octets: 'frame' | 'frameWithFcs' | 'ip';
  timeFilter: 'onePass' | 'traditional';
  /** Where a one-octet attribute stands in a rule's two-octet mask and value. */
  oneOctetForm: 'left' | 'right';
  features: Feature[];
  /** Why no case with traffic can run, if none can. */
  trafficProblem?: string;
  /** What the probe could not learn, and so assumed. */
  doubts: string[];
}

/** What a target's file may say in place of the probe. */
export interface Stated extends Partial<
  Pick<Profile, 'maxFlows' | 'tasks' | 'uptime' | 'interface' | 'octets' | 'timeFilter' | 'oneOctetForm'>
> {
  readonly features?: Partial<Record<Feature, boolean>>;
}

/** Puts what a target's file says in place of what was assumed or found. */
export function applyStated(profile: Profile, { features = {}, ...facts }: Stated = {}): void {
  Object.assign(profile, facts);
  profile.spareTasks = Math.min(profile.spareTasks, profile.tasks);
  profile.tasks = Math.min(profile.tasks, MOST_TASKS_PROBED);
  const named = Object.keys(featureNames) as Feature[];
  profile.features = named.filter((feature) => features[feature] ?? profile.features.includes(feature));
}

/** Why the cases on the Meter MIB cannot run on a meter without `meterMib`. */
export function lackOfMeterMib({ rfc2064 }: Profile): string {
  return rfc2064 ? "no Meter MIB of RFC 2720: this meter has RFC 2064's, which RFC 2720 replaced" : 'no Meter MIB';
}

/** Where the probe starts from, and what stands where it learns nothing. */
export function assumedProfile(): Profile {
  return {
    description: '',
    meterMib: false,
    maxFlows: 0,
    tasks: MOST_TASKS_PROBED,
    spareTasks: MOST_TASKS_PROBED,
    uptime: 'own',
    interface: 1,
    barrierDelayMs: 0,
    octets: 'frame',
    timeFilter: 'onePass',
    oneOctetForm: 'left',
    features: [],
    doubts: [],
  };
}
