// All that the kit knows of a meter: how to get one, where it speaks SNMP, and how to put packets before it.
import type { SnmpOptions } from '../../manager/snmp/channel';
import type { Packet } from '../../traffic-gen/packet';

export interface Target {
  readonly name: string;
  readonly kind: string;
  /** Whether `start` makes a new meter each time. Then cases run side by side, and a meter may be thrown away. */
  readonly disposable: boolean;
  /** Whether cases may change meter-wide settings and fill the flow table. */
  readonly mayDisturb: boolean;
  /** Resolves once the meter answers SNMP. */
  start(signal: AbortSignal): Promise<RunningMeter>;
}

export interface RunningMeter {
  /** With credentials that may write. */
  readonly snmp: SnmpOptions;
  /** A community that may only read, if the target names one. */
  readonly readCommunity?: string;
  /** Puts packets before the meter, in order. A target without it gets no case that needs traffic. */
  readonly send?: (packets: readonly Packet[]) => Promise<void>;
  /** Aborted, with an Error that says how, if the meter ends before `stop`. */
  readonly died: AbortSignal;
  stop(): Promise<void>;
}
