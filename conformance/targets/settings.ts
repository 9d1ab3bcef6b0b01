// What target files of every kind may say. target.schema.json describes the keys.
import type { Stated } from '../probe/profile';
import type { SnmpSettings } from './access';

export interface WireSettings {
  readonly burst?: number;
  readonly burstOctets?: number;
  readonly packetsPerSecond?: number;
}

export interface TargetSettings extends WireSettings {
  readonly name: string;
  readonly snmp: SnmpSettings;
  readonly profile?: Stated;
  readonly startSeconds?: number;
}

/** How a program is told what to do. */
export interface ProgramSettings {
  /** Their lines, by their names in `{folder}`. */
  readonly files?: Readonly<Record<string, readonly string[]>>;
}

export type Placeholders = Record<string, string | number>;

/** In a namespace of its own every port is free. This one needs no privilege. */
export const USUAL_INNER_PORT = 1161;

/** A command with its placeholders, such as `{port}`, filled in. */
export function filledIn(command: readonly string[], values: Placeholders): string[] {
  const fill = (whole: string, name: string) => (Object.hasOwn(values, name) ? String(values[name]) : whole);
  return command.map((word) => word.replace(/\{(\w+)\}/g, fill));
}

/** The name and the text of each of a program's files. */
export function filesOf({ files = {} }: ProgramSettings, values: Placeholders): [string, string][] {
  return Object.entries(files).map(([name, lines]) => [name, `${filledIn(lines, values).join('\n')}\n`]);
}
