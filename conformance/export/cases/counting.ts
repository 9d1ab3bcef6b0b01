// Packets, octets and direction, on plain Ethernet.
import { icmp, ip, tcp, times, udp } from '../../../traffic-gen/builders';
import { alice, alice6, at, bob, bob6, carol, dave, host } from '../../../traffic-gen/hosts';
import { expectEqual } from '../../fixture/expect';
import { NotApplicable } from '../../outcomes';
import { defineExportCase } from '../fixture';
import { HOSTS, PROTOCOL } from '../flows';

export const IP_OCTETS = { keys: HOSTS, counts: ['packets', 'octets'] } as const;

const SYN_PSH_ACK = 0x1a;
const ACK = 0x10;
/** Kept for experiments (RFC 3692), so that no exporter looks inside. */
const EXPERIMENTAL = 253;

export const countingCases = [
  defineExportCase({
    id: 'export/packets',
    title: 'Ten packets count as ten',
    level: 'must',
    requirements: ['packetDeltaCount.once'],
    run: (exporter) => exporter.check(times(10, udp(alice, bob)), { keys: HOSTS }),
  }),

  defineExportCase({
    id: 'export/octets',
    title: "Octets are those of the IP datagrams, with their headers and options, and without the frame's",
    level: 'must',
    requirements: ['octetDeltaCount.ip'],
    run: (exporter) =>
      exporter.check(
        [udp(alice, bob, { payload: 100 }), tcp(alice, carol, { payload: 1460 }), udp(alice, dave, { options: 12 })],
        IP_OCTETS,
      ),
  }),

  defineExportCase({
    id: 'export/padding',
    title: 'The padding of a short Ethernet frame is not counted as IP octets',
    level: 'must',
    requirements: ['octetDeltaCount.ip'],
    run: (exporter) =>
      exporter.check([tcp(alice, bob, { payload: 0, flags: ['ack'] }), udp(alice, carol, { payload: 1 })], {
        ...IP_OCTETS,
        otherwise: 'Datagrams of 40 and 29 octets, in frames padded to 60, must count as 40 and 29.',
      }),
  }),

  defineExportCase({
    id: 'export/direction',
    title: 'Each direction of a conversation has counts of its own, whichever end speaks first',
    level: 'must',
    requirements: ['sourceIPv4Address.direction', 'packetDeltaCount.once'],
    run: (exporter) =>
      exporter.check([
        ...[...times(3, tcp(alice, bob)), ...times(2, tcp(bob, alice))],
        ...[...times(4, udp(dave, carol)), udp(carol, dave)],
      ]),
  }),

  defineExportCase({
    id: 'export/direction-of-octets',
    title: "A reply's octets count in the reply's direction",
    level: 'must',
    requirements: ['octetDeltaCount.ip', 'sourceIPv4Address.direction'],
    run: (exporter) => exporter.check([udp(bob, alice, { payload: 50 }), udp(alice, bob, { payload: 900 })], IP_OCTETS),
  }),

  defineExportCase({
    id: 'export/ports',
    title: 'Flows that differ only in a port, or in TCP and UDP, are counted apart',
    level: 'must',
    requirements: ['sourceTransportPort.header'],
    run: (exporter) =>
      exporter.check([
        udp(alice, bob),
        ...times(2, tcp(alice, bob)),
        ...times(3, udp(at(alice, 1), bob)),
        ...times(4, udp(alice, at(bob, 65535))),
        ...times(5, udp(at(alice, bob.port), at(bob, alice.port))),
      ]),
  }),

  defineExportCase({
    id: 'export/ports-behind-options',
    title: 'The ports are found behind IPv4 options',
    level: 'must',
    requirements: ['sourceTransportPort.header'],
    run: (exporter) => exporter.check([udp(alice, bob, { options: 4 }), tcp(alice, carol, { options: 40 })]),
  }),

  defineExportCase({
    id: 'export/protocols',
    title: 'Protocols without ports are counted under their numbers',
    level: 'must',
    requirements: ['protocolIdentifier.ipv4'],
    run: (exporter) =>
      exporter.check(
        [icmp(alice, bob), ...times(2, ip(alice, bob, { kind: 'other', protocol: EXPERIMENTAL, payload: 40 }))],
        { keys: PROTOCOL },
      ),
  }),

  defineExportCase({
    id: 'export/tcp-flags',
    title: "A flow's TCP flags are those that any of its packets had",
    level: 'must',
    requirements: ['tcpControlBits.any-packet'],
    async run(exporter) {
      await exporter.send([
        tcp(alice, bob, { flags: ['syn'] }),
        tcp(alice, bob, { flags: ['psh', 'ack'] }),
        tcp(alice, bob, { flags: ['ack'] }),
        tcp(carol, bob, { flags: ['ack'] }),
      ]);
      const records = await exporter.collect();
      if (records.some(({ tcpFlags }) => tcpFlags === undefined)) {
        throw new NotApplicable("the exporter's records give no TCP flags");
      }
      const flagsFrom = (address: string) =>
        records.reduce((flags, { source, tcpFlags }) => (source === address ? flags | tcpFlags! : flags), 0);

      expectEqual('The OR of SYN, PSH ACK and ACK', flagsFrom(alice.address), SYN_PSH_ACK);
      expectEqual("The OR of another flow's one ACK", flagsFrom(carol.address), ACK);
    },
  }),

  defineExportCase({
    id: 'export/many-flows',
    title: 'More flows than one message holds are all reported, each once',
    level: 'must',
    requirements: ['packetDeltaCount.once'],
    run: (exporter) =>
      exporter.check(Array.from({ length: 250 }, (_, i) => times(1 + (i % 3), udp(host(`198.18.7.${i}`), bob))).flat()),
  }),

  defineExportCase({
    id: 'export/split-records',
    title: "A flow's records add up to its packets, with none counted again in a later record",
    level: 'must',
    requirements: ['packetDeltaCount.once'],
    async run(exporter) {
      for (const count of [3, 4]) {
        await exporter.send(times(count, udp(alice, bob)));
        await exporter.collect();
      }

      exporter.expect(exporter.sent);
    },
  }),

  defineExportCase({
    id: 'export/ipv6',
    title: 'IPv6 flows are counted by address, protocol and port, in both directions',
    level: 'must',
    requirements: ['packetDeltaCount.once', 'protocolIdentifier.ipv6'],
    needs: ['ipv6'],
    run: (exporter) => exporter.check([...times(3, tcp(alice6, bob6)), tcp(bob6, alice6), udp(alice6, bob6)]),
  }),

  defineExportCase({
    id: 'export/ipv6-octets',
    title: "An IPv6 packet's octets are its payload length and the 40 of its header",
    level: 'must',
    requirements: ['octetDeltaCount.ip'],
    needs: ['ipv6'],
    run: (exporter) => exporter.check([udp(alice6, bob6, { payload: 100 })], IP_OCTETS),
  }),
];
