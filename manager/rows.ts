// Creating and destroying rows of the control tables (RFC 2579), where a Set may arrive twice and managers may race.
import type { MibObject } from '../mib/define';
import { meterMib as mib } from '../mib/meter-mib';
import { MAX_RULE_SET } from '../mib/rule';
import { MAX_INTEGER32, type Range, RowStatus } from '../mib/smi';
import { UserError } from '../text/user-error';
import { assign, type Assignment, textOf } from './snmp/binding';
import type { SnmpClient } from './snmp/client';
import { isRefusal } from './snmp/errors';
import { readTable } from './snmp/table';

export interface ControlTable {
  readonly noun: string;
  readonly status: MibObject<'Integer32'>;
  readonly owner: MibObject<'OctetString'>;
  readonly numbers: Range;
}

/** In the order in which rows can be destroyed: a task pins its rule sets. */
export const controlTables = {
  task: { noun: 'task', status: mib.flowManagerStatus, owner: mib.flowManagerOwner, numbers: [1, MAX_INTEGER32] },
  reader: { noun: 'reader', status: mib.flowReaderStatus, owner: mib.flowReaderOwner, numbers: [1, MAX_INTEGER32] },
  ruleSet: {
    noun: 'rule set',
    status: mib.flowRuleInfoStatus,
    owner: mib.flowRuleInfoOwner,
    numbers: [2, MAX_RULE_SET],
  },
} as const satisfies Record<string, ControlTable>;

/** The meter has no room for another row. */
export class TableFullError extends UserError {
  override name = 'TableFullError';
}

/** The lowest number, from `from` on, that a manager may use in a table; Infinity if there is none. */
export type NumberChoice = (table: ControlTable, from: number) => number;

export function numbersFrom(lowest = 1): NumberChoice {
  return (_, from) => Math.max(lowest, from);
}

/** Rivals take a number now and then. A meter that refuses this many free ones will refuse them all. */
const MOST_NUMBERS_TRIED = 16;

/** One manager's rows in one meter. The owner must be its alone: that is how it knows its own rows from a rival's. */
export class Rows {
  private readonly held = new Map<ControlTable, Set<number>>();

  /** @param usable Where to look for free numbers, for a manager that the meter confines to some. */
  constructor(
    readonly client: SnmpClient,
    readonly owner: string,
    private readonly usable: NumberChoice = numbersFrom(),
  ) {}

  /** The numbers that were reserved or created here, and not destroyed. */
  numbersIn(table: ControlTable): Set<number> {
    const numbers = this.held.get(table) ?? new Set();
    this.held.set(table, numbers);
    return numbers;
  }

  /** The lowest free number, as small meters have no high ones. It is not handed out again until it is destroyed. */
  async reserve(table: ControlTable, from = table.numbers[0]): Promise<number> {
    const taken = await readTable(this.client, { status: table.status });
    const mine = this.numbersIn(table);
    let number = this.usable(table, from);
    while (taken.has(number) || mine.has(number)) number = this.usable(table, number + 1);
    if (number > table.numbers[1]) throw new TableFullError(`the meter has no free ${table.noun} number: remove one`);
    mine.add(number);
    return number;
  }

  /** A new row that is not yet active. */
  createAndWait(table: ControlTable, lowest?: number): Promise<number> {
    return this.claim(table, (number) => [assign(table.status, number, RowStatus.createAndWait)], lowest);
  }

  /** A new active row, made in whichever of RFC 2579's two ways the meter takes. */
  async create(table: ControlTable, columns: (number: number) => Assignment[]): Promise<number> {
    let number: number;
    try {
      number = await this.createAndWait(table);
    } catch (error) {
      if (!isRefusal(error, 'wrongValue')) throw error;
      return this.claim(table, (free) => [assign(table.status, free, RowStatus.createAndGo), ...columns(free)]);
    }
    return this.complete(table, number, () => this.client.set(...columns(number)));
  }

  /** Fills a new row and activates it. If that fails, the row is not left behind. */
  async complete(table: ControlTable, number: number, fill: () => Promise<void>): Promise<number> {
    try {
      await fill();
      await this.client.set(assign(table.status, number, RowStatus.active));
      return number;
    } catch (error) {
      if (isRefusal(error)) await this.destroy(table, number).catch(() => {}); // the first error says more
      throw error;
    }
  }

  async destroy(table: ControlTable, number: number): Promise<void> {
    await this.client.set(assign(table.status, number, RowStatus.destroy));
    this.numbersIn(table).delete(number);
  }

  private async claim(table: ControlTable, creation: (number: number) => Assignment[], lowest?: number) {
    let from = lowest;
    for (let tries = 1; ; tries++) {
      const number = await this.reserve(table, from);
      try {
        await this.client.set(...creation(number), assign(table.owner, number, this.owner));
        return number;
      } catch (error) {
        if (!isRefusal(error)) throw error;
        const owner = await this.client.find(table.owner, number);
        // The Set arrived twice, and this is the answer to the second.
        if (owner && textOf(owner) === this.owner) return number;
        this.numbersIn(table).delete(number);
        if (isRefusal(error, 'resourceUnavailable', 'noCreation')) {
          throw new TableFullError(`there is no room for another ${table.noun}: ${error.message}`);
        }
        const mayBeRival = owner !== undefined || isRefusal(error, 'inconsistentValue');
        if (!mayBeRival || tries === MOST_NUMBERS_TRIED) throw error;
        from = number + 1;
      }
    }
  }
}
