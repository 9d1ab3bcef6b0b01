// Distributions, shown on packet sizes: their buckets, their parameters, and the flows that they belong to.
import { distributionOf, totalOf } from '../../../manager/flow-data/distributions';
import { printParameters } from '../../../manager/rules/measures';
import { formatHex } from '../../../mib/address';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectEqual, expectThat } from '../../fixture/expect';
import { NotApplicable } from '../../outcomes';
import { fromAlice, fromBob, fromCarol, HOST } from '../rule-parts';
import {
  bucketsOf,
  countersOf,
  distributionsOf,
  hostPairsWith,
  measure,
  packagesIfAble,
  runIfAble,
  withSizes,
} from './measuring';

const needs = ['distributions'] as const;
const SIZES = 'ToPacketSize & 1.0.25!1500 = 60.0!0';

const linearBuckets = defineCase({
  id: 'behaviour/linear-buckets',
  title: 'A value falls in the first bucket whose limit it does not pass, or else in the overflow',
  level: 'should',
  requirements: ['Distribution.linear', 'Distribution.overflow'],
  needs,
  run: (fixture) =>
    withSizes(fixture, hostPairsWith(SIZES), async (sized, ruleSet) => {
      await fixture.wire.send([75, 76, 1500, 1501].map((size) => sized(size)));
      const [counters] = await countersOf(ruleSet, 'toPacketSize');
      expectEqual(`Under ${SIZES}, the list of buckets for sizes 75, 76, 1500 and 1501`, bucketsOf(counters), [
        3,
        4,
        60,
        'overflow',
      ]);
      expectEqual('The number of counters', counters.length, 61);
    }),
});

const logarithmicBuckets = defineCase({
  id: 'behaviour/logarithmic-buckets',
  title: 'On a logarithmic scale each limit is the same multiple of the one before',
  level: 'should',
  requirements: ['Distribution.logarithmic', 'Distribution.overflow'],
  needs,
  run: (fixture) =>
    withSizes(fixture, hostPairsWith('ToPacketSize & 2.0.80!1280 = 5.0!0'), async (sized, ruleSet) => {
      // The inner limits may be rounded either way, so no size lies on one.
      const sizes = [80, 81, 155, 165, 315, 325, 630, 650, 1280, 1281];
      await fixture.wire.send(sizes.map((size) => sized(size)));
      const [counters] = await countersOf(ruleSet, 'toPacketSize');
      const what = `With limits of 80, 160, 320, 640 and 1280, the list of counters for sizes ${sizes.join(', ')}`;
      expectEqual(what, counters, [1, 2, 2, 2, 2, 1]);
    }),
});

const scaleFactor = defineCase({
  id: 'behaviour/scale-factor',
  title: "The scale factor multiplies a distribution's limits",
  level: 'should',
  requirements: ['Distribution.scale'],
  needs,
  async run(fixture) {
    const { ruleSet } = await measure(fixture, 'ToPacketSize & 1.1.20!60 = 3.0!0');
    await fixture.wire.send(times(10, udp(alice, bob, { payload: 260 })));
    const [counters] = await countersOf(ruleSet, 'toPacketSize');
    // The RFC's table has the factor apply to counts too, and its examples do not.
    if (String(counters) === '0,1,0,0') return fixture.note('The scale factor applies to the counts too.');
    expectEqual(
      'With limits of 200, 400 and 600, the list of counters for ten sizes near 300',
      counters,
      [0, 10, 0, 0],
    );
  },
});

const eachDirection = defineCase({
  id: 'behaviour/each-direction',
  title: "A reply's size goes to the From distribution, in whichever way it finds its flow",
  level: 'should',
  requirements: ['Distribution.each-direction'],
  needs,
  async run(fixture) {
    const pairs = hostPairsWith('ToPacketSize & 1.0.200!600 = 3.0!0', 'FromPacketSize & 1.0.200!800 = 4.0!0');
    const { ruleSet } = await runIfAble(fixture, `${fromBob}: NoMatch, 0;\n${pairs}`);
    const exchange = (from: typeof alice, to: typeof alice) => [
      udp(from, to),
      ...times(2, udp(to, from, { payload: 460 })),
    ];
    await fixture.wire.send(exchange(alice, bob), exchange(carol, dave));
    const flows = await distributionsOf(ruleSet, 'toPacketSize', 'fromPacketSize');
    expectEqual('The number of flows', flows.length, 2);
    for (const [to, from] of flows) {
      expectEqual('The list of ToPacketSize buckets for one short request', bucketsOf(to?.counters), [1]);
      expectEqual('The list of FromPacketSize buckets for two longer replies', bucketsOf(from?.counters), [3, 3]);
    }
  },
});

const parametersReadBack = defineCase({
  id: 'behaviour/parameters-read-back',
  title: "The RFC's three example rules load, and a distribution comes with its rule's mask and value",
  level: 'should',
  requirements: ['Distribution.parameters-kept'],
  needs,
  async run(fixture) {
    const { ruleSet } = await measure(
      fixture,
      'FromPacketSize & 1.0.25!1500 = 60.0!0',
      'ToInterArrivalTime & 2.3.1!1800 = 60.0.0!0',
      'FromBitRate & 2.3.1!10000 = 60.5.0!0',
    );
    await fixture.wire.send(udp(alice, bob), udp(bob, alice), udp(alice, bob));
    const [found] = await distributionsOf(ruleSet, 'fromPacketSize', 'toInterarrivalTime', 'fromBitRate');
    expectThat(found[0], 'The flow has no FromPacketSize distribution after a reply.');
    ['1.0.25!1500 = 60.0.0!0', '2.3.1!1800 = 60.0.0!0', '2.3.1!10000 = 60.5.0!0'].forEach((expected, i) => {
      const { mask, value } = found[i] ?? {};
      if (mask && value)
        expectEqual("A distribution's mask or value", `${printParameters(mask)} = ${printParameters(value)}`, expected);
    });
  },
});

const neverReset = defineCase({
  id: 'behaviour/never-reset',
  title: 'Reading and collecting a distribution leave its counters as they are',
  level: 'should',
  requirements: ['measures.never-reset'],
  needs,
  async run(fixture) {
    const task = await measure(fixture, SIZES);
    const reader = await fixture.meter.register(task);
    const total = async () => totalOf((await countersOf(task.ruleSet, 'toPacketSize'))[0]);
    await fixture.wire.send(times(300, udp(alice, bob)));
    expectEqual('The sum of the counters after 300 packets', await total(), 300);
    await reader.collect();
    await fixture.wire.send(udp(alice, bob));
    expectEqual('The sum of the counters after a collection and one more packet', await total(), 301);
  },
});

const onlyWherePushed = defineCase({
  id: 'behaviour/only-where-pushed',
  title: 'Each flow has its own distribution, and only if its packets meet the rule',
  level: 'should',
  requirements: ['measures.only-when-pushed', 'measures.of-one-flow'],
  needs,
  async run(fixture) {
    const { ruleSet } = await runIfAble(
      fixture,
      `${fromAlice}: GotoAct, measured;
      ${fromCarol}: GotoAct, measured;
      Null & 0 = 0: GotoAct, plain;
      measured: ${SIZES}: PushPktToAct, Next;
      plain: SourcePeerAddress & ${HOST} = 0: CountPkt, 0;`,
    );
    await fixture.wire.send(udp(alice, dave), times(2, udp(bob, dave)), times(4, udp(carol, dave)));
    const totals = (await distributionsOf(ruleSet, 'toPacketSize')).map(([sizes]) => totalOf(sizes?.counters ?? []));
    const what = 'For flows of 1, 2 and 4 packets, of which the second does not meet the rule, the list of sums';
    expectEqual(what, totals.sort(), [0, 1, 4]);
  },
});

const startsEmpty = defineCase({
  id: 'behaviour/new-flow-starts-empty',
  title: 'A new flow does not inherit the distribution of one that had its place',
  level: 'should',
  requirements: ['measures.of-one-flow'],
  needs,
  async run(fixture) {
    for (const round of ['first', 'second']) {
      const task = await measure(fixture, SIZES);
      await fixture.wire.send(times(3, udp(alice, bob)));
      const [counters] = await countersOf(task.ruleSet, 'toPacketSize');
      expectEqual(`The sum of the counters after 3 packets in the ${round} rule set`, totalOf(counters), 3);
      await task.destroy();
      await task.ruleSet.destroy();
    }
  },
});

const encoding = defineCase({
  id: 'behaviour/encoding',
  title: 'How a package holds a distribution',
  level: 'info',
  requirements: ['Distribution.encoding'],
  needs,
  async run(fixture) {
    const { ruleSet } = await measure(fixture, 'ToPacketSize & 1.0.200!600 = 3.0!0');
    await fixture.wire.send(udp(alice, bob));
    const octets = (await packagesIfAble(ruleSet, ['toPacketSize']))?.[0].toPacketSize;
    if (distributionOf(octets)) return fixture.note('It is a SEQUENCE of mask, value and a SEQUENCE OF Counter64.');
    const form = octets
      ? `Three buckets with one value in the first are ${formatHex(octets)}`
      : 'It is no OCTET STRING';
    fixture.note(`${form}. The kit cannot read that, and skips the cases on distributions.`);
  },
});

const distributionBits = defineCase({
  id: 'behaviour/distributions-bits',
  title: 'What attribute 65 says of the distributions that a flow has',
  level: 'info',
  requirements: ['Distributions.bits'],
  needs,
  async run(fixture) {
    const { ruleSet } = await measure(fixture, SIZES, 'ToInterarrivalTime & 2.3.1!1800 = 60.0!0');
    await fixture.wire.send(times(2, udp(alice, bob)));
    const bits = (await packagesIfAble(ruleSet, ['distributions']))?.[0].distributions;
    if (bits === undefined) throw new NotApplicable("the meter's packages do not hold attribute 65 as a Gauge32");
    fixture.note(
      `With attributes 66 and 68 it is ${bits}${bits === 0b101 ? ': bits 0 and 2, as the RFC suggests' : ''}.`,
    );
  },
});

export const distributionCases = [
  linearBuckets,
  logarithmicBuckets,
  scaleFactor,
  eachDirection,
  parametersReadBack,
  neverReset,
  onlyWherePushed,
  startsEmpty,
  encoding,
  distributionBits,
];
