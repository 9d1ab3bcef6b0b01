// Reading stored reports, and making one of the shards of a run.
import { parseJson } from '../../text/json';
import { fileLabel, MEBIBYTE, readTextFile } from '../../text/read';
import { UserError } from '../../text/user-error';
import { buildReport, type Report, type Shard } from './report';
import schema from './report.schema.json';

const MAX_REPORT = 64 * MEBIBYTE;

interface Part {
  readonly file: string;
  readonly report: Report;
  readonly shard: Shard;
}

/** What all the shards of one run have alike. */
const shared: Record<string, (part: Part) => unknown> = {
  'version of meterkit': ({ report }) => report.kit,
  target: ({ report }) => report.target.name,
  seed: ({ report }) => report.seed,
  'number of shards': ({ shard }) => shard.count,
  'choice of cases': ({ shard }) => shard.selection,
  'use of --strict': ({ report }) => report.gate.strict,
  'list of known failures': ({ report }) => report.gate.knownFailing.join('\n'),
};

function partOf(file: string, report: Report): Part {
  if (!report.shard) throw new UserError(`${file} is the report of a whole run: only shards can be merged`);
  return { file, report, shard: report.shard };
}

/** A lost shard must not let the rest pass for the whole. */
function checkComplete(parts: readonly Part[]): void {
  const [first] = parts;
  for (const [what, valueIn] of Object.entries(shared)) {
    const odd = parts.find((part) => valueIn(part) !== valueIn(first));
    if (odd) throw new UserError(`${first.file} and ${odd.file} are not of one run: they differ in the ${what}`);
  }
  const { count } = first.shard;
  const missing: string[] = [];
  for (let index = 1; index <= count; index++) {
    const [one, another] = parts.filter(({ shard }) => shard.index === index);
    if (another) throw new UserError(`${one.file} and ${another.file} are both shard ${index}/${count}`);
    if (!one) missing.push(`${index}/${count}`);
  }
  if (missing.length > 0) throw new UserError(`give the report of every shard: there is none of ${missing.join(', ')}`);
}

function merge(parts: readonly Part[]): Report {
  checkComplete(parts);
  const reports = parts.toSorted((a, b) => a.shard.index - b.shard.index).map(({ report }) => report);
  const [{ target, seed, profile, gate }] = reports;
  // The cases were dealt out in turn, so taking them up in turn restores their order.
  const rounds = Math.max(...reports.map(({ cases }) => cases.length));
  const results = Array.from({ length: rounds }, (_, round) => reports.flatMap(({ cases }) => cases[round] ?? []));
  return buildReport({
    target,
    seed,
    started: reports.map(({ started }) => started).sort()[0],
    seconds: Math.max(...reports.map(({ seconds }) => seconds)),
    profile,
    results: results.flat(),
    policy: gate,
  });
}

function readReport(path: string): Report {
  const text = readTextFile(path, MAX_REPORT);
  if (!/"(format|cases)"\s*:/i.test(text)) {
    throw new UserError(`${fileLabel(path)} is no report: give a file that meterkit conform --json wrote`);
  }
  return parseJson<Report>(text, fileLabel(path), schema);
}

/** One report as it stands, or the shards of one run as a whole. */
export function readReports(paths: readonly string[]): Report {
  const reports = paths.map(readReport);
  if (reports.length === 1 && !reports[0].shard) return reports[0];
  return merge(reports.map((report, i) => partOf(fileLabel(paths[i]), report)));
}
