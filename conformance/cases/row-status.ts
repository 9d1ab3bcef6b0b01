// RFC 2579's state table, which holds alike for rule sets, tasks and readers.
import { controlTables } from '../../manager/rows';
import { assign, type Assignment, describeBinding, instance } from '../../manager/snmp/binding';
import type { MibObject } from '../../mib/define';
import { meterMib } from '../../mib/meter-mib';
import { labelOf, RowStatus } from '../../mib/smi';
import { type Case, type CaseDefinition, defineCase } from '../case';
import { expectAbsent, expectEqual, expectRefused, expectThat, expectValue, trySet } from '../fixture/expect';
import type { Fixture } from '../fixture/fixture';
import { NotApplicable } from '../outcomes';

export interface RowKind {
  readonly area: string;
  readonly table: keyof typeof controlTables;
  /** Makes an active row that nothing refers to, and returns its number. */
  readonly active: (fixture: Fixture) => Promise<number>;
  /** Values for all that a new row may need, but its owner. */
  readonly columns: (fixture: Fixture, number: number) => Promise<Assignment[]> | Assignment[];
  /** Supplies what a row may need from outside its own columns. */
  readonly finish?: (fixture: Fixture, number: number) => Promise<void>;
}

const INACTIVE: number[] = [RowStatus.notReady, RowStatus.notInService];

/** Takes a row out of service. The case does not apply to a meter that will not, as it may. */
export async function suspend({ snmp }: Pick<Fixture, 'snmp'>, status: MibObject<'Integer32'>, number: number) {
  const { status: outcome } = await trySet(snmp, assign(status, number, RowStatus.notInService));
  const unwilling = outcome === 'wrongValue' || outcome === 'inconsistentValue';
  if (unwilling) throw new NotApplicable(`the meter does not set ${status.name} to notInService`);
  expectThat(outcome === 'noError', `Setting ${status.name} to notInService is ${outcome}.`);
  await expectValue(snmp, status, number, RowStatus.notInService, 'after the row was taken out of service');
}

function creationCases({ table, active, columns }: RowKind): CaseDefinition[] {
  const { noun, status, owner } = controlTables[table];
  return [
    {
      id: 'create-and-wait',
      title: `createAndWait makes a ${noun} that is not yet active`,
      level: 'must',
      requirements: ['RowStatus.create-and-wait'],
      async run({ meter, snmp }) {
        const found = await snmp.get(status, await meter.waitingRow(table));

        expectThat(INACTIVE.includes(found), `The new row is ${labelOf(RowStatus, found) ?? found}.`);
      },
    },
    {
      id: 'create-and-go',
      title: `createAndGo makes an active ${noun}, or none at all`,
      level: 'must',
      requirements: ['RowStatus.create-and-go'],
      async run(fixture) {
        const { meter, snmp, note } = fixture;
        const number = await meter.freeNumber(table);
        const values = [...(await columns(fixture, number)), assign(owner, number, meter.owner)];

        const response = await trySet(snmp, assign(status, number, RowStatus.createAndGo), ...values);

        if (response.status === 'noError') return expectValue(snmp, status, number, RowStatus.active);
        // wrongValue is outside the state table, but is how an agent says that it never takes a value.
        const declined = response.status === 'inconsistentValue' || response.status === 'wrongValue';
        expectThat(declined, `createAndGo is refused with ${response.status}, not inconsistentValue.`);
        await expectAbsent(snmp, status, number, 'after createAndGo was refused');
        note(`createAndGo makes no ${noun}.`);
      },
    },
    {
      id: 'cannot-create-twice',
      title: `Creating a ${noun} that exists is inconsistentValue, and leaves it as it was`,
      level: 'must',
      requirements: ['RowStatus.create-existing'],
      async run(fixture) {
        const { meter, snmp } = fixture;
        const number = await active(fixture);

        // An agent that never takes one of the two ways says so first.
        for (const way of [RowStatus.createAndWait, RowStatus.createAndGo]) {
          await expectRefused(snmp, assign(status, number, way), 'inconsistentValue', 'wrongValue');
        }

        await expectValue(snmp, status, number, RowStatus.active, 'after the refused Sets');
        await expectValue(snmp, owner, number, meter.owner, 'after the refused Sets');
      },
    },
    {
      id: 'cannot-activate-missing-row',
      title: `Setting a ${noun} that does not exist to active or notInService makes no row`,
      level: 'must',
      requirements: ['RowStatus.missing-row', 'set.inconsistent-value'],
      async run({ meter, snmp }) {
        const number = await meter.freeNumber(table);

        await expectRefused(snmp, assign(status, number, RowStatus.active), 'inconsistentValue');
        await expectRefused(snmp, assign(status, number, RowStatus.notInService), 'inconsistentValue', 'wrongValue');

        await expectAbsent(snmp, status, number, 'after the refused Sets');
      },
    },
    {
      id: 'column-of-missing-row',
      title: `Setting the owner of a ${noun} that does not exist makes a whole row or none`,
      level: 'must',
      requirements: ['RowStatus.column-of-missing-row'],
      async run({ meter, snmp }) {
        const number = await meter.freeNumber(table);

        const response = await trySet(snmp, assign(owner, number, meter.owner));

        if (response.status !== 'noError') return expectAbsent(snmp, status, number, 'after the refused Set');
        const found = await snmp.find(status, number);
        expectThat(
          INACTIVE.includes(found ?? 0),
          'The Set succeeded, but made no row that is notReady or notInService.',
        );
      },
    },
  ];
}

function transitionCases({ table, active, columns, finish }: RowKind): CaseDefinition[] {
  const { noun, status } = controlTables[table];
  return [
    {
      id: 'not-ready-until-complete',
      title: `A ${noun} that is notReady cannot be activated, and is notInService once it is complete`,
      level: 'must',
      requirements: ['RowStatus.not-ready'],
      async run(fixture) {
        const { meter, snmp } = fixture;
        const number = await meter.waitingRow(table);

        if ((await snmp.get(status, number)) === RowStatus.notReady) {
          await expectRefused(snmp, assign(status, number, RowStatus.active), 'inconsistentValue');
        }
        await snmp.set(...(await columns(fixture, number)));
        await finish?.(fixture, number);

        await expectValue(snmp, status, number, RowStatus.notInService, 'after every column was set');
      },
    },
    {
      id: 'out-of-service-again',
      title: `A complete ${noun} that is not active can be set to notInService`,
      level: 'must',
      requirements: ['RowStatus.stays-out-of-service'],
      async run(fixture) {
        const { meter, snmp } = fixture;
        const number = await meter.waitingRow(table);
        await snmp.set(...(await columns(fixture, number)));
        await finish?.(fixture, number);

        const response = await trySet(snmp, assign(status, number, RowStatus.notInService));

        if (response.status === 'wrongValue') throw new NotApplicable(`${status.name} never takes notInService`);
        expectEqual('The error-status', response.status, 'noError');
        await expectValue(snmp, status, number, RowStatus.notInService, 'after the Set');
      },
    },
    {
      id: 'not-ready-cannot-be-written',
      title: `A ${noun} cannot be set to notReady`,
      level: 'must',
      requirements: ['RowStatus.not-ready-unwritable'],
      async run(fixture) {
        const number = await active(fixture);

        await expectRefused(fixture.snmp, assign(status, number, RowStatus.notReady));

        await expectValue(fixture.snmp, status, number, RowStatus.active, 'after the refused Set');
      },
    },
    {
      id: 'activate-again',
      title: `An active ${noun} can be set to active again`,
      level: 'must',
      requirements: ['RowStatus.activate'],
      async run(fixture) {
        const number = await active(fixture);

        await fixture.snmp.set(assign(status, number, RowStatus.active));

        await expectValue(fixture.snmp, status, number, RowStatus.active);
      },
    },
    {
      id: 'destroy-removes-the-row',
      title: `Destroying a ${noun} removes every column of its row`,
      level: 'must',
      requirements: ['RowStatus.destroy'],
      async run(fixture) {
        const number = await active(fixture);
        const row = Object.values<MibObject>(meterMib).filter((object) => object.table === status.table);

        await fixture.snmp.set(assign(status, number, RowStatus.destroy));

        const found = await fixture.snmp.getAll(row.map((object) => instance(object, number)));
        const left = found.filter(({ value }) => value !== undefined).map(describeBinding);
        expectThat(left.length === 0, `The destroyed row still has ${left.join(', ')}.`);
      },
    },
    {
      id: 'destroy-waiting-row',
      title: `A ${noun} that was never completed can be destroyed`,
      level: 'must',
      requirements: ['RowStatus.destroy'],
      async run({ meter, snmp }) {
        const number = await meter.waitingRow(table);

        await snmp.set(assign(status, number, RowStatus.destroy));

        await expectAbsent(snmp, status, number, 'after destroy');
      },
    },
    {
      id: 'destroy-missing-row',
      title: `Destroying a ${noun} that does not exist succeeds`,
      level: 'must',
      requirements: ['RowStatus.destroy'],
      async run({ meter, snmp }) {
        const number = await meter.freeNumber(table);

        await snmp.set(assign(status, number, RowStatus.destroy));

        await expectAbsent(snmp, status, number, 'after destroy');
      },
    },
  ];
}

export function rowStatusCases(kind: RowKind): Case[] {
  return [...creationCases(kind), ...transitionCases(kind)].map((definition) =>
    defineCase({ ...definition, id: `${kind.area}/${definition.id}`, scope: 'control' }),
  );
}
