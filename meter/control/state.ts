// All that managers and readers can set. Times are the meter's uptime in hundredths of a second, and do not wrap.
import { Action, CounterWrap, RuleAttribute } from '../../mib/enumerations';
import { meterMib } from '../../mib/meter-mib';
import { meterkitMib } from '../../mib/meterkit-mib';
import type { Rule } from '../../mib/rule';
import { Rows } from './rows';

export const TICKS_PER_SECOND = 100;

/** The rule set that the meter starts with. It cannot be changed. */
export const DEFAULT_RULE_SET = 1;

/** In a task: run nothing. */
export const NO_RULE_SET = 0;

/** A row that a manager creates, fills in and then activates. */
export interface ManagedRow {
  readonly active: boolean;
  /** When a manager last changed it. */
  readonly changed: number;
}

export interface RuleSet extends ManagedRow {
  /** Absent until a manager gives the size. */
  readonly rules?: readonly Rule[];
  readonly owner?: Uint8Array;
  readonly name: Uint8Array;
  readonly rulesReady: boolean;
}

export interface Task extends ManagedRow {
  readonly current: number;
  readonly standby: number;
  /** A percentage of the flow table. */
  readonly highWaterMark: number;
  readonly runningStandby: boolean;
  readonly counterWrap: number;
  readonly owner: Uint8Array;
}

export interface Reader extends ManagedRow {
  readonly ruleSet?: number;
  /** In seconds; 0 is never. */
  readonly timeout: number;
  readonly owner: Uint8Array;
  /** When its latest collection began, and the one before. */
  readonly lastTime: number;
  readonly previousTime: number;
  /** Its latest collection, or its activation: the time-out runs from here. */
  readonly lastSeen: number;
}

/** A high-water mark on each flow of a rule set. */
export interface Alert extends ManagedRow {
  readonly ruleSet?: number;
  readonly quantity?: number;
  /** Times ten to the power of `scale`. */
  readonly mark?: number;
  readonly scale: number;
  /** For a rate, in seconds. */
  readonly interval: number;
  readonly owner: Uint8Array;
}

export interface Settings {
  /** A percentage of the flow table. */
  readonly floodMark: number;
  readonly floodMode: boolean;
  /** In seconds. */
  readonly inactivityTimeout: number;
}

export interface ControlState {
  readonly ruleSets: Rows<RuleSet>;
  readonly tasks: Rows<Task>;
  readonly readers: Rows<Reader>;
  readonly alerts: Rows<Alert>;
  /** By interface. */
  readonly sampleRates: Rows<number>;
  settings: Settings;
}

const NOTHING = new Uint8Array(0);
const ZERO = new Uint8Array(2);

/** A rule that nobody has set. */
export const BLANK_RULE: Rule = {
  selector: RuleAttribute.null,
  mask: ZERO,
  value: ZERO,
  action: Action.ignore,
  parameter: 1,
};

export const BLANK_RULE_SET: RuleSet = { active: false, changed: 0, name: NOTHING, rulesReady: false };

export const BLANK_TASK: Task = {
  active: false,
  changed: 0,
  current: NO_RULE_SET,
  standby: NO_RULE_SET,
  highWaterMark: 0,
  runningStandby: false,
  counterWrap: CounterWrap.wrap,
  owner: NOTHING,
};

export const BLANK_READER: Reader = {
  active: false,
  changed: 0,
  timeout: 0,
  owner: NOTHING,
  lastTime: 0,
  previousTime: 0,
  lastSeen: 0,
};

export const BLANK_ALERT: Alert = {
  active: false,
  changed: 0,
  scale: meterkitMib.meterkitAlertScale.defaultValue!,
  interval: meterkitMib.meterkitAlertInterval.defaultValue!,
  owner: NOTHING,
};

export function emptyState(): ControlState {
  return {
    ruleSets: new Rows(),
    tasks: new Rows(),
    readers: new Rows(),
    alerts: new Rows(),
    sampleRates: new Rows(),
    settings: {
      floodMark: meterMib.flowFloodMark.defaultValue!,
      floodMode: false,
      inactivityTimeout: meterMib.flowInactivityTimeout.defaultValue!,
    },
  };
}

/** A draft to change. The meter sees none of it until it is adopted whole. */
export function copyState({ ruleSets, tasks, readers, alerts, sampleRates, settings }: ControlState): ControlState {
  return {
    ruleSets: ruleSets.copy(),
    tasks: tasks.copy(),
    readers: readers.copy(),
    alerts: alerts.copy(),
    sampleRates: sampleRates.copy(),
    settings,
  };
}

/** The rule set that a task runs now. */
export function ruleSetRunBy({ active, runningStandby, current, standby }: Task): number {
  if (!active) return NO_RULE_SET;
  return runningStandby ? standby : current;
}

/** A reader begins a collection. */
export function beginCollection(reader: Reader, now: number): Reader {
  return { ...reader, previousTime: reader.lastTime, lastTime: now, lastSeen: now };
}
