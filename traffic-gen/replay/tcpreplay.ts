// The tcpreplay program: its options, its counts, and its failures in plain words.
import { resolve } from 'node:path';
import { UserError } from '../../text/user-error';
import { type Ending, type Launch, type Launched, launchHere, NOT_FOUND } from './launch';
import { inspectLink } from './link';

export type Rate =
  | 'top'
  | { readonly packetsPerSecond: number }
  | { readonly megabitsPerSecond: number }
  /** A multiple of the speed at which the capture was recorded. */
  | { readonly times: number };

export interface ReplayOptions {
  readonly interface: string;
  /** As recorded, unless given. */
  readonly rate?: Rate;
  /** How often to send the capture. */
  readonly loops?: number;
  /** Stop after so many packets. */
  readonly limit?: number;
  /** Read the whole capture into memory first, for the highest rate. */
  readonly preload?: boolean;
  /** Aborting it ends tcpreplay, and the replay fails with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Where tcpreplay runs; on this machine unless given. */
  readonly launch?: Launch;
}

export interface ReplayCounts {
  readonly packets: number;
  readonly octets: number;
  readonly seconds: number;
}

/** A file's path, or a capture's octets. */
export type ReplaySource = string | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

function rateFlag(rate: Rate): string {
  if (rate === 'top') return '--topspeed';
  if ('times' in rate) return `--multiplier=${rate.times}`;
  return 'packetsPerSecond' in rate ? `--pps=${rate.packetsPerSecond}` : `--mbps=${rate.megabitsPerSecond}`;
}

function commandFor(options: ReplayOptions, path?: string): string[] {
  const { rate = { times: 1 }, loops = 1, limit } = options;
  // A stream cannot be read again, so it loops from memory.
  const preload = options.preload || (path === undefined && loops > 1);
  const flags = [
    `--intf1=${options.interface}`,
    '--no-flow-stats',
    '--timer=nano', // the usual timer spins, and takes a core from the meter
    rateFlag(rate),
    `--loop=${loops}`,
    ...(limit === undefined ? [] : [`--limit=${limit}`]),
    ...(preload ? ['--preload-pcap'] : []),
  ];
  if (path !== undefined) return ['tcpreplay', ...flags, resolve(path)];
  if (!preload) return ['tcpreplay', ...flags, '-'];
  // Told to preload `-`, tcpreplay closes its standard output and so prints no counts. /dev/stdin needs a true pipe.
  return ['sh', '-c', 'cat | tcpreplay "$@" /dev/stdin', 'sh', ...flags];
}

/** tcpreplay's last complaint, without the places in its source. */
function complaintIn(stderr: string): string {
  const lines = stderr.split('\n').filter((line) => line.trim() !== '' && !/ line \d+:$/.test(line));
  return lines.at(-1)?.trim() ?? 'it was killed';
}

function failure(name: string, { status, stderr }: Ending): UserError {
  if (status === NOT_FOUND) return new UserError('replaying needs the tcpreplay program: install tcpreplay');
  const complaint = complaintIn(stderr);
  if (/not permitted|permission denied.*socket/i.test(complaint)) {
    return new UserError(`cannot send on ${name}: that needs root or CAP_NET_RAW`);
  }
  const [, unreadable] = /Error opening pcap file: (.*)/.exec(complaint) ?? [];
  if (unreadable) return new UserError(`the capture cannot be read: ${unreadable}. Give a pcap or pcapng file`);
  return new UserError(`tcpreplay failed on ${name}: ${complaint}`);
}

/** @throws UserError unless every frame was sent whole. tcpreplay itself only warns of those that were not. */
export function countsIn(ending: Ending, name: string): ReplayCounts {
  const [, octets, seconds] = /^Actual: \d+ packets \((\d+) bytes\) sent in ([\d.]+)/m.exec(ending.stdout) ?? [];
  const count = (label: string) => Number(new RegExp(`${label} packets:\\s*(\\d+)`).exec(ending.stdout)?.[1] ?? 0);
  if (ending.status !== 0) throw failure(name, ending);
  const [packets, unsent] = [count('Successful'), count('Failed') + count('Truncated')];
  if (unsent > 0) {
    const cause = /Message too long/.test(ending.stderr)
      ? `a frame is longer than the MTU allows. Raise it with: ip link set ${name} mtu OCTETS`
      : complaintIn(ending.stderr);
    throw new UserError(`${unsent} of ${packets + unsent} frames were not sent on ${name}: ${cause}`);
  }
  return { packets, octets: Number(octets ?? 0), seconds: Number(seconds ?? 0) };
}

/** tcpreplay, reading a file or else its standard input. */
export function startTcpreplay(options: ReplayOptions, path?: string): Launched {
  return (options.launch ?? launchHere)(commandFor(options, path));
}

/** Sends a capture, and resolves once every frame of it has been sent. */
export async function replay(source: ReplaySource, options: ReplayOptions): Promise<ReplayCounts> {
  const { signal, launch = launchHere } = options;
  await inspectLink(options.interface, launch);
  signal?.throwIfAborted();
  const tcpreplay = startTcpreplay(options, typeof source === 'string' ? source : undefined);
  const cancel = () => tcpreplay.kill();
  signal?.addEventListener('abort', cancel);
  let sourceError: Error | undefined;
  async function feed(chunks: Exclude<ReplaySource, string>): Promise<void> {
    for await (const chunk of chunks) {
      // If tcpreplay stops reading, its ending says why.
      if (await new Promise((done) => tcpreplay.stdin.write(chunk, done))) return;
    }
  }
  void feed(typeof source === 'string' ? [] : source)
    .catch((error: Error) => (sourceError = error))
    .finally(() => tcpreplay.stdin.end());
  const ending = await tcpreplay.ended;
  signal?.removeEventListener('abort', cancel);
  signal?.throwIfAborted();
  if (sourceError) throw sourceError;
  return countsIn(ending, options.interface);
}
