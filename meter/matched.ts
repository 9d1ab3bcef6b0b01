import type { Packet } from './decode/packet';
import { NO_FLOW } from './flows/flow-table';
import type { CountedPacket } from './flows/observer';
import { Direction } from './flows/records';
import { FlowKey } from './match/flow-key';
import { NO_TEMPLATE } from './match/key-template';

/** A packet that a rule set has not turned away, waiting to be counted. */
export class Matched implements CountedPacket {
  readonly key = new FlowKey();
  gaveUp = false;
  reversed = false;
  /** Its place in the batch. */
  frame = 0;
  octets = 0;
  now = 0;

  // The rest is for observers, and is filled only while there are any.
  template = NO_TEMPLATE;
  flow = NO_FLOW;
  isFirst = false;
  direction = Direction.Forward;
  captureTime = NaN;
  frameOctets = 0;
  ipOctets = 0;

  constructor(readonly packet: Packet) {}

  get ruleSet(): number {
    return this.key.ruleSet;
  }
}
