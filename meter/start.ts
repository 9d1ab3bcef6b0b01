// The reference meter as a service: the system's clock, a socket, and its sources of frames.
import type { Socket } from 'node:dgram';
import { hostname } from 'node:os';
import { MAX_RULE_SET } from '../mib/rule';
import { version } from '../package.json';
import type { Endpoint } from '../text/endpoint';
import { UserError } from '../text/user-error';
import { Agent, LARGEST_MESSAGE } from './agent/agent';
import { Notifier, type Receiver } from './agent/notifier';
import { bind, Outbox, resolve, serve } from './agent/udp';
import { SnmpEngine } from './agent/usm/engine';
import { bootFrom, newIdentity, usualStateFile } from './agent/usm/identity';
import type { TimeFilterStyle } from './agent/views/time-filter';
import { type ControlEvent, describeEvent } from './control/events';
import type { PresetRuleSet } from './control/preset';
import { communitiesFor, type Credentials } from './credentials';
import { Meter } from './meter';
import type { OctetLayer } from './packet-processor';
import type { ExportSetup, PacketSetup } from './records/setup';
import { openSources, type Source, type SourceSpec } from './sources';

export interface MeterOptions extends Credentials {
  readonly packets?: PacketSetup;
  /** It covers the first of `ruleSets`. */
  readonly exporting?: ExportSetup;
  /** By default 127.0.0.1:1161. Port 0 takes a free one. */
  readonly listen?: Endpoint;
  /** Each is one interface, numbered from 1. */
  readonly sources?: readonly SourceSpec[];
  /** Each runs as a task, and is numbered from 2. */
  readonly ruleSets?: readonly PresetRuleSet[];
  readonly maxFlows?: number;
  /** The longest SNMP message that it sends. */
  readonly maxMessage?: number;
  readonly octets?: OctetLayer;
  readonly timeFilter?: TimeFilterStyle;
  /** Where notifications go. */
  readonly receivers?: readonly Receiver[];
  /** Where SNMPv3's engine id and boot count are kept. With null, each start takes a new id. */
  readonly stateFile?: string | null;
  /** Whom the processes that capture interfaces become, if they start as root. */
  readonly runAs?: string;
  /** Takes what an operator should know. */
  readonly log?: (message: string) => void;
}

export interface RunningMeter {
  readonly address: Endpoint;
  /** Resolves once every source has ended; the meter goes on serving. It rejects if the only one was no capture. */
  readonly drained: Promise<void>;
  stop(): Promise<void>;
}

const TIDY_EVERY_MS = 50;

/** Monotonic, so a step of the wall clock changes nothing. It starts at 1, as a TimeStamp of 0 means never. */
function startUptime(): () => number {
  const started = performance.now();
  return () => 1 + Math.floor((performance.now() - started) / 10);
}

function engineFor({ users = [], stateFile }: MeterOptions, listen: Endpoint, uptime: () => number) {
  if (users.length === 0) return undefined;
  // A meter on a free port is nobody's to remember.
  if (stateFile === undefined) stateFile = listen.port === 0 ? null : usualStateFile(listen);
  return new SnmpEngine(stateFile === null ? newIdentity() : bootFrom(stateFile), users, uptime);
}

/** With several sources, one that turns out to be no capture must not cost the flows of the others. */
async function feedAll(meter: Meter, sources: readonly Source[], log: (message: string) => void): Promise<void> {
  const feeds = sources.map((source, i) =>
    source.feed(meter, meter.interfaces[i]).catch((error: unknown) => {
      if (sources.length === 1 || !(error instanceof UserError)) throw error;
      log(error.message);
    }),
  );
  await Promise.all(feeds);
}

async function run(socket: Socket, listen: Endpoint, options: MeterOptions, stop: AbortSignal) {
  const { ruleSets = [], maxFlows = 65535, maxMessage = LARGEST_MESSAGE, runAs, log = () => {} } = options;
  const { octets = 'frame', timeFilter = 'one-pass', exporting } = options;
  const communities = communitiesFor(listen, options);
  const receivers = await Promise.all(
    (options.receivers ?? []).map(async (receiver) => ({ ...receiver, address: await resolve(receiver.address) })),
  );
  const sources = await openSources(options.sources ?? [], { log, stop, user: runAs });

  const shared = { uptime: startUptime(), random: Math.random, maxMessage };
  const report = (event: ControlEvent) => {
    log(describeEvent(event));
    notifier.tell(event);
  };
  const meter = new Meter({
    ...shared,
    ...options.packets,
    // An exported flow may go once it has timed out. And there may be no manager to end a flood.
    settings: exporting && { inactivityTimeout: exporting.idleTimeout, floodMark: 0 },
    interfaces: sources.map(({ name }) => name),
    ruleSets,
    maxFlows,
    octets,
    report,
    reportCrossing: (crossing) => notifier.alert(crossing),
  });
  const engine = engineFor(options, listen, shared.uptime);
  const exporter = exporting && (await (await import('./export/export')).startExport(meter, exporting, log));
  const outbox = new Outbox(log);
  const notifier = new Notifier(meter, { receivers, engine, maxMessage, send: (...what) => outbox.send(...what) });
  const agent = new Agent(meter, {
    ...shared,
    description: `meterkit ${version}, an RTFM traffic meter`,
    name: hostname(),
    communities,
    engine,
    timeFilter,
    onAuthenticationFailure: () => notifier.notify('authenticationFailure'),
  });
  serve(socket, (datagram) => agent.receive(datagram), log);

  let timer: NodeJS.Timeout;
  const tidy = () => (timer = setTimeout(tidy, [exporter?.turn(), meter.tidy()].includes(true) ? 0 : TIDY_EVERY_MS));
  tidy();
  notifier.notify('coldStart');

  const drained = feedAll(meter, sources, log);
  const shutDown = async () => {
    clearTimeout(timer);
    notifier.notify('meterkitShutdown');
    await outbox.close();
    // What has been read is metered first, so that the last records are whole.
    if (exporter) await Promise.allSettled([drained]).then(() => exporter.close());
  };
  return { drained, shutDown };
}

/** Starts the reference meter in this process. It answers SNMP once the promise resolves. */
export async function startMeter(options: MeterOptions = {}): Promise<RunningMeter> {
  if ((options.ruleSets?.length ?? 0) >= MAX_RULE_SET) {
    throw new UserError(`a meter takes at most ${MAX_RULE_SET - 1} rule sets`);
  }
  const listen = await resolve(options.listen ?? { host: '127.0.0.1', port: 1161 });
  const socket = await bind(listen);
  const stopping = new AbortController();
  const release = () => {
    stopping.abort();
    return new Promise<void>((done) => socket.close(done));
  };
  try {
    const { drained, shutDown } = await run(socket, listen, options, stopping.signal);
    const { address: host, port } = socket.address();
    let stopped: Promise<void> | undefined;
    return { address: { host, port }, drained, stop: () => (stopped ??= release().then(shutDown)) };
  } catch (error) {
    await release();
    throw error;
  }
}
