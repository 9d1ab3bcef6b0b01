// Where each attribute that a rule can name is read in the packet and saved in the flow key.
import { measureNameOf } from '../../mib/measures';
import { Selector } from '../../mib/rule';
import { End, LabelShift, TypeShift, Value } from '../decode/packet';
import { Key, LongEnd, Shift, ShortEnd } from './flow-key';

/** Attributes of one form are tested and saved alike. */
export const enum Form {
  Null,
  /** A class or kind: one octet that only the rules set. */
  Computed,
  MatchingStoD,
  /** A subscriber or session ID. No packet has one, but a rule can save its own value. */
  Identifier,
  /** One of RFC 2724's. It passes every test, and its mask and value are its parameters. */
  Measure,
  // The forms from here on come from the packet.
  Octet,
  Port,
  AsNumber,
  Adjacent,
  Peer,
}

export interface Place {
  readonly form: Form;
  /** Its word in the packet's values, when matching source to destination; for a peer address, its end. */
  readonly forward: number;
  /** The same when the two ends have changed places. */
  readonly reverse: number;
  /** Its word in the key; for a peer address, its end in the short part; for a measure, its attribute number. */
  readonly word: number;
  /** For an octet, how far up both words it lies. For an address, its end in the key's long part. For an ID, its size. */
  readonly detail: number;
}

const place = (form: Form, forward: number, reverse: number, word: number, detail: number): Place => ({
  form,
  forward,
  reverse,
  word,
  detail,
});

const octet = (value: Value, word: number, shift: Shift | TypeShift | LabelShift) =>
  place(Form.Octet, value, value, word, shift);
const computed = (word: number, shift: Shift) => place(Form.Computed, 0, 0, word, shift);

function endPlaces(own: Value, other: Value, short: Key, long: Key) {
  return {
    interface: octet(Value.Interface, short + ShortEnd.PeerMask, Shift.Interface),
    adjacent: place(Form.Adjacent, own + End.Adjacent, other + End.Adjacent, long + LongEnd.Adjacent, long),
    peer: place(Form.Peer, own, other, short, long),
    port: place(Form.Port, own + End.Port, other + End.Port, short + ShortEnd.Port, 0),
    asNumber: place(Form.AsNumber, own + End.AsNumber, other + End.AsNumber, long + LongEnd.AsNumber, 0),
    prefix: place(Form.Octet, own + End.Prefix, other + End.Prefix, long + LongEnd.AdjacentMask, Shift.Prefix),
    subscriber: place(Form.Identifier, 0, 0, long + LongEnd.Subscriber, 20),
    class: computed(short + ShortEnd.PeerMask, Shift.Class),
    kind: computed(short + ShortEnd.PeerMask, Shift.Kind),
  };
}

const source = endPlaces(Value.Source, Value.Dest, Key.Source, Key.LongSource);
const dest = endPlaces(Value.Dest, Value.Source, Key.Dest, Key.LongDest);

// Each type is one value for both ends, as in NeTraMet (RFC 2123 section 3). RFC 2723's programs depend on that.
const adjacentType = octet(Value.Types, Key.Types, TypeShift.Adjacent);
const peerType = octet(Value.Types, Key.Types, TypeShift.Peer);
const transType = octet(Value.Types, Key.Types, TypeShift.Trans);

const nowhere = place(Form.Null, 0, 0, 0, 0);

export const placeByName = {
  sourceInterface: source.interface,
  sourceAdjacentType: adjacentType,
  sourceAdjacentAddress: source.adjacent,
  sourcePeerType: peerType,
  sourcePeerAddress: source.peer,
  sourceTransType: transType,
  sourceTransAddress: source.port,
  destInterface: dest.interface,
  destAdjacentType: adjacentType,
  destAdjacentAddress: dest.adjacent,
  destPeerType: peerType,
  destPeerAddress: dest.peer,
  destTransType: transType,
  destTransAddress: dest.port,
  sourceSubscriberID: source.subscriber,
  destSubscriberID: dest.subscriber,
  sessionID: place(Form.Identifier, 0, 0, Key.Session, 10),
  sourceClass: source.class,
  destClass: dest.class,
  flowClass: computed(Key.Computed, Shift.FlowClass),
  sourceKind: source.kind,
  destKind: dest.kind,
  flowKind: computed(Key.Computed, Shift.FlowKind),
  matchingStoD: place(Form.MatchingStoD, 0, 0, 0, 0),
  meterID: octet(Value.Labels, Key.Computed, LabelShift.MeterId),
  dsCodePoint: octet(Value.Labels, Key.Computed, LabelShift.CodePoint),
  sourceASN: source.asNumber,
  sourcePrefix: source.prefix,
  destASN: dest.asNumber,
  destPrefix: dest.prefix,
} satisfies Partial<Record<keyof typeof Selector, Place>>;

/** By attribute number, for every number that a meter variable can hold. What is no attribute is Null. */
export const places: Place[] = Array.from({ length: 256 }, () => nowhere);
for (const [name, found] of Object.entries(placeByName)) places[Selector[name as keyof typeof Selector]] = found;
for (const number of measureNameOf.keys()) places[number] = place(Form.Measure, 0, 0, number, 0);

export function isLabel(found: Place): boolean {
  return found === placeByName.meterID || found === placeByName.dsCodePoint;
}

const OF_ROUTE = [source.asNumber, source.prefix, dest.asNumber, dest.prefix];

export function isOfRoute(found: Place): boolean {
  return OF_ROUTE.includes(found);
}

/** An address that fills the AS number's word has no route: its AS number tests as 0, and is not saved. */
const NO_AS_NUMBER = place(Form.Null, 0, 0, 0, 4);
const IPV6_LENGTH = 16;

export function placeInPacket(found: Place, packet: Int32Array): Place {
  if (found.form !== Form.AsNumber) return found;
  const longest = Math.max(packet[Value.Source + End.PeerLength], packet[Value.Dest + End.PeerLength]);
  return longest > IPV6_LENGTH ? NO_AS_NUMBER : found;
}
