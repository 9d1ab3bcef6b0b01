// `meterkit collect --alert`: high-water marks on the flows of the collector's rule sets.
import { AlertQuantity, MAX_ALERTS, meterkitMib as mib } from '../../mib/meterkit-mib';
import { didYouMean } from '../../text/suggest';
import { UserError } from '../../text/user-error';
import { type ControlTable, Rows } from '../rows';
import { Names } from '../rules/vocabulary';
import { assign } from '../snmp/binding';
import type { SnmpClient } from '../snmp/client';
import { readTable } from '../snmp/table';
import { isActive, ownedBy, removeRow } from './survey';

export const alertTable: ControlTable = {
  noun: 'alert',
  status: mib.meterkitAlertStatus,
  owner: mib.meterkitAlertOwner,
  numbers: [1, MAX_ALERTS],
};

/** The columns of an alert's row that say what is watched. */
export interface Mark {
  readonly quantity: number;
  readonly mark: number;
  readonly scale: number;
  /** In seconds. */
  readonly interval: number;
}

const quantities = new Names(Object.entries(AlertQuantity));
const MULTIPLIERS: Record<string, number> = { '': 0, k: 3, m: 6, g: 9, t: 12 };
const MOST_MARK = 0xffffffff;
const [, MOST_SCALE] = mib.meterkitAlertScale.syntax.range!;
const [, MOST_INTERVAL] = mib.meterkitAlertInterval.syntax.range!;
const USUAL_INTERVAL = 10;

/** `QUANTITY=MARK`, or for a rate `QUANTITY=MARK/SECONDS`. */
export function parseMark(text: string, setting: string): Mark {
  const refusal = (fix: string) => new UserError(`"${text}" in ${setting} is no alert: ${fix}`);
  const [, name, digits, exponent = '0', multiplier, seconds] =
    /^([a-z-]+)=(\d+(?:\.\d+)?)(?:e(\d+))?([kmgt]?)(?:\/(\d+)s?)?$/.exec(text.toLowerCase().replaceAll(' ', '')) ?? [];
  if (!name) throw refusal('write it like octets=5e6, age=3600 or bitRate=100M/5');
  const quantity = quantities.find(name.replaceAll('-', ''));
  if (!quantity) throw refusal(didYouMean(name, quantities.spellings, `watch ${quantities.spellings.join(', ')}`));
  if (seconds && !name.endsWith('rate')) throw refusal('only a rate has an interval');
  const interval = Number(seconds ?? USUAL_INTERVAL);
  if (interval < 1 || interval > MOST_INTERVAL) throw refusal(`give an interval from 1 to ${MOST_INTERVAL} seconds`);

  const value = Number(`${digits}e${Number(exponent) + MULTIPLIERS[multiplier]}`);
  for (let scale = 0; scale <= MOST_SCALE; scale++) {
    const mark = value / 10 ** scale;
    if (Number.isInteger(mark) && mark <= MOST_MARK) return { quantity, mark, scale, interval };
  }
  throw refusal(`give a whole number up to ${MOST_MARK}, which up to ${MOST_SCALE} zeros may follow`);
}

const COLUMNS = {
  ruleSet: mib.meterkitAlertRuleSet,
  quantity: mib.meterkitAlertQuantity,
  mark: mib.meterkitAlertMark,
  scale: mib.meterkitAlertScale,
  interval: mib.meterkitAlertInterval,
};

type Alert = Record<keyof typeof COLUMNS, number>;
const KEYS = Object.keys(COLUMNS) as (keyof Alert)[];

export function createAlert(rows: Rows, alert: Alert): Promise<number> {
  return rows.create(alertTable, (number) => KEYS.map((key) => assign(COLUMNS[key], number, alert[key])));
}

/** Leaves the owner with just these marks on each rule set. Rows that fit stay, so that no flow crosses them again. */
export async function setMarks(client: SnmpClient, owner: string, ruleSets: readonly number[], marks: readonly Mark[]) {
  const keyOf = (alert: Partial<Alert>) => KEYS.map((key) => alert[key]).join();
  const alerts = ruleSets.flatMap((ruleSet) => marks.map((mark) => ({ ruleSet, ...mark })));
  const lacking = new Map(alerts.map((alert) => [keyOf(alert), alert]));
  const found = await readTable(client, { ...COLUMNS, owner: alertTable.owner, status: alertTable.status });
  for (const [number, row] of ownedBy(found, owner)) {
    if (!isActive(row) || !lacking.delete(keyOf(row))) await removeRow(client, alertTable, number, owner);
  }
  const rows = new Rows(client, owner);
  for (const alert of lacking.values()) await createAlert(rows, alert);
}
