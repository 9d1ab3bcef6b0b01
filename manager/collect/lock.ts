// Keeping a second collector off a file, or off another's rows in a meter.
import { createHash } from 'node:crypto';
import { createServer } from 'node:net';
import { UserError } from '../../text/user-error';

/** Names that the system frees when their holder dies, even by kill -9. A lock file would be left behind. */
const NAMESPACES: Partial<Record<NodeJS.Platform, string>> = { linux: '\0', win32: '\\\\.\\pipe\\' };

/** Holds `subject` until the process ends, on systems that can. */
export function lock(subject: string, complaint: string): Promise<void> {
  const namespace = NAMESPACES[process.platform];
  if (namespace === undefined) return Promise.resolve();
  const name = `${namespace}meterkit-collect-${createHash('sha256').update(subject).digest('hex')}`;
  return new Promise((resolve, reject) => {
    createServer((connection) => connection.destroy())
      .on('error', ({ code }: NodeJS.ErrnoException) =>
        code === 'EADDRINUSE' ? reject(new UserError(complaint)) : resolve(),
      )
      .listen(name, resolve)
      .unref();
  });
}
