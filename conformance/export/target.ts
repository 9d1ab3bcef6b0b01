// All that the kit knows of a meter that reports by NetFlow or IPFIX, in place of SNMP.
import type { RunningMeter, Target } from '../targets/target';
import type { Collector } from './collector/collector';

/** A target file's `export` object. target.schema.json describes the keys. */
export interface ExportSettings {
  readonly listen?: string;
  readonly flush?: readonly string[];
  readonly filler?: number;
  readonly idleSeconds?: number;
  readonly activeSeconds?: number;
}

export interface ExporterTarget extends Pick<Target, 'name' | 'kind' | 'disposable'> {
  readonly exports: ExportSettings;
  /** How long its first record may take. */
  readonly startSeconds?: number;
  /** Resolves once it is started. Only a record shows that it works. */
  start(signal: AbortSignal): Promise<RunningExporter>;
}

export interface RunningExporter extends Pick<RunningMeter, 'wire' | 'died' | 'stop'> {
  readonly send: NonNullable<RunningMeter['send']>;
  readonly collector: Collector;
  /** Has it export all that it holds. Resolves with why that failed, if it did. */
  readonly flush?: () => Promise<string | undefined>;
  /** The end of its output, to follow a sentence. */
  lastWords(): string;
}

export type AnyTarget = Target | ExporterTarget;

export const isExporter = (target: AnyTarget): target is ExporterTarget => 'exports' in target;
