import { assign, type Assignment } from '../../../manager/snmp/binding';
import { Action, PeerType, RuleAttribute } from '../../../mib/enumerations';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus, TruthValue } from '../../../mib/smi';
import { readFlowTable } from '../../../manager/flows';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { PATIENCE } from '../../fixture/clock';
import { expectEqual, expectRefused, expectThat, expectValue, expectValues, trySet } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import type { Fixture } from '../../fixture/fixture';
import { hostPairs } from '../../fixture/rule-sets';
import { NotApplicable } from '../../outcomes';
import { suspend } from '../row-status';

const BUILT_IN = 1;

/** The refusal is what protects the rule set. Which error it gives is only a should. */
async function expectFixed({ snmp, warn }: Fixture, changes: Assignment[]): Promise<void> {
  for (const change of changes) {
    const before = await snmp.getAll([change.oid]);
    const { status } = await expectRefused(snmp, change);
    expectEqual('The value after the refused Set', (await snmp.getAll([change.oid]))[0].value, before[0].value);
    if (status !== 'notWritable') warn(`A change to an active rule set is refused with ${status}, not notWritable.`);
  }
}

function changesToRule(ruleSet: number, rule: number): Assignment[] {
  const index = [ruleSet, rule];
  return [
    assign(mib.flowRuleSelector, index, RuleAttribute.destTransAddress),
    assign(mib.flowRuleMask, index, Uint8Array.of(0xff, 0x0f)),
    assign(mib.flowRuleMatchedValue, index, Uint8Array.of(1, 2)),
    assign(mib.flowRuleAction, index, Action.ignore),
    assign(mib.flowRuleParameter, index, 9),
  ];
}

async function expectPinned({ snmp }: Fixture, ruleSet: number): Promise<void> {
  for (const status of [RowStatus.notInService, RowStatus.destroy]) {
    await expectRefused(snmp, assign(mib.flowRuleInfoStatus, ruleSet, status));
  }
  await expectValue(snmp, mib.flowRuleInfoStatus, ruleSet, RowStatus.active, 'after the refused Sets');
}

/** The IPv4 packets, and all packets, that rule set 1 counts of those that the kit now sends. */
async function countedByRuleSet1({ snmp, wire, startedByKit, profile }: Fixture, packets: number) {
  if (!startedByKit) throw new NotApplicable('a manager may have stopped rule set 1 since the meter started');
  if (profile.spareTasks === 0 && profile.tasks > 1) throw new NotApplicable("the kit's task has taken its place");
  const totals = async () => {
    const flows = await readFlowTable(snmp, {
      ruleSet: BUILT_IN,
      attributes: ['sourcePeerType', 'toPDUs', 'fromPDUs'],
    });
    const sum = (some: typeof flows) =>
      some.reduce((n, { toPDUs = 0n, fromPDUs = 0n }) => n + Number(toPDUs + fromPDUs), 0);
    return { all: sum(flows), ipv4: sum(flows.filter(({ sourcePeerType }) => sourcePeerType === PeerType.ipv4)) };
  };
  const before = await totals();
  await wire.send(times(packets, udp(alice, bob)));
  return async () => {
    const after = await totals();
    return { all: after.all - before.all, ipv4: after.ipv4 - before.ipv4 };
  };
}

export const protectionCases = [
  defineCase({
    id: 'rule-sets/active-row-is-fixed',
    title: 'The size, owner and name of an active rule set cannot be changed',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoStatus.active-is-fixed', 'flowRuleInfoStatus.not-writable'],
    async run(fixture) {
      const { number } = await fixture.meter.download(hostPairs);

      await expectFixed(fixture, [
        assign(mib.flowRuleInfoSize, number, 9),
        assign(mib.flowRuleInfoOwner, number, `${fixture.meter.owner} again`),
        assign(mib.flowRuleInfoName, number, 'renamed'),
        ...(fixture.profile.features.includes('rulesReady')
          ? [assign(mib.flowRuleInfoRulesReady, number, TruthValue.false)]
          : []),
      ]);
    },
  }),

  defineCase({
    id: 'rule-sets/active-rules-are-fixed',
    title: 'The rules of an active rule set cannot be changed, though no task runs it',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoStatus.active-is-fixed', 'flowRuleInfoStatus.not-writable'],
    async run(fixture) {
      const { number } = await fixture.meter.download(hostPairs);

      await expectFixed(fixture, changesToRule(number, 2));
    },
  }),

  defineCase({
    id: 'rule-sets/running-rules-are-fixed',
    title: 'The rules of a running rule set cannot be changed, and it counts on as before',
    level: 'must',
    requirements: ['flowRuleSetInfoTable.running-is-fixed'],
    async run(fixture) {
      const task = await fixture.meter.run(hostPairs);

      await expectFixed(fixture, changesToRule(task.ruleSet.number, 3));
      await fixture.wire.send(udp(alice, bob));

      await expectFlows(task, [{ source: alice, dest: bob, toPDUs: 1 }]);
    },
  }),

  defineCase({
    id: 'rule-sets/current-stays-active',
    title: "A task's current rule set can be neither suspended nor destroyed",
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoStatus.referenced-stays-active'],
    async run(fixture) {
      const task = await fixture.meter.run(hostPairs);

      await expectPinned(fixture, task.ruleSet.number);
    },
  }),

  defineCase({
    id: 'rule-sets/standby-stays-active',
    title: "A task's standby rule set can be neither suspended nor destroyed",
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoStatus.referenced-stays-active'],
    async run(fixture) {
      const standby = await fixture.meter.download(hostPairs);
      await fixture.meter.run(hostPairs, { standby });

      await expectPinned(fixture, standby.number);
    },
  }),

  defineCase({
    id: 'rule-sets/named-by-waiting-task-stays-active',
    title: 'A rule set stays active also while the task that names it is not',
    level: 'should', // a row that is not active is, by RFC 2579, not there for the meter
    scope: 'control',
    requirements: ['flowRuleInfoStatus.referenced-stays-active'],
    async run(fixture) {
      const { meter, snmp } = fixture;
      const { number } = await meter.download(hostPairs);
      await snmp.set(assign(mib.flowManagerCurrentRuleSet, await meter.waitingRow('task'), number));

      await expectPinned(fixture, number);
    },
  }),

  defineCase({
    id: 'rule-sets/suspend-and-change',
    title: 'A rule set that is taken out of service can be changed, and then runs its new rules',
    level: 'must',
    requirements: ['RowStatus.suspend', 'flowRuleTable.holds-rules'],
    async run({ meter, wire, snmp }) {
      const onlyFrom = (address: string) => `
        SourcePeerAddress & 255.255.255.255 = ${address}: Count, 0;
        Null & 0 = 0: Ignore, 0;
      `;
      const task = await meter.run(onlyFrom(alice.address));
      const { number } = task.ruleSet;
      await wire.send(udp(bob, alice)); // so that the old rules have been in use
      await task.switchTo(0);

      await suspend({ snmp }, mib.flowRuleInfoStatus, number);
      await trySet(snmp, assign(mib.flowRuleInfoRulesReady, number, TruthValue.false));
      await meter.fill(number, onlyFrom(carol.address));
      await meter.activate(number);
      await task.switchTo(task.ruleSet);
      await wire.send(udp(alice, bob), udp(carol, bob));

      await expectFlows(task, [{ source: carol, toPDUs: 1 }], {
        otherwise: 'The rule set does not run its new rules.',
      });
    },
  }),

  defineCase({
    id: 'rule-sets/suspended-with-a-change',
    title: 'The Set that takes a rule set out of service may also change it, in an earlier binding',
    level: 'should', // RFC 2579 allows it, though RFC 2720 speaks of no exception
    scope: 'control',
    requirements: ['RowStatus.change-with-suspension'],
    async run({ meter, snmp }) {
      const { number } = await meter.download(hostPairs);
      await suspend({ snmp }, mib.flowRuleInfoStatus, number);
      await meter.activate(number);
      const changes = [
        assign(mib.flowRuleInfoName, number, 'renamed'),
        assign(mib.flowRuleInfoStatus, number, RowStatus.notInService),
      ];

      await snmp.set(...changes);

      await expectValues(snmp, changes, 'after the Set');
    },
  }),

  defineCase({
    id: 'rule-sets/built-in-runs',
    title: 'Rule set 1 is active, and runs without any manager',
    level: 'must',
    requirements: ['default-rule-set.runs'],
    async run(fixture) {
      await expectValue(fixture.snmp, mib.flowRuleInfoStatus, BUILT_IN, RowStatus.active);

      const counted = await countedByRuleSet1(fixture, 10);

      await fixture.clock.within(PATIENCE, async () => {
        expectThat((await counted()).all >= 10, 'Rule set 1 does not count the packets that are sent.');
      });
    },
  }),

  defineCase({
    id: 'rule-sets/built-in-counts-by-protocol',
    title: 'Rule set 1 counts IPv4 packets under peer type 1',
    level: 'should',
    requirements: ['default-rule-set.by-protocol'],
    async run(fixture) {
      const counted = await countedByRuleSet1(fixture, 10);

      await fixture.clock.within(PATIENCE, async () => {
        expectThat((await counted()).ipv4 >= 10, 'No flow of rule set 1 with peer type 1 has counted the packets.');
      });
    },
  }),

  defineCase({
    id: 'rule-sets/built-in-is-fixed',
    title: 'Rule set 1 cannot be changed, suspended or destroyed, even when no task runs it',
    level: 'must',
    scope: 'control',
    disturbs: 'meter',
    requirements: ['default-rule-set.fixed'],
    async run(fixture) {
      await fixture.meter.removeOtherTasks();

      await expectRefused(fixture.snmp, assign(mib.flowRuleAction, [BUILT_IN, 1], Action.ignore));
      await expectPinned(fixture, BUILT_IN);
    },
  }),
];
