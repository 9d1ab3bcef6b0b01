import type { Fixture } from './fixture/fixture';
import type { Level } from './ledger/requirement';
import type { Feature } from './probe/profile';

export interface CaseDefinition {
  /** `area/behaviour`. It never changes, as users list it in their files. */
  readonly id: string;
  /** The behaviour that a right meter shows, as a sentence. */
  readonly title: string;
  /** What a broken expectation means: `fail` for a must, `warn` for a should, and only a record for `info`. */
  readonly level: Level;
  /** Ids in the ledger. The first is the one that a failure cites. */
  readonly requirements: readonly string[];
  /**
   * What the case works with, each including those before it: any SNMP `agent`, the `control` of a meter through the
   * Meter MIB, or `traffic` too, which is the default.
   */
  readonly scope?: 'agent' | 'control' | 'traffic';
  /**
   * How the case would harm a meter in service. `others` changes meter-wide settings or fills the flow table for a
   * while. `meter` might hang or crash it, and so runs only on a meter that the kit started.
   */
  readonly disturbs?: 'others' | 'meter';
  /** Optional features without which the case does not apply. */
  readonly needs?: readonly Feature[];
  /** Added to the time that a case may take. */
  readonly extraSeconds?: number;
  run(fixture: Fixture): Promise<void>;
}

export type Case = CaseDefinition & Required<Pick<CaseDefinition, 'scope' | 'needs'>>;

export function defineCase(definition: CaseDefinition): Case {
  if (!/^[\w-]+(\/[\w-]+)+$/.test(definition.id)) {
    throw new TypeError(`"${definition.id}" is no case id: write area/behaviour, in letters, digits and hyphens`);
  }
  return { ...definition, scope: definition.scope ?? 'traffic', needs: definition.needs ?? [] };
}

export function areaOf(id: string): string {
  return id.slice(0, id.indexOf('/'));
}
