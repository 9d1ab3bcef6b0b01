import { udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { SECOND } from '../../fixture/clock';
import { hostPairs } from '../../fixture/rule-sets';

const theFlow = [{ source: alice, dest: bob, toPDUs: 1 }];

export const keepingCases = [
  defineCase({
    id: 'recovery/not-before-idle',
    title: 'A flow with no reader stays for the whole inactivity time-out',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInactivityTimeout.idle-after'],
    async run({ meter, wire, clock, recovery }) {
      const task = await meter.run(hostPairs);
      await meter.setInactivityTimeout(2);

      const sent = await clock.now();
      await wire.send(udp(alice, bob));

      await recovery.expectKeptUntil(task, sent + 2 * SECOND, 'the inactivity time-out of 2 s had not passed');
    },
  }),

  defineCase({
    id: 'recovery/collected-is-not-idle',
    title: 'A flow that is collected, but not idle, stays',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInactivityTimeout.idle-after'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task);
      await meter.setInactivityTimeout(100); // a second, to a meter that takes it for centiseconds

      await wire.send(udp(alice, bob));
      await reader.collect(2);

      await recovery.expectKept(task, theFlow, 'the inactivity time-out of 100 s had not passed');
    },
  }),

  defineCase({
    id: 'recovery/packet-ends-idleness',
    title: "The inactivity time-out runs from a flow's last packet in either direction, not from its first",
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInactivityTimeout.idle-after'],
    async run({ meter, wire, clock, recovery }) {
      const task = await meter.run(hostPairs);
      await meter.setInactivityTimeout(2);
      await wire.send(udp(alice, bob));

      const sentAgain = await clock.wait(1.3 * SECOND);
      await wire.send(udp(bob, alice));

      await recovery.expectKeptUntil(task, sentAgain + 2 * SECOND, 'its last packet was less than 2 s old');
    },
  }),

  defineCase({
    id: 'recovery/waits-for-reader',
    title: 'An idle flow stays while its reader has not collected',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInactivityTimeout.kept-until-collected'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      await meter.register(task); // never collects
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();

      await recovery.expectKept(task, theFlow, 'its reader has not collected it');
    },
  }),

  defineCase({
    id: 'recovery/highest-rule-set-waits-too',
    title: 'The flows of rule set 255 wait for their reader like any others',
    level: 'should', // a meter may hold only a few rule sets
    disturbs: 'others',
    requirements: ['flowInactivityTimeout.kept-until-collected'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(await meter.download(hostPairs, { lowest: 255 }));
      await meter.register(task); // never collects
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();

      await recovery.expectKept(task, theFlow, 'its reader has not collected it');
    },
  }),

  defineCase({
    id: 'recovery/waits-for-collection-to-end',
    title: 'An idle flow stays through the first collection that begins after its last packet',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowReaderLastTime.frees-since-previous'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task);
      await meter.setInactivityTimeout(1);
      await reader.collect(2);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();
      await reader.collect();

      await recovery.expectKept(task, theFlow, "it was active after its reader's PreviousTime: LastTime frees nothing");
    },
  }),

  defineCase({
    id: 'recovery/waits-for-slowest-reader',
    title: 'An idle flow stays until every reader has collected it',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInactivityTimeout.kept-until-collected'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      const first = await meter.register(task);
      await meter.register(task); // never collects
      const last = await meter.register(task);
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();
      await first.collect(2);
      await last.collect(2);

      await recovery.expectKept(task, theFlow, 'one of its three readers has not collected it');
    },
  }),

  defineCase({
    id: 'recovery/waits-for-late-reader',
    title: 'A reader that registers after a flow has begun gets its chance to read it',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowReaderLastTime.frees-since-previous', 'flowReaderPreviousTime.starts-at-zero'],
    async run({ meter, wire, clock, recovery }) {
      const task = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      await clock.mark();

      const latecomer = await meter.register(task);
      await meter.setInactivityTimeout(1);
      await meter.waitUntilIdle();
      await latecomer.collect();

      await recovery.expectKept(task, theFlow, "its reader's first collection has only begun");
    },
  }),

  defineCase({
    id: 'recovery/new-packet-needs-new-collection',
    title: 'A flow that counts again after it was collected stays until it is collected again',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowReaderLastTime.frees-since-previous'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task);
      await wire.send(udp(alice, bob));
      await reader.collect(2);

      await wire.send(udp(bob, alice));
      await meter.setInactivityTimeout(1);
      await meter.waitUntilIdle();

      await recovery.expectKept(
        task,
        [{ source: alice, toPDUs: 1, fromPDUs: 1 }],
        'its last packet was never collected',
      );
    },
  }),

  defineCase({
    id: 'recovery/other-rule-sets-collection-frees-nothing',
    title: "Collecting one rule set does not free another's flows",
    level: 'must',
    disturbs: 'others',
    requirements: ['flowReaderRuleSet.holds-its-flows'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      await meter.register(task); // never collects
      const elsewhere = await meter.register(await meter.download(hostPairs));
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await meter.waitUntilIdle();
      await elsewhere.collect(2);

      await recovery.expectKept(task, theFlow, 'only a reader of another rule set has collected');
    },
  }),

  defineCase({
    id: 'recovery/stopped-rule-set-waits-too',
    title: 'The flows of a rule set that no longer runs stay until they are collected',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInactivityTimeout.kept-until-collected'],
    async run({ meter, wire, recovery }) {
      const task = await meter.run(hostPairs);
      await meter.register(task); // never collects
      await meter.setInactivityTimeout(1);

      await wire.send(udp(alice, bob));
      await task.switchTo(await meter.download(hostPairs));
      await meter.waitUntilIdle();

      await recovery.expectKept(task, theFlow, 'its reader has not collected it');
    },
  }),
];
