import { readerAssignments } from '../../../manager/readers';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { hostPairs } from '../../fixture/rule-sets';
import { mismatchOf } from '../../outcomes';
import { expectToTimeOut } from '../readers/time-outs';

export const freeingCases = [
  defineCase({
    id: 'recovery/after-collection',
    title: 'An idle flow that every reader has collected gives way to new flows',
    level: 'must',
    disturbs: 'others',
    requirements: ['recovery.happens', 'flowReaderLastTime.frees-since-previous'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      const readers = [await meter.register(task), await meter.register(task)];
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();
      for (const reader of readers) await reader.collect(2);

      await recovery.expectRecovered(task, 'both of its readers have collected twice');
    },
  }),

  defineCase({
    id: 'recovery/collected-before-idle',
    title: 'A flow that was collected first, and went idle later, needs no further collection',
    level: 'must',
    disturbs: 'others',
    requirements: ['recovery.happens'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task);
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await reader.collect(2);
      await meter.waitUntilIdle();

      await recovery.expectRecovered(task, 'its reader has collected twice since its last packet');
    },
  }),

  defineCase({
    id: 'recovery/without-readers',
    title: 'An idle flow with no reader gives way to new flows',
    level: 'must',
    disturbs: 'others',
    requirements: ['recovery.happens'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();

      await recovery.expectRecovered(task, 'its rule set has no reader');
    },
  }),

  defineCase({
    id: 'recovery/other-rule-sets-reader-holds-nothing',
    title: 'A reader of another rule set does not hold a flow back',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowReaderRuleSet.holds-its-flows', 'recovery.happens'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task);
      await meter.register(await meter.download(hostPairs)); // never collects
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();
      await reader.collect(2);

      await recovery.expectRecovered(task, 'the only reader that has not collected is of another rule set');
    },
  }),

  defineCase({
    id: 'recovery/destroyed-reader-holds-nothing',
    title: 'A reader that is destroyed lets go of its flows',
    level: 'must',
    disturbs: 'others',
    requirements: ['recovery.happens'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task);
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();
      await reader.destroy();

      await recovery.expectRecovered(task, 'its only reader has been destroyed');
    },
  }),

  defineCase({
    id: 'recovery/timed-out-reader-holds-nothing',
    title: 'A reader that has timed out lets go of its flows',
    level: 'should',
    disturbs: 'others',
    requirements: ['recovery.failed-reader'],
    async run({ meter, wire, clock, recovery }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task, { timeout: 1 });
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();
      await expectToTimeOut(clock, reader, 'The reader does not time out.');

      await recovery.expectRecovered(task, 'its only reader has timed out');
    },
  }),

  defineCase({
    id: 'recovery/stopped-rule-set',
    title: 'The collected flows of a rule set that no longer runs give way to those of another',
    level: 'must',
    disturbs: 'others',
    requirements: ['recovery.happens'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      const successor = await meter.download(hostPairs);
      const reader = await meter.register(task);
      await meter.register(successor); // never collects, so no room comes from there
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await task.switchTo(successor);
      await meter.waitUntilIdle();
      await reader.collect(2);

      await recovery.expectRecovered(task, 'its reader has collected twice', { running: successor });
    },
  }),

  defineCase({
    id: 'recovery/reader-that-is-not-active',
    title: 'A reader whose row is not active may or may not hold flows back',
    level: 'info',
    disturbs: 'others',
    requirements: ['flowReaderStatus.inactive'],
    async run({ meter, wire, snmp, recovery, note }) {
      const task = await meter.run(hostPairs);
      await snmp.set(...readerAssignments(await meter.waitingRow('reader'), task.ruleSet.number, 0));
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();

      const held = await mismatchOf(recovery.expectRecovered(task, 'its reader is not active'));
      note(held ? 'It holds flows back.' : 'It holds no flow back.');
    },
  }),
];
