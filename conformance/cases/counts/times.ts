// FirstTime and LastActiveTime, on the meter's own clock.
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import type { Packet } from '../../../traffic-gen/packet';
import { defineCase } from '../../case';
import { SECOND } from '../../fixture/clock';
import { expectBetween, expectEqual, expectThat } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import type { Fixture } from '../../fixture/fixture';
import type { Task } from '../../fixture/handles';
import { fromBob, savingHosts } from '../rule-parts';

const TEN_YEARS = 10 * 365 * 24 * 60 * 60;

/** Sends a packet, and gives Uptimes that enclose its arrival and nothing earlier. */
async function timedSend({ clock, wire }: Fixture, packet: Packet): Promise<[number, number]> {
  const before = await clock.mark();
  await wire.send(packet);
  return [before, await clock.now()];
}

/** Of the oldest flow. */
async function timesOf({ ruleSet }: Task) {
  const flows = await ruleSet.flows(['firstTime', 'lastActiveTime']);
  expectThat(flows.length > 0, 'A packet that the rules count has no flow.');
  const times = flows.map(({ firstTime = 0, lastActiveTime = 0 }) => ({ firstTime, lastActiveTime }));
  return times.sort((a, b) => a.firstTime - b.firstTime)[0];
}

const laterPackets = [
  { slug: 'forward-packet', what: 'a forward packet', rules: savingHosts, packet: udp(alice, bob) },
  { slug: 'reply', what: 'a reply', rules: savingHosts, packet: udp(bob, alice) },
  {
    slug: 'second-attempt',
    what: 'a packet that matches in the second attempt',
    rules: `${fromBob}: NoMatch, 0; ${savingHosts}`,
    packet: udp(bob, alice),
  },
];

export const timeCases = [
  defineCase({
    id: 'counts/times-of-a-new-flow',
    title: "A new flow's FirstTime and LastActiveTime are the Uptime at its first packet",
    level: 'must',
    requirements: ['flowDataFirstTime.creation', 'flowDataLastActiveTime.latest-packet'],
    async run(fixture) {
      const task = await fixture.meter.run(savingHosts);

      const arrival = await timedSend(fixture, udp(alice, bob));
      await fixture.clock.mark();

      const { firstTime, lastActiveTime } = await timesOf(task);
      expectBetween('FirstTime', firstTime, ...arrival);
      expectBetween('LastActiveTime', lastActiveTime, firstTime, arrival[1]);
    },
  }),

  defineCase({
    id: 'counts/times-of-a-reverse-flow',
    title: 'A flow that the second attempt creates has its times too',
    level: 'must',
    requirements: ['flowDataFirstTime.creation', 'second-attempt.creates'],
    async run(fixture) {
      const task = await fixture.meter.run(`${fromBob}: NoMatch, 0; ${savingHosts}`);

      const arrival = await timedSend(fixture, udp(bob, alice));

      const { firstTime, lastActiveTime } = await timesOf(task);
      expectBetween('FirstTime of a flow created in reverse', firstTime, ...arrival);
      expectBetween('LastActiveTime of a flow created in reverse', lastActiveTime, ...arrival);
    },
  }),

  ...laterPackets.map(({ slug, what, rules, packet }) =>
    defineCase({
      id: `counts/${slug}-moves-last-active-time`,
      title: `LastActiveTime moves with ${what}, and FirstTime does not`,
      level: 'must',
      requirements: ['flowDataLastActiveTime.latest-packet', 'flowDataFirstTime.creation'],
      async run(fixture) {
        const task = await fixture.meter.run(rules);
        await fixture.wire.send(udp(alice, bob));
        const created = await timesOf(task);

        const arrival = await timedSend(fixture, packet);

        const { firstTime, lastActiveTime } = await timesOf(task);
        expectBetween(`LastActiveTime after ${what}`, lastActiveTime, ...arrival);
        expectEqual(`FirstTime after ${what}`, firstTime, created.firstTime);
      },
    }),
  ),

  defineCase({
    id: 'counts/only-its-packets-move-its-times',
    title: "A flow's times stay put through other flows' packets, ignored packets and reading",
    level: 'must',
    requirements: ['flowDataLastActiveTime.latest-packet'],
    async run({ meter, wire, clock }) {
      const task = await meter.run(`${fromBob}: Ignore, 0; ${savingHosts}`);
      await wire.send(udp(alice, bob));
      const created = await timesOf(task);

      await clock.mark();
      await wire.send(udp(bob, alice), udp(carol, dave));

      expectEqual('The times of a flow that has counted nothing more', await timesOf(task), created);
    },
  }),

  defineCase({
    id: 'counts/old-capture-is-not-aged',
    title: 'A packet with an old time stamp makes a flow of the present, which stays',
    level: 'should',
    requirements: ['flowDataFirstTime.not-capture-time'],
    async run(fixture) {
      const task = await fixture.meter.run(savingHosts);

      const arrival = await timedSend(fixture, udp(alice, bob, { age: TEN_YEARS }));
      await fixture.clock.wait(1.2 * SECOND); // time for a sweep of idle flows

      const otherwise =
        "The flow is gone: the meter ages flows by setting a capture's time stamps against another clock.";
      await expectFlows(task, [{ source: alice, dest: bob, toPDUs: 1 }], { otherwise });
      expectBetween('FirstTime of a packet stamped ten years ago', (await timesOf(task)).firstTime, ...arrival);
    },
  }),
];
