// Targets of every kind that report by NetFlow or IPFIX. `{port}` is here the port of the kit's collector.
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { type Endpoint, formatEndpoint, parseEndpoint } from '../../text/endpoint';
import { MEBIBYTE } from '../../text/read';
import { causeOf, UserError } from '../../text/user-error';
import { type Launch, launchHere } from '../../traffic-gen/replay/launch';
import { METER_END, REPLAY_END } from '../../traffic-gen/replay/link';
import { Collector } from '../export/collector/collector';
import type { ExporterTarget, ExportSettings, RunningExporter } from '../export/target';
import { Child } from './child';
import { type CommandSettings, stdinFeed } from './command';
import { launchIn } from './docker/exec';
import { type PairSettings, pairStarter } from './docker/pair';
import { lastWordsIn } from './last-words';
import { Namespace } from './namespace';
import { deathOf, LOOPBACK, type MeterProcess } from './reach';
import type { RemoteSettings } from './remote';
import { furnish } from './scratch';
import { filledIn, type TargetSettings } from './settings';
import { assemble, type Undo } from './undo';
import { wireFeed } from './wire-feed';

export type ExporterSettings = Pick<TargetSettings, 'name' | 'startSeconds'> & { readonly export: ExportSettings } & (
    | ({ readonly kind: 'command' } & Omit<CommandSettings, 'snmp'>)
    | ({ readonly kind: 'container' } & PairSettings)
    | ({ readonly kind: 'remote' } & Omit<RemoteSettings, 'snmp' | 'address'>)
  );
type Of<Kind> = Extract<ExporterSettings, { kind: Kind }>;

/** What differs between the kinds. */
interface Site extends Pick<RunningExporter, 'send' | 'wire'> {
  /** It is missing if the kit did not start it. */
  readonly program?: MeterProcess;
  /** Runs the flush command beside the exporter. */
  readonly launch: Launch;
  readonly fill: (command: readonly string[]) => string[];
}
type Open = (collector: Collector, undo: Undo, interrupted: AbortSignal) => Promise<Site>;

const USUAL_COLLECTOR_PORT = 4739;
const RECEIVE_BUFFER = 4 * MEBIBYTE;
const FLUSH_LIMIT_MS = 10_000;

function collectFrom(socket: Socket, collector: Collector, undo: Undo): number {
  undo(() => socket.close());
  socket.setRecvBufferSize(RECEIVE_BUFFER);
  socket.on('message', (datagram, { address, port }) => collector.receive(datagram, `${address} ${port}`));
  return socket.address().port;
}

async function listenAt(endpoint: Endpoint): Promise<Socket> {
  const socket = createSocket(isIPv6(endpoint.host) ? 'udp6' : 'udp4').bind(endpoint.port, endpoint.host);
  await once(socket, 'listening').catch((error: unknown) => {
    socket.close();
    throw new UserError(`cannot collect on ${formatEndpoint(endpoint)}: ${causeOf(error)}`);
  });
  return socket;
}

function onStdin(settings: Of<'command'>): Open {
  return async (collector, undo) => {
    const port = collectFrom(await listenAt({ host: LOOPBACK, port: 0 }), collector, undo);
    const values = await furnish(settings, { port }, undo);
    const program = new Child(filledIn(settings.command, values));
    undo(() => program.stop());
    return { send: stdinFeed(program), program, launch: launchHere, fill: (command) => filledIn(command, values) };
  };
}

function onWire(settings: Of<'command'>): Open {
  return async (collector, undo) => {
    const values = { port: settings.port ?? USUAL_COLLECTOR_PORT, interface: METER_END };
    const furnished = await furnish(settings, values, undo);
    const fill = (command: readonly string[]) => filledIn(command, furnished);
    const namespace = await Namespace.open();
    undo(() => namespace.close());
    collectFrom(await namespace.socket(values.port), collector, undo);
    const { launch } = namespace;
    const feed = await wireFeed(settings, { interface: REPLAY_END, launch }, undo);
    return { ...feed, program: namespace.start(fill(settings.command)), launch, fill };
  };
}

/** It runs in the replayer's container, and prints an empty line, then one for each datagram. */
const RELAY = `
  const socket = require('dgram').createSocket({ type: 'udp4', recvBufferSize: ${RECEIVE_BUFFER} });
  socket.on('message', (datagram, { port }) => console.log(port, datagram.toString('base64')));
  socket.bind(Number(process.argv[1]), '${LOOPBACK}', () => console.log());`;

/** The datagrams come through the engine, as a container may have no way to reach this machine. */
function inContainer(settings: Of<'container'>): Open {
  const startPair = pairStarter({ port: USUAL_COLLECTOR_PORT, ...settings });
  return async (collector, undo, interrupted) => {
    const { engine, replayer, port, fill, feed, startMeter } = await startPair(interrupted, undo);
    const input = new PassThrough();
    const lines = createInterface({ input }).on('line', (line) => {
      const [sender, octets] = line.split(' ');
      if (octets) collector.receive(Buffer.from(octets, 'base64'), sender);
    });
    const relay = launchIn(engine, replayer, input)(['node', '-e', RELAY, String(port)]);
    undo(() => relay.kill());
    const ending = await Promise.race([once(lines, 'line'), relay.ended]);
    if ('stderr' in ending) throw new UserError(`cannot collect in the container${lastWordsIn(ending.stderr)}`);
    const program = await startMeter();
    return { ...feed, program, launch: launchIn(engine, program), fill };
  };
}

function atRemote(settings: Of<'remote'>): Open {
  const endpoint = parseEndpoint(settings.export.listen!, USUAL_COLLECTOR_PORT);
  return async (collector, undo) => {
    const port = collectFrom(await listenAt(endpoint), collector, undo);
    const feed = await wireFeed(settings, { interface: settings.replayInterface!, launch: launchHere }, undo);
    return { ...feed, launch: launchHere, fill: (command) => filledIn(command, { port }) };
  };
}

async function runFlush(command: readonly string[], { launch, fill }: Site): Promise<string | undefined> {
  const running = launch(fill(command));
  running.stdin.end();
  const impatience = setTimeout(() => running.kill(), FLUSH_LIMIT_MS);
  const { status, stderr } = await running.ended;
  clearTimeout(impatience);
  return status === 0 ? undefined : `"export.flush" failed${lastWordsIn(stderr)}`;
}

function openerOf(settings: ExporterSettings): Open {
  if (settings.kind === 'command') return settings.feed === 'stdin' ? onStdin(settings) : onWire(settings);
  return settings.kind === 'container' ? inContainer(settings) : atRemote(settings);
}

export function exporterTarget(settings: ExporterSettings): ExporterTarget {
  const { name, kind, startSeconds, export: exports } = settings;
  const { flush } = exports;
  const open = openerOf(settings);
  const start = (interrupted: AbortSignal) =>
    assemble(async (undo) => {
      const collector = new Collector();
      const site = await open(collector, undo, interrupted);
      const { send, wire, program } = site;
      return {
        ...{ send, wire, collector },
        flush: flush && (() => runFlush(flush, site)),
        died: program ? deathOf(program) : new AbortController().signal,
        lastWords: () => program?.lastWords() ?? '',
      };
    });
  return { name, kind, disposable: kind !== 'remote', exports, startSeconds, start };
}
