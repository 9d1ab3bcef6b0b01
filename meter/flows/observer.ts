// What keeps more about a flow than its record holds. A rule set that no observer watches pays nothing for them.
import type { FlowAttributeName } from '../../mib/enumerations';
import type { FlowValue } from '../../mib/flow';
import type { Rule } from '../../mib/rule';
import type { Packet } from '../decode/packet';
import type { KeyTemplate } from '../match/key-template';
import type { Direction } from './records';

/** A packet that has just been counted. It is filled again for the next one, so keep nothing but its numbers. */
export interface CountedPacket {
  readonly packet: Packet;
  /** What the match saved. */
  readonly template: KeyTemplate;
  readonly ruleSet: number;
  readonly flow: number;
  /** Whether this packet created the flow. */
  readonly isFirst: boolean;
  readonly direction: Direction;
  /** What the flow counted: one of the next two. */
  readonly octets: number;
  readonly frameOctets: number;
  readonly ipOctets: number;
  /** The meter's uptime. */
  readonly now: number;
  /** Microseconds since 1970; NaN where the capture has no time stamp. */
  readonly captureTime: number;
}

export interface FlowObserver {
  /** Asked when a rule set starts to run. */
  watches(ruleSet: number, rules: readonly Rule[]): boolean;
  counted(counted: CountedPacket): void;
  /** Any flow, watched or not, while its record can still be read. */
  removing(flow: number): void;
  /** An attribute that the record does not hold, if the observer has it for this flow. */
  read?(flow: number, name: FlowAttributeName): FlowValue | undefined;
}
