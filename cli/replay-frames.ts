// Any capture that meterkit reads, as the plain pcap stream that tcpreplay can send on an Ethernet.
import type { FrameBatch } from '../meter/capture/frame-batch';
import { openInput } from '../meter/capture/input';
import { readCapture } from '../meter/capture/reader';
import { describeLinkTypes, LinkType } from '../meter/decode/link-types';
import { UserError } from '../text/user-error';
import { captureFormats, MAX_SNAP_LENGTH } from '../traffic-gen/capture-formats';
import { log } from './options';

const { pcap } = captureFormats;

/** A frame that the capture cut short is filled with zeros, so that a meter counts the same octets as from the file. */
function recordsOf({ count, view, start, captured, original, linkType, time }: FrameBatch, name: string): Uint8Array {
  const lengthOf = (i: number) => Math.max(captured[i], original[i]);
  let size = 0;
  for (let i = 0; i < count; i++) {
    if (linkType[i] !== Number(LinkType.Ethernet)) {
      throw new UserError(`${name} has link type ${describeLinkTypes([linkType[i]])}: only Ethernet can be replayed`);
    }
    if (lengthOf(i) > MAX_SNAP_LENGTH) throw new UserError(`${name} has a frame too long for any wire`);
    size += pcap.recordLength(lengthOf(i));
  }
  const records = new Uint8Array(size);
  const headers = new DataView(records.buffer);
  for (let i = 0, at = 0; i < count; at += pcap.recordLength(lengthOf(i++))) {
    pcap.writeRecord(headers, at, time[i] || 0, lengthOf(i), lengthOf(i));
    records.set(new Uint8Array(view.buffer, view.byteOffset + start[i], captured[i]), at + pcap.frameAt);
  }
  return records;
}

/** Reads the first frames at once, so that what is no capture is refused before anything is sent. */
export async function wireFrames(path: string, stop: AbortSignal): Promise<AsyncIterable<Uint8Array>> {
  const input = openInput(path, stop);
  const batches = readCapture(input, log);
  const first = await batches.next();
  const head = first.done ? [] : [recordsOf(first.value, input.name)];
  return (async function* () {
    yield* [pcap.header, ...head];
    for await (const batch of batches) yield recordsOf(batch, input.name);
  })();
}
