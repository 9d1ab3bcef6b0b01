import { listRuleSets, readRules } from '../../../manager/rule-sets';
import { printRule } from '../../../manager/rules/print';
import { assign, textOf } from '../../../manager/snmp/binding';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus, TruthValue } from '../../../mib/smi';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import {
  expectAbsent,
  expectBetween,
  expectEqual,
  expectRefused,
  expectValue,
  expectValues,
  trySet,
} from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import { hostPairs } from '../../fixture/rule-sets';

const octets = (...values: number[]) => Uint8Array.from(values);

export const downloadCases = [
  defineCase({
    id: 'rule-sets/download',
    title: 'A rule set is created, sized, filled and activated, and then reads as it was written',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoStatus.download', 'flowRuleTable.holds-rules'],
    async run({ meter, snmp }) {
      const { number } = await meter.download(`
        SourcePeerAddress & 255.255.0.0 = 198.18.0.0: PushRuleTo, 2;
        DestTransAddress & 255.255 = 443: Count, 0;
      `);

      await expectValues(snmp, [
        assign(mib.flowRuleInfoStatus, number, RowStatus.active),
        assign(mib.flowRuleInfoSize, number, 2),
        assign(mib.flowRuleSelector, [number, 1], 9),
        assign(mib.flowRuleMask, [number, 1], octets(255, 255, 0, 0)),
        assign(mib.flowRuleMatchedValue, [number, 1], octets(198, 18, 0, 0)),
        assign(mib.flowRuleAction, [number, 1], 12),
        assign(mib.flowRuleParameter, [number, 1], 2),
        assign(mib.flowRuleSelector, [number, 2], 22),
        assign(mib.flowRuleMask, [number, 2], octets(255, 255)),
        assign(mib.flowRuleMatchedValue, [number, 2], octets(0x01, 0xbb)),
        assign(mib.flowRuleAction, [number, 2], 3),
      ]);
    },
  }),

  defineCase({
    id: 'rule-sets/size-bounds-the-rules',
    title: 'A rule set has no rule 0, and none beyond its size',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoSize.allocates'],
    async run({ meter, snmp }) {
      const { number } = await meter.waitingRuleSet(3);

      await snmp.set(assign(mib.flowRuleParameter, [number, 3], 1));

      for (const rule of [0, 4]) {
        await expectRefused(snmp, assign(mib.flowRuleParameter, [number, rule], 1));
        await expectAbsent(snmp, mib.flowRuleParameter, [number, rule], 'in a rule set of size 3');
      }
    },
  }),

  defineCase({
    id: 'rule-sets/no-rules-without-a-row',
    title: 'A rule cannot be written into a rule set that does not exist',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoSize.allocates'],
    async run({ meter, snmp }) {
      const number = await meter.freeNumber('ruleSet');

      await expectRefused(snmp, assign(mib.flowRuleParameter, [number, 1], 1));

      await expectAbsent(snmp, mib.flowRuleParameter, [number, 1], 'after the refused Set');
    },
  }),

  defineCase({
    id: 'rule-sets/resize',
    title: 'A rule set that is not active follows a new size, unless the meter refuses it',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoSize.allocates', 'flowRuleInfoSize.changed'],
    async run({ meter, snmp, note }) {
      const { number } = await meter.waitingRuleSet(2);

      const grown = await trySet(snmp, assign(mib.flowRuleInfoSize, number, 4));
      if (grown.status !== 'noError') return note(`A second size is refused with ${grown.status}.`);
      await snmp.set(assign(mib.flowRuleParameter, [number, 4], 1));

      const shrunk = await trySet(snmp, assign(mib.flowRuleInfoSize, number, 1));
      if (shrunk.status !== 'noError') return note(`A smaller size is refused with ${shrunk.status}.`);
      await expectAbsent(snmp, mib.flowRuleParameter, [number, 4], 'after the size went down to 1');
    },
  }),

  defineCase({
    id: 'rule-sets/impossible-size',
    title: 'A negative size is refused',
    level: 'should',
    scope: 'control',
    requirements: ['set.wrong-value', 'flowRuleInfoSize.changed'],
    async run({ meter, snmp }) {
      await expectRefused(snmp, assign(mib.flowRuleInfoSize, await meter.waitingRow('ruleSet'), -1));
    },
  }),

  defineCase({
    id: 'rule-sets/owner-and-name',
    title: 'The owner keeps its UTF-8, and a rule set can be found by its name',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoOwner.kept', 'flowRuleInfoName.kept'],
    async run({ meter, snmp }) {
      const owner = `${meter.owner} Māori 流量`;
      const { number } = await meter.draft(hostPairs, { name: 'WWWFlows2' });

      await snmp.set(assign(mib.flowRuleInfoOwner, number, owner));
      await meter.activate(number);

      const row = (await listRuleSets(snmp)).get(number);
      expectEqual('The owner', textOf(row?.owner), owner);
      expectEqual('The name', textOf(row?.name), 'WWWFlows2');
    },
  }),

  defineCase({
    id: 'rule-sets/several-at-once',
    title: 'Rule sets that are loaded side by side keep their own rules',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleSetInfoTable.several'],
    async run({ meter, snmp }) {
      const ruleSets = [];
      for (const port of [21, 22, 23]) {
        ruleSets.push(await meter.download(`DestTransAddress & 255.255 = ${port}: Count, 1;`.repeat(port - 20)));
      }

      for (const { number, rules } of ruleSets) {
        expectEqual(`Rule set ${number}`, (await readRules(snmp, number)).map(printRule), rules.map(printRule));
      }
    },
  }),

  defineCase({
    id: 'rule-sets/activated-with-a-last-change',
    title: 'The Set that activates a rule set may also change it, in a later binding',
    level: 'must',
    scope: 'control',
    requirements: ['RowStatus.change-with-status', 'set.simultaneous'],
    async run({ meter, snmp }) {
      const { number } = await meter.draft(hostPairs);
      const lastChange = assign(mib.flowRuleInfoName, number, 'final');

      await meter.activate(number, lastChange);

      await expectValues(snmp, [assign(mib.flowRuleInfoStatus, number, RowStatus.active), lastChange], 'after the Set');
    },
  }),

  defineCase({
    id: 'rule-sets/rules-ready',
    title: 'RulesReady is false in a new rule set, and true in one that is ready to run',
    level: 'should',
    scope: 'control',
    needs: ['rulesReady'],
    requirements: ['flowRuleInfoRulesReady.gate'],
    async run({ meter, snmp }) {
      const fresh = await meter.waitingRuleSet(1);
      const ready = await meter.download(hostPairs);

      await expectValue(snmp, mib.flowRuleInfoRulesReady, fresh.number, TruthValue.false, 'before any rule is loaded');
      await expectValue(snmp, mib.flowRuleInfoRulesReady, ready.number, TruthValue.true, 'after the download');
    },
  }),

  defineCase({
    id: 'rule-sets/time-stamp-follows-changes',
    title: 'The time stamp is no earlier than the last change to a rule',
    level: 'must',
    scope: 'control',
    requirements: ['flowRuleInfoTimeStamp.last-change'],
    async run({ meter, snmp, clock }) {
      const { number } = await meter.waitingRuleSet(3);
      const before = await clock.mark();

      await meter.fill(number, hostPairs);
      await meter.activate(number);

      const stamp = await snmp.get(mib.flowRuleInfoTimeStamp, number);
      expectBetween('flowRuleInfoTimeStamp', stamp, before, await clock.now());
    },
  }),

  defineCase({
    id: 'rule-sets/time-stamp-ignores-use',
    title: 'Running a rule set does not move its time stamp',
    level: 'must',
    requirements: ['flowRuleInfoTimeStamp.last-change'],
    async run({ meter, wire, snmp, clock }) {
      const ruleSet = await meter.download(hostPairs);
      const stamp = await snmp.get(mib.flowRuleInfoTimeStamp, ruleSet.number);
      await clock.mark();

      await meter.run(ruleSet);
      await wire.send(udp(alice, bob));

      await expectValue(snmp, mib.flowRuleInfoTimeStamp, ruleSet.number, stamp, 'after the rule set has only been run');
    },
  }),

  defineCase({
    id: 'rule-sets/hundreds-of-rules',
    title: 'A rule set of 300 rules runs to its last ones',
    level: 'must',
    requirements: ['flowRuleInfoSize.allocates'],
    async run({ meter, wire }) {
      const strangers = Array.from({ length: 296 }, (_, i) => `DestTransAddress & 255.255 = ${i + 1}: Ignore, 0;`);
      const task = await meter.run(`
        SourcePeerAddress & 255.255.255.255 = ${carol.address}: Goto, save;
        ${strangers.join('\n')}
        save: ${hostPairs}
      `);

      await wire.send(udp(alice, bob), udp(carol, bob));

      await expectFlows(task, [
        { source: alice, dest: bob, toPDUs: 1 },
        { source: carol, dest: bob, toPDUs: 1 },
      ]);
    },
  }),

  defineCase({
    id: 'rule-sets/high-number',
    title: 'A rule set with a number above 127 runs, and its flows can be read',
    level: 'should', // a meter may hold only a few
    requirements: ['flowRuleSetInfoTable.several'],
    async run({ meter, wire }) {
      const task = await meter.run(await meter.download(hostPairs, { lowest: 255 }));

      await wire.send(udp(alice, bob));

      await expectFlows(task, [{ source: alice, dest: bob, toPDUs: 1 }]);
    },
  }),
];
