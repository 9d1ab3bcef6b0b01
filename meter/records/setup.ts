// What a meter can do beyond RFC 2720, as routers do.
import type { Anonymiser } from '../../mib/anonymise';
import type { Sampling } from '../control/sampling';
import type { Routes } from '../routes/routes';
import type { FieldName } from './fields';

/** As the flags and the configuration file give them. Times are in seconds. */
export interface RouterSettings {
  readonly export?: string;
  readonly fields?: readonly string[];
  readonly oneWay?: boolean;
  readonly idleTimeout?: number;
  readonly activeTimeout?: number;
  readonly observationDomain?: number;
  readonly templateRefresh?: number;
  readonly exportRate?: number;
  readonly meterId?: number;
  readonly routes?: string;
  readonly asn?: 'origin' | 'peer';
  readonly sampleRate?: number;
  readonly sampling?: Sampling['method'];
  readonly burst?: number;
  readonly anonymise?: string;
}

/** What bears on every rule set. */
export interface PacketSetup {
  /** RFC 2724's MeterID. */
  readonly meterId?: number;
  readonly routes?: Routes;
  readonly sampling: Sampling;
  /** Of every interface, at the start. */
  readonly sampleRate: number;
}

export interface RecordSetup extends PacketSetup {
  /** Whether each direction has records and time-outs of its own. */
  readonly oneWay: boolean;
  readonly idleTimeout: number;
  readonly activeTimeout: number;
  readonly fields: readonly FieldName[];
  readonly anonymise?: Anonymiser;
}

export interface ExportSetup extends RecordSetup {
  /** `ipfix://HOST:PORT`, or a file. */
  readonly destination: string;
  readonly observationDomain: number;
  readonly templateRefresh: number;
  /** Messages a second, over UDP. */
  readonly exportRate: number;
}
