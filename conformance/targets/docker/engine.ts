// The Docker engine, as testcontainers finds it. The package is large and optional, so it is loaded on demand.
import { once } from 'node:events';
import { connect } from 'node:net';
import type * as Testcontainers from 'testcontainers';
import { causeOf, UserError } from '../../../text/user-error';

export interface Engine {
  readonly library: typeof Testcontainers;
  readonly docker: Testcontainers.ContainerRuntimeClient['container']['dockerode'];
  /** Where the ports that it publishes are. */
  readonly host: string;
}

const CONNECT_MS = 5000;

/** testcontainers would pass over a DOCKER_HOST that does not answer, and use another engine without a word. */
async function checkDockerHost(address: string): Promise<void> {
  const [, path] = /^unix:\/\/(.+)/.exec(address) ?? [];
  const [, host, port] = /^(?:tcp|https?):\/\/\[?(.+?)\]?:(\d+)\/?$/.exec(address) ?? [];
  if (!path && !host) return;
  const socket = path ? connect(path) : connect(Number(port), host);
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_MS) });
  } catch (error) {
    const cause = (error as Error).name === 'AbortError' ? 'no answer' : causeOf(error);
    throw new UserError(`no Docker engine at ${address} (${cause}): start it, or change DOCKER_HOST`);
  } finally {
    socket.destroy();
  }
}

export async function findEngine(): Promise<Engine> {
  const library = await import('testcontainers').catch(() => {
    throw new UserError('a container target needs the testcontainers package: npm install testcontainers@11');
  });
  if (process.env.DOCKER_HOST) await checkDockerHost(process.env.DOCKER_HOST);
  const { container, info } = await library.getContainerRuntimeClient().catch(() => {
    throw new UserError(
      'no Docker engine answers: start one, set DOCKER_HOST, or use --target netns, which needs none',
    );
  });
  const { host } = info.containerRuntime;
  return { library, docker: container.dockerode, host: host === 'localhost' ? '127.0.0.1' : host };
}

/** Running or not, with its volumes. One that is gone already is no trouble. */
export async function removeContainer({ docker }: Engine, name: string): Promise<void> {
  await docker
    .getContainer(name)
    .remove({ force: true, v: true })
    .catch(() => {});
}
