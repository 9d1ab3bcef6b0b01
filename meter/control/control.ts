// What the meter does with its control state: which rule sets run, and when that changes by itself.
import { MAX_RULE_SET } from '../../mib/rule';
import type { FlowTable } from '../flows/flow-table';
import type { ControlEvent } from './events';
import type { Rows } from './rows';
import {
  type ControlState,
  DEFAULT_RULE_SET,
  type ManagedRow,
  NO_RULE_SET,
  ruleSetRunBy,
  type Task,
  TICKS_PER_SECOND,
} from './state';

/** RFC 2579 has an agent remove a row that is left out of service, and suggests this long. */
const ABANDONED_AFTER = 5 * 60 * TICKS_PER_SECOND;

export class Control {
  /** Rises whenever the running rule sets or the sample rates may have changed. */
  revision = 0;
  /** The table has passed some mark once it holds more flows than this. */
  private lowestMark = Infinity;

  constructor(
    public state: ControlState,
    private readonly flows: FlowTable,
    private readonly report: (event: ControlEvent) => void,
  ) {
    this.revise();
  }

  /** Takes a manager's changes, all at once. A rule set that is gone takes its flows with it. */
  adopt(draft: ControlState): void {
    for (const ruleSet of this.state.ruleSets.numbers) {
      if (!draft.ruleSets.get(ruleSet)) this.flows.removeRuleSet(ruleSet);
    }
    this.state = draft;
    this.revise();
  }

  /** Each once, however many tasks run it: a packet counts once in a rule set (RFC 2722 section 4.1). */
  runningRuleSets(): number[] {
    const running = new Set(this.state.tasks.values().map(ruleSetRunBy));
    // In a flood the other rule sets miss packets. This one keeps the totals whole.
    if (this.state.settings.floodMode) running.add(DEFAULT_RULE_SET);
    running.delete(NO_RULE_SET);
    return [...running].sort((a, b) => a - b);
  }

  mayCreateFlows(ruleSet: number): boolean {
    return !this.state.settings.floodMode || ruleSet === DEFAULT_RULE_SET;
  }

  /** The most flows that do not exceed a percentage of the table. 0 and 100 turn the check off. */
  private flowsAt(mark: number): number {
    return mark === 0 || mark === 100 ? Infinity : Math.floor((this.flows.maxFlows * mark) / 100);
  }

  private highWaterOf(task: Task): number {
    const watched = !task.runningStandby && ruleSetRunBy(task) !== NO_RULE_SET;
    return watched ? this.flowsAt(task.highWaterMark) : Infinity;
  }

  private floodLevel(): number {
    const { floodMode, floodMark } = this.state.settings;
    return floodMode ? Infinity : this.flowsAt(floodMark);
  }

  private revise(): void {
    this.lowestMark = Math.min(this.floodLevel(), ...this.state.tasks.values().map((task) => this.highWaterOf(task)));
    this.revision++;
  }

  /** How many more flows the table can take without passing a mark. */
  flowsBelowMarks(): number {
    return Math.max(0, this.lowestMark - this.flows.size);
  }

  /** Checks the high-water marks and the flood mark. */
  flowCreated(): void {
    if (this.flows.size > this.lowestMark) this.passMarks();
  }

  private passMarks(): void {
    const { state, flows } = this;
    for (const [number, task] of state.tasks.entries()) {
      if (flows.size <= this.highWaterOf(task)) continue;
      state.tasks.set(number, { ...task, runningStandby: true });
      this.report({ kind: 'standby', task: number, standby: task.standby });
    }
    if (flows.size > this.floodLevel()) {
      state.settings = { ...state.settings, floodMode: true };
      this.report({ kind: 'flood' });
    }
    this.revise();
  }

  /** Removes the readers that have stopped collecting, and the rows that their managers never finished. */
  expireRows(now: number): void {
    const { ruleSets, tasks, readers, alerts } = this.state;
    for (const [number, { active, timeout, lastSeen, owner }] of readers.entries()) {
      if (!active || timeout === 0 || now - lastSeen <= timeout * TICKS_PER_SECOND) continue;
      readers.delete(number);
      this.report({ kind: 'readerTimedOut', reader: number, owner });
    }
    const abandoned = (rows: Rows<ManagedRow>) =>
      rows.entries().flatMap(([number, row]) => (!row.active && now - row.changed > ABANDONED_AFTER ? [number] : []));
    for (const number of abandoned(readers)) readers.delete(number);
    for (const number of abandoned(alerts)) alerts.delete(number);
    for (const number of abandoned(tasks)) tasks.delete(number);
    for (const number of abandoned(ruleSets)) {
      if (this.flows.flowsOf(number) > 0) continue; // they may be uncollected
      ruleSets.delete(number);
      this.flows.removeRuleSet(number);
    }
  }

  /** By rule set: a flow that was last active at or after this time may not be recovered. */
  keepFrom(now: number): Float64Array {
    const notIdle = now - this.state.settings.inactivityTimeout * TICKS_PER_SECOND;
    const times = new Float64Array(MAX_RULE_SET + 1).fill(notIdle);
    for (const { active, ruleSet = NO_RULE_SET, previousTime } of this.state.readers.values()) {
      // PreviousTime, not LastTime: the collection that began at LastTime may not have reached the flow yet.
      if (active && ruleSet <= MAX_RULE_SET) times[ruleSet] = Math.min(times[ruleSet], previousTime);
    }
    return times;
  }
}
