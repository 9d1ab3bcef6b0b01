// One container, for as long as a meter runs.
import { randomUUID } from 'node:crypto';
import type { Readable } from 'node:stream';
import { causeOf, UserError } from '../../../text/user-error';
import { keepEnd } from '../../../traffic-gen/replay/launch';
import { lastWordsIn } from '../last-words';
import type { MeterProcess } from '../reach';
import type { Undo } from '../undo';
import { guard } from '../watchdog';
import { type Engine, removeContainer } from './engine';

export interface BoxSettings {
  readonly role: 'meter' | 'replayer';
  readonly image: string;
  readonly command?: readonly string[];
  readonly environment?: Readonly<Record<string, string>>;
  /** Each one's path and text. */
  readonly files?: readonly (readonly [string, string])[];
  /** Docker's usual ones, unless given. */
  readonly capabilities?: readonly string[];
  /** The container whose network namespace it joins, or else the UDP port that it publishes from its own. */
  readonly network: Box | number;
}

export interface Box extends MeterProcess {
  readonly id: string;
  /** The engine's port for the published one. */
  readonly port: number;
}

/** For the last of its output, which comes by another way than the news of its exit. */
const DRAIN_MS = 200;

function describe({ library, host }: Engine, settings: BoxSettings) {
  const { image, command, environment = {}, files = [], capabilities, network } = settings;
  class Described extends library.GenericContainer {
    constructor() {
      super(image);
      // The kit asks the meter itself, and a health check's requests would show in the agent's counters.
      this.createOpts.Healthcheck = { Test: ['NONE'] };
      if (typeof network !== 'number') return;
      this.withExposedPorts(`${network}/udp`);
      const HostIp = host === '127.0.0.1' ? host : '';
      this.hostConfig.PortBindings = { [`${network}/udp`]: [{ HostIp, HostPort: '0' }] };
      // Else a router advertisement in a replayed capture would give the wire an address.
      this.hostConfig.Sysctls = { 'net.ipv6.conf.default.disable_ipv6': '1' };
    }
  }
  const container = new Described().withEnvironment({ ...environment }).withWaitStrategy(library.Wait.forAll([]));
  if (command) container.withCommand([...command]);
  container.withCopyContentToContainer(files.map(([target, content]) => ({ target, content, mode: 0o644 })));
  if (capabilities) container.withDroppedCapabilities('ALL').withAddedCapabilities(...capabilities);
  if (typeof network !== 'number') container.withNetworkMode(`container:${network.id}`);
  // The watchdog does the work of testcontainers' reaper, which would need a registry and the engine's socket.
  return container.withAutoCleanup(false);
}

export async function startBox(engine: Engine, settings: BoxSettings, undo: Undo): Promise<Box> {
  const name = `meterkit-${settings.role}-${randomUUID().slice(0, 13)}`;
  undo(guard({ container: name }));
  undo(() => removeContainer(engine, name));

  let output = '';
  const listen = (log: Readable) =>
    log.on('error', () => {}).on('data', (chunk: Buffer) => (output = keepEnd(output, chunk)));
  const started = await describe(engine, settings)
    .withName(name)
    .withLogConsumer((log) => void listen(log))
    .start()
    .catch((error: unknown) => {
      throw new UserError(`cannot start a container of ${settings.image}: ${causeOf(error).trim()}`);
    });

  const lastWords = () => lastWordsIn(output);
  async function end(): Promise<string> {
    const { StatusCode } = (await engine.docker.getContainer(name).wait()) as { StatusCode: number };
    await new Promise((resolve) => setTimeout(resolve, DRAIN_MS).unref());
    return `the ${settings.role}'s container exited with status ${StatusCode}${lastWords()}`;
  }
  return {
    id: started.getId(),
    port: typeof settings.network === 'number' ? started.getMappedPort(`${settings.network}/udp`) : 0,
    ended: end().catch((error: unknown) => `the Docker engine lost the ${settings.role}: ${causeOf(error)}`),
    lastWords,
  };
}
