// The report for a terminal or a log. Text from the meter is escaped where it is printed.
import { printableLines, shellWord } from '../../text/escape';
import { alignColumns } from '../../text/table';
import { areaOf, type Case } from '../case';
import { findRequirement } from '../ledger/ledger';
import { subjectOf } from '../ledger/requirement';
import { type Feature, featureNames, MOST_TASKS_PROBED, type Profile } from '../probe/profile';
import { countStandings, type Coverage, type Standing, standings } from './coverage';
import { type CaseResult, type Report, summarise, verdicts } from './report';

export interface ConsoleOptions {
  readonly write: (text: string) => void;
  /** The value of `--target`, and the seed, for the command that repeats a case. */
  readonly target: string;
  readonly seed: number;
  readonly trials?: number;
  /** A line for every case, in place of one for every area. */
  readonly verbose?: boolean;
}

const OCTETS = { frame: 'the frame', frameWithFcs: 'the frame with its FCS', ip: 'the IP datagram' };
const TIME_FILTER = { onePass: 'one pass', traditional: 'traditional' };
const ONE_OCTET = { left: 'left-aligned (FF 00)', right: 'right-aligned (00 FF)' };
const STANDINGS: Record<Standing, string> = {
  broken: 'broken',
  unproven: 'unproven',
  warned: 'with warnings',
  met: 'met',
  recorded: 'open, recorded',
  notApplicable: 'not applicable',
  unseen: 'not visible from outside',
};
const AREA_WIDTH = 12;

function indented(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split('\n')).map((line) => line && `  ${line}`);
}

/** Such as `RFC 2722 4.3`. All of a MIB module is one section, so there the object is named. */
function citation(requirementId = ''): string {
  const requirement = findRequirement(requirementId);
  if (!requirement) return requirementId;
  const subject = subjectOf(requirement);
  const inModule = requirement.source === 'RFC 2720' && /^flow[A-Z]/.test(subject);
  return `${requirement.source} ${inModule ? subject : requirement.section}`;
}

export function listLines(cases: readonly Case[]): string[] {
  const rows = cases.map(({ id, level, requirements, title }) => [id, level, citation(requirements[0]), title]);
  return alignColumns(['', '', '', ''], rows).slice(1);
}

function profileLines(profile: Profile): string[] {
  const names = (has: boolean) =>
    (Object.keys(featureNames) as Feature[])
      .filter((feature) => profile.features.includes(feature) === has)
      .map((feature) => featureNames[feature]);
  const meterRows = [
    ['flow table', `${profile.maxFlows} flows`],
    ['tasks', `${profile.tasks}${profile.tasks === MOST_TASKS_PROBED ? ' or more' : ''}`],
    ['Uptime', profile.uptime === 'own' ? 'a clock of its own' : 'sysUpTime'],
    ['octets', OCTETS[profile.octets]],
    ['TimeFilter', TIME_FILTER[profile.timeFilter]],
    ['one-octet form', ONE_OCTET[profile.oneOctetForm]],
    ['barrier delay', `${profile.barrierDelayMs} ms`],
    ['has', names(true).join(', ')],
    ['lacks', names(false).join(', ')],
  ];
  const rows = [
    ['sysDescr', profile.description],
    ...(profile.meterMib ? meterRows : [['Meter MIB', 'none']]),
    ...profile.doubts.map((doubt) => ['not learned', doubt.split('\n')[0]]),
  ];
  return indented(
    alignColumns(
      ['', ''],
      rows.filter(([, value]) => value !== ''),
    ).slice(1),
  );
}

function tally(results: readonly CaseResult[]): string {
  const summary = summarise(results);
  return verdicts
    .filter((verdict) => summary[verdict] > 0)
    .map((verdict) => `${summary[verdict]} ${verdict}`)
    .join(', ');
}

/** Results that end alike are told once: a meter that is down would else fill the screen. */
function byMessage(results: readonly CaseResult[]): CaseResult[][] {
  const groups = new Map<string | undefined, CaseResult[]>();
  for (const result of results) groups.set(result.message, [...(groups.get(result.message) ?? []), result]);
  return [...groups.values()];
}

function coverageLines({ requirements, groups }: Coverage): string[] {
  const describe = (counts: Record<Standing, number>) =>
    standings
      .filter((standing) => counts[standing] > 0)
      .map((standing) => `${counts[standing]} ${STANDINGS[standing]}`)
      .join(', ');
  const sources = [...new Set(requirements.map(({ source }) => source))].sort();
  const rows = [
    ...sources.map((source) => [
      source,
      '',
      describe(countStandings(requirements.filter((one) => one.source === source))),
    ]),
    ...groups.map(({ name, mandatory, requirements: counts }) => [
      name,
      mandatory ? 'mandatory' : '',
      describe(counts),
    ]),
  ];
  return ['Requirements, by source and by conformance group', ...indented(alignColumns(['', '', ''], rows).slice(1))];
}

export class ConsoleReport {
  private area: CaseResult[] = [];

  constructor(private readonly options: ConsoleOptions) {}

  private print(lines: readonly string[]): void {
    this.options.write(`${printableLines(lines.join('\n'))}\n`);
  }

  profile(targetName: string, profile: Profile): void {
    this.print([`Checking ${targetName} against RFC 2720`, ...profileLines(profile), '']);
  }

  result(result: CaseResult): void {
    if (this.options.verbose) {
      const remarks = [...(result.verdict === 'skip' ? [result.message ?? ''] : []), ...result.notes];
      return this.print([`${result.verdict.padEnd(5)} ${result.id}`, ...indented(indented(indented(remarks)))]);
    }
    if (this.area.length > 0 && areaOf(this.area[0].id) !== areaOf(result.id)) this.endArea();
    this.area.push(result);
  }

  private endArea(): void {
    if (this.area.length > 0) this.print([`${areaOf(this.area[0].id).padEnd(AREA_WIDTH)} ${tally(this.area)}`]);
    this.area = [];
  }

  private troubleLines([result, ...alike]: CaseResult[]): string[] {
    const { id, verdict, level, requirements, title, message = '', details = [], notes } = result;
    const { target, seed, trials } = this.options;
    const body = [
      `${title}.`,
      message,
      ...(details.length > 0 ? ['', ...details] : []),
      ...notes,
      ...(alike.length > 0 ? [`The same for ${alike.length} more ${alike.length === 1 ? 'case' : 'cases'}.`] : []),
      '',
      `again     meterkit conform --target ${shellWord(target)} --run ${id} --seed ${seed}${trials ? ` --trials ${trials}` : ''}`,
    ];
    return ['', `${verdict.toUpperCase()} ${id}   ${level}   ${citation(requirements[0])}`, ...indented(body)];
  }

  private choiceLines(results: readonly CaseResult[]): string[] {
    const rows = results
      .filter(({ verdict }) => verdict === 'info' || verdict === 'pass')
      .flatMap(({ id, notes, message }) => [...notes, ...(message ? [message] : [])].map((note) => [id, note]));
    if (rows.length === 0 || this.options.verbose) return [];
    return ['', 'Where the RFCs leave a choice', ...indented(alignColumns(['', ''], rows).slice(1))];
  }

  end({ cases, coverage, conclusion, seconds }: Report): void {
    this.endArea();
    const having = (verdict: string) => cases.filter((result) => result.verdict === verdict);
    const skips = byMessage(having('skip')).map(
      (alike) => `${alike.length === 1 ? alike[0].id : `${alike.length} cases`}: ${alike[0].message}`,
    );
    const troubles = [...[...having('warn'), ...having('fail')].map((one) => [one]), ...byMessage(having('error'))];
    this.print([
      ...this.choiceLines(cases),
      ...(skips.length > 0 ? ['', 'Skipped', ...indented(skips)] : []),
      '',
      ...coverageLines(coverage),
      ...troubles.flatMap((alike) => this.troubleLines(alike)),
      '',
      `${cases.length} ${cases.length === 1 ? 'case' : 'cases'} in ${seconds.toFixed(1)} s: ${tally(cases)}`,
      conclusion.statement,
    ]);
  }
}
