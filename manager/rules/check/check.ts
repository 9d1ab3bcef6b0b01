// The rule set consistency checker that RFC 2722 section 4.3 wishes for.
import type { Diagnostic } from '../../../text/source';
import { inTextOrder, isError } from '../problems';
import type { Reading } from '../rule-file';
import { Behaviour } from './behaviour';
import { Findings } from './findings';
import { FlowGraph } from './flow-graph';
import { instructionsOf } from './machine';
import { checkReach } from './reach';
import { checkStructure } from './structure';

export interface CheckResult {
  /** Those of the reading too. */
  readonly diagnostics: readonly Diagnostic[];
  /** The rule set has more paths than the checker follows, so it may have faults that were not found. */
  readonly wasCutShort: boolean;
}

/** @param argument What names the rule set on a command line, for the commands that messages offer. */
export function checkRules({ file, places, diagnostics }: Reading, argument: string): CheckResult {
  // With a rule missing, the jumps mean nothing.
  if (diagnostics.some(isError)) return { diagnostics, wasCutShort: false };

  const instructions = instructionsOf(file.rules);
  const findings = new Findings(places, argument);
  const graph = new FlowGraph(instructions);
  const behaviour = new Behaviour(instructions, graph, findings);
  const found = findings.problems.collect(() => {
    checkStructure(instructions, graph, findings);
    if (graph.isWhole) checkReach(instructions, graph, findings);
    behaviour.checkLoops();
    behaviour.checkPops();
    behaviour.checkBothWays();
    if (
      graph.isWhole &&
      !findings.problems.hasErrors &&
      !graph.visits.some(({ ending }) => ending?.outcome === 'count')
    ) {
      findings.add('warning', 1, 'selector', 'the rule set never counts a packet', 'end some path with Count');
    }
  });
  return { diagnostics: inTextOrder([...diagnostics, ...found]), wasCutShort: behaviour.wasCutShort || !graph.isWhole };
}
