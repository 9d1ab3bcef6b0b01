// A flow's attributes as plain numbers, for output that allocates nothing. `FlowCursor` gives all values; this, most.
import { type FlowAttributeName, PeerType } from '../../mib/enumerations';
import { Form, type Place, placeByName } from '../match/attributes';
import { Bits, Shift, ShortEnd } from '../match/flow-key';
import type { FlowTable } from './flow-table';
import { Counter } from './records';

/** Gives a port or an IPv4 address as an unsigned number too, and NOT_PLAIN where the flow's value is no such thing. */
export type PlainReader = (flow: number) => number;

export const NOT_PLAIN = -1;

const COUNTERS: Partial<Record<FlowAttributeName, Counter>> = {
  toOctets: Counter.ToOctets,
  toPDUs: Counter.ToPDUs,
  fromOctets: Counter.FromOctets,
  fromPDUs: Counter.FromPDUs,
};

function savedReader(flows: FlowTable, { form, word, detail }: Place): PlainReader | undefined {
  const { records } = flows;
  switch (form) {
    case Form.Octet:
    case Form.Computed:
      return (flow) => (records.keyWord(flow, word) >>> detail) & 0xff;
    case Form.Port:
      return (flow) => records.keyWord(flow, word) >>> 16;
    case Form.Peer: {
      const peerType = savedReader(flows, placeByName.sourcePeerType)!;
      return (flow) => {
        const maskNumber: Bits = (records.keyWord(flow, word + ShortEnd.PeerMask) >>> Shift.PeerMask) & Bits.PeerMask;
        if (maskNumber === Bits.PeerMask) return NOT_PLAIN;
        const { length } = flows.literalsOf(flows.ruleSetAt(flow)).get(maskNumber);
        const isIpv4 = peerType(flow) <= PeerType.ipv4 && (length === 4 || length === 0);
        return isIpv4 ? records.keyWord(flow, word + ShortEnd.Peer) >>> 0 : NOT_PLAIN;
      };
    }
    default:
      return undefined;
  }
}

/** Undefined if the attribute is never plain. */
export function plainReader(flows: FlowTable, name: FlowAttributeName): PlainReader | undefined {
  const { records } = flows;
  const counter = COUNTERS[name];
  if (counter !== undefined) {
    return (flow) => {
      const count = records.roundedCounter(flow, counter);
      return count <= Number.MAX_SAFE_INTEGER ? count : NOT_PLAIN;
    };
  }
  switch (name) {
    case 'firstTime':
      return (flow) => records.firstTime(flow);
    case 'lastActiveTime':
      return (flow) => records.lastActiveTime(flow);
    case 'flowIndex':
      return (flow) => flow;
    case 'ruleSet':
      return (flow) => flows.ruleSetAt(flow);
    default:
      return name in placeByName ? savedReader(flows, placeByName[name as keyof typeof placeByName]) : undefined;
  }
}
