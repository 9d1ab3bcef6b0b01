// A scenario as its file holds it. scenario.schema.json has the limits, and docs/traffic.md the meanings.

export interface Size {
  readonly length: number;
  readonly weight?: number;
}

/** Conversations of one kind. */
export interface GroupSettings {
  readonly conversations: number;
  readonly weight?: number;
  readonly protocol?: 'tcp' | 'udp' | 'icmp';
  readonly clients?: readonly string[];
  readonly servers?: readonly string[];
  readonly ports?: readonly number[];
  readonly skew?: number;
  readonly packetsPerConversation?: number;
  readonly replyShare?: number;
  readonly sizes?: readonly Size[];
  readonly replySizes?: readonly Size[];
  readonly ipv6Share?: number;
  readonly vlanShare?: number;
  readonly vlans?: readonly number[];
}

export interface Scenario {
  readonly seed?: number;
  readonly packets?: number;
  readonly seconds?: number;
  readonly packetsPerSecond?: number;
  readonly snapLength?: number;
  readonly traffic: readonly GroupSettings[];
}

export function rateOf({ packetsPerSecond = 1000 }: Scenario): number {
  return packetsPerSecond;
}

/** Infinity for a scenario that has no end. */
export function packetsIn(scenario: Scenario): number {
  return scenario.packets ?? Math.max(1, Math.round((scenario.seconds ?? Infinity) * rateOf(scenario)));
}
