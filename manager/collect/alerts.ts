// A collector's alerts: it keeps its marks set, and notes each crossing on its rule sets once, whoever set the mark.
import { displayValue } from '../../mib/address';
import { withMasks } from '../../mib/anonymise';
import { AlertQuantity, meterkitMib as mib } from '../../mib/meterkit-mib';
import { UserError } from '../../text/user-error';
import type { Layout } from '../flow-data/write-records';
import type { LastDataSet } from '../flow-data/write-tail';
import { readPackage } from '../flows';
import { TableFullError } from '../rows';
import type { SnmpClient } from '../snmp/client';
import { isRefusal } from '../snmp/errors';
import { readTable, type Row } from '../snmp/table';
import type { Job } from './job';
import type { Journal } from './journal';
import { setMarks } from './marks';

const COLUMNS = {
  time: mib.meterkitCrossingTime,
  alert: mib.meterkitCrossingAlert,
  ruleSet: mib.meterkitCrossingRuleSet,
  flowIndex: mib.meterkitCrossingFlow,
  firstTime: mib.meterkitCrossingFirstTime,
  quantity: mib.meterkitCrossingQuantity,
  value: mib.meterkitCrossingValue,
};

type Crossing = Required<Row<typeof COLUMNS>>;

const UNITS: Record<number, string> = {
  [AlertQuantity.octets]: 'octets',
  [AlertQuantity.packets]: 'packets',
  [AlertQuantity.bitRate]: 'bits a second',
  [AlertQuantity.packetRate]: 'packets a second',
  [AlertQuantity.age]: 'seconds of age',
};

const ENDS = withMasks(['sourcePeerType', 'sourcePeerAddress', 'destPeerAddress']);

/** Well below what the journal keeps waiting. */
const EVENTS_A_WRITE = 500;
/** A collection looks for crossings just before it begins, and surely less than a minute before. */
const LOOK_TICKS = 6000;

export class Alerts {
  private hasTable?: boolean;
  /** The rule sets that have the job's marks. */
  private marked?: string;
  /** The last crossing dealt with. Those before a collector's first look were not its to miss. */
  private last?: number;
  /** Crossings before this uptime were an earlier run's. */
  private since = 0;

  constructor(
    private readonly client: SnmpClient,
    private readonly job: Job,
    private readonly journal: Journal,
    earlier?: LastDataSet,
  ) {
    this.last = earlier?.crossing;
    if (earlier && this.last === undefined) this.since = earlier.to - LOOK_TICKS;
  }

  /** After a restart. */
  forget(): void {
    this.hasTable = this.marked = undefined;
    this.last = this.since = 0;
  }

  /** With no rule sets, it removes the marks. Marks that cannot be set at the start are the user's mistake. */
  async mark(ruleSets: readonly number[]): Promise<void> {
    const { alerts = [], owners } = this.job;
    this.hasTable ??= (await this.crossings()) !== undefined;
    if (this.marked === ruleSets.join()) return;
    try {
      if (this.hasTable) await setMarks(this.client, owners.reader, ruleSets, alerts);
      else if (alerts.length > 0) throw new NoAlertsError();
    } catch (error) {
      const isRefused = isRefusal(error) || error instanceof TableFullError || error instanceof NoAlertsError;
      if (!isRefused || (this.last === undefined && alerts.length > 0)) throw error;
      this.journal.log(`the alerts are not set: ${error.message}`);
    }
    this.marked = ruleSets.join();
  }

  async noteCrossings(ruleSets: readonly number[], layout?: Layout): Promise<void> {
    const latest = this.hasTable ? ((await this.crossings()) ?? 0) : 0;
    if (latest < (this.last ?? 0)) this.last = 0;
    const rows = { after: this.last ?? 0, last: latest };
    const found = latest > rows.after ? await readTable(this.client, COLUMNS, { rows }) : [];
    const whole = [...found].filter(([, row]) => Object.keys(row).length === Object.keys(COLUMNS).length);
    const names = new Map<string, string>();
    let noted = 0;
    for (const [number, crossing] of whole as [number, Crossing][]) {
      const isWanted = ruleSets.includes(crossing.ruleSet) && crossing.time >= this.since;
      const key = `${crossing.ruleSet} ${crossing.flowIndex} ${crossing.firstTime}`;
      if (isWanted && !names.has(key)) names.set(key, await this.nameOfFlow(crossing));
      this.passTo(number - 1);
      if (isWanted) this.journal.note('alert', describe(number, names.get(key)!, crossing));
      this.last = number;
      if (isWanted && ++noted % EVENTS_A_WRITE === 0) await this.journal.flush(layout);
    }
    this.passTo(latest);
    this.since = 0;
  }

  private passTo(number: number): void {
    const missed = number - (this.last ?? number);
    if (missed > 0)
      this.journal.note('alerts-missed', `${missed} crossings left the meter's log before they were read`);
    this.last = number;
  }

  /** A view may hide the module, and some agents refuse what they lack. */
  private crossings(): Promise<number | undefined> {
    return this.client.find(mib.meterkitCrossings).catch((error: unknown) => {
      if (isRefusal(error)) return undefined;
      throw error;
    });
  }

  /** Such as `flow 7 of rule set 2 (198.18.0.1 to 198.18.0.2; first time 311)`. */
  private async nameOfFlow({ ruleSet, flowIndex, firstTime }: Crossing): Promise<string> {
    const found = await readPackage(this.client, { ruleSet, flowIndex, firstTime }, ENDS);
    const flow = found && (this.job.anonymise?.(found) ?? found);
    const hasEnds = flow?.sourcePeerMask?.some(Boolean) || flow?.destPeerMask?.some(Boolean);
    const ends =
      flow && hasEnds ? `${displayValue(flow, 'sourcePeerAddress')} to ${displayValue(flow, 'destPeerAddress')}; ` : '';
    return `flow ${flowIndex} of rule set ${ruleSet} (${ends}first time ${firstTime})`;
  }
}

/** The next run finds its place by the number at the start. */
function describe(number: number, flow: string, { alert, quantity, value, time }: Crossing): string {
  return `crossing ${number}: ${flow} passed alert ${alert} with ${value} ${UNITS[quantity] ?? 'units'} at uptime ${time}`;
}

class NoAlertsError extends UserError {
  constructor() {
    super('the meter has no meterkitAlertTable, so it takes no alerts');
  }
}
