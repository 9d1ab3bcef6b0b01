// What the probe learns by sending packets.
import { instance } from '../../manager/snmp/binding';
import { isRefusal } from '../../manager/snmp/errors';
import { readTable } from '../../manager/snmp/table';
import { getNext } from '../../manager/snmp/walk';
import { displayValue } from '../../mib/address';
import { Action, FlowAttribute, PeerType } from '../../mib/enumerations';
import { meterMib as mib } from '../../mib/meter-mib';
import { startsWith } from '../../mib/oid';
import type { Rule } from '../../mib/rule';
import { ethernet, tcp, udp } from '../../traffic-gen/builders';
import { frameOf } from '../../traffic-gen/frame';
import { alice, alice6, bob, bob6, host } from '../../traffic-gen/hosts';
import type { Link, Packet } from '../../traffic-gen/packet';
import { expectThat } from '../fixture/expect';
import type { Fixture } from '../fixture/fixture';
import { hostPairs, type RuleSource, rulesOf } from '../fixture/rule-sets';
import { Mismatch } from '../outcomes';
import type { Feature } from './profile';
import { record, type Step } from './step';

const FCS_OCTETS = 4;

export const barrierStep: Step = {
  learns: 'the barrier delay',
  scope: 'traffic',
  async run({ meter, wire, profile }) {
    await meter.run(hostPairs);
    const began = performance.now();
    await wire.send();
    profile.barrierDelayMs = Math.ceil(performance.now() - began);
  },
};

async function countsOnlyUdp({ meter, wire }: Fixture): Promise<boolean> {
  const task = await meter.run('SourceTransType & 255 = 17: Count, 0; Null & 0 = 0: Ignore, 0;');
  await wire.send(udp(alice, bob), tcp(alice, bob), tcp(alice, bob));
  const flows = await task.ruleSet.flows(['toPDUs']);
  await task.destroy();
  return flows.length === 1 && flows[0].toPDUs === 1n;
}

const payload = 32;
const sockets = { sourcePort: 0x4001, destPort: 0x4002 };
const otherPeers: Record<Exclude<keyof typeof PeerType, 'ipv4'>, Packet> = {
  ipv6: udp(alice6, bob6),
  nsap: ethernet(alice, bob, { kind: 'clnp', source: '49-00-01-00-01-00', dest: '49-00-01-00-02-00', payload }),
  ipx: ethernet(alice, bob, {
    kind: 'ipx',
    source: `00-00-00-01-${alice.mac}`,
    dest: `00-00-00-01-${bob.mac}`,
    ...sockets,
    packetType: 4,
    payload,
  }),
  appletalk: ethernet(alice, bob, {
    kind: 'ddp',
    source: '1.1',
    dest: '1.2',
    sourcePort: 129,
    destPort: 130,
    ddpType: 3,
    payload,
  }),
  decnet: ethernet(alice, bob, { kind: 'decnet', source: '1.1', dest: '1.2', header: 'long', payload }),
};

const peerTypes = `
  Null & 0 = 0: GotoAct, Next;
  SourcePeerType & 255 = 0: PushPktToAct, Next;
  DestPeerType & 255 = 0: CountPkt, 0;
`;

const links: [Feature, Link][] = [
  ['vlan', { vlans: [7] }],
  ['qinq', { vlans: [7, 8] }],
  ['mpls', { mpls: [100] }],
  ['pppoe', { framing: 'pppoe' }],
  ['snap', { framing: 'snap' }],
];

async function oneFlow({ meter, wire }: Fixture, packet = udp(alice, bob), rules: RuleSource = hostPairs) {
  const { ruleSet } = await meter.run(rules);
  await wire.send(packet);
  const [flow] = await ruleSet.flows(['toOctets', 'sourceInterface', 'lastActiveTime']);
  expectThat(flow, 'a packet made no flow');
  return { ruleSet, flow };
}

/** A rule names an interface in one octet. */
const HIGHEST_TESTABLE_INTERFACE = 255;

/** Both octets of the mask are set, as the one-octet form is not known yet. */
const interfaceOfAlice: Rule[] = rulesOf(`
  SourcePeerAddress & 255.255.255.255 = ${alice.address}: GotoAct, save;
  Null & 0 = 0: Ignore, 0;
  save: SourceInterface & 255 = 0: CountPkt, 0;
`).map((rule) => (rule.action === Action.countPkt ? { ...rule, mask: Uint8Array.of(0xff, 0xff) } : rule));

const interfaceStep: Step = {
  learns: 'the interface',
  scope: 'traffic',
  async run(fixture, { setting }) {
    const { snmp, profile, startedByKit } = fixture;
    const interfaces = await readTable(snmp, { rate: mib.flowInterfaceSampleRate });
    if (interfaces.size < 2) return;
    if (setting.target.stated?.interface === undefined) {
      const { sourceInterface = 0 } = (await oneFlow(fixture, udp(alice, bob), interfaceOfAlice)).flow;
      if (!interfaces.has(sourceInterface)) return;
      profile.interface = sourceInterface;
    }
    if (!startedByKit && profile.interface <= HIGHEST_TESTABLE_INTERFACE) profile.otherInterfaces = true;
  },
};

const oneOctetStep: Step = {
  learns: 'the one-octet form',
  finds: ['oneOctetForm'],
  scope: 'traffic',
  async run(fixture) {
    if (await countsOnlyUdp(fixture)) return;
    fixture.profile.oneOctetForm = 'right';
    const works = await countsOnlyUdp(fixture).catch(() => false);
    if (works) return;
    fixture.profile.oneOctetForm = 'left';
    throw new Mismatch('a test of the transport type works in neither form');
  },
};

const LISTENING_MS = 1000;

/** Packets that the kit did not send would make a right meter look wrong. */
const quietStep: Step = {
  learns: 'whether the wire is quiet',
  scope: 'traffic',
  async run({ meter, wire, profile, pause, startedByKit }) {
    if (startedByKit) return;
    const { ruleSet } = await meter.run('Null & 0 = 0: Count, 0;');
    await pause(LISTENING_MS);
    await wire.send();
    if ((await ruleSet.flows()).length === 0) return;
    profile.trafficProblem =
      "the meter sees other traffic beside the kit's: give the kit an interface of the meter's that carries nothing else";
  },
};

export const trafficSteps: Step[] = [
  interfaceStep,
  oneOctetStep,
  quietStep,
  {
    learns: 'the octet layer',
    finds: ['octets'],
    scope: 'traffic',
    async run(fixture) {
      const packet = udp(alice, bob, { payload: 100 });
      const { length, networkLength } = frameOf(packet);
      const octets = Number((await oneFlow(fixture, packet)).flow.toOctets);
      if (octets === networkLength) fixture.profile.octets = 'ip';
      else if (octets === length + FCS_OCTETS) fixture.profile.octets = 'frameWithFcs';
      else expectThat(octets === length, `a frame of ${length} octets counted as ${octets}`);
    },
  },
  {
    learns: 'the flow tables',
    finds: ['timeFilter', 'flowStatus', 'scale', 'subscribers', 'columnActivity'],
    scope: 'traffic',
    async run(fixture) {
      const { snmp, profile, clock } = fixture;
      await clock.mark(); // so that the flow is there for time mark 1 too
      const { ruleSet, flow } = await oneFlow(fixture);
      const index = [ruleSet.number, 0, flow.flowIndex];
      record(profile, 'flowStatus', (await snmp.find(mib.flowDataStatus, index)) !== undefined);
      record(profile, 'scale', (await snmp.find(mib.flowDataPDUScale, index)) !== undefined);
      record(profile, 'subscribers', (await snmp.find(mib.flowDataSourceSubscriberID, index)) !== undefined);

      const pieces = instance(mib.flowColumnActivityData, [FlowAttribute.toPDUs, 0]);
      const hasPieces = await getNext(snmp, pieces).then(
        ({ oid, value }) => value !== undefined && startsWith(oid, mib.flowColumnActivityData.oid),
        (error) => isRefusal(error),
      );
      // A meter that answers either way has the table, and its cases must show what is wrong with the other.
      const hasPiece = () =>
        snmp.find(mib.flowColumnActivityData, [FlowAttribute.toPDUs, 0, flow.flowIndex]).then(
          (value) => value !== undefined,
          (error) => isRefusal(error),
        );
      record(profile, 'columnActivity', hasPieces || (await hasPiece()));

      const last = Math.max(flow.flowIndex, ...(await ruleSet.markerFlows()));
      const { oid } = await getNext(snmp, instance(mib.flowDataFirstTime, [ruleSet.number, 0, last]));
      if (startsWith(oid, instance(mib.flowDataFirstTime, ruleSet.number))) profile.timeFilter = 'traditional';
    },
  },
  {
    learns: 'the peer types',
    finds: Object.keys(otherPeers) as Feature[],
    scope: 'traffic',
    async run({ meter, wire, profile }) {
      const { ruleSet } = await meter.run(peerTypes);
      await wire.send(Object.values(otherPeers));
      const seen = (await ruleSet.flows(['sourcePeerType'])).map((flow) => flow.sourcePeerType);
      for (const name of Object.keys(otherPeers) as (keyof typeof otherPeers)[]) {
        record(profile, name, seen.includes(PeerType[name]));
      }
    },
  },
  {
    learns: 'the link layers',
    finds: links.map(([feature]) => feature),
    scope: 'traffic',
    async run({ meter, wire, profile }) {
      const { ruleSet } = await meter.run(hostPairs);
      const sender = (i: number) => host(`198.18.9.${i + 1}`);
      await wire.send(links.map(([, link], i) => udp(sender(i), bob, link)));
      const seen = (await ruleSet.flows(['sourcePeerAddress'])).map((flow) => displayValue(flow, 'sourcePeerAddress'));
      links.forEach(([feature], i) => record(profile, feature, seen.includes(sender(i).address)));
    },
  },
];
