// The result of a run, as `--json` writes it. report.schema.json describes it, and users store it: only add to it.
import { version } from '../../package.json';
import { suite } from '../cases/suite';
import { exportSuite } from '../export/cases/suite';
import { protocolNames } from '../export/collector/message';
import type { Level } from '../ledger/requirement';
import type { ExporterProfile, Profile } from '../probe/profile';
import type { Target } from '../targets/target';
import { concludeOnBehaviour } from './behaviour';
import { type Conclusion, conclude, concludeOnExport, type Coverage, coverageOf, exportCoverageOf } from './coverage';
import type { Evidence } from './evidence';
import { type Gate, gateOf, type Policy } from './gate';
import { summarise, type Verdict } from './verdicts';

export interface CaseResult {
  readonly id: string;
  readonly title: string;
  readonly level: Level;
  readonly requirements: string[];
  readonly verdict: Verdict;
  /** What went wrong, or why the case was skipped. */
  readonly message?: string;
  /** Lines that show the difference. */
  readonly details?: string[];
  /** Skipped because the meter lacks something that it need not have. */
  readonly notApplicable?: true;
  /** What the meter did where it has a choice. */
  readonly notes: string[];
  readonly milliseconds: number;
  /** On the user's list of known failures, whatever its verdict. */
  readonly knownFailing?: true;
  /** The command that repeats it. */
  readonly again?: string;
  readonly evidence?: Evidence;
}

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
  /** A digest of the ids that were dealt out, which tells the shards of one run from those of another. */
  readonly selection: string;
}

export interface Report {
  readonly format: 1;
  readonly kit: string;
  readonly target: Pick<Target, 'name' | 'kind'>;
  readonly seed: number;
  readonly shard?: Shard;
  readonly started: string;
  readonly seconds: number;
  readonly profile: Profile;
  readonly cases: CaseResult[];
  readonly summary: Record<Verdict, number>;
  readonly coverage: Coverage;
  readonly conclusion: Conclusion;
  /** On a target that reports by NetFlow or IPFIX. It says nothing of RFC 2720. */
  readonly exportConclusion?: Conclusion;
  /** On RFC 2724, for a meter that has some of its attributes. It says nothing of RFC 2720. */
  readonly behaviourConclusion?: Conclusion;
  readonly gate: Gate;
}

interface Run extends Pick<Report, 'target' | 'seed' | 'shard' | 'started' | 'seconds' | 'profile'> {
  readonly results: CaseResult[];
  readonly policy: Policy;
}

function onExporter(results: readonly CaseResult[], { protocol }: ExporterProfile) {
  return {
    coverage: exportCoverageOf(results),
    conclusion: { status: 'notEstablished', statement: 'RFC 2720 was not checked: the target reports by export.' },
    exportConclusion: concludeOnExport(results, protocolNames[protocol]),
  } as const;
}

export function buildReport({ target, seed, shard, started, seconds, profile, results, policy }: Run): Report {
  // A user's own cases may fail the run, but have no say in whether the meter follows the RFCs.
  const kitIds = new Set((profile.exporter ? exportSuite : suite).map(({ id }) => id));
  const kitResults = results.filter(({ id }) => kitIds.has(id));
  const behaviourConclusion = concludeOnBehaviour(kitResults);
  return {
    format: 1,
    kit: version,
    target: { name: target.name, kind: target.kind },
    seed,
    ...(shard && { shard }),
    started,
    seconds,
    profile,
    cases: results,
    summary: summarise(results),
    ...(profile.exporter
      ? onExporter(kitResults, profile.exporter)
      : { coverage: coverageOf(kitResults), conclusion: conclude(kitResults) }),
    ...(behaviourConclusion && { behaviourConclusion }),
    gate: gateOf(results, policy, profile),
  };
}
