import { assign, type Assignment, describeBinding, instance, textOf } from '../../../manager/snmp/binding';
import type { Response } from '../../../manager/snmp/pdu';
import { hostMib } from '../../../mib/host-mib';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus } from '../../../mib/smi';
import { defineCase } from '../../case';
import {
  expectAbsent,
  expectEqual,
  expectRefused,
  expectThat,
  expectValue,
  expectValues,
  trySet,
} from '../../fixture/expect';
import { hostPairs } from '../../fixture/rule-sets';
import { expectStatus, noSuchObject } from './names';

const NO_ACTION = 99;

const renamed = (ruleSet: number) => assign(mib.flowRuleInfoName, ruleSet, 'renamed');
const noAction = (ruleSet: number) => assign(mib.flowRuleAction, [ruleSet, 1], NO_ACTION);

function expectEcho({ bindings }: Response, sent: Assignment[]): void {
  expectEqual("The response's list of bindings", bindings.map(describeBinding), sent.map(describeBinding));
}

export const setCases = [
  defineCase({
    id: 'snmp/set-assigns-and-echoes',
    title: 'A Set assigns every value, and its response repeats the bindings',
    level: 'must',
    scope: 'control',
    requirements: ['set.assigns', 'set.echoes'],
    async run({ meter, snmp }) {
      const { number } = await meter.waitingRuleSet(2);
      const bindings = [assign(mib.flowRuleParameter, [number, 2], 300), renamed(number)];

      const response = await trySet(snmp, ...bindings);

      expectStatus(response, 'noError', 0);
      expectEcho(response, bindings);
      await expectValues(snmp, bindings, 'after the Set');
    },
  }),

  defineCase({
    id: 'snmp/set-refusal-echoes',
    title: "A refused Set's response repeats the bindings too",
    level: 'must',
    scope: 'control',
    requirements: ['set.echoes'],
    async run({ meter, snmp }) {
      const { number } = await meter.waitingRuleSet(1);
      const bindings = [renamed(number), noAction(number)];

      expectEcho(await expectRefused(snmp, bindings), bindings);
    },
  }),

  defineCase({
    id: 'snmp/set-read-only',
    title: 'A Set of a read-only object is notWritable',
    level: 'must',
    scope: 'agent',
    requirements: ['set.not-writable'],
    async run({ snmp }) {
      await expectRefused(snmp, assign(hostMib.sysUpTime, 0, 0), 'notWritable', 'noAccess');
    },
  }),

  defineCase({
    id: 'snmp/set-unknown-object',
    title: 'A Set of a name under no object is notWritable',
    level: 'must',
    scope: 'agent',
    requirements: ['set.not-writable'],
    async run({ snmp }) {
      await expectRefused(snmp, { oid: noSuchObject, type: 'Integer32', value: 1 }, 'notWritable', 'noAccess');
    },
  }),

  defineCase({
    id: 'snmp/set-wrong-type',
    title: 'A Set of an integer with an unsigned number is wrongType',
    level: 'must',
    scope: 'control',
    requirements: ['set.wrong-type'],
    async run({ meter, snmp }) {
      const { number } = await meter.waitingRuleSet(1);
      const oid = instance(mib.flowRuleParameter, [number, 1]);

      await expectRefused(snmp, { oid, type: 'Gauge32', value: 1 }, 'wrongType');
    },
  }),

  defineCase({
    id: 'snmp/set-wrong-length',
    title: 'A Set of a string that is too long is wrongLength, and does not store a part of it',
    level: 'must',
    scope: 'control',
    requirements: ['set.wrong-length'],
    async run({ meter, snmp }) {
      const { number } = await meter.draft(hostPairs, { name: 'short' });

      await expectRefused(snmp, assign(mib.flowRuleInfoName, number, 'n'.repeat(128)), 'wrongLength');

      await expectValue(snmp, mib.flowRuleInfoName, number, 'short', 'after the refused Set');
    },
  }),

  defineCase({
    id: 'snmp/set-wrong-value',
    title: 'A Set of a number in a gap of an enumeration is wrongValue',
    level: 'must',
    scope: 'control',
    requirements: ['set.wrong-value'],
    async run({ meter, snmp }) {
      const { number } = await meter.waitingRuleSet(1);
      const toPDUs = 28; // a flow has it, but no rule can test it

      await expectRefused(snmp, assign(mib.flowRuleSelector, [number, 1], toPDUs), 'wrongValue');
    },
  }),

  defineCase({
    id: 'snmp/set-no-creation',
    title: 'A Set of an instance that can never exist is noCreation',
    level: 'must',
    scope: 'control',
    requirements: ['set.no-creation'],
    async run({ meter, snmp }) {
      const floodMark = await snmp.get(mib.flowFloodMark);
      const free = await meter.freeNumber('ruleSet');

      await expectRefused(snmp, assign(mib.flowFloodMark, 1, floodMark), 'noCreation');
      await expectRefused(snmp, assign(mib.flowRuleInfoStatus, 0, RowStatus.createAndWait), 'noCreation');
      await expectRefused(snmp, assign(mib.flowRuleInfoStatus, [free, 1], RowStatus.createAndWait), 'noCreation');
    },
  }),

  defineCase({
    id: 'snmp/set-rule-with-a-long-index',
    title: "A Set whose index goes on after a rule's is noCreation",
    level: 'must',
    scope: 'control',
    requirements: ['set.no-creation'],
    async run({ meter, snmp }) {
      const { number } = await meter.waitingRuleSet(1);

      await expectRefused(snmp, assign(mib.flowRuleParameter, [number, 1, 1], 1), 'noCreation');
    },
  }),

  defineCase({
    id: 'snmp/set-checks-value-before-instance',
    title: 'A wrong type is reported before a wrong instance',
    level: 'should',
    scope: 'control',
    requirements: ['set.order-of-checks'],
    async run({ snmp }) {
      await expectRefused(snmp, { oid: instance(mib.flowFloodMark, 1), type: 'TimeTicks', value: 1 }, 'wrongType');
    },
  }),

  defineCase({
    id: 'snmp/set-error-index',
    title: 'The error-index points to the binding that failed, counting from 1',
    level: 'must',
    scope: 'control',
    requirements: ['set.error-index'],
    async run({ meter, snmp }) {
      const { number } = await meter.waitingRuleSet(1);
      const sound = [renamed(number), assign(mib.flowRuleParameter, [number, 1], 7)];

      for (const place of [1, 2, 3]) {
        const response = await expectRefused(snmp, sound.toSpliced(place - 1, 0, noAction(number)));

        expectEqual(`The error-index, when binding ${place} of 3 is at fault,`, response.errorIndex, place);
      }
    },
  }),

  defineCase({
    id: 'snmp/set-error-index-of-inconsistency',
    title: 'The error-index also points to a binding that fails only because of the state of its row',
    level: 'must',
    scope: 'control',
    requirements: ['set.error-index'],
    async run({ meter, snmp }) {
      const { number } = await meter.waitingRuleSet(1);
      const activateMissing = assign(mib.flowReaderStatus, await meter.freeNumber('reader'), RowStatus.active);

      const response = await expectRefused(snmp, [renamed(number), activateMissing]);

      expectEqual('The error-index', response.errorIndex, 2);
    },
  }),

  defineCase({
    id: 'snmp/set-all-or-nothing',
    title: 'When one value is wrong, the bindings before and after it are not applied',
    level: 'must',
    scope: 'control',
    requirements: ['set.all-or-nothing'],
    async run({ meter, snmp }) {
      const { number } = await meter.waitingRuleSet(1);
      const before = [assign(mib.flowRuleInfoName, number, 'first'), assign(mib.flowRuleParameter, [number, 1], 5)];
      await snmp.set(...before);

      await expectRefused(snmp, [renamed(number), noAction(number), assign(mib.flowRuleParameter, [number, 1], 6)]);

      await expectValues(snmp, before, 'after the refused Set, which was applied in part');
    },
  }),

  defineCase({
    id: 'snmp/set-undone-across-tables',
    title: 'When a row of one table is inconsistent, no row of another is changed, made or destroyed',
    level: 'must',
    scope: 'control',
    requirements: ['set.all-or-nothing'],
    async run({ meter, snmp }) {
      const changed = await meter.draft(hostPairs, { name: 'first' });
      const doomed = await meter.download(hostPairs);
      const unborn = await meter.freeNumber('ruleSet');
      const others = [
        renamed(changed.number),
        assign(mib.flowRuleInfoStatus, unborn, RowStatus.createAndWait),
        assign(mib.flowRuleInfoStatus, doomed.number, RowStatus.destroy),
      ];
      const activateMissing = assign(mib.flowReaderStatus, await meter.freeNumber('reader'), RowStatus.active);

      await expectRefused(snmp, [...others, activateMissing]);

      const when = 'after the refused Set, which was applied in part';
      await expectValue(snmp, mib.flowRuleInfoName, changed.number, 'first', when);
      await expectValue(snmp, mib.flowRuleInfoStatus, doomed.number, RowStatus.active, when);
      await expectAbsent(snmp, mib.flowRuleInfoStatus, unborn, when);
    },
  }),

  defineCase({
    id: 'snmp/set-order-does-not-matter',
    title: "A row's columns may come before the binding that creates it",
    level: 'must',
    scope: 'control',
    requirements: ['set.simultaneous'],
    async run({ meter, snmp }) {
      const number = await meter.freeNumber('ruleSet');
      const columns = [assign(mib.flowRuleInfoOwner, number, meter.owner), renamed(number)];

      await snmp.set(...columns, assign(mib.flowRuleInfoStatus, number, RowStatus.createAndWait));

      await expectValues(snmp, columns, 'after the Set');
    },
  }),

  defineCase({
    id: 'snmp/read-community-cannot-write',
    title: 'A community that may only read cannot make a row',
    level: 'should',
    scope: 'control',
    requirements: ['security.access-control'],
    async run({ meter, snmp, connect }) {
      const onlooker = await connect({ readOnly: true });
      const number = await meter.freeNumber('ruleSet');

      await onlooker.get(mib.flowMaxFlows);
      await expectRefused(onlooker, assign(mib.flowRuleInfoStatus, number, RowStatus.createAndWait));

      await expectAbsent(snmp, mib.flowRuleInfoStatus, number, 'after the refused Set');
    },
  }),

  defineCase({
    id: 'snmp/set-inconsistent-name',
    title: 'A column of a row that could exist, but does not, is inconsistentName, unless it makes the row',
    level: 'should', // RFC 2579 lets other processing give other errors, such as noCreation
    scope: 'control',
    requirements: ['set.inconsistent-name'],
    async run({ meter, snmp }) {
      const owner = assign(mib.flowReaderOwner, await meter.freeNumber('reader'), meter.owner);

      const { status } = await trySet(snmp, owner);

      const allowed = ['inconsistentName', 'inconsistentValue', 'noError'];
      expectThat(allowed.includes(status), `Set ${describeBinding(owner)} is ${status}, not inconsistentName.`);
    },
  }),

  defineCase({
    id: 'snmp/set-named-twice',
    title: 'A variable that one Set names twice may get either value',
    level: 'info',
    scope: 'control',
    requirements: ['set.named-twice'],
    async run({ meter, snmp, note }) {
      const { number } = await meter.waitingRuleSet(1);

      const { status } = await trySet(
        snmp,
        ...['first', 'last'].map((name) => assign(mib.flowRuleInfoName, number, name)),
      );

      if (status !== 'noError') return note(`The Set is ${status}.`);
      note(`It gets the ${textOf(await snmp.get(mib.flowRuleInfoName, number))} value.`);
    },
  }),
];
