// A reference meter as a process, with a client, for the benchmarks that go over SNMP.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Rows } from '../manager/rows';
import { SnmpClient } from '../manager/snmp/client';
import { meterkit } from './measure';

export const connect = (port: number) =>
  SnmpClient.connect({ endpoint: { host: '127.0.0.1', port }, credentials: { version: '2c', community: 'private' } });

async function start(args: readonly string[]) {
  const [program, ...rest] = meterkit('meter', '--listen', '127.0.0.1:0', ...args);
  const child = spawn(program, rest);
  let log = '';
  child.stderr.on('data', (chunk) => (log += String(chunk)));
  child.stdin.on('error', () => {});
  const closed = once(child, 'close');
  const [line] = (await Promise.race([once(child.stdout, 'data'), closed])) as unknown[];
  const port = Number(/:(\d+)$/m.exec(String(line))?.[1]);
  if (!port) throw new Error(`the meter did not start: ${log}`);
  const client = await connect(port);
  return {
    port,
    client,
    rows: new Rows(client, 'bench'),
    stdin: child.stdin,
    /** Resolves with the packets that it has read, once so many of its captures have ended. */
    async drained(captures = 1): Promise<number> {
      for (;;) {
        const ends = [...log.matchAll(/has ended after (\d+) packets/g)];
        if (ends.length >= captures) return ends.reduce((sum, [, packets]) => sum + Number(packets), 0);
        await Promise.race([once(child.stderr, 'data'), closed]);
        if (child.exitCode !== null) throw new Error(`the meter ended: ${log}`);
      }
    },
    async stop(): Promise<void> {
      client.close();
      child.kill();
      await closed;
    },
  };
}

export type RunningMeter = Awaited<ReturnType<typeof start>>;

export async function withMeter<T>(args: readonly string[], use: (meter: RunningMeter) => Promise<T>): Promise<T> {
  const meter = await start(args);
  return use(meter).finally(() => meter.stop());
}
