import { meterMib as mib } from '../../../mib/meter-mib';
import { TruthValue } from '../../../mib/smi';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob, carol, dave } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { PATIENCE } from '../../fixture/clock';
import { expectValue } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import type { Fixture } from '../../fixture/fixture';
import { hostPairs } from '../../fixture/rule-sets';
import { defineDefaultCase } from '../defaults';
import { ONE_CHECK } from '../standby/setting';

/** Sets the flood mark just ahead, and passes it. */
async function flood({ meter, table, snmp, clock }: Fixture): Promise<void> {
  const mark = await table.markAhead();
  await meter.setFloodMark(mark.percent);
  await table.fillTo(mark.above);
  const when = `with the table past the flood mark of ${mark.percent}%`;
  await clock.within(PATIENCE, () => expectValue(snmp, mib.flowFloodMode, 0, TruthValue.true, when));
}

async function expectFloodModeToStay({ snmp, clock }: Fixture, mode: boolean, when: string): Promise<void> {
  await clock.wait(ONE_CHECK);
  await expectValue(snmp, mib.flowFloodMode, 0, TruthValue[`${mode}`], when);
}

export const floodCases = [
  defineCase({
    id: 'flood/flag-past-the-mark',
    title: 'FloodMode turns true when the table passes the flood mark',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowFloodMode.set-at-mark'],
    async run(fixture) {
      await fixture.meter.run(hostPairs);

      await flood(fixture);
    },
  }),

  defineCase({
    id: 'flood/not-below-the-mark',
    title: 'FloodMode stays false while the table is below the flood mark',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowFloodMode.set-at-mark'],
    async run(fixture) {
      const { meter, table } = fixture;
      await meter.run(hostPairs);
      const mark = await table.markAhead();
      await meter.setFloodMark(mark.percent);

      await table.fillTo(mark.below);

      await expectFloodModeToStay(fixture, false, `with the table below the flood mark of ${mark.percent}%`);
    },
  }),

  defineCase({
    id: 'flood/mark-0-is-off',
    title: 'With a flood mark of 0 there is no flood mode',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowFloodMark.disabled'],
    async run(fixture) {
      const { meter, table } = fixture;
      await meter.run(hostPairs);
      await meter.setFloodMark(0);

      await table.fillTo(0.98 * table.size);

      await expectFloodModeToStay(fixture, false, 'with a flood mark of 0');
    },
  }),

  defineCase({
    id: 'flood/mark-100-is-off',
    title: 'With a flood mark of 100 there is no flood mode, even when the table is full',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowFloodMark.disabled'],
    async run(fixture) {
      const { meter, table } = fixture;
      await meter.run(hostPairs);
      await meter.setFloodMark(100);

      await table.fillTo(table.size);

      await expectFloodModeToStay(fixture, false, 'with a flood mark of 100');
    },
  }),

  defineCase({
    id: 'flood/manager-ends-it',
    title: 'Once the flood has receded, setting FloodMode to false brings back normal operation',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowFloodMode.cleared'],
    async run(fixture) {
      const { meter, wire, snmp } = fixture;
      const task = await meter.run(hostPairs);
      const successor = await meter.download(hostPairs);
      await flood(fixture);
      await task.switchTo(successor);
      await task.ruleSet.destroy();
      await meter.setFloodMark(0); // for a meter that is slow to free the records

      await meter.endFloodMode();
      await wire.send(udp(alice, bob));

      await expectValue(snmp, mib.flowFloodMode, 0, TruthValue.false, 'after the manager has set it to false');
      const otherwise = 'The meter makes no new flows after flood mode.';
      await expectFlows(successor, [{ source: alice, dest: bob, toPDUs: 1 }], { otherwise });
    },
  }),

  defineCase({
    id: 'flood/comes-again',
    title: 'After one flood has been ended, the next is flagged too',
    level: 'must',
    disturbs: 'others',
    requirements: ['flowFloodMode.set-at-mark'],
    async run(fixture) {
      await fixture.meter.run(hostPairs);
      await flood(fixture);
      await fixture.meter.setFloodMark(0);
      await fixture.meter.endFloodMode();

      await flood(fixture);
    },
  }),

  defineCase({
    id: 'flood/stays-until-told',
    title: 'Flood mode lasts after the table has emptied',
    level: 'should',
    disturbs: 'others',
    requirements: ['flowFloodMode.until-told'],
    async run(fixture) {
      const task = await fixture.meter.run(hostPairs);
      await flood(fixture);

      await task.destroy();
      await task.ruleSet.destroy();

      await expectFloodModeToStay(fixture, true, 'though no manager has ended flood mode');
    },
  }),

  defineCase({
    id: 'flood/action',
    title: 'In flood mode a meter saves room in a way of its own',
    level: 'info',
    disturbs: 'others',
    requirements: ['flowFloodMark.action'],
    async run(fixture) {
      const { meter, wire, clock, note } = fixture;
      const { ruleSet } = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      await flood(fixture);
      const since = await clock.mark();

      await wire.send(udp(alice, bob), udp(carol, dave));

      const flows = await ruleSet.flows(['firstTime'], { since });
      const has = (isNew: boolean) => flows.some(({ firstTime = 0 }) => firstTime >= since === isNew);
      note(`Present flows ${has(false) ? 'count on' : 'stop'}; ${has(true) ? 'new' : 'no new'} flows are made.`);
    },
  }),

  defineDefaultCase({
    id: 'flood/default-mark',
    title: 'The flood mark starts as 95 per cent',
    requirement: 'flowFloodMark.default',
    object: mib.flowFloodMark,
    value: 95,
  }),
];
