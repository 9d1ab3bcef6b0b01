// The account that `meterkit rules explain` gives of a packet and its reply.
import { isVariable } from '../../../mib/rule';
import { printable, shellWord } from '../../../text/escape';
import { positionOf } from '../../../text/source';
import { alignColumns } from '../../../text/table';
import { isAssign } from '../actions';
import { fixedWidth, twinOf } from '../attributes';
import { ALL_BITS, keyOf, prefix } from '../bits';
import { describeParameters } from '../measures';
import { printRule } from '../print';
import type { Reading } from '../rule-file';
import { attributeName } from '../vocabulary';
import { type Ending, instructionsOf, MAX_STEPS, type Outcome } from './machine';
import { flagsOf, type Packet, reversed, showValue } from './packet';
import { type Attempt, type FlowKey, flowKeyOf, measuresOf, trace, type TraceStep, verdictOf } from './trace';

/** A longer run of failed tests is shown as its first and last. */
const LONGEST_RUN = 12;

/** Enough to show a loop going round. */
const STEPS_OF_ENDLESS = 30;

const ENDINGS: Record<Outcome, (ruleNumber: number) => string> = {
  count: () => 'Count',
  ignore: () => 'Ignore',
  noMatch: () => 'NoMatch',
  noSuchRule: (ruleNumber) => `NoMatch, as there is no rule ${ruleNumber}`,
  noSuchAction: () => 'NoMatch, as the action is unknown',
  emptyStack: () => 'NoMatch, as there is no Gosub to return to',
  emptyQueue: () => 'NoMatch, as there is nothing to pop',
  endless: () => `no end after ${MAX_STEPS} steps`,
};

const indented = (lines: readonly string[]) => lines.map((line) => `  ${line}`);
const describe = ({ outcome, ruleNumber }: Ending) => ENDINGS[outcome](ruleNumber);

export function explain(reading: Reading, packet: Packet): string {
  const instructions = instructionsOf(reading.file.rules);
  const reply = reversed(packet);
  const [ofPacket, ofReply] = [packet, reply].map((each) => trace(instructions, each));
  return [
    `Packet  ${flagsOf(packet).map(shellWord).join(' ')}`,
    ...indented([...ofPacket.flatMap((each) => attemptLines(reading, each)), ...verdictLines(verdictOf(ofPacket))]),
    ...indented(measureLines(verdictOf(ofPacket))),
    '',
    `Its reply  ${flagsOf(reply).map(shellWord).join(' ')}`,
    ...indented(ofReply.flatMap((each) => attemptLines(reading, each))),
    ...indented(joinsLines(verdictOf(ofPacket), verdictOf(ofReply)) ?? verdictLines(verdictOf(ofReply))),
    ...indented(measureLines(verdictOf(ofReply))),
    '',
  ].join('\n');
}

function attemptLines(reading: Reading, { direction, steps, ending }: Attempt): string[] {
  const shown = ending.outcome === 'endless' ? steps.slice(0, STEPS_OF_ENDLESS) : steps;
  const rows = runsOf(shown).flatMap((run) => {
    if (run.length <= LONGEST_RUN) return run.map((step) => rowOf(reading, step));
    return [
      rowOf(reading, run[0]),
      ['', '', 'fails', `... ${run.length - 2} more`],
      rowOf(reading, run[run.length - 1]),
    ];
  });
  return [
    `${direction === 'wireOrder' ? 'Source to dest' : 'Again, with source and dest exchanged'}: ${describe(ending)}`,
    ...indented(alignColumns(['rule', 'line', 'test', ''], rows)),
  ];
}

/** Failed tests that follow each other make one run; any other step is a run of its own. */
function runsOf(steps: readonly TraceStep[]): TraceStep[][] {
  const runs: TraceStep[][] = [];
  for (const step of steps) {
    const last = runs.at(-1);
    if (step.test === 'fails' && last?.[0].test === 'fails') last.push(step);
    else runs.push([step]);
  }
  return runs;
}

function rowOf({ file, places }: Reading, { ruleNumber, selector, test }: TraceStep): string[] {
  const rule = file.rules[ruleNumber - 1];
  const at = places[ruleNumber - 1].selector;
  const hasSeveralFiles = at.source !== places[0].selector.source;
  const line = `${hasSeveralFiles ? `${printable(at.source.name)}:` : ''}${positionOf(at).line}`;
  const usesVariable = isVariable(rule.selector) && !isAssign(rule.action);
  const note = usesVariable ? `  # ${attributeName(rule.selector)} is ${attributeName(selector)}` : '';
  return [String(ruleNumber), line, test, printRule(rule) + note];
}

function verdictLines(verdict: Attempt): string[] {
  if (verdict.ending.outcome !== 'count') return ['It is not counted.'];
  const counters = verdict.direction === 'wireOrder' ? 'To' : 'From';
  const rows = Array.from(flowKeyOf(verdict), ([selector, { mask, value }]) => {
    const show = (bits: bigint) => showValue(verdict.packet, selector, bits);
    const isWhole = show(mask) === show(prefix(8 * (fixedWidth(selector) ?? ALL_BITS / 8)));
    return [attributeName(selector), isWhole ? show(value) : `${show(value)} & ${show(mask)}`];
  });
  const key = rows.length > 0 ? alignColumns(['attribute', 'value'], rows) : ['(nothing is saved)'];
  return [`It counts in the ${counters} counters of the flow with this key:`, ...indented(key)];
}

function measureLines(verdict: Attempt): string[] {
  const rows = Array.from(measuresOf(verdict), ([selector, rule]) => [
    attributeName(selector),
    describeParameters(selector, rule),
  ]);
  return rows.length > 0
    ? ['It turns on these measures:', ...indented(alignColumns(['measure', 'parameters'], rows))]
    : [];
}

/** A reply that matches as it stands still goes to a flow that exists with its ends exchanged. */
function joinsLines(first: Attempt, reply: Attempt): string[] | undefined {
  if (first.ending.outcome !== 'count' || reply.ending.outcome !== 'count') return undefined;
  const [flow, key] = [flowKeyOf(first), flowKeyOf(reply)];
  const joined = (counters: string) => [`It counts in the ${counters} counters of the packet's flow.`];
  if (identity(key) === identity(flow)) return joined(reply.direction === 'wireOrder' ? 'To' : 'From');
  const exchanged = new Map(Array.from(key, ([selector, entry]) => [twinOf(selector), entry]));
  return reply.direction === 'wireOrder' && identity(exchanged) === identity(flow) ? joined('From') : undefined;
}

/** A flow is told from others by its values, and by the masks of its addresses. */
function identity(key: FlowKey): string {
  const parts = Array.from(key, ([selector, { mask, value }]) => {
    const significantMask = fixedWidth(selector) === 1 ? 0n : mask;
    return value === 0n && significantMask === 0n ? '' : `${selector}:${keyOf(value)}:${keyOf(significantMask)}`;
  });
  return parts.filter(Boolean).sort().join();
}
