// What every form of the report says in the same words. It is plain text: each form escapes it in its own way.
import { areaOf } from '../case';
import { protocolNames } from '../export/collector/message';
import { findRequirement } from '../ledger/ledger';
import { subjectOf } from '../ledger/requirement';
import { type ExporterProfile, type Feature, featureNames, MOST_TASKS_PROBED, type Profile } from '../probe/profile';
import { type Conclusion, type Coverage, type Standing, standings } from './coverage';
import type { Evidence } from './evidence';
import type { CaseResult, Report } from './report';
import { isKnownFailure, summarise, type Verdict, verdicts } from './verdicts';

const OCTETS = { frame: 'the frame', frameWithFcs: 'the frame with its FCS', ip: 'the IP datagram' };
const TIME_FILTER = { onePass: 'one pass', traditional: 'traditional' };
const ONE_OCTET = { left: 'left-aligned (FF 00)', right: 'right-aligned (00 FF)' };

export const standingNames: Record<Standing, string> = {
  broken: 'broken',
  unproven: 'unproven',
  warned: 'with warnings',
  met: 'met',
  recorded: 'open, recorded',
  notApplicable: 'not applicable',
  unseen: 'not visible from outside',
};

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** In the order in which each key first comes. */
export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

export function byArea(results: readonly CaseResult[]): Map<string, CaseResult[]> {
  return groupBy(results, ({ id }) => areaOf(id));
}

export function bySource({ requirements }: Coverage) {
  return [...groupBy(requirements, ({ source }) => source)].sort(([a], [b]) => a.localeCompare(b));
}

/** Which side of a difference a line of a failure's details shows, if either. */
export function signOf(line: string): 'expected' | 'found' | undefined {
  if (line.startsWith('- ')) return 'expected';
  return line.startsWith('+ ') ? 'found' : undefined;
}

/** Such as `RFC 2722 4.3`. All of a MIB module is one section, so there the object is named. */
export function citation(requirementId = ''): string {
  const requirement = findRequirement(requirementId);
  if (!requirement) return requirementId;
  const subject = subjectOf(requirement);
  const inModule = requirement.source === 'RFC 2720' && /^flow[A-Z]/.test(subject);
  return `${requirement.source} ${inModule ? subject : requirement.section}`;
}

/** What the target is held to. */
export function standardOf({ exporter }: Profile): string {
  return exporter ? protocolNames[exporter.protocol] : 'RFC 2720';
}

function exporterRows({ protocol, twoWay, flushed, idleSeconds, activeSeconds }: ExporterProfile, hasIpv6: boolean) {
  const stated = (seconds?: number) => (seconds === undefined ? 'not stated' : `${seconds} s`);
  return [
    ['protocol', protocolNames[protocol]],
    ['records', twoWay ? 'two-way (RFC 5103)' : 'one-way'],
    ['IPv6', hasIpv6 ? 'yes' : 'no'],
    ['flush command', flushed ? 'yes' : 'no'],
    ['idle time-out', stated(idleSeconds)],
    ['active time-out', stated(activeSeconds)],
  ];
}

/** What the probe learned, as names and values. */
export function profileRows(profile: Profile): string[][] {
  if (profile.exporter) return exporterRows(profile.exporter, profile.features.includes('ipv6'));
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
    ...(profile.meterMib
      ? meterRows
      : [['Meter MIB', profile.rfc2064 ? "RFC 2064's, which RFC 2720 replaced" : 'none']]),
    ...profile.doubts.map((doubt) => ['not learned', doubt.split('\n')[0]]),
  ];
  return rows.filter(([, value]) => value !== '');
}

/** Such as `12 pass, 2 fail (1 known)`. */
export function tally(
  results: readonly CaseResult[],
  paint: (text: string, verdict: Verdict) => string = String,
): string {
  const summary = summarise(results);
  const known = summarise(results.filter(isKnownFailure));
  return verdicts
    .filter((verdict) => summary[verdict] > 0)
    .map(
      (verdict) =>
        paint(`${summary[verdict]} ${verdict}`, verdict) + (known[verdict] ? ` (${known[verdict]} known)` : ''),
    )
    .join(', ');
}

export function tallyStandings(counts: Record<Standing, number>): string {
  return standings
    .filter((standing) => counts[standing] > 0)
    .map((standing) => `${counts[standing]} ${standingNames[standing]}`)
    .join(', ');
}

/** The report's closing statements, each on a standard of its own. */
export function conclusionsOf({ conclusion, exportConclusion, behaviourConclusion }: Report): Conclusion[] {
  return [exportConclusion, behaviourConclusion, conclusion].filter((each) => each !== undefined);
}

export function headlineOf({ id, verdict, level, requirements, knownFailing }: CaseResult): string {
  const parts = [`${verdict.toUpperCase()} ${id}`, level, citation(requirements[0]), knownFailing && 'known failure'];
  return parts.filter(Boolean).join('   ');
}

function evidenceLine({ folder, files }: Evidence): string {
  const kinds = files.map(({ name }) =>
    name === 'snmp.txt' ? 'SNMP exchanges' : name.replace(/^rule-set-.*/, 'rules'),
  );
  return `evidence  ${folder}/  (${[...new Set(kinds)].join(', ')})`;
}

/** All that follows the headline of a failure, a warning or an error. */
export function troubleLines({ title, message = '', details = [], notes, evidence, again }: CaseResult): string[] {
  const leads = [...(evidence?.folder ? [evidenceLine(evidence)] : []), ...(again ? [`again     ${again}`] : [])];
  const paragraphs = [[`${title}.`, message], details, notes, leads].filter((lines) => lines.length > 0);
  return indented(
    paragraphs
      .map((lines) => lines.join('\n'))
      .join('\n\n')
      .split('\n'),
  );
}

export function indented(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split('\n')).map((line) => line && `  ${line}`);
}
