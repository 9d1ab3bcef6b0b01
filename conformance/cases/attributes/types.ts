// The interfaces, and the adjacent, peer and transport types.
import { readTable } from '../../../manager/snmp/table';
import { AdjacentType, PeerType } from '../../../mib/enumerations';
import { hostMib } from '../../../mib/host-mib';
import { meterMib as mib } from '../../../mib/meter-mib';
import { icmp, ip, tcp, udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { defineCase } from '../../case';
import { expectEqual, expectThat } from '../../fixture/expect';
import { expectFlows } from '../../fixture/expect-flows';
import type { Fixture } from '../../fixture/fixture';
import { Skip } from '../../outcomes';
import { ruleCase } from '../rule-case';
import { both, kinds, saving } from '../rule-parts';

/** ifType's ethernetCsmacd, which the MIB folds into ethernet(7). */
const CSMACD = 6;

/** Set aside for experiments (RFC 3692), and above 127. */
const EXPERIMENTAL = 253;

/** The flow of one packet, with a one-octet attribute saved at both ends. */
async function savedAtBothEnds(attribute: 'Interface' | 'AdjacentType', { meter, wire }: Fixture) {
  const task = await meter.run(saving(...both(attribute)));
  await wire.send(udp(alice, bob));
  const flows = await task.ruleSet.flows([`source${attribute}`, `dest${attribute}`]);
  await task.destroy();
  expectEqual('The number of flows for one packet', flows.length, 1);
  return { source: flows[0][`source${attribute}`] ?? 0, dest: flows[0][`dest${attribute}`] ?? 0 };
}

/** A test for the value that the meter saves must succeed, and a test for another must fail. */
async function expectTestToSee(attribute: string, value: number, { meter, wire }: Fixture): Promise<void> {
  const task = await meter.run(`
    ${attribute} & 255 = ${value ^ 1}: GotoAct, kind1;
    ${attribute} & 255 = ${value}: GotoAct, kind2;
    Null & 0 = 0: GotoAct, kind3;
    ${kinds(3)}`);
  await wire.send(udp(alice, bob));
  const otherwise = `The meter saves ${attribute} as ${value}, so a test for that (FlowKind 2), and no other, must succeed.`;
  await expectFlows(task, [{ flowKind: 2, toPDUs: 1 }], { otherwise });
  await task.destroy();
}

const typeTests = (['Source', 'Dest'] as const).flatMap((end) => [
  ruleCase({
    id: `attributes/${end.toLowerCase()}-peer-type-is-tested`,
    title: `A test of ${end}PeerType sees 1 for IPv4`,
    level: 'must',
    requirements: [`flowData${end}PeerType.value`, 'flowRuleSelector.attribute'],
    rules: `
      ${end}PeerType & 255 = ${PeerType.ipv6}: GotoAct, kind1;
      ${end}PeerType & 255 = ${PeerType.ipv4}: GotoAct, kind2;
      Null & 0 = 0: GotoAct, kind3;
      ${kinds(3)}`,
    send: [udp(alice, bob)],
    flows: [{ flowKind: 2, toPDUs: 1 }],
    otherwise: `An IPv4 packet's ${end}PeerType must be 1, its address family number (FlowKind 2).`,
  }),
  ruleCase({
    id: `attributes/${end.toLowerCase()}-trans-type-is-tested`,
    title: `A test of ${end}TransType sees the IP protocol number`,
    level: 'must',
    requirements: [`flowData${end}TransType.value`, 'flowRuleSelector.attribute'],
    rules: `
      ${end}TransType & 255 = tcp: GotoAct, kind1;
      ${end}TransType & 255 = udp: GotoAct, kind2;
      Null & 0 = 0: GotoAct, kind3;
      ${kinds(3)}`,
    send: [tcp(alice, bob), udp(alice, bob), udp(alice, bob), icmp(alice, bob)],
    flows: [
      { flowKind: 1, toPDUs: 1 },
      { flowKind: 2, toPDUs: 2 },
      { flowKind: 3, toPDUs: 1 },
    ],
    otherwise: `${end}TransType must be 6 for TCP (FlowKind 1) and 17 for UDP (FlowKind 2).`,
  }),
]);

export const typeCases = [
  defineCase({
    id: 'attributes/source-interface',
    title: 'SourceInterface is the index of an interface of the meter, saved or tested',
    level: 'must',
    requirements: ['flowDataSourceInterface.value'],
    async run(fixture) {
      const metered = [...(await readTable(fixture.snmp, { rate: mib.flowInterfaceSampleRate })).keys()];
      if (metered.some((index) => index > 255)) throw new Skip("the meter's interface numbers do not fit one octet");

      const { source } = await savedAtBothEnds('Interface', fixture);

      expectThat(metered.includes(source), `SourceInterface is ${source}, but the meter's are ${metered.join(', ')}.`);
      await expectTestToSee('SourceInterface', source, fixture);
    },
  }),

  defineCase({
    id: 'attributes/dest-interface',
    title: 'DestInterface is the index of an interface, or 0, saved or tested',
    level: 'must',
    requirements: ['flowDataDestInterface.value'],
    async run(fixture) {
      const { source, dest } = await savedAtBothEnds('Interface', fixture);

      // A meter in a router may know the interface by which the packet will leave.
      const usual = { [source]: 'the interface that saw the packet', 0: '0' }[dest];
      const exists = usual !== undefined || (await fixture.snmp.find(hostMib.ifIndex, dest)) !== undefined;
      expectThat(exists, `DestInterface is ${dest}, which is in no row of ifTable.`);
      fixture.note(`DestInterface is ${usual ?? 'another interface'}.`);
      await expectTestToSee('DestInterface', dest, fixture);
    },
  }),

  defineCase({
    id: 'attributes/adjacent-type',
    title: 'The adjacent type of an Ethernet frame is 7 at both ends, saved or tested',
    level: 'must',
    requirements: ['flowDataSourceAdjacentType.value', 'flowDataDestAdjacentType.value', 'AdjacentType.ethernet'],
    async run(fixture) {
      const { source, dest } = await savedAtBothEnds('AdjacentType', fixture);

      if (source === CSMACD)
        fixture.warn('The adjacent type is 6. The MIB gives ethernet(7) for all kinds of Ethernet.');
      else expectEqual('SourceAdjacentType', source, AdjacentType.ethernet);
      expectEqual('DestAdjacentType', dest, source);
      await expectTestToSee('SourceAdjacentType', source, fixture);
      await expectTestToSee('DestAdjacentType', dest, fixture);
    },
  }),

  ...typeTests,

  ruleCase({
    id: 'attributes/peer-type-is-saved',
    title: 'A flow of IPv4 has peer type 1 at both ends',
    level: 'must',
    requirements: ['PeerType.address-family', 'flowDataSourcePeerType.value', 'flowDataDestPeerType.value'],
    rules: saving(...both('PeerType')),
    send: [udp(alice, bob)],
    flows: [{ sourcePeerType: 1, destPeerType: 1, toPDUs: 1 }],
    otherwise: 'The peer type must be the address family number, 1 for IPv4: not an EtherType or an IP version.',
  }),

  ruleCase({
    id: 'attributes/trans-type-is-saved',
    title: "A flow's transport type is the IP protocol number, known to the meter or not",
    level: 'must',
    requirements: ['TransportType.protocol-number', 'flowDataSourceTransType.value', 'flowDataDestTransType.value'],
    rules: saving(...both('TransType')),
    send: [
      icmp(alice, bob),
      tcp(alice, bob),
      udp(alice, bob),
      ip(alice, bob, { kind: 'other', protocol: EXPERIMENTAL, payload: 40 }),
    ],
    flows: [1, 6, 17, EXPERIMENTAL].map((type) => ({ sourceTransType: type, destTransType: type, toPDUs: 1 })),
    otherwise: "Each IP protocol must have a flow, with the header's protocol number as the type of both ends.",
  }),

  ruleCase({
    id: 'attributes/one-type-of-a-pair',
    title: 'Whether saving the source type also sets the dest type',
    level: 'info',
    requirements: ['type.one-of-a-pair'],
    rules: saving('SourceTransType & 255'),
    send: [udp(alice, bob)],
    either: {
      'A type is one value for both ends, as in RFC 2123.': [{ sourceTransType: 17, destTransType: 17 }],
      'Each end has a type of its own.': [{ sourceTransType: 17, destTransType: 0 }],
    },
    otherwise: 'The source type was not saved.',
  }),
];
