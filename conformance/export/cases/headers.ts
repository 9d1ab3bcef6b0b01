// What lies before the transport header: VLAN tags, fragments' headers, IPv6 extension headers.
import { fragments, times, udp } from '../../../traffic-gen/builders';
import { EtherType } from '../../../traffic-gen/encode/ether-types';
import { frameOf } from '../../../traffic-gen/frame';
import { alice, alice6, bob, bob6, carol, carol6, type Host } from '../../../traffic-gen/hosts';
import type { Packet } from '../../../traffic-gen/packet';
import { expectThat } from '../../fixture/expect';
import { NotApplicable } from '../../outcomes';
import { defineExportCase, type ExportFixture } from '../fixture';
import { PROTOCOL } from '../flows';
import { IP_OCTETS } from './counting';

const AFTER_FIRST_TYPE = 14;

/** With 0x8100 for the outer tag too, as switches made QinQ before 802.1ad, and many still do. */
function taggedAgain(packet: Packet, vlan: number): Packet {
  const payload = frameOf(packet).octets.subarray(AFTER_FIRST_TYPE);
  return { ...packet, vlans: [vlan], network: { kind: 'other', etherType: EtherType.customerVlan, payload } };
}

/** In three fragments. The later ones start with octets that would pass for ports. */
const inFragments = (from: Host, to: Host, id: number) =>
  fragments(udp(from, to, { payload: new Uint8Array(280).fill(0x55), id }), 96);

async function checkFragmentPorts(exporter: ExportFixture, from: Host, to: Host, id: number): Promise<void> {
  await exporter.send(inFragments(from, to, id));
  const ports = (await exporter.collect()).map(({ sourcePort = 0, destPort = 0 }) => `${sourcePort} and ${destPort}`);
  const stray = ports.find((pair) => pair !== '0 and 0' && pair !== `${from.port} and ${to.port}`);

  expectThat(ports.length > 0, 'The fragments made no record.');
  expectThat(stray === undefined, `A record has the ports ${stray}, which no transport header had.`);
  exporter.notes.push(
    `Later fragments count under ${ports.includes('0 and 0') ? 'ports 0' : "the first one's ports"}.`,
  );
}

export const headerCases = [
  defineExportCase({
    id: 'export/vlan',
    title: 'Packets with an 802.1Q tag are counted',
    level: 'should',
    requirements: ['flow.observed'],
    run: (exporter) => exporter.check([...times(2, udp(alice, bob, { vlans: [7] })), udp(bob, alice, { vlans: [7] })]),
  }),

  defineExportCase({
    id: 'export/vlan-octets',
    title: 'A VLAN tag is not counted as IP octets',
    level: 'must',
    requirements: ['octetDeltaCount.ip'],
    async run(exporter) {
      await exporter.send([udp(alice, bob, { vlans: [7], payload: 100 })]);
      if ((await exporter.collect()).length === 0) throw new NotApplicable('the exporter reports no 802.1Q');

      exporter.expect(exporter.sent, IP_OCTETS);
    },
  }),

  defineExportCase({
    id: 'export/qinq',
    title: 'Packets with an 802.1ad tag and an 802.1Q tag are counted',
    level: 'should',
    requirements: ['flow.observed'],
    run: (exporter) => exporter.check(times(2, udp(alice, bob, { vlans: [7, 8] }))),
  }),

  defineExportCase({
    id: 'export/two-vlan-tags',
    title: 'The packets of a conversation are all counted, with no 802.1Q tag, with one and with two',
    level: 'should',
    requirements: ['flow.observed'],
    async run(exporter) {
      const [plain, tagged] = [udp(alice, bob), udp(alice, bob, { vlans: [42] })];
      await exporter.send([plain, tagged, taggedAgain(tagged, 10)]);
      await exporter.collect();

      exporter.expect(times(3, plain));
    },
  }),

  defineExportCase({
    id: 'export/fragments',
    title: 'Each fragment of an IPv4 datagram counts as a packet of its protocol',
    level: 'must',
    requirements: ['packetDeltaCount.once', 'protocolIdentifier.ipv4'],
    run: (exporter) => exporter.check(inFragments(alice, bob, 1), { keys: PROTOCOL }),
  }),

  defineExportCase({
    id: 'export/fragment-ports',
    title: "A later IPv4 fragment's payload is not taken for ports",
    level: 'must',
    requirements: ['sourceTransportPort.header', 'sourceTransportPort.later-fragment'],
    run: (exporter) => checkFragmentPorts(exporter, alice, carol, 2),
  }),

  defineExportCase({
    id: 'export/ipv6-extension-headers',
    title: 'Protocol and ports are found behind hop-by-hop, routing and destination headers',
    level: 'must',
    requirements: ['protocolIdentifier.ipv6', 'sourceTransportPort.header'],
    needs: ['ipv6'],
    run: (exporter) =>
      exporter.check([
        udp(alice6, bob6, { extensions: ['hopByHop'] }),
        udp(alice6, carol6, { extensions: ['destination'] }),
        udp(bob6, carol6, { extensions: ['hopByHop', 'routing', 'destination'] }),
      ]),
  }),

  defineExportCase({
    id: 'export/ipv6-fragments',
    title: 'Each fragment of an IPv6 datagram counts under the protocol that its fragment header names',
    level: 'must',
    requirements: ['protocolIdentifier.ipv6', 'packetDeltaCount.once'],
    needs: ['ipv6'],
    run: (exporter) => exporter.check(inFragments(alice6, bob6, 3), { keys: PROTOCOL }),
  }),

  defineExportCase({
    id: 'export/ipv6-fragment-ports',
    title: "A later IPv6 fragment's payload is not taken for ports",
    level: 'must',
    requirements: ['sourceTransportPort.header', 'sourceTransportPort.later-fragment'],
    needs: ['ipv6'],
    run: (exporter) => checkFragmentPorts(exporter, alice6, carol6, 4),
  }),
];
