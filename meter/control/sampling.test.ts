import { assign } from '../../manager/snmp/binding';
import { meterMib as mib } from '../../mib/meter-mib';
import { udp } from '../../traffic-gen/builders';
import { alice, alice6, at, bob, bob6 } from '../../traffic-gen/hosts';
import { bench } from '../bench.fixture';

const ports = (meter) => meter.column(mib.flowDataSourceTransAddress).map((port) => port.readUInt16BE());
const numbered = (count) => Array.from({ length: count }, (_, i) => i + 1);

test('bursts are packets in a row, one burst in each N', async () => {
  const meter = bench({ sampling: { method: 'bursts', burst: 3 }, sampleRate: 4 });
  await meter.send(numbered(26).map((port) => udp(at(alice, port), bob)));
  expect(ports(meter)).toEqual([1, 2, 3, 13, 14, 15, 25, 26]);
});

test.each([
  ['IPv4', alice, bob],
  ['IPv6', alice6, bob6],
])('a sampled %s flow is whole, both ways, and another meter chooses it too', async (_, client, server) => {
  const requests = numbered(2000).map((port) => udp(at(client, port), server));
  const replies = numbered(2000).map((port) => udp(server, at(client, port)));
  const [meter, other] = [0, 1].map(() => bench({ sampling: { method: 'flows' }, maxFlows: 3000 }));
  for (const each of [meter, other]) each.set(assign(mib.flowInterfaceSampleRate, 1, 10));
  await meter.send(requests, replies, requests);
  await other.send(requests.toReversed());

  // Four standard deviations.
  expect(Math.abs(ports(meter).length - 200)).toBeLessThan(54);
  expect(new Set(meter.column(mib.flowDataToPDUs))).toEqual(new Set([2n]));
  expect(new Set(meter.column(mib.flowDataFromPDUs))).toEqual(new Set([1n]));
  expect(ports(other).toReversed()).toEqual(ports(meter));
});

test.each([{ method: 'flows' }, { method: 'bursts', burst: 3 }])(
  '%j: rate 0 counts none, and 1 all',
  async (sampling) => {
    const meter = bench({ sampling, sampleRate: 0 });
    await meter.send(udp(alice, bob));
    meter.set(assign(mib.flowInterfaceSampleRate, 1, 1));
    await meter.send(numbered(9).map((port) => udp(at(alice, port), bob)));
    expect(ports(meter)).toEqual(numbered(9));
  },
);
