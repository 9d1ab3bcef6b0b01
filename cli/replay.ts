import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Rate } from '../traffic-gen/replay/tcpreplay';
import { examples, wholeNumber } from './options';

interface Flags {
  interface: string;
  pps?: number;
  mbps?: number;
  speed?: number;
  topSpeed?: boolean;
  loop?: number;
  limit?: number;
  preload?: boolean;
}

const LEAST_RATE = 0.001;
const MOST_RATE = 1e9;
const RATE_FLAGS = ['pps', 'mbps', 'speed', 'topSpeed'];

function positiveNumber(text: string): number {
  const value = Number(text);
  if (/^[\d.]+$/.test(text) && value >= LEAST_RATE && value <= MOST_RATE) return value;
  throw new InvalidArgumentError(`Give a number from ${LEAST_RATE} to ${MOST_RATE}.`);
}

function rateOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  if (option.required) option.argParser(positiveNumber);
  return option.conflicts(RATE_FLAGS.filter((name) => name !== option.attributeName()));
}

function rateOf({ pps, mbps, speed = 1, topSpeed }: Flags): Rate {
  if (topSpeed) return 'top';
  if (pps !== undefined) return { packetsPerSecond: pps };
  return mbps === undefined ? { times: speed } : { megabitsPerSecond: mbps };
}

async function run(path: string, flags: Flags): Promise<void> {
  const { constants } = await import('node:os');
  const { wireFrames } = await import('./replay-frames');
  const { replay } = await import('../traffic-gen/replay/tcpreplay');
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      process.exitCode = 128 + constants.signals[signal];
      interruption.abort();
    });
  }
  const { signal } = interruption;
  const { interface: name, loop: loops, limit, preload } = flags;
  const finished = new AbortController();
  try {
    const frames = await wireFrames(path, AbortSignal.any([signal, finished.signal]));
    const sent = await replay(frames, { interface: name, rate: rateOf(flags), loops, limit, preload, signal });
    console.log(`sent ${sent.packets} packets, ${sent.octets} octets, in ${sent.seconds.toFixed(3)} s`);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    finished.abort();
  }
}

export function addReplayCommand(program: Command): void {
  program
    .command('replay')
    .summary('send a capture on an interface, with tcpreplay')
    .description(
      'Send a capture on an interface with tcpreplay, and fail unless every frame was sent. The frames go out as ' +
        'they are, with their real addresses: use a wire that leads to the meter and nowhere else.',
    )
    .argument('<capture>', 'a pcap or pcapng file of Ethernet frames, or - for standard input')
    .requiredOption('--interface <name>', 'where to send')
    .addOption(rateOption('--speed <times>', 'a multiple of the recorded speed (default: 1)'))
    .addOption(rateOption('--pps <n>', 'packets a second'))
    .addOption(rateOption('--mbps <n>', 'megabits a second'))
    .addOption(rateOption('--top-speed', 'as fast as possible'))
    .option('--loop <n>', 'send the capture so many times, from memory', wholeNumber(1, 2 ** 31 - 1))
    .option('--limit <n>', 'stop after so many packets', wholeNumber(1, 2 ** 31 - 1))
    .option('--preload', 'read the capture into memory first, for the highest rate')
    .addHelpText(
      'after',
      examples(
        'sudo meterkit replay day.pcap --interface eth1',
        'sudo meterkit replay day.pcap --interface eth1 --pps 10000 --loop 5',
        'meterkit generate examples/scenarios/office.json -o - | sudo meterkit replay - --interface eth1',
      ),
    )
    .action(run);
}
