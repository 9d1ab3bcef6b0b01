// Comparing a meter with the model on random sequences of table operations.
import { assign } from '../../../manager/snmp/binding';
import { Action } from '../../../mib/enumerations';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus } from '../../../mib/smi';
import { expectAbsent, expectEqual, expectRefused, expectValues } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import type { Reader, RuleSet, Task } from '../../fixture/handles';
import { expectPrediction, predictFor } from '../../fixture/oracle-flows';
import { Mismatch, mismatchOf } from '../../outcomes';
import { shrink, stretches } from './shrink';
import {
  allowedOperations,
  EMPTY,
  type Operation,
  packets,
  randomOperation,
  ruleTexts,
  TableModel,
} from './table-model';

/** About half of them are allowed when their turn comes. */
const OPERATIONS_DRAWN = 70;

export async function compareTableOperations(fixture: Fixture, trials: number): Promise<void> {
  // One task counts the kit's markers, unless it is the only one.
  const mostTasks = Math.max(1, fixture.profile.tasks - 1);
  const attempt = (operations: Operation[]) => new Session(fixture, new TableModel(mostTasks)).run(operations);
  function* simpler(operations: Operation[]) {
    for (const [start, size] of stretches(operations.length)) {
      yield allowedOperations(operations.toSpliced(start, size), mostTasks);
    }
  }

  for (let number = 1; number <= trials; number++) {
    const drawn = Array.from({ length: OPERATIONS_DRAWN }, () => randomOperation(fixture.random));
    const trial = allowedOperations(drawn, mostTasks);
    const mismatch = await mismatchOf(attempt(trial));
    if (!mismatch) continue;
    const least = await shrink({ trial, mismatch }, simpler, attempt);
    throw new Mismatch(`${least.mismatch.message} This is the least of trial ${number} that still shows it.`, [
      ...least.trial.map(describe),
      '',
      ...least.mismatch.details,
    ]);
  }
}

function describe(operation: Operation, index: number): string {
  const { kind, ...subjects } = operation;
  const parts = Object.entries(subjects).map(([key, name]) => `${key === 'ruleSet' ? 'rule set' : key} ${name}`);
  return `${index + 1}. ${kind}: ${parts.join(', ')}`;
}

/** One sequence, carried out on the meter and on the model side by side. */
class Session {
  private readonly ruleSets = new Map<string, RuleSet>();
  private readonly tasks = new Map<string, Task>();
  private readonly readers = new Map<string, Reader>();

  constructor(
    private readonly fixture: Fixture,
    private readonly model: TableModel,
  ) {}

  async run(operations: readonly Operation[]): Promise<void> {
    this.fixture.wire.sent.length = 0; // a long run would else keep every packet
    const mismatch = await mismatchOf(this.performAll(operations));
    for (const rows of [this.tasks, this.readers, this.ruleSets]) for (const row of rows.values()) await row.destroy();
    if (mismatch) throw mismatch;
  }

  private async performAll(operations: readonly Operation[]): Promise<void> {
    for (const operation of operations) {
      await this.perform(operation);
      this.model.apply(operation);
      await this.compareRows();
    }
    for (const name of this.ruleSets.keys()) await this.compareFlows(name);
  }

  private async perform(operation: Operation): Promise<void> {
    const { meter, wire, snmp } = this.fixture;
    const ruleSet = this.ruleSets.get('ruleSet' in operation ? operation.ruleSet : '')!;
    switch (operation.kind) {
      case 'download':
        return void this.ruleSets.set(operation.ruleSet, await meter.download(ruleTexts[operation.rules]));
      case 'destroy rule set':
        return this.destroyRuleSet(operation.ruleSet);
      case 'rewrite a rule':
        return void (await expectRefused(snmp, assign(mib.flowRuleAction, [ruleSet.number, 2], Action.ignore)));
      case 'start task':
        return void this.tasks.set(operation.task, await meter.run(ruleSet));
      case 'switch task':
        return this.tasks.get(operation.task)!.switchTo(operation.ruleSet === EMPTY ? 0 : ruleSet);
      case 'destroy task':
        return take(this.tasks, operation.task).destroy();
      case 'register reader':
        return void this.readers.set(operation.reader, await meter.register(ruleSet));
      case 'collect':
        return this.collect(operation.reader);
      case 'destroy reader':
        return take(this.readers, operation.reader).destroy();
      case 'send':
        return wire.send(packets[operation.packet]);
    }
  }

  private async destroyRuleSet(name: string): Promise<void> {
    const { snmp } = this.fixture;
    await this.compareFlows(name);
    if (this.model.isRunning(name)) {
      await expectRefused(snmp, assign(mib.flowRuleInfoStatus, this.ruleSets.get(name)!.number, RowStatus.destroy));
      return;
    }
    const ruleSet = take(this.ruleSets, name);
    await ruleSet.destroy();
    await expectAbsent(snmp, mib.flowRuleInfoStatus, ruleSet.number, `once rule set ${name} is destroyed`);
    expectEqual(`The number of flows of the destroyed rule set ${name}`, (await ruleSet.flows()).length, 0);
  }

  private async collect(name: string): Promise<void> {
    const reader = this.readers.get(name)!;
    const before = await reader.times();
    const after = await reader.collect();
    expectEqual(`The PreviousTime of reader ${name}`, after.previousTime, before.lastTime);
    await this.compareFlows(this.model.readers.get(name)!);
  }

  private async compareRows(): Promise<void> {
    const { model, ruleSets, tasks, readers } = this;
    const numberOf = (name = EMPTY) => ruleSets.get(name)?.number ?? 0;
    const expected = [
      ...[...ruleSets.values()].map(({ number }) => assign(mib.flowRuleInfoStatus, number, RowStatus.active)),
      ...[...tasks].map(([name, task]) =>
        assign(mib.flowManagerCurrentRuleSet, task.number, numberOf(model.tasks.get(name))),
      ),
      ...[...readers].map(([name, { number }]) =>
        assign(mib.flowReaderRuleSet, number, numberOf(model.readers.get(name))),
      ),
    ];
    if (expected.length > 0) await expectValues(this.fixture.snmp, expected);
  }

  private async compareFlows(name: string): Promise<void> {
    const ruleSet = this.ruleSets.get(name)!;
    const prediction = predictFor(this.fixture.profile, ruleSet.rules, this.model.ruleSets.get(name)!);
    await expectPrediction(ruleSet, prediction, {
      otherwise: `Rule set ${name} must count each packet sent while it ran, once.`,
    });
    expectEqual(`flowRuleInfoFlowRecords of rule set ${name}`, await ruleSet.flowRecords(), prediction.flows.length);
  }
}

function take<Row>(rows: Map<string, Row>, name: string): Row {
  const row = rows.get(name)!;
  rows.delete(name);
  return row;
}
