import { describeWith } from '../testing/needs';
import { arp, ethernet, fragments, icmp, icmpError, ip, sctp, tcp, tunnel, udp } from './builders';
import { captureOf } from './capture';
import { frameOf } from './frame';
import { alice, alice6, at, bob, bob6, carol, dave } from './hosts';
import { dissect } from './tshark.fixture';

const GOOD = '1';
const goodUdp = { 'udp.checksum.status': GOOD, 'udp.srcport': '40001', 'udp.dstport': '40002' };
const ipx = {
  kind: 'ipx',
  source: '00-00-00-0A-02-00-00-00-00-01',
  dest: '00-00-00-0B-02-00-00-00-00-02',
  sourcePort: 0x4001,
  destPort: 0x4002,
  packetType: 4,
  payload: 20,
} as const;
const ipxFields = { 'ipx.src.node': '02:00:00:00:00:01', 'ipx.dst.socket': '0x4002', 'ipx.len': '50' };
const decnet = { kind: 'decnet', source: '5.700', dest: '63.2', payload: 20 } as const;
const fragmented = fragments(udp(alice, bob, { payload: 100 }), 64);
const fragmented6 = fragments(udp(alice6, bob6, { payload: 100, extensions: ['hopByHop'] }), 64);

/** Each description, with what tshark must read in its frame. */
const samples = [
  [udp(alice, bob), { ...goodUdp, 'ip.src': '198.18.0.1', 'ip.checksum.status': GOOD, 'eth.src': '02:00:c6:12:00:01' }],
  [udp(alice, bob, { payload: 1 }), { ...goodUdp, 'frame.len': '60', 'ip.len': '29' }],
  [udp(alice, bob, { payload: 1, padTo: 0 }), { ...goodUdp, 'frame.len': '43' }],
  [udp(alice, bob, { payload: 65507 }), { ...goodUdp, 'ip.len': '65535' }],
  [udp(alice, bob, { payload: 60000, snapLength: 64 }), { 'frame.len': '60042', 'frame.cap_len': '64' }],
  [udp(alice, bob, { options: 40 }), { ...goodUdp, 'ip.hdr_len': '60' }],
  [udp(alice, bob, { vlans: [7] }), { ...goodUdp, 'vlan.id': '7' }],
  [udp(alice, bob, { vlans: [100, 7] }), { ...goodUdp, 'ieee8021ad.id': '100', 'vlan.id': '7' }],
  [udp(alice, bob, { mpls: [1048575, 17] }), { ...goodUdp, 'mpls.label': '1048575,17' }],
  [udp(alice, bob, { framing: 'snap' }), { ...goodUdp, 'eth.len': '68' }],
  [udp(alice6, bob6, { framing: 'pppoe', vlans: [3] }), { ...goodUdp, 'pppoe.payload_length': '82' }],
  [udp(alice6, bob6, { extensions: ['hopByHop', 'routing', 'destination'] }), { ...goodUdp, 'ipv6.plen': '80' }],
  [fragmented[0], { 'ip.flags.mf': '1', 'ip.len': '84' }],
  [fragmented[1], { ...goodUdp, 'ip.reassembled.length': '108' }],
  [fragmented6[0], { 'ipv6.fraghdr.more': '1' }],
  [fragmented6[1], { ...goodUdp, 'ipv6.reassembled.length': '108' }],
  [tcp(alice, bob, { flags: ['syn'], payload: 0 }), { 'tcp.checksum.status': GOOD, 'tcp.flags': '0x0002' }],
  [tcp(alice6, at(bob6, 40100), { payload: 33 }), { 'tcp.checksum.status': GOOD, 'tcp.dstport': '40100' }],
  [sctp(alice, bob, { payload: 5 }), { 'sctp.checksum.status': GOOD, 'sctp.srcport': '40001' }],
  [icmp(alice, bob), { 'icmp.checksum.status': GOOD, 'icmp.type': '8' }],
  [icmp(alice6, bob6), { 'icmpv6.checksum.status': GOOD, 'icmpv6.type': '128' }],
  [icmpError(bob, alice, udp(alice, bob)), { 'icmp.checksum.status': GOOD, 'ip.src': '198.18.0.2,198.18.0.1' }],
  [tunnel('gre', carol, dave, udp(alice, bob)), { ...goodUdp, 'ip.proto': '47,17' }],
  [tunnel('ipInIp', carol, dave, udp(alice6, bob6)), { ...goodUdp, 'ip.proto': '41' }],
  [tunnel('vxlan', carol, dave, udp(alice, bob)), { 'udp.checksum.status': '1,1', 'udp.dstport': '4789,40002' }],
  [ip(alice, bob, { kind: 'other', protocol: 253, payload: 30 }), { 'ip.proto': '253', 'ip.len': '50' }],
  [arp(alice, bob), { 'arp.dst.proto_ipv4': '198.18.0.2', 'frame.len': '60' }],
  [ethernet(alice, bob, { kind: 'other', etherType: 0x88b5, payload: 50 }), { 'eth.type': '0x88b5' }],
  [
    ethernet(alice, bob, { kind: 'clnp', source: '49-00-01-0A-00', dest: '49-00-02-0B-0C-00', payload: 30 }),
    { 'clnp.ssap': '4900010a00', 'clnp.dsap': '4900020b0c00', 'clnp.pdu.len': '52' },
  ],
  [ethernet(alice, bob, ipx), ipxFields],
  [ethernet(alice, bob, ipx, { framing: 'llc' }), ipxFields],
  [ethernet(alice, bob, ipx, { framing: 'snap' }), ipxFields],
  [
    ethernet(alice, bob, {
      kind: 'ddp',
      source: '1000.5',
      dest: '2000.6',
      sourcePort: 130,
      destPort: 131,
      ddpType: 99,
      payload: 30,
    }),
    { 'ddp.src.net': '1000', 'ddp.dst.node': '6', 'ddp.src_socket': '130', 'ddp.len': '43' },
  ],
  [ethernet(alice, bob, { ...decnet, header: 'long' }), { 'dec_dna.src.addr': 'aa:00:04:00:bc:16' }],
  [ethernet(alice, bob, { ...decnet, header: 'short' }), { 'dec_dna.flags': '0x02' }],
] as const;

describeWith(['tshark'], 'tshark', () => {
  const packets = samples.map(([packet]) => packet);
  const fields = [...new Set(samples.flatMap(([, expected]) => Object.keys(expected)))];

  test.each(['pcap', 'pcapng'] as const)('reads every kind of frame from %s, with no complaint', async (format) => {
    const read = await dissect(captureOf(packets, { format }), [...fields, 'frame.time_epoch']);
    expect(read).toMatchObject(samples.map(([, expected]) => ({ ...expected, complaints: [] })));
    expect(read[1]['frame.time_epoch']).toBe('1577836800.001000000');
  });

  test('does complain of a damaged frame', async () => {
    const capture = captureOf([udp(alice, bob)]);
    capture[capture.length - 1] ^= 1;
    const [{ complaints }] = await dissect(capture, []);
    expect(complaints).toEqual([expect.stringMatching(/Bad checksum/)]);
  });
});

test('a frame tells its length on the wire and its length without link headers or padding', () => {
  expect(frameOf(udp(alice, bob, { payload: 2, vlans: [7] }))).toMatchObject({ length: 60, networkLength: 30 });
});

test.each([
  [() => frameOf(udp(alice, bob, { payload: 65508 })), /16-bit/],
  [() => frameOf(udp(alice, bob, { options: 3 })), /options/],
  [() => frameOf(udp(alice, bob, { framing: 'snap', payload: 1500 })), /802\.3/],
  [() => frameOf(arp(alice, bob, { framing: 'pppoe' })), /PPPoE cannot carry arp/],
  [() => udp(alice, bob6), /one IP version/],
  [() => fragments(udp(alice, bob), 12), /multiple of 8/],
])('a description that no frame can hold is refused (%#)', (build, message) => {
  expect(build).toThrow(message);
});
