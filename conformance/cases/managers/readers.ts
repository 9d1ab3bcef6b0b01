import { readFlowTable, readPackages } from '../../../manager/flows';
import { instance } from '../../../manager/snmp/binding';
import { getNext } from '../../../manager/snmp/walk';
import { meterMib as mib } from '../../../mib/meter-mib';
import { nameOid } from '../../../mib/names';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectEqual } from '../../fixture/expect';
import { compareFlows, expectFlows } from '../../fixture/expect-flows';
import { sourceOf } from '../../fixture/flow-table';
import { hostPairs } from '../../fixture/rule-sets';
import { threeAges } from '../aged-flows';

export const severalReaderCases = [
  defineCase({
    id: 'managers/reading-clears-nothing',
    title: 'A second reader finds the counts that the first has read, and they roll on',
    level: 'must',
    requirements: ['counters.not-cleared'],
    async run({ meter, wire }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task);
      await wire.send(times(3, udp(alice, bob)), udp(bob, alice));
      const counters = ['toPDUs', 'toOctets', 'fromPDUs', 'fromOctets'] as const;

      const first = await task.ruleSet.flows(counters);
      await reader.collect(2);

      compareFlows(await task.ruleSet.flows(counters), first, 'Reading or collecting a flow has changed its counters.');
      await wire.send(udp(alice, bob));
      await expectFlows(task, [{ toPDUs: 4, fromPDUs: 1 }], {
        otherwise: 'The counters do not roll on after a reading.',
      });
    },
  }),

  defineCase({
    id: 'managers/reading-is-no-activity',
    title: "One reader's collection does not change what another finds under a time mark",
    level: 'must',
    requirements: ['flowDataTable.stateless'],
    async run({ meter, wire, clock }) {
      const task = await meter.run(hostPairs);
      const reader = await meter.register(task);
      await wire.send(udp(alice, bob));
      const since = await clock.mark();
      await wire.send(udp(carol, bob));

      await reader.collect(2);
      await task.ruleSet.flows(['toPDUs', 'lastActiveTime']);

      const otherwise = 'A collection has changed which flows pass a time mark.';
      await expectFlows(task, [{ source: carol }], { since, otherwise });
    },
  }),

  defineCase({
    id: 'managers/walks-in-turn',
    title: 'Two readers that take turns, under different time marks, each walk as if alone',
    level: 'must',
    requirements: ['flowDataTable.stateless'],
    async run(fixture) {
      const { ruleSet, afterAlice } = await threeAges(fixture);
      const walkers = [
        { snmp: fixture.snmp, start: instance(mib.flowDataFirstTime, [ruleSet.number, 0]) },
        {
          snmp: (await fixture.meter.anotherManager()).snmp,
          start: instance(mib.flowDataFirstTime, [ruleSet.number, afterAlice]),
        },
      ];
      const takeSteps = async (turns: number[]) => {
        const paths = walkers.map(({ start }) => [start]);
        for (const who of turns) paths[who].unshift((await getNext(walkers[who].snmp, paths[who][0])).oid);
        return paths.map((path) => path.toReversed().map(nameOid));
      };

      const alone = await takeSteps([0, 0, 0, 1, 1]);

      expectEqual('The path of two walks that take turns', await takeSteps([0, 1, 0, 1, 0]), alone);
    },
  }),

  defineCase({
    id: 'managers/read-while-flows-arrive',
    title: 'Readers that collect at once, while new flows arrive, each get every flow that was there before',
    level: 'must',
    requirements: ['flowDataTable.stateless'],
    async run({ meter, wire, table }) {
      const { ruleSet } = await meter.run(hostPairs);
      const second = await meter.anotherManager();
      const earlier = table.newFlows(120);
      await wire.send(earlier, earlier);
      const query = { ruleSet: ruleSet.number, attributes: ['sourcePeerAddress', 'toPDUs'] } as const;
      const markers = await ruleSet.markerFlows();

      const [packaged, tabled] = await Promise.all([
        readPackages(meter.snmp, query),
        readFlowTable(second.snmp, query),
        wire.send(table.newFlows(120)),
      ]);

      const expected = earlier.map((packet) => ({ source: sourceOf(packet), toPDUs: 2 }));
      for (const flows of [packaged, tabled]) {
        compareFlows(
          flows.filter(({ toPDUs, flowIndex }) => toPDUs === 2n && !markers.includes(flowIndex)),
          expected,
        );
      }
    },
  }),

  defineCase({
    id: 'managers/readers-at-different-intervals',
    title: 'A reader that misses collections ends with the same totals as one that misses none',
    level: 'must',
    requirements: ['outage.reader', 'flowDataTable.stateless'],
    async run({ meter, wire, table, random }) {
      const { ruleSet } = await meter.run(hostPairs);
      const conversations = table.newFlows(20);
      const readerThat = async (collectsIn: (round: number) => boolean) => ({
        row: await (await meter.anotherManager()).register(ruleSet),
        collectsIn,
        since: 0,
        latest: new Map<number, bigint>(),
      });
      const readers = [await readerThat(() => true), await readerThat((round) => round % 3 === 1)];

      for (const round of [1, 2, 3, 4]) {
        await wire.send(random.shuffled(conversations).slice(0, 8));
        for (const reader of readers.filter(({ collectsIn }) => collectsIn(round))) {
          const { lastTime } = await reader.row.collect();
          const flows = await ruleSet.flows(['toPDUs'], { since: reader.since });
          for (const { flowIndex, toPDUs = 0n } of flows) reader.latest.set(flowIndex, toPDUs);
          reader.since = lastTime;
        }
      }

      const totals = readers.map(({ latest }) => Number([...latest.values()].reduce((sum, count) => sum + count, 0n)));
      expectEqual("The pair of the two readers' totals", totals, [wire.sent.length, wire.sent.length]);
    },
  }),
];
