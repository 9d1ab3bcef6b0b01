// The faults that depend on the packet. Each is reported only with a packet that the tracer has shown it for.
import { RuleAttribute } from '../../../mib/enumerations';
import { shellWord } from '../../../text/escape';
import type { Diagnostic } from '../../../text/source';
import { isPop } from '../actions';
import { type Findings } from './findings';
import type { FlowGraph } from './flow-graph';
import { type Direction, type Ending, type Instruction, isNoMatch, operandIn, type Outcome } from './machine';
import { flagsOf, type Packet, reversed } from './packet';
import { Search } from './search';
import { type Attempt, trace, verdictOf } from './trace';

/** Of a loop, this many last steps are taken to go all the way round. */
const LOOP_TAIL = 100_000;

export class Behaviour {
  /** Whether a search ran out of time, so that a fault may have been missed. */
  wasCutShort = false;
  private readonly directions: Direction[];

  constructor(
    private readonly instructions: readonly Instruction[],
    private readonly graph: FlowGraph,
    private readonly findings: Findings,
  ) {
    const testsDirection = graph.visits.some(
      ({ state, instruction }) => instruction && operandIn(state, instruction).selector === RuleAttribute.matchingStoD,
    );
    // Otherwise a second attempt is just the first attempt at the reply.
    this.directions = testsDirection ? ['wireOrder', 'reversed'] : ['wireOrder'];
  }

  checkLoops(): void {
    const found = this.attemptEndingIn('endless', this.graph.rulesLeadingToLoops());
    if (!found) return;
    const last = found.attempt.steps.slice(-LOOP_TAIL).reduce((most, { ruleNumber }) => Math.max(most, ruleNumber), 0);
    const message = 'this jump closes a loop that some packets never leave';
    this.report('error', last, 'parameter', message, 'jump to a later rule', found.packet);
  }

  checkPops(): void {
    const within = this.graph.rulesLeadingTo(({ instruction }) => isPop(instruction?.rule.action ?? 0));
    const found = this.attemptEndingIn('emptyQueue', within);
    if (!found) return;
    const { ruleNumber } = found.attempt.ending;
    this.report('error', ruleNumber, 'action', 'this can pop when nothing has been pushed', 'use Goto', found.packet);
  }

  /** RFC 2722 section 4.3's example of an inconsistent rule set. */
  checkBothWays(): void {
    const search = new Search(this.instructions);
    const blamed = new Set<number>();
    const leadingToCount = this.graph.rulesLeadingTo(({ ending }) => ending?.outcome === 'count');
    if (leadingToCount.size === 0) return;
    for (const dropped of this.droppedReplies(search)) {
      if (blamed.has(dropped.ruleNumber)) continue;
      for (const ending of this.verdicts(search, false, this.directions.length === 1 ? leadingToCount : undefined)) {
        if (ending.outcome !== 'count' || !this.confirmOneWay(search.constraints.example())) continue;
        blamed.add(dropped.ruleNumber);
        break;
      }
    }
    this.wasCutShort ||= search.wasCutShort;
  }

  /** The ways in which the reply to the packet under search goes uncounted. */
  private *droppedReplies(search: Search): Generator<Ending> {
    // Without MatchingStoD, only an Ignore in the first attempt can tell a packet from its reply.
    const leadingToIgnore = this.graph.rulesLeadingTo(({ ending }) => ending?.outcome === 'ignore');
    for (const ending of this.verdicts(search, true, this.directions.length === 1 ? leadingToIgnore : undefined)) {
      if (ending.outcome !== 'count' && ending.outcome !== 'endless') yield ending;
    }
  }

  /** The last ending of each way through both attempts; where paths are kept within some rules, of the first alone. */
  private *verdicts(search: Search, exchanged: boolean, within: Set<number> | undefined): Generator<Ending> {
    for (const first of search.endings({ direction: 'wireOrder', exchanged, within })) {
      if (!isNoMatch(first)) yield first;
      else if (!within) yield* search.endings({ direction: 'reversed', exchanged: !exchanged });
    }
  }

  private confirmOneWay(packet: Packet | undefined): boolean {
    if (!packet) return false;
    const counted = verdictOf(trace(this.instructions, packet));
    const reply = trace(this.instructions, reversed(packet));
    const dropped = verdictOf(reply);
    if (counted.ending.outcome !== 'count' || ['count', 'endless'].includes(dropped.ending.outcome)) return false;

    const { ruleNumber } = dropped.steps[dropped.steps.length - 1];
    const counter = this.findings.placeOf(counted.ending.ruleNumber, ruleNumber);
    const message = `the rule set counts A to B (at ${counter}), but here it ignores B to A`;
    const asksDirection = [counted, ...reply].some(({ steps }) =>
      steps.some(({ selector }) => selector === RuleAttribute.matchingStoD),
    );
    if (asksDirection) this.report('warning', ruleNumber, 'action', message, 'is one direction all you want?', packet);
    else this.report('error', ruleNumber, 'action', message, 'use NoMatch, or ignore A to B as well', packet);
    return true;
  }

  private attemptEndingIn(outcome: Outcome, within: Set<number>): { packet: Packet; attempt: Attempt } | undefined {
    const search = new Search(this.instructions);
    for (const direction of this.directions) {
      for (const ending of search.endings({ direction, exchanged: direction === 'reversed', within })) {
        const packet = ending.outcome === outcome ? search.constraints.example() : undefined;
        const attempt = packet && trace(this.instructions, packet).find((each) => each.ending.outcome === outcome);
        if (attempt) return { packet, attempt };
      }
    }
    this.wasCutShort ||= search.wasCutShort;
    return undefined;
  }

  private report(
    severity: Diagnostic['severity'],
    ruleNumber: number,
    part: 'action' | 'parameter',
    message: string,
    fix: string,
    packet: Packet,
  ): void {
    const command = ['meterkit', 'rules', 'explain', this.findings.argument, ...flagsOf(packet)].map(shellWord);
    this.findings.add(severity, ruleNumber, part, message, fix, [`see it with: ${command.join(' ')}`]);
  }
}
