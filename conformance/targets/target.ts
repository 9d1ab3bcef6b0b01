// All that the kit knows of a meter: how to get one, where it speaks SNMP, and how to put packets before it.
import type { Credentials, SnmpOptions } from '../../manager/snmp/channel';
import type { Packet } from '../../traffic-gen/packet';
import type { Stated } from '../probe/profile';

export interface Target {
  readonly name: string;
  readonly kind: string;
  /** Whether `start` makes a new meter each time. Then cases run side by side, and a meter may be thrown away. */
  readonly disposable: boolean;
  /** Whether cases may change meter-wide settings and fill the flow table. */
  readonly mayDisturb: boolean;
  /** What the target's file says of the meter, in place of the probe. */
  readonly stated?: Stated;
  /** Resolves once the meter answers SNMP. */
  start(signal: AbortSignal): Promise<RunningMeter>;
}

/** The rows to which a principal is confined. */
export interface View {
  readonly ruleSets: readonly number[];
  readonly tasks: readonly number[];
  readonly readers: readonly number[];
}

/** A community or user of the meter, and what the meter is meant to allow it. */
export interface Principal {
  readonly credentials: Credentials;
  /** `register` may read, and write only to the table of readers. */
  readonly access: 'read-only' | 'register' | 'read-write';
  readonly view?: View;
}

export interface RunningMeter {
  /** With credentials that may write. */
  readonly snmp: SnmpOptions;
  /** A community that may only read, if the target names one. */
  readonly readCommunity?: string;
  /** Further communities and users, for the cases on security. */
  readonly others?: readonly Principal[];
  /** Puts packets before the meter, in order. A target without it gets no case that needs traffic. */
  readonly send?: (packets: readonly Packet[]) => Promise<void>;
  /** Present where packets travel on a wire, which can lose them. */
  readonly wire?: {
    /** Packets in parts that may each be under way at once. */
    bursts(packets: readonly Packet[]): Packet[][];
    /** Fails if a packet so far was not sent. */
    confirmSent(): Promise<void>;
  };
  /** Aborted, with an Error that says how, if the meter ends before `stop`. */
  readonly died: AbortSignal;
  stop(): Promise<void>;
}

/** Where a meter speaks SNMP, and to whom. */
export type Reach = Pick<RunningMeter, 'snmp' | 'readCommunity' | 'others'>;
