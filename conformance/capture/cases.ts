// The cases of `conform --capture`: a user's own traffic, counted at three layers and held to the oracle.
import type { Rule } from '../../mib/rule';
import { type Case, defineCase } from '../case';
import type { Fixture } from '../fixture/fixture';
import { markerPacket } from '../fixture/marker';
import { expectPrediction } from '../fixture/oracle-flows';
import { rulesOf } from '../fixture/rule-sets';
import { type AttributeValue, type PacketAttributes, referenceTraits } from '../oracle/attributes';
import { type OpenPoint, openPoints } from '../oracle/open-points';
import { predictFromAttributes } from '../oracle/oracle';
import { Skip } from '../outcomes';
import { featureNames, type Profile } from '../probe/profile';
import { attributesOf, dissect, type Dissected } from './dissect';
import { readFrames } from './frames';

const ones = (octets: number) => new Array<string>(octets).fill('255').join('.');
const save = (name: string, octets: number) =>
  ['Source', 'Dest'].map((end) => `${end}${name} & ${ones(octets)} = 0: PushPktToAct, Next;`).join('\n');
const COUNT = 'Null & 0 = 0: Count, 0;';

/** Masks have the length of their attribute, so each version of IP has rules of its own. */
function byIpVersion({ features }: Profile, after = ''): string {
  const branch = (label: string, octets: number) =>
    `${label}: ${save('PeerType', 1)} ${save('PeerAddress', octets)} ${after} ${COUNT}`;
  const hasV6 = features.includes('ipv6');
  return `
    SourcePeerType & 255 = 1: GotoAct, four;
    ${hasV6 ? 'SourcePeerType & 255 = 2: GotoAct, six;' : ''}
    Null & 0 = 0: Ignore, 0;
    ${branch('four', 4)}
    ${hasV6 ? branch('six', 16) : ''}`;
}

const LAYERS = [
  {
    name: 'adjacent',
    between: 'MAC addresses',
    rules: () => `Null & 0 = 0: GotoAct, Next; ${save('AdjacentAddress', 6)} ${COUNT}`,
  },
  { name: 'end-systems', between: 'IP addresses', rules: (profile: Profile) => byIpVersion(profile) },
  {
    name: 'five-tuple',
    between: 'TCP and UDP ports',
    rules: (profile: Profile) => byIpVersion(profile, `${save('TransType', 1)} ${save('TransAddress', 2)}`),
  },
];

/** So that a round leaves the flow table well below any water mark, and is read soon. */
const MOST_FLOWS_A_ROUND = 2000;
const SHARE_OF_ROOM = 0.25;
const SECONDS_A_PACKET = 0.02;

interface Judged {
  readonly number: number;
  readonly frame: Dissected;
  readonly attributes: PacketAttributes;
}

const markerAddress = 'source' in markerPacket.network ? markerPacket.network.source : '';

/** The oracle is slow, and a capture's packets mostly differ only in their sizes, which no rule tests. */
function openPointFinder(rules: readonly Rule[]): (attributes: PacketAttributes) => OpenPoint | undefined {
  const known = new Map<string, OpenPoint | undefined>();
  return (attributes) => {
    const values = [attributes.source, attributes.dest].flatMap<AttributeValue>(Object.values);
    const key = [attributes.size.open, ...values.map(({ octets, open }) => `${octets.join()} ${open}`)].join(';');
    if (!known.has(key)) known.set(key, predictFromAttributes(rules, [attributes]).open[0]);
    return known.get(key);
  };
}

/** Why a right meter may count this packet otherwise than the oracle, if it may. */
function doubtAbout(frame: Dissected, point: OpenPoint | undefined, profile: Profile): string | undefined {
  if (frame.ip?.addresses.includes(markerAddress)) return `${markerAddress} is the address of the kit's markers`;
  const lacking = frame.needs.find((feature) => !profile.features.includes(feature));
  if (lacking) return `the meter has no ${featureNames[lacking]}`;
  return point && `the RFCs leave open ${openPoints[point]}`;
}

/** A capture may hold more flows than the meter does. Each round has a new rule set, and so an empty table. */
function* inRounds(packets: readonly Judged[], mostFlows: number): Generator<Judged[]> {
  let round: Judged[] = [];
  const conversations = new Set<string>();
  for (const one of packets) {
    const { packet, ip } = one.frame;
    conversations.add([packet.sourceMac, packet.destMac, ip?.addresses, ip?.protocol, ip?.ports].join());
    round.push(one);
    if (conversations.size < mostFlows) continue;
    yield round;
    round = [];
    conversations.clear();
  }
  if (round.length > 0) yield round;
}

async function check(frames: readonly Dissected[], rules: readonly Rule[], fixture: Fixture): Promise<void> {
  const { meter, wire, table, profile, note } = fixture;
  const traits = { ...referenceTraits, octets: profile.octets, interface: profile.interface };
  const openPointOf = openPointFinder(rules);
  const leftOut = new Map<string, number>();
  const judged = frames
    .map((frame, i) => ({ number: i + 1, frame, attributes: attributesOf(frame, traits) }))
    .filter((one) => {
      const doubt = doubtAbout(one.frame, openPointOf(one.attributes), profile);
      if (doubt) leftOut.set(doubt, (leftOut.get(doubt) ?? 0) + 1);
      return !doubt;
    });
  for (const [doubt, count] of leftOut) note(`${count} of ${frames.length} frames were left out: ${doubt}.`);
  if (judged.length === 0) throw new Skip('the capture has no frame on which all right meters agree at this layer');

  const room = Math.ceil(SHARE_OF_ROOM * (table.size - (await table.inUse())));
  for (const round of inRounds(judged, Math.min(room, MOST_FLOWS_A_ROUND))) {
    const task = await meter.run(rules);
    const reader = await meter.register(task); // it never collects, so no flow is recovered
    await wire.send(round.map(({ frame }) => frame.packet));
    const prediction = predictFromAttributes(
      rules,
      round.map(({ attributes }) => attributes),
    );
    const span = `${round[0].number} to ${round[round.length - 1].number}`;
    const otherwise = `The flows of frames ${span} differ from what tshark sees.`;
    await expectPrediction(task.ruleSet, prediction, { otherwise });
    await reader.destroy();
    await task.destroy();
    await task.ruleSet.destroy();
  }
}

export async function captureCases(path: string): Promise<Case[]> {
  const { packets, unsendable } = await readFrames(path);
  const frames = await dissect(packets);
  return LAYERS.map(({ name, between, rules }) =>
    defineCase({
      id: `capture/${name}`,
      title: `The capture's packets and octets count in the flows between their ${between}`,
      level: 'must',
      requirements: [
        'flowDataToPDUs.counts',
        'flowDataFromPDUs.counts',
        'flowDataToOctets.counts',
        'flowDataFromOctets.counts',
      ],
      extraSeconds: frames.length * SECONDS_A_PACKET,
      run(fixture) {
        if (unsendable > 0) fixture.note(`${unsendable} frames were left out: no wire carries their length.`);
        return check(frames, rulesOf(rules(fixture.profile)), fixture);
      },
    }),
  );
}
