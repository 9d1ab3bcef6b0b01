// What target files of every kind may say. target.schema.json describes the keys.
import type { Stated } from '../probe/profile';
import type { SnmpSettings } from './access';

export interface TargetSettings {
  readonly name: string;
  readonly snmp: SnmpSettings;
  readonly profile?: Stated;
  readonly startSeconds?: number;
  readonly burst?: number;
  readonly packetsPerSecond?: number;
}

/** A command with its `{port}` and `{interface}` filled in. */
export function filledIn(command: readonly string[], port: number, interfaceName = ''): string[] {
  return command.map((word) => word.replaceAll('{port}', String(port)).replaceAll('{interface}', interfaceName));
}
