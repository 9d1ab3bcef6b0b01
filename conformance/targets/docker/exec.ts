// Running a tool in a container.
import { PassThrough, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '../../../text/user-error';
import { type Ending, keepEnd, type Launch } from '../../../traffic-gen/replay/launch';
import type { Box } from './box';
import type { Engine } from './engine';

const POLL_MS = 10;

/** @param stdout Takes the tool's standard output as it comes. */
export function launchIn({ docker }: Engine, box: Box, stdout?: Writable): Launch {
  async function run(command: readonly string[], stdin: PassThrough, killed: AbortSignal): Promise<Ending> {
    const attached = { AttachStdin: true, AttachStdout: true, AttachStderr: true };
    const exec = await docker.getContainer(box.id).exec({ Cmd: [...command], ...attached });
    const stream = await exec.start({ hijack: true, stdin: true });
    const output = { stdout: '', stderr: '' };
    const sink = (name: keyof typeof output) =>
      new Writable({
        write(chunk: Buffer, _, done) {
          output[name] = keepEnd(output[name], chunk);
          done();
        },
      });
    docker.modem.demuxStream(stream, stdout ?? sink('stdout'), sink('stderr'));
    await new Promise((resolve) => {
      for (const event of ['end', 'close', 'error']) stream.on(event, resolve);
      // Docker cannot signal such a process. It ends with its input, or with its container.
      killed.addEventListener('abort', resolve);
      if (killed.aborted) resolve(undefined);
      stdin.pipe(stream);
    });
    stream.destroy();
    while (!killed.aborted) {
      const { Running, ExitCode } = await exec.inspect();
      if (!Running) return { status: ExitCode ?? undefined, ...output };
      await sleep(POLL_MS);
    }
    return output;
  }

  return (command) => {
    const stdin = new PassThrough().on('error', () => {}); // its end is reported through `ended`
    const killing = new AbortController();
    const ended = run(command, stdin, killing.signal)
      .catch((error: unknown) => ({ stdout: '', stderr: `the container: ${causeOf(error)}` }))
      // Lets go of a writer that waits for room.
      .finally(() => stdin.unpipe().resume().end());
    return { stdin, ended, kill: () => killing.abort() };
  };
}
