import { readerAssignments } from '../../../manager/readers';
import { assign } from '../../../manager/snmp/binding';
import { meterMib as mib } from '../../../mib/meter-mib';
import { RowStatus } from '../../../mib/smi';
import { defineCase } from '../../case';
import { SECOND } from '../../fixture/clock';
import {
  expectBetween,
  expectEqual,
  expectRefused,
  expectThat,
  expectValue,
  expectValues,
  trySet,
} from '../../fixture/expect';
import { hostPairs } from '../../fixture/rule-sets';

const TICK_MS = 10;

export const collectingCases = [
  defineCase({
    id: 'readers/row-reads-back',
    title: "A reader's row holds what the reader wrote",
    level: 'must',
    scope: 'control',
    requirements: ['flowReaderInfoTable.registers'],
    async run({ meter, snmp }) {
      const ruleSet = await meter.download(hostPairs);

      const { number } = await meter.register(ruleSet, { timeout: 3600 });

      await expectValues(snmp, [
        assign(mib.flowReaderStatus, number, RowStatus.active),
        assign(mib.flowReaderRuleSet, number, ruleSet.number),
        assign(mib.flowReaderTimeout, number, 3600),
        assign(mib.flowReaderOwner, number, meter.owner),
      ]);
    },
  }),

  defineCase({
    id: 'readers/times-start-at-zero',
    title: 'A reader that has not collected has LastTime and PreviousTime 0',
    level: 'should',
    scope: 'control',
    requirements: ['flowReaderPreviousTime.starts-at-zero'],
    async run({ meter, clock }) {
      await clock.mark();

      const reader = await meter.register(await meter.download(hostPairs));

      expectEqual("A new reader's pair of times", await reader.times(), { lastTime: 0, previousTime: 0 });
    },
  }),

  defineCase({
    id: 'readers/last-time-becomes-uptime',
    title: 'Writing LastTime sets it to the Uptime, whatever value is written',
    level: 'must',
    scope: 'control',
    requirements: ['flowReaderLastTime.becomes-uptime'],
    async run({ meter, snmp, clock }) {
      const { number } = await meter.register(await meter.download(hostPairs));

      for (const written of [0, 4_000_000_000]) {
        const before = await clock.mark();
        await snmp.set(assign(mib.flowReaderLastTime, number, written));

        const lastTime = await snmp.get(mib.flowReaderLastTime, number);
        expectBetween(`LastTime, after a write of ${written},`, lastTime, before, await clock.now());
      }
    },
  }),

  defineCase({
    id: 'readers/uptime-counts-centiseconds',
    title: 'The Uptime that a reader sees counts centiseconds',
    level: 'must',
    scope: 'control',
    requirements: ['uptime.centiseconds'],
    async run({ meter, pause }) {
      const reader = await meter.register(await meter.download(hostPairs));
      // Each reading is made at some moment between two of the kit's own, so these bounds hold however slow the path.
      const reading = async () => ({ from: performance.now(), ...(await reader.collect()), to: performance.now() });

      const first = await reading();
      await pause(1500);
      const second = await reading();

      // A clock may tick just once a second.
      const least = Math.floor((second.from - first.to) / TICK_MS) - SECOND;
      const most = Math.ceil((second.to - first.from) / TICK_MS) + SECOND;
      expectBetween('The advance of the Uptime', second.lastTime - first.lastTime, least, most);
    },
  }),

  defineCase({
    id: 'readers/previous-time-follows',
    title: 'Each write of LastTime moves its old value to PreviousTime',
    level: 'must',
    scope: 'control',
    requirements: ['flowReaderPreviousTime.old-last-time'],
    async run({ meter }) {
      const reader = await meter.register(await meter.download(hostPairs));

      for (const collection of ['first', 'second', 'third']) {
        const { lastTime } = await reader.times();

        const { previousTime } = await reader.collect();

        expectEqual(`PreviousTime after the ${collection} collection`, previousTime, lastTime);
      }
    },
  }),

  defineCase({
    id: 'readers/only-a-write-is-a-collection',
    title: 'Reading the times, or changing the time-out, moves neither time',
    level: 'must',
    scope: 'control',
    requirements: ['flowReaderPreviousTime.old-last-time', 'flowReaderStatus.active-is-fixed'],
    async run({ meter, snmp, clock }) {
      const reader = await meter.register(await meter.download(hostPairs));
      const collected = await reader.collect();
      await clock.mark();

      await snmp.set(assign(mib.flowReaderTimeout, reader.number, 900));

      expectEqual("The reader's pair of times", await reader.times(), collected);
      await expectValue(snmp, mib.flowReaderTimeout, reader.number, 900, 'after the Set');
    },
  }),

  defineCase({
    id: 'readers/refused-write-is-no-collection',
    title: 'A write of LastTime in a Set that fails moves neither time',
    level: 'must',
    scope: 'control',
    requirements: ['set.all-or-nothing'],
    async run({ meter, snmp, clock }) {
      const reader = await meter.register(await meter.download(hostPairs));
      const collected = await reader.collect();
      const activateMissing = assign(mib.flowReaderStatus, await meter.freeNumber('reader'), RowStatus.active);
      await clock.mark();

      await expectRefused(snmp, [assign(mib.flowReaderLastTime, reader.number, 0), activateMissing]);

      expectEqual("The reader's pair of times after the refused Set", await reader.times(), collected);
    },
  }),

  defineCase({
    id: 'readers/active-row-is-fixed',
    title: "An active reader's rule set and owner cannot be changed",
    level: 'must',
    scope: 'control',
    requirements: ['flowReaderStatus.active-is-fixed'],
    async run({ meter, snmp }) {
      const [ruleSet, other] = [await meter.download(hostPairs), await meter.download(hostPairs)];
      const { number } = await meter.register(ruleSet);

      await expectRefused(snmp, assign(mib.flowReaderRuleSet, number, other.number));
      await expectRefused(snmp, assign(mib.flowReaderOwner, number, `${meter.owner} again`));

      const row = [
        assign(mib.flowReaderRuleSet, number, ruleSet.number),
        assign(mib.flowReaderOwner, number, meter.owner),
      ];
      await expectValues(snmp, row, 'after the refused Sets');
    },
  }),

  defineCase({
    id: 'readers/one-row-for-each-rule-set',
    title: 'A reader has a row for each of its rule sets, with times of its own',
    level: 'must',
    scope: 'control',
    requirements: ['flowReaderRuleSet.several'],
    async run({ meter, clock }) {
      const first = await meter.register(await meter.download(hostPairs));
      const second = await meter.register(await meter.download(hostPairs));
      const untouched = await second.times();
      const before = await clock.mark();

      const { lastTime } = await first.collect();

      expectThat(lastTime >= before, 'The row that was written has not moved.');
      expectEqual("The other row's pair of times", await second.times(), untouched);
    },
  }),

  defineCase({
    id: 'readers/before-the-rule-set',
    title: 'A reader may or may not be able to register before its rule set is there',
    level: 'info',
    scope: 'control',
    requirements: ['flowReaderRuleSet.missing'],
    async run({ meter, snmp, note }) {
      const missing = await meter.freeNumber('ruleSet');
      const reader = await meter.waitingRow('reader');

      const activation = assign(mib.flowReaderStatus, reader, RowStatus.active);
      const { status } = await trySet(snmp, ...readerAssignments(reader, missing, 60), activation);

      note(status === 'noError' ? 'A reader can register first.' : `Registering first is ${status}.`);
    },
  }),

  defineCase({
    id: 'readers/completed-and-activated-at-once',
    title: 'The Set that activates a new reader may bring its rule set, in a later binding',
    level: 'must',
    scope: 'control',
    requirements: ['RowStatus.completed-with-status'],
    async run({ meter, snmp }) {
      const { number } = await meter.download(hostPairs);
      const reader = await meter.waitingRow('reader');
      const row = [assign(mib.flowReaderStatus, reader, RowStatus.active), ...readerAssignments(reader, number, 600)];

      await snmp.set(...row);

      await expectValues(snmp, row, 'after the Set');
    },
  }),
];
