// The report for a terminal or a log. Text from the meter is escaped where it is printed.
import { alignColumns } from '../../text/table';
import { areaOf, type Case } from '../case';
import type { Profile } from '../probe/profile';
import { countStandings, type Coverage } from './coverage';
import type { CaseResult, Report } from './report';
import type { Colour, Terminal } from './terminal';
import { isKnownFailure, isTrouble, type Verdict } from './verdicts';
import {
  bySource,
  citation,
  conclusionsOf,
  counted,
  groupBy,
  headlineOf,
  indented,
  profileRows,
  signOf,
  standardOf,
  tally,
  tallyStandings,
  troubleLines,
} from './wording';

const AREA_WIDTH = 12;
const BAR_WIDTH = 20;
const VERDICT_COLOURS: Record<Verdict, Colour> = {
  pass: 'green',
  fail: 'red',
  warn: 'yellow',
  info: 'cyan',
  skip: 'dim',
  error: 'magenta',
};
const SIGN_COLOURS = { expected: 'green', found: 'red' } as const;
const STATUS_COLOURS = {
  conformant: 'green',
  notConformant: 'red',
  notEstablished: 'yellow',
} as const;

function columns(rows: readonly (readonly string[])[]): string[] {
  const noHeading = rows[0]?.map(() => '') ?? [];
  return alignColumns(noHeading, rows).slice(1);
}

export function listLines(cases: readonly Case[]): string[] {
  return columns(cases.map(({ id, level, requirements, title }) => [id, level, citation(requirements[0]), title]));
}

/** Results that end alike are told once: a meter that is down would else fill the screen. */
function byMessage(results: readonly CaseResult[]): CaseResult[][] {
  return [...groupBy(results, ({ message }) => message).values()];
}

function coverageRows(coverage: Coverage): string[][] {
  return [
    ...bySource(coverage).map(([source, own]) => [source, '', tallyStandings(countStandings(own))]),
    ...coverage.groups.map(({ name, mandatory, requirements }) => [
      name,
      mandatory ? 'mandatory' : '',
      tallyStandings(requirements),
    ]),
  ];
}

/** After a few cases nearly all is unproven, and saying so at length would bury their verdicts. */
function ranMostCases({ cases, coverage }: Report): boolean {
  return 2 * cases.length > new Set(coverage.requirements.flatMap((requirement) => requirement.cases)).size;
}

function colourOfDifference(indentedLine: string): Colour | undefined {
  const sign = signOf(indentedLine.slice(2));
  return sign && SIGN_COLOURS[sign];
}

export class ConsoleReport {
  private area: CaseResult[] = [];

  /** @param verbose A line for every case, in place of one for every area. */
  constructor(
    private readonly terminal: Terminal,
    private readonly verbose = false,
  ) {}

  private section(heading: string, lines: readonly string[]): void {
    if (lines.length === 0) return;
    const body = indented(lines).map((line) => this.terminal.paint(line));
    this.terminal.print([this.terminal.paint(heading, 'bold'), ...body, '']);
  }

  private tally(results: readonly CaseResult[]): string {
    return tally(results, (text, verdict) => this.terminal.paint(text, VERDICT_COLOURS[verdict]));
  }

  profile(targetName: string, profile: Profile): void {
    this.section(`Checking ${targetName} against ${standardOf(profile)}`, columns(profileRows(profile)));
  }

  progress(total: number, finished: readonly CaseResult[], running: readonly string[]): void {
    const bar = '='.repeat(Math.floor((BAR_WIDTH * finished.length) / total)).padEnd(BAR_WIDTH);
    const parts = [`[${bar}] ${finished.length}/${total}`, tally(finished.filter(isTrouble)), running[0]];
    this.terminal.showStatus(parts.filter(Boolean).join('  '));
  }

  result(result: CaseResult): void {
    const { terminal } = this;
    if (this.verbose) {
      const { id, verdict, message = '', notes } = result;
      const remarks = indented(indented(indented([...(verdict === 'skip' ? [message] : []), ...notes])));
      const line = `${terminal.paint(verdict.padEnd(5), VERDICT_COLOURS[verdict])} ${terminal.paint(id)}`;
      return terminal.print([line, ...remarks.map((remark) => terminal.paint(remark))]);
    }
    if (this.area.length > 0 && areaOf(this.area[0].id) !== areaOf(result.id)) this.endArea();
    this.area.push(result);
  }

  private endArea(): void {
    if (this.area.length === 0) return;
    const name = this.terminal.paint(areaOf(this.area[0].id).padEnd(AREA_WIDTH));
    this.terminal.print([`${name} ${this.tally(this.area)}`]);
    this.area = [];
  }

  private trouble([result, ...alike]: CaseResult[]): void {
    const { terminal } = this;
    const others = alike.length > 0 ? [`The same for ${counted(alike.length, 'more case')}.`] : [];
    const body = troubleLines({
      ...result,
      notes: [...result.notes, ...others],
    });
    terminal.print([
      terminal.paint(headlineOf(result), VERDICT_COLOURS[result.verdict]),
      ...body.map((line) => terminal.paint(line, colourOfDifference(line))),
      '',
    ]);
  }

  private remarks(results: readonly CaseResult[]): void {
    const choices = results
      .filter(({ verdict }) => verdict === 'info' || verdict === 'pass')
      .flatMap(({ id, notes, message }) => [...notes, ...(message ? [message] : [])].map((note) => [id, note]));
    const skips = byMessage(results.filter(({ verdict }) => verdict === 'skip')).map(
      (alike) => `${alike.length === 1 ? alike[0].id : `${alike.length} cases`}: ${alike[0].message}`,
    );
    if (!this.verbose) this.section('Where the RFCs leave a choice', columns(choices));
    this.section('Skipped', skips);
  }

  private troubles(results: readonly CaseResult[]): void {
    const known = this.verbose ? [] : results.filter(isKnownFailure);
    const having = (verdict: Verdict) => results.filter((one) => one.verdict === verdict && !known.includes(one));
    this.section('Known failures', columns(known.map(({ id, verdict }) => [verdict, id])));
    for (const result of [...having('warn'), ...having('fail')]) this.trouble([result]);
    for (const alike of byMessage(having('error'))) this.trouble(alike);
  }

  end(report: Report): void {
    const { terminal } = this;
    const { cases, coverage, seconds, shard, gate } = report;
    terminal.showStatus('');
    this.endArea();
    terminal.print(['']);
    this.remarks(cases);
    if (this.verbose || (!shard && ranMostCases(report))) {
      this.section('Requirements, by source and by conformance group', columns(coverageRows(coverage)));
    }
    this.troubles(cases);
    // Without a policy, the verdicts say it all.
    if (gate.strict || gate.knownFailing.length > 0) this.section('Why the run fails', gate.reasons);
    const part = shard ? `Shard ${shard.index}/${shard.count}: ` : '';
    terminal.print([
      `${part}${counted(cases.length, 'case')} in ${seconds.toFixed(1)} s: ${this.tally(cases)}`,
      ...conclusionsOf(report).map(({ statement, status }) => terminal.paint(statement, STATUS_COLOURS[status])),
    ]);
  }
}
