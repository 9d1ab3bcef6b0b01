// The flow table as an array of records (RFC 2722 section 4.5).
import { displayValue } from '../../../mib/address';
import { FlowStatus } from '../../../mib/enumerations';
import { meterMib as mib } from '../../../mib/meter-mib';
import { udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectValue } from '../../fixture/expect';
import { sourceOf } from '../../fixture/flow-table';
import { hostPairs } from '../../fixture/rule-sets';

export const recordCases = [
  defineCase({
    id: 'recovery/new-flow-is-current',
    title: 'The status of a flow that has just counted a packet is current',
    level: 'should', // the MIB does not say what its two values mean
    needs: ['flowStatus'],
    requirements: ['flowDataStatus.current'],
    async run({ meter, wire, snmp }) {
      const { ruleSet } = await meter.run(hostPairs);

      await wire.send(udp(alice, bob));

      const { flowIndex } = await ruleSet.onlyFlow();
      await expectValue(snmp, mib.flowDataStatus, [ruleSet.number, 0, flowIndex], FlowStatus.current);
    },
  }),

  defineCase({
    id: 'recovery/table-size-is-fixed',
    title: 'MaxFlows stays as it was when the table fills',
    level: 'should', // RFC 2720 says only that it is so at present
    disturbs: 'others',
    requirements: ['flowMaxFlows.fixed'],
    async run({ meter, table, snmp }) {
      await meter.run(hostPairs);

      await table.overflow();

      await expectValue(snmp, mib.flowMaxFlows, 0, table.size, 'after more flows than the table holds');
    },
  }),

  defineCase({
    id: 'recovery/choice-of-record',
    title: 'A new flow may get any free record',
    level: 'info',
    requirements: ['flow-table.order'],
    async run({ meter, wire, table, note }) {
      const { ruleSet } = await meter.run(hostPairs);
      const packets = table.newFlows(20);

      await wire.send(packets);

      const sources = (await ruleSet.flows(['sourcePeerAddress'])).map((flow) =>
        displayValue(flow, 'sourcePeerAddress'),
      );
      const rising = packets.every((packet, i) => sourceOf(packet) === sources[i]);
      note(rising ? 'These flows got rising indexes.' : 'These flows got indexes out of order.');
    },
  }),

  defineCase({
    id: 'recovery/strategy',
    title: 'A meter may recover a flow as soon as it is free to, or wait until it needs the room',
    level: 'info',
    disturbs: 'others',
    requirements: ['recovery.strategy'],
    async run({ meter, wire, recovery, note }) {
      const task = await meter.run(hostPairs);
      await wire.send(udp(alice, bob));
      const flows = await task.ruleSet.flows(['firstTime']);

      await meter.setInactivityTimeout(1);
      await meter.waitUntilIdle();

      note(
        (await recovery.offer(task, flows)) ? 'It recovers a flow within seconds.' : 'It leaves an idle flow alone.',
      );
    },
  }),
];
