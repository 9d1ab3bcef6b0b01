// Follows one rule set's flows without writing to the meter, reading mostly those that were active lately.
import { usualColumns } from '../../manager/flow-data/columns';
import { isDistribution } from '../../manager/flow-data/distributions';
import { type FlowQuery, readFlowTable, readPackages } from '../../manager/flows';
import { readRules } from '../../manager/rule-sets';
import type { SnmpClient } from '../../manager/snmp/client';
import { NoAnswerError } from '../../manager/snmp/errors';
import type { FlowAttributeName } from '../../mib/enumerations';
import { isMeasure } from '../../mib/measures';
import { UserError } from '../../text/user-error';
import { TICK_MS } from '../rates/interval';
import { LiveTable } from './table';

/** For a meter that does not show its rules. */
const FIVE_TUPLE: readonly FlowAttributeName[] = [
  'sourcePeerAddress',
  'destPeerAddress',
  'sourceTransType',
  'sourceTransAddress',
  'destTransAddress',
];

/** Only a walk of the whole table shows which flows are gone. It gets a small share of the meter's time. */
const WHOLE_WALK = { leastPauseMs: 10_000, share: 0.05 };
const OVERLAP_TICKS = 50;
const UPTIME_WRAP = 2 ** 32;

async function attributesOf(client: SnmpClient, ruleSet: number): Promise<FlowAttributeName[]> {
  const rules = await readRules(client, ruleSet).catch(unlessSilent);
  const saved = [...(rules.length > 0 ? [] : FIVE_TUPLE), ...usualColumns(rules)];
  const masks = (['source', 'dest'] as const).flatMap((end) =>
    saved.includes(`${end}PeerAddress`) ? [`${end}PeerMask` as const] : [],
  );
  return [...new Set<FlowAttributeName>(['sourcePeerType', ...saved, ...masks, 'pduScale', 'octetScale'])];
}

/** A meter may refuse, or garble, what can be done without. */
function unlessSilent(error: unknown): never[] {
  if (error instanceof UserError && !(error instanceof NoAnswerError)) return [];
  throw error;
}

export class Follower {
  private read?: typeof readPackages;
  private nextWholeWalk = 0;
  /** A time that the meter's Uptime had reached by `at`. Only a write tells the Uptime itself (RFC 2720 section 3.2). */
  private reached?: { ticks: number; at: number };
  private timeMark = 0;

  private constructor(
    private readonly client: SnmpClient,
    private readonly ruleSet: number,
    readonly table: LiveTable,
  ) {}

  static async of(client: SnmpClient, ruleSet: number, distributions = false): Promise<Follower> {
    const isShown = (name: FlowAttributeName) => !isMeasure(name) || (distributions && isDistribution(name));
    return new Follower(client, ruleSet, new LiveTable((await attributesOf(client, ruleSet)).filter(isShown)));
  }

  async walk(): Promise<void> {
    const began = performance.now();
    const since = began >= this.nextWholeWalk ? 0 : this.timeMark;
    const flows = await this.flows({ ruleSet: this.ruleSet, attributes: this.table.attributes, since });
    const ended = performance.now();
    const whole = since === 0;
    if (whole) this.nextWholeWalk = ended + Math.max(WHOLE_WALK.leastPauseMs, (ended - began) / WHOLE_WALK.share);

    const latest = this.table.update({ flows, began, ended, whole });
    if (latest !== undefined) this.reached = { ticks: latest, at: ended };
    // A mark that is too early only costs time. One that is too late, as when the meter's clock stands still, delays
    // counts until the next whole walk.
    const mark = this.reached ? Math.floor(this.reached.ticks + (0.99 * (began - this.reached.at)) / TICK_MS) : 0;
    this.timeMark = mark < UPTIME_WRAP ? Math.max(0, mark - OVERLAP_TICKS) : 0;
  }

  /** Packages are much faster, but the flow table is there when they are not. */
  private async flows(query: FlowQuery) {
    if (this.read) return this.read(this.client, query);
    const packages = await readPackages(this.client, query).catch(unlessSilent);
    if (packages.length > 0) {
      this.read = readPackages;
      return packages;
    }
    const rows = await readFlowTable(this.client, query);
    if (rows.length === 0) return rows;
    // The first flow may have come between the two walks.
    const again = await readPackages(this.client, query).catch(unlessSilent);
    this.read = again.length > 0 ? readPackages : readFlowTable;
    return again.length > 0 ? again : rows;
  }
}
