import { readRules } from '../../../manager/rule-sets';
import { printRule } from '../../../manager/rules/print';
import { assign } from '../../../manager/snmp/binding';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus } from '../../../mib/smi';
import { tcp, times, udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectEqual, expectValue, trySet } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import { hostPairs, transportTypes } from '../../fixture/rule-sets';

export const severalManagerCases = [
  defineCase({
    id: 'managers/race-for-a-row',
    title: 'Of managers that create the same row at once, just one succeeds, and owns it',
    level: 'must',
    scope: 'control',
    requirements: ['RowStatus.create-existing', 'set.all-or-nothing'],
    async run({ meter, snmp }) {
      const rivals = [meter, await meter.anotherManager(), await meter.anotherManager()];
      const number = await meter.freeNumber('ruleSet');
      const creation = assign(mib.flowRuleInfoStatus, number, RowStatus.createAndWait);

      const responses = await Promise.all(
        rivals.map((rival) => trySet(rival.snmp, assign(mib.flowRuleInfoOwner, number, rival.owner), creation)),
      );

      const winners = rivals.filter((_, i) => responses[i].status === 'noError');
      expectEqual('The number of managers whose createAndWait succeeded', winners.length, 1);
      await expectValue(snmp, mib.flowRuleInfoOwner, number, winners[0].owner, 'after the race');
    },
  }),

  defineCase({
    id: 'managers/download-at-once',
    title: 'Managers that download at the same time each get their own rules',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleSetInfoTable.several'],
    async run({ meter, snmp }) {
      const managers = [meter, await meter.anotherManager(), await meter.anotherManager()];
      const rulesFor = (manager: number) =>
        Array.from({ length: 12 }, (_, i) => `DestTransAddress & 255.255 = ${100 * manager + i}: Count, 1;`).join('\n');

      const ruleSets = await Promise.all(managers.map((manager, i) => manager.download(rulesFor(i + 1))));

      for (const [i, { number, rules }] of ruleSets.entries()) {
        expectEqual(`Rule set ${number}`, (await readRules(snmp, number)).map(printRule), rules.map(printRule));
        await expectValue(snmp, mib.flowRuleInfoOwner, number, managers[i].owner);
      }
    },
  }),

  defineCase({
    id: 'managers/each-gets-its-own-answers',
    title: 'Requests from several managers at once are each answered, to their sender',
    level: 'must',
    scope: 'control',
    requirements: ['pdu.request-id'],
    async run({ meter }) {
      const managers = [meter, await meter.anotherManager(), await meter.anotherManager()];
      const { number } = await meter.draft(
        'Null & 0 = 0: Ignore, 1; Null & 0 = 0: Ignore, 2; Null & 0 = 0: Ignore, 3;',
      );

      const requests = managers.flatMap(({ snmp }, i) =>
        Array.from({ length: 8 }, () => expectValue(snmp, mib.flowRuleParameter, [number, i + 1], i + 1)),
      );

      await Promise.all(requests);
    },
  }),

  defineCase({
    id: 'managers/one-leaves-the-other-counts-on',
    title: "A manager that removes its task and rule set does not touch another's flows",
    level: 'must',
    requirements: ['flowManagerInfoTable.independent'],
    async run({ meter, wire }) {
      const leaving = await meter.run(transportTypes);
      const staying = await (await meter.anotherManager()).run(hostPairs);
      await wire.send(udp(alice, bob));

      await leaving.destroy();
      await leaving.ruleSet.destroy();
      await wire.send(tcp(alice, bob));

      await expectFlows(staying, [{ source: alice, dest: bob, toPDUs: 2 }]);
    },
  }),

  defineCase({
    id: 'managers/runs-anothers-rule-set',
    title: 'A manager can run a rule set that another has downloaded',
    level: 'must',
    requirements: ['flowRuleInfoName.kept', 'flowManagerCurrentRuleSet.runs'],
    async run({ meter, wire }) {
      const ruleSet = await meter.download(hostPairs);

      await (await meter.anotherManager()).run(ruleSet);
      await wire.send(udp(alice, bob));

      await expectFlows(ruleSet, [{ source: alice, dest: bob, toPDUs: 1 }]);
    },
  }),

  defineCase({
    id: 'managers/stops-what-another-left',
    title: 'A manager can stop and destroy a rule set that a failed one left running',
    level: 'must',
    requirements: ['flowRuleSetInfoTable.stopped-by-any-manager'],
    async run({ meter, wire, snmp }) {
      const failed = await meter.anotherManager();
      const standby = await failed.download(transportTypes);
      const { number, ruleSet } = await failed.run(hostPairs, { standby });

      await snmp.set(
        assign(mib.flowManagerCurrentRuleSet, number, 0),
        assign(mib.flowManagerStandbyRuleSet, number, 0),
      );
      await wire.send(udp(alice, bob));

      await expectFlows(ruleSet, [], { otherwise: 'The rule set still runs.' });
      for (const left of [ruleSet, standby])
        await snmp.set(assign(mib.flowRuleInfoStatus, left.number, RowStatus.destroy));
    },
  }),

  defineCase({
    id: 'managers/meter-outlasts-its-manager',
    title: 'A task runs on when its manager has gone',
    level: 'should',
    requirements: ['outage.manager'],
    async run({ meter, wire }) {
      const ruleSet = await meter.download(hostPairs);
      const failing = await meter.anotherManager();
      await failing.run(ruleSet);

      failing.snmp.close();
      await wire.send(udp(alice, bob));

      await expectFlows(ruleSet, [{ source: alice, dest: bob, toPDUs: 1 }]);
    },
  }),

  defineCase({
    id: 'managers/snapshot-by-switching',
    title: 'Switching between two copies of a rule set, while packets arrive, loses and doubles none',
    level: 'must',
    requirements: ['flowManagerInfoTable.snapshot'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);
      const copies = [task.ruleSet, await meter.download(hostPairs)];

      for (const turn of [1, 0, 1, 0])
        await Promise.all([wire.send(times(500, udp(alice, bob))), task.switchTo(copies[turn])]);

      const flows = (await Promise.all(copies.map((copy) => copy.flows(['toPDUs'])))).flat();
      const counted = flows.reduce((sum, { toPDUs = 0n }) => sum + Number(toPDUs), 0);
      expectEqual('The sum of packets in the two copies', counted, wire.sent.length);
    },
  }),
];
