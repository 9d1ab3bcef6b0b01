// What one exporter has sent.
import { Decoder } from './decoder';
import type { Message } from './message';

/** A case gets a few dozen, but an exporter in service sends its real flows too. */
const MOST_MESSAGES = 20_000;
const MOST_TEMPLATE_MESSAGES = 16;

export class Collector {
  /** Since the last `clear`. */
  messages: Message[] = [];
  /** The latest ones with templates from before that, without which no tool could read the others. */
  earlierTemplates: Message[] = [];
  /** Whether more came than it keeps. */
  overflowed = false;
  /** Data sets that came before their template, since the start. */
  earlySets = 0;
  private readonly decoder = new Decoder();

  readonly receive = (datagram: Uint8Array, sender: string): void => {
    const message = this.decoder.decode(datagram, sender);
    this.earlySets += message.earlySets;
    if (this.messages.length < MOST_MESSAGES) this.messages.push(message);
    else this.overflowed = true;
  };

  clear(): void {
    const templates = this.messages.filter(({ templateRecords }) => templateRecords > 0);
    this.earlierTemplates = [...this.earlierTemplates, ...templates].slice(-MOST_TEMPLATE_MESSAGES);
    this.messages = [];
    this.overflowed = false;
  }
}
