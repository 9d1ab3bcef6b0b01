// Where a running meter's frames come from.
import { UserError } from '../text/user-error';
import { openInput } from './capture/input';
import { readCapture } from './capture/reader';
import type { MeterInterface } from './control/interface';
import type { Meter } from './meter';

/** A capture file, a named pipe or `-` for standard input; or a network interface. */
export type SourceSpec = { readonly read: string } | { readonly interface: string };

export interface Source {
  readonly name: string;
  /** Resolves when there are no more frames. */
  feed(meter: Meter, point: MeterInterface): Promise<void>;
}

export interface SourceContext {
  readonly log: (message: string) => void;
  readonly stop: AbortSignal;
  /** Whom a capturing process becomes. */
  readonly user?: string;
}

async function openCapture(path: string, { log, stop }: SourceContext): Promise<Source> {
  const input = openInput(path, stop);
  const batches = readCapture(input, log);
  // A file that is no capture is refused before the meter says that it listens. A pipe may be silent for long.
  const first = input.stored ? await batches.next() : undefined;
  return {
    name: input.name,
    async feed(meter, point) {
      if (first?.done === false) await meter.meter(point, first.value);
      for await (const batch of batches) await meter.meter(point, batch);
      point.setUp(false, meter.uptime());
      if (!stop.aborted) log(`${input.name} has ended after ${point.packets} packets; still serving`);
    },
  };
}

async function openInterface(name: string, { log, stop, user }: SourceContext): Promise<Source> {
  const { explain, openLive } = await import('./capture/live');
  const live = await openLive(name, user, stop);

  async function heed(meter: Meter, point: MeterInterface): Promise<void> {
    let cause = 'the capturing process ended';
    for await (const news of live.news) {
      if ('dropped' in news) point.addDropped(news.dropped);
      else if ('failed' in news) cause = news.failed;
      else {
        point.setUp(news.up, meter.uptime());
        log(news.up ? `${name} is back` : `${name} has gone; waiting for it to come back`);
      }
    }
    point.setUp(false, meter.uptime());
    // The meter goes on serving: it may hold flows that nobody has collected.
    if (!stop.aborted) log(explain(name, cause));
  }

  async function meterFrames(meter: Meter, point: MeterInterface): Promise<void> {
    for await (const batch of readCapture(live, log)) await meter.meter(point, batch);
  }

  return {
    name,
    feed: async (meter, point) => void (await Promise.all([heed(meter, point), meterFrames(meter, point)])),
  };
}

/** A rule can test only one octet of the interface's number. */
const MAX_INTERFACES = 255;

export async function openSources(specs: readonly SourceSpec[], context: SourceContext): Promise<Source[]> {
  if (specs.length > MAX_INTERFACES) throw new UserError(`a meter has at most ${MAX_INTERFACES} interfaces`);
  if (specs.filter((spec) => 'read' in spec && spec.read === '-').length > 1) {
    throw new UserError('standard input can be read only once: give `--read -` a single time');
  }
  const sources: Source[] = [];
  for (const spec of specs) {
    sources.push(await ('read' in spec ? openCapture(spec.read, context) : openInterface(spec.interface, context)));
  }
  return sources;
}
