import { formatHex } from '../../../mib/address';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob, host } from '../../../traffic-gen/hosts';
import type { Packet } from '../../../traffic-gen/packet';
import { expectEqual, expectThat } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import { everyAttribute, hostPairs } from '../../fixture/rule-sets';
import { type Column, defineColumnCase, readPieces, sourcePeerAddress, toPDUs, valueInColumn } from './octets';

async function oneFlow({ meter, wire, clock, snmp }: Fixture, traffic: Packet[], rules = hostPairs) {
  const { ruleSet } = await meter.run(rules);
  const since = await clock.mark();
  await wire.send(traffic);
  const flow = await ruleSet.onlyFlow(['lastActiveTime']);
  return { since, flow, valueIn: (column: Column) => valueInColumn(snmp, column, since, flow.flowIndex) };
}

export const formatCases = [
  defineColumnCase({
    id: 'columns/counter-takes-four-octets',
    title: 'A counter follows its two-octet row number in four octets, high octet first',
    level: 'must',
    requirements: ['flowColumnActivityData.numbers', 'flowColumnActivityData.pairs'],
    async run(fixture) {
      const { valueIn } = await oneFlow(fixture, times(0x0102, udp(alice, bob)));

      expectEqual("The flow's 258 packets in the column of ToPDUs", await valueIn(toPDUs), '00-00-01-02');
    },
  }),

  defineColumnCase({
    id: 'columns/attribute-selects-the-column',
    title: 'The attribute in the index decides which values are listed',
    level: 'must',
    requirements: ['flowColumnActivityAttribute.selects'],
    async run(fixture) {
      const { valueIn } = await oneFlow(fixture, [...times(3, udp(alice, bob)), ...times(2, udp(bob, alice))]);

      expectEqual('The value of attribute 30, FromPDUs,', await valueIn({ attribute: 30, width: 4 }), '00-00-00-02');
      const dest = await valueIn({ attribute: 19, width: 'string' });
      expectEqual('The value of attribute 19, DestPeerAddress,', dest, '04-C6-12-00-02');
    },
  }),

  defineColumnCase({
    id: 'columns/time-takes-four-octets',
    title: 'A time takes four octets',
    level: 'must',
    requirements: ['flowColumnActivityData.numbers'],
    async run(fixture) {
      const { valueIn, flow } = await oneFlow(fixture, [udp(alice, bob)]);
      const expected = Buffer.alloc(4);
      expected.writeUInt32BE(flow.lastActiveTime ?? 0);

      expectEqual('The value of LastActiveTime', await valueIn({ attribute: 32, width: 4 }), formatHex(expected));
    },
  }),

  defineColumnCase({
    id: 'columns/string-has-a-length-octet',
    title: 'A string has its length in front, and keeps the zeros within it',
    level: 'must',
    requirements: ['flowColumnActivityData.strings'],
    async run(fixture) {
      const { valueIn } = await oneFlow(fixture, [udp(alice, bob)]);

      expectEqual(`The value of address ${alice.address}`, await valueIn(sourcePeerAddress), '04-C6-12-00-01');
    },
  }),

  defineColumnCase({
    id: 'columns/string-loses-trailing-zeros',
    title: 'A string loses its trailing zeros',
    level: 'must',
    requirements: ['flowColumnActivityData.strings'],
    async run(fixture) {
      const { valueIn } = await oneFlow(fixture, [udp(host('198.18.0.0'), bob)]);

      expectEqual('The value of address 198.18.0.0', await valueIn(sourcePeerAddress), '02-C6-12');
    },
  }),

  defineColumnCase({
    id: 'columns/string-of-zeros-is-empty',
    title: 'A string that is all zeros has length 0',
    level: 'must',
    requirements: ['flowColumnActivityData.strings'],
    async run(fixture) {
      const { valueIn } = await oneFlow(fixture, [udp({ ...alice, port: 0 }, bob)], everyAttribute);

      expectEqual('The value of port 0', await valueIn({ attribute: 12, width: 'string' }), '00');
    },
  }),

  defineColumnCase({
    id: 'columns/small-number-takes-one-octet',
    title: 'A type or a kind takes one octet',
    level: 'should',
    requirements: ['flowColumnActivityData.small-numbers'],
    async run(fixture) {
      const { valueIn } = await oneFlow(fixture, [udp(alice, bob)], everyAttribute);

      expectEqual('The value of transport type 17', await valueIn({ attribute: 11, width: 1 }), '11');
      expectEqual('The value of kind 23', await valueIn({ attribute: 41, width: 1 }), '17');
    },
  }),

  defineColumnCase({
    id: 'columns/ends-with-row-0',
    title: "Row number 0 follows the column's last pair",
    level: 'must',
    requirements: ['flowColumnActivityData.end'],
    async run(fixture) {
      const { since } = await oneFlow(fixture, [udp(alice, bob)]);

      const pieces = await readPieces(fixture.snmp, toPDUs, since);

      expectThat(pieces.at(-1)?.endsWithRow0, 'The last piece of the column does not end with row number 0.');
    },
  }),
];
