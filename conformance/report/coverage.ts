// From the verdicts of cases to the standing of requirements and conformance groups, and to one closing statement.
import { objectGroups } from '../../mib/groups';
import type { Case } from '../case';
import { suite } from '../cases/suite';
import { exportSuite } from '../export/cases/suite';
import { exportLedger } from '../export/ledger';
import { ledger } from '../ledger/ledger';
import { isInGroup } from '../ledger/groups';
import type { Level, Requirement } from '../ledger/requirement';
import type { CaseResult } from './report';

/** Worst first: where cases or requirements differ, the first of these that any has stands for all. */
export const standings = ['broken', 'unproven', 'warned', 'met', 'recorded', 'notApplicable', 'unseen'] as const;
export type Standing = (typeof standings)[number];

export interface Coverage {
  readonly requirements: (Requirement & { readonly standing: Standing; readonly cases: string[] })[];
  readonly groups: {
    readonly name: string;
    readonly mandatory: boolean;
    readonly standing: Standing;
    /** How many of its requirements have each standing. */
    readonly requirements: Record<Standing, number>;
  }[];
}

export interface Conclusion {
  readonly status: 'conformant' | 'notConformant' | 'notEstablished';
  readonly statement: string;
}

const OF_VERDICT = { pass: 'met', fail: 'broken', warn: 'warned', info: 'recorded', error: 'unproven' } as const;

/** A case that was not run proves nothing. */
function standingOf(result?: CaseResult): Standing {
  if (result && result.verdict !== 'skip') return OF_VERDICT[result.verdict];
  return result?.notApplicable ? 'notApplicable' : 'unproven';
}

function worstOf(found: readonly Standing[]): Standing {
  return standings.find((standing) => found.includes(standing)) ?? 'unseen';
}

export function countStandings(items: readonly { standing: Standing }[]): Record<Standing, number> {
  const counts = standings.map((standing) => [standing, items.filter((item) => item.standing === standing).length]);
  return Object.fromEntries(counts) as Record<Standing, number>;
}

/** The kit's cases and any of the user's own, each with its standing in this run. */
function judgedCases(results: readonly CaseResult[], cases: readonly Case[] = suite) {
  const byId = new Map(results.map((result) => [result.id, result]));
  const all = new Map<string, Pick<Case, 'id' | 'level' | 'requirements'>>(
    [...cases, ...results].map((one) => [one.id, one]),
  );
  return [...all.values()].map(({ id, level, requirements }) => ({
    id,
    level,
    requirements,
    standing: standingOf(byId.get(id)),
  }));
}

/** A requirement can be broken only as badly as its level, and a weaker case that did not run leaves it no less proven. */
function standingFrom({ level }: Requirement, citing: readonly { level: Level; standing: Standing }[]): Standing {
  const telling = citing.filter((one) => one.level === level || ['broken', 'warned'].includes(one.standing));
  const found = (telling.length > 0 ? telling : citing).map(({ standing }) => standing);
  const worst = worstOf(found);
  if (level === 'info' && ['broken', 'warned', 'met'].includes(worst)) return 'recorded';
  return level === 'should' && worst === 'broken' ? 'warned' : worst;
}

function standingsOf(entries: readonly Requirement[], cases: ReturnType<typeof judgedCases>): Coverage['requirements'] {
  return entries.map((requirement) => {
    const citing = cases.filter((one) => one.requirements.includes(requirement.id));
    return { ...requirement, standing: standingFrom(requirement, citing), cases: citing.map((one) => one.id) };
  });
}

export function exportCoverageOf(results: readonly CaseResult[]): Coverage {
  return { requirements: standingsOf(exportLedger, judgedCases(results, exportSuite)), groups: [] };
}

export function coverageOf(results: readonly CaseResult[]): Coverage {
  const requirements = standingsOf(ledger, judgedCases(results));
  const groups = objectGroups.map((group) => {
    const members = requirements.filter((requirement) => isInGroup(requirement, group));
    const standing = worstOf(members.map((member) => member.standing));
    return { name: group.name, mandatory: group.mandatory ?? false, standing, requirements: countStandings(members) };
  });
  return { requirements, groups };
}

function counted(count: number, what: string): string {
  return `${count} must ${count === 1 ? 'case' : 'cases'} ${what}`;
}

export function conclude(results: readonly CaseResult[]): Conclusion {
  const { broken, unproven } = countStandings(judgedCases(results).filter(({ level }) => level === 'must'));
  if (broken > 0) {
    return { status: 'notConformant', statement: `Not conformant to flowMIBCompliance: ${counted(broken, 'failed')}.` };
  }
  if (unproven > 0) {
    const reason = counted(unproven, `${unproven === 1 ? 'was' : 'were'} left out, skipped or undecided`);
    return { status: 'notEstablished', statement: `Conformance to flowMIBCompliance is not established: ${reason}.` };
  }
  return { status: 'conformant', statement: 'Conformant to flowMIBCompliance: every must case that applies passed.' };
}

/** The export cases check counting, and not all of a protocol, so this claims no conformance to one. */
export function concludeOnExport(results: readonly CaseResult[], protocol: string): Conclusion {
  const musts = judgedCases(results, exportSuite).filter(({ level }) => level === 'must');
  const { broken, unproven } = countStandings(musts);
  const subject = `The ${protocol} export`;
  if (broken > 0)
    return { status: 'notConformant', statement: `${subject} is at fault: ${counted(broken, 'failed')}.` };
  if (unproven > 0) {
    const reason = counted(unproven, `${unproven === 1 ? 'was' : 'were'} left out, skipped or undecided`);
    return { status: 'notEstablished', statement: `${subject} is not shown to be right: ${reason}.` };
  }
  return { status: 'conformant', statement: `${subject} is right: every must case that applies passed.` };
}
