import { MAX_OPERAND } from '../../mib/rule';
import { End } from '../decode/packet';
import { Form, type Place } from './attributes';

const MAC_LENGTH = 6;
const PORT_LENGTH = 2;
const AS_NUMBER_LENGTH = 4;

/** The value of the attribute under test: `length` octets from the top of its first word, then zeros to a word's end. */
export class Subject {
  readonly words = new Int32Array(MAX_OPERAND / 4);
  length = 0;

  setOctet(octet: number): void {
    this.length = 1;
    this.words[0] = octet << 24;
  }

  setZeros(length: number): void {
    this.length = length;
    this.words.fill(0);
  }

  /** @param at The attribute's place in the packet's values. */
  read(packet: Int32Array, { form, detail }: Place, at: number): void {
    const { words } = this;
    if (form === Form.Peer) {
      const length = (this.length = packet[at + End.PeerLength]);
      for (let word = 0; 4 * word < length; word++) words[word] = packet[at + End.Peer + word];
    } else if (form === Form.Octet) {
      this.setOctet(packet[at] >>> detail);
    } else if (form === Form.AsNumber) {
      this.length = AS_NUMBER_LENGTH;
      words[0] = packet[at];
    } else {
      this.length = form === Form.Port ? PORT_LENGTH : MAC_LENGTH;
      words[0] = packet[at];
      words[1] = packet[at + 1];
    }
  }
}
