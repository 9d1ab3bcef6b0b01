import { causeOf, UserError } from '../../text/user-error';
import { describeLinkTypes, isKnownLinkType, KNOWN_LINK_TYPES } from '../decode/link-types';
import { type CaptureFormat, DamagedRecord } from './format';
import { FrameBatch } from './frame-batch';
import { gunzipIfCompressed } from './gunzip';
import type { Input } from './input';
import { MAGIC_LENGTH, recognise } from './recognise';

/** How much the window takes in at once. One that held whole chunks would leave megabytes of garbage for each file. */
const PIECE = 128 * 1024;

/** The part of a capture that has arrived and is not yet read. A record that spans two chunks is whole here. */
class Window {
  octets = new Uint8Array(0);
  view = new DataView(this.octets.buffer);
  at = 0;
  end = 0;
  /** The offset in the capture of the window's first octet. */
  base = 0;

  append(chunk: Uint8Array): void {
    const rest = this.end - this.at;
    if (this.at > 0) this.octets.copyWithin(0, this.at, this.end);
    if (rest + chunk.length > this.octets.length) {
      const larger = new Uint8Array(2 * (rest + chunk.length));
      larger.set(this.octets.subarray(0, rest));
      this.octets = larger;
      this.view = new DataView(larger.buffer);
    }
    this.octets.set(chunk, rest);
    this.base += this.at;
    this.at = 0;
    this.end = rest + chunk.length;
  }
}

/** Turns one capture's octets into batches of frames. */
class CaptureReader {
  private readonly window = new Window();
  private readonly batch = new FrameBatch();
  private format?: CaptureFormat;
  private frames = 0;
  private warnedOfLinkType = false;

  constructor(
    private readonly name: string,
    private readonly warn: (message: string) => void,
  ) {}

  /** @throws DamagedRecord, after yielding the frames before it. */
  *take(chunk: Uint8Array): Generator<FrameBatch> {
    const { window, batch } = this;
    window.append(chunk);
    if (!this.format && window.end < MAGIC_LENGTH) return;
    const format = (this.format ??= recognise(this.name, window.octets.subarray(0, window.end)));
    batch.view = window.view;
    do {
      batch.count = 0;
      try {
        window.at = format.read(batch, window.at, window.end);
      } finally {
        this.checkLinkTypes(format.linkTypesAreFinal);
        this.frames += batch.count;
        if (batch.count > 0) yield batch;
      }
    } while (batch.full);
  }

  /** @param failure What ended the capture early, if anything did. */
  finish(failure?: unknown): void {
    const { name, window } = this;
    if (failure instanceof UserError) throw failure;
    if (failure && !this.format) throw new UserError(`cannot read ${name}: ${causeOf(failure)}`);
    const format = this.format ?? recognise(name, window.octets.subarray(0, window.end));
    this.checkLinkTypes(true);
    if (!failure && window.at === window.end) return;

    const offset = window.base + (failure instanceof DamagedRecord ? failure.at : window.at);
    const what = failure
      ? `cannot be read past offset ${offset}: ${causeOf(failure)}`
      : `is cut off in the record at offset ${offset}`;
    if (format.linkTypes.size === 0) throw new UserError(`${name} has no whole header: it ${what}`);
    this.warn(`${name} ${what}; the ${this.frames === 1 ? 'packet' : `${this.frames} packets`} before it counted`);
  }

  /** @param final Whether the capture can declare no more of them. */
  private checkLinkTypes(final: boolean): void {
    const declared = [...this.format!.linkTypes];
    const unknown = declared.filter((linkType) => !isKnownLinkType(linkType));
    if (unknown.length === 0) return;
    const has = `${this.name} has link type ${describeLinkTypes(unknown)}, which meterkit does not decode`;
    if (unknown.length === declared.length && final) throw new UserError(`${has}; it reads ${KNOWN_LINK_TYPES}`);
    if (unknown.length === declared.length || this.warnedOfLinkType) return;
    this.warnedOfLinkType = true;
    this.warn(`${has}; those frames count with peer type 0`);
  }
}

/**
 * The frames of a pcap or pcapng capture, compressed or not. Each batch is good until the next is asked for. Damage
 * part of the way through ends the capture with a warning.
 * @throws UserError if the input is no capture that we can read.
 */
export async function* readCapture(
  { name, chunks }: Pick<Input, 'name' | 'chunks'>,
  warn: (message: string) => void,
): AsyncGenerator<FrameBatch> {
  const reader = new CaptureReader(name, warn);
  let failure: unknown;
  try {
    for await (const chunk of gunzipIfCompressed(chunks)) {
      for (let at = 0; at < chunk.length; at += PIECE) yield* reader.take(chunk.subarray(at, at + PIECE));
    }
  } catch (error) {
    if ((error as Error).name === 'AbortError') return;
    failure = error;
  }
  reader.finish(failure);
}
