// A live interface, as a pcap stream from a capturing process.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { addAbortSignal, type Readable } from 'node:stream';
import { shellWord } from '../../text/escape';
import { causeOf, UserError } from '../../text/user-error';
import type { Input } from './input';

/** What the capturing process tells beside the frames, one line of JSON at a time. */
export type News = { up: boolean } | { dropped: number } | { failed: string; interfaces?: string[] };

export interface LiveInput extends Input {
  /** What happens after the capture has opened. */
  readonly news: AsyncIterable<News>;
}

/** The cause in libpcap's words, and what to do about it. */
export function explain(name: string, cause: string, interfaces?: readonly string[]): string {
  if (/NODE_MODULE_VERSION|did not self-register/.test(cause)) {
    return 'the pcap addon was built for another version of Node: where meterkit is installed, run npm rebuild pcap';
  }
  if (/Cannot find module|libpcap/.test(cause)) {
    return (
      'live capture needs the pcap addon, which is not built: install libpcap-dev and a C++ compiler, then install ' +
      `meterkit again. Or do without it: tcpdump -i ${shellWord(name)} -U -w - | meterkit meter --read -`
    );
  }
  const cannot = `cannot capture on ${name}`;
  if (/permission|not permitted/i.test(cause)) {
    return `${cannot}: that needs root or CAP_NET_RAW. Start it with sudo; it gives root up once the capture is open`;
  }
  if (/not up/i.test(cause)) return `${cannot}: it is down. Bring it up with: ip link set ${shellWord(name)} up`;
  if (/no such device/i.test(cause) && interfaces) {
    return `${cannot}: there is no such interface. This machine has ${interfaces.join(', ')}`;
  }
  return `${cannot}: ${cause}`;
}

async function* newsFrom(stream: Readable): AsyncGenerator<News> {
  for await (const line of createInterface({ input: stream })) yield JSON.parse(line) as News;
}

/** @param user Whom the capturing process becomes once it has opened the interface, if it starts as root. */
export async function openLive(name: string, user: string | undefined, stop: AbortSignal): Promise<LiveInput> {
  const args = [join(__dirname, 'live-process.js'), name, ...(user === undefined ? [] : [user])];
  const child = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit', 'pipe'] });
  let failure = 'the capturing process ended';
  child.on('error', (error) => (failure = causeOf(error)));
  // Closing its input ends it, whichever user it has become.
  stop.addEventListener('abort', () => child.stdin!.destroy());

  const news = newsFrom(child.stdio[3] as Readable);
  const first = await news.next();
  if (first.done) throw new UserError(explain(name, failure));
  if ('failed' in first.value) throw new UserError(explain(name, first.value.failed, first.value.interfaces));
  return { name, stored: false, chunks: addAbortSignal(stop, child.stdout!), news };
}
