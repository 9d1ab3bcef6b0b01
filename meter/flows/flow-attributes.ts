// A flow record's attribute values, in the types of the flow table's columns.
import { type FlowAttributeName, FlowStatus, PeerType } from '../../mib/enumerations';
import { attributeSyntax, type FlowValue } from '../../mib/flow';
import { Form, type Place, placeByName } from '../match/attributes';
import { Bits, LongEnd, peerMaskNumber, ShortEnd } from '../match/flow-key';
import { toOctets } from '../match/operand';
import type { FlowTable } from './flow-table';
import { Counter } from './records';

/** For a peer address that no rule saved. */
const USUAL_PEER_LENGTHS: Record<number, number | undefined> = {
  [PeerType.ipv6]: 16,
  [PeerType.nsap]: 20,
  [PeerType.ipx]: 10,
  [PeerType.appletalk]: 3,
  [PeerType.decnet]: 3,
};
const IPV4_LENGTH = 4;
const IPV6_LENGTH = 16;
const MAC_LENGTH = 6;
const IDENTIFIER_LENGTH = 4;

const MASKED: Partial<Record<FlowAttributeName, Place>> = {
  sourceAdjacentMask: placeByName.sourceAdjacentAddress,
  sourcePeerMask: placeByName.sourcePeerAddress,
  sourceTransMask: placeByName.sourceTransAddress,
  destAdjacentMask: placeByName.destAdjacentAddress,
  destPeerMask: placeByName.destPeerAddress,
  destTransMask: placeByName.destTransAddress,
};

/** Every attribute but the time mark, which belongs to a request and not to a flow. */
export type RecordAttribute = Exclude<FlowAttributeName, 'flowTimeMark'>;

/** Reads one flow at a time. Times are as the meter keeps them: they do not wrap. */
export class FlowCursor {
  private readonly peerWords = new Int32Array(5);
  private flow = 0;

  constructor(private readonly flows: FlowTable) {}

  moveTo(flow: number): this {
    this.flow = flow;
    return this;
  }

  value(name: RecordAttribute): FlowValue {
    const { flow } = this;
    const { records } = this.flows;
    switch (name) {
      case 'toOctets':
        return records.counter(flow, Counter.ToOctets);
      case 'toPDUs':
        return records.counter(flow, Counter.ToPDUs);
      case 'fromOctets':
        return records.counter(flow, Counter.FromOctets);
      case 'fromPDUs':
        return records.counter(flow, Counter.FromPDUs);
      case 'firstTime':
        return records.firstTime(flow);
      case 'lastActiveTime':
        return records.lastActiveTime(flow);
      case 'flowIndex':
        return flow;
      case 'ruleSet':
        return this.flows.ruleSetAt(this.flow);
      case 'flowStatus':
        return FlowStatus.current;
      case 'pduScale':
      case 'octetScale':
        return 0; // 64 bits are never scaled
      default:
        if (name in placeByName) return this.saved(placeByName[name as keyof typeof placeByName]);
        return name in MASKED ? this.mask(MASKED[name]!) : this.observed(name);
    }
  }

  private observed(name: RecordAttribute): FlowValue {
    for (const observer of this.flows.observers) {
      const value = observer.read?.(this.flow, name);
      if (value !== undefined) return value;
    }
    const { type } = attributeSyntax(name);
    return type === 'OctetString' ? new Uint8Array(0) : type === 'Counter64' ? 0n : 0;
  }

  private readonly word = (word: number) => this.flows.records.keyWord(this.flow, word);

  private octet({ word, detail: shift }: Place): number {
    return (this.word(word) >>> shift) & 0xff;
  }

  private saved(place: Place): FlowValue {
    switch (place.form) {
      case Form.Port:
        return toOctets([this.word(place.word)], 2);
      case Form.Adjacent:
        return toOctets([this.word(place.word), this.word(place.word + 1)], MAC_LENGTH);
      case Form.Peer:
        return this.peerAddress(place);
      case Form.AsNumber:
        return this.asNumber(place);
      case Form.Identifier:
        return this.literal(this.word(place.word), IDENTIFIER_LENGTH);
      default:
        return this.octet(place);
    }
  }

  /** Its word may hold the end of a long address. */
  private asNumber(place: Place): number {
    const peer = place === placeByName.sourceASN ? placeByName.sourcePeerAddress : placeByName.destPeerAddress;
    return this.mask(peer).length > IPV6_LENGTH ? 0 : this.word(place.word) >>> 0;
  }

  private peerAddress(place: Place): Uint8Array {
    const { peerWords } = this;
    peerWords[0] = this.word(place.word + ShortEnd.Peer);
    for (let word = 1; word < peerWords.length; word++)
      peerWords[word] = this.word(place.detail + LongEnd.Peer + word - 1);
    return toOctets(peerWords, this.mask(place).length);
  }

  private mask({ form, word, detail }: Place): Uint8Array {
    if (form === Form.Port) return toOctets([this.word(word) << 16], 2);
    if (form === Form.Adjacent)
      return this.literal(this.word(detail + LongEnd.AdjacentMask) & Bits.AdjacentMask, MAC_LENGTH);
    const usualLength = USUAL_PEER_LENGTHS[this.octet(placeByName.sourcePeerType)] ?? IPV4_LENGTH;
    return this.literal(peerMaskNumber(this.word, word, detail), usualLength);
  }

  private literal(number: number, usualLength: number): Uint8Array {
    return number === 0
      ? new Uint8Array(usualLength)
      : this.flows.literalsOf(this.flows.ruleSetAt(this.flow)).get(number);
  }
}
