import { assign } from '../../../manager/snmp/binding';
import { readTable } from '../../../manager/snmp/table';
import { hostMib } from '../../../mib/host-mib';
import { meterMib as mib } from '../../../mib/meter-mib';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectBetween, expectEqual, expectRefused, expectThat, expectValue, trySet } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import type { Fixture } from '../../fixture/fixture';
import type { HasRuleSet } from '../../fixture/handles';
import { hostPairs } from '../../fixture/rule-sets';
import { defineDefaultCase } from '../defaults';
import { samplingBounds } from './bounds';

async function packetsIn({ ruleSet }: HasRuleSet): Promise<number[]> {
  return (await ruleSet.flows(['toPDUs'])).map(({ toPDUs = 0n }) => Number(toPDUs));
}

async function expectOneIn(rate: number, packets: number, source: HasRuleSet): Promise<void> {
  const [counted = 0] = await packetsIn(source);
  expectBetween(
    `The count of ${packets} packets at a sample rate of ${rate}`,
    counted,
    ...samplingBounds(packets, rate),
  );
}

async function sample({ meter, wire }: Fixture, rate: number, packets: number): Promise<void> {
  const task = await meter.run(hostPairs);
  await meter.setSampleRate(rate);
  await wire.send(times(packets, udp(alice, bob)));
  await expectOneIn(rate, packets, task);
}

export const samplingCases = [
  defineCase({
    id: 'sampling/rate-0-ignores-the-interface',
    title: 'At a sample rate of 0 no packet counts',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInterfaceSampleRate.zero-ignores'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));

      await meter.setSampleRate(0);
      await wire.send(times(20, udp(alice, bob)), udp(carol, bob));

      const otherwise = 'Packets count though the sample rate is 0.';
      await expectFlows(task, [{ source: alice, dest: bob, toPDUs: 1 }], { otherwise });
    },
  }),

  defineCase({
    id: 'sampling/rate-1-counts-all-again',
    title: 'Back at a sample rate of 1, every packet counts, from the first',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInterfaceSampleRate.one-counts-all'],
    async run({ meter, wire }) {
      const task = await meter.run(
        'DestPeerAddress & 255.255.255.255 = 198.18.0.2: Count, 0; Null & 0 = 0: Ignore, 0;',
      );
      await meter.setSampleRate(50);
      await wire.send(times(30, udp(alice, carol)));
      await meter.setSampleRate(0);

      await meter.setSampleRate(1);
      await wire.send(times(200, udp(alice, bob)));

      await expectFlows(task, [{ dest: bob, toPDUs: 200 }], { otherwise: 'Not every packet counts at a rate of 1.' });
    },
  }),

  defineCase({
    id: 'sampling/one-in-twenty',
    title: 'At a sample rate of 20 a twentieth of the packets count, and the count is not scaled up',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInterfaceSampleRate.one-in-n'],
    run: (fixture) => sample(fixture, 20, 10_000),
  }),

  defineCase({
    id: 'sampling/one-in-two',
    title: 'At a sample rate of 2 half of the packets count: not all, and not a third',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInterfaceSampleRate.one-in-n'],
    run: (fixture) => sample(fixture, 2, 4000),
  }),

  defineCase({
    id: 'sampling/octets-of-sampled-packets',
    title: 'The octet count is that of the packets that were taken',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInterfaceSampleRate.one-in-n'],
    async run({ meter, wire }) {
      const { ruleSet } = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      const { toOctets: octetsOfOne = 0n } = await ruleSet.onlyFlow(['toOctets']);

      await meter.setSampleRate(4);
      await wire.send(times(400, udp(alice, bob)));

      const { toOctets, toPDUs = 0n } = await ruleSet.onlyFlow(['toOctets', 'toPDUs']);
      expectEqual(`ToOctets for ${toPDUs} packets of ${octetsOfOne} octets`, toOctets, toPDUs * octetsOfOne);
    },
  }),

  defineCase({
    id: 'sampling/not-every-nth',
    title: 'Sampling does not fall into step with traffic that repeats',
    level: 'should',
    disturbs: 'others',
    requirements: ['flowInterfaceSampleRate.varies'],
    async run({ meter, wire, table }) {
      const [rate, rounds] = [4, 1000];
      const task = await meter.run(hostPairs);
      const round = table.newFlows(rate);
      await meter.setSampleRate(rate);

      await wire.send(...new Array<typeof round>(rounds).fill(round));

      const counts = await packetsIn(task);
      const [least] = samplingBounds(rounds, rate);
      const fair = counts.length === rate && counts.every((count) => count >= least);
      expectThat(fair, `Four flows took turns, and the meter's samples of them were ${counts.join(', ') || 'none'}.`);
    },
  }),

  defineCase({
    id: 'sampling/applies-to-every-task',
    title: 'Every task counts one packet in N',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowInterfaceSampleRate.one-in-n'],
    async run({ meter, wire }) {
      const tasks = [await meter.run(hostPairs), await meter.run(hostPairs)];
      await meter.setSampleRate(3);

      await wire.send(times(3000, udp(alice, bob)));

      for (const task of tasks) await expectOneIn(3, 3000, task);
    },
  }),

  defineCase({
    id: 'sampling/passed-over-is-not-lost',
    title: 'Packets that a rule ignores, or that sampling passes over, are not lost packets',
    level: 'should',
    disturbs: 'others',
    requirements: ['flowInterfaceLostPackets.only-losses'],
    async run({ meter, wire, snmp, profile }) {
      await meter.run(`SourcePeerAddress & 255.255.255.255 = ${carol.address}: Ignore, 0; ${hostPairs}`);
      const lost = await snmp.get(mib.flowInterfaceLostPackets, profile.interface);

      await wire.send(udp(alice, bob), udp(carol, bob));
      await meter.setSampleRate(2);
      await wire.send(times(40, udp(alice, bob)));

      await expectValue(snmp, mib.flowInterfaceLostPackets, profile.interface, lost, 'though no packet was lost');
    },
  }),

  defineCase({
    id: 'sampling/negative-rate',
    title: 'A negative sample rate may be refused',
    level: 'info',
    scope: 'control',
    disturbs: 'others',
    requirements: ['flowInterfaceSampleRate.negative'],
    async run({ meter, snmp, profile, note }) {
      await meter.preserve(mib.flowInterfaceSampleRate, profile.interface);

      const { status } = await trySet(snmp, assign(mib.flowInterfaceSampleRate, profile.interface, -1));

      note(status === 'noError' ? 'It is accepted.' : `It is ${status}.`);
    },
  }),

  defineCase({
    id: 'sampling/no-such-interface',
    title: 'The sample rate of an interface that the meter does not have cannot be set',
    level: 'must',
    scope: 'control',
    requirements: ['set.no-creation'],
    async run({ snmp }) {
      const metered = await readTable(snmp, { rate: mib.flowInterfaceSampleRate });
      let unused = 1_000_000;
      while (metered.has(unused)) unused++;

      for (const index of [0, unused]) await expectRefused(snmp, assign(mib.flowInterfaceSampleRate, index, 1));
    },
  }),

  defineCase({
    id: 'sampling/interfaces-are-in-if-table',
    title: 'Each interface of the meter has a row in ifTable',
    level: 'should',
    scope: 'control',
    requirements: ['flowInterfaceTable.by-if-index'],
    async run({ snmp }) {
      const metered = await readTable(snmp, { rate: mib.flowInterfaceSampleRate });

      for (const index of metered.keys()) await expectValue(snmp, hostMib.ifIndex, index, index);
    },
  }),

  defineDefaultCase({
    id: 'sampling/default-rate',
    title: 'The sample rate starts as 1',
    requirement: 'flowInterfaceSampleRate.default',
    object: mib.flowInterfaceSampleRate,
    value: 1,
  }),
];
