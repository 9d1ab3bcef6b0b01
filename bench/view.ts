// Times `meterkit view` on a meter whose flows are all active: node dist/bench/view.js [--flows 100000]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { groupings } from '../analysis/groups';
import { watch } from '../analysis/live/watch';
import { queryOf } from '../analysis/view/query';
import { View } from '../analysis/view/view';
import { alignColumns } from '../text/table';
import { udp } from '../traffic-gen/builders';
import { captureHeader, captureRecords } from '../traffic-gen/capture';
import { at, host } from '../traffic-gen/hosts';
import { Random } from '../traffic-gen/random';

const ACTIONS = {
  'showing a new poll': '',
  'turning a page': 'page=1',
  'sorting by a figure': 'sort=lifetime',
  'sorting by an address': 'sort=source',
  'filtering by a network': 'filter=198.18.0.0/17',
  'changing the matrix': 'by=host',
  'choosing a cell': 'by=host&from=other&to=other',
};

function traffic(flows: number): Uint8Array {
  const random = new Random(1, 'view');
  const hosts = (net: number) => Array.from({ length: 5000 }, (_, i) => host(`198.${net}.${i % 200}.${1 + (i >> 5)}`));
  const [clients, servers] = [hosts(18), hosts(19)];
  return captureRecords(
    Array.from({ length: flows }, (_, i) =>
      udp(at(random.pick(clients), 1024 + (i % 60_000)), at(random.pick(servers), 443), { payload: random.below(99) }),
    ),
  );
}

/** Milliseconds of processor time, which a busy machine changes less than it does the time of day. */
function spent(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function measure(flows: number): Promise<void> {
  const flags = `meter --listen 127.0.0.1:0 --read - --rules five-tuple --max-flows ${2 * flows}`.split(' ');
  const meter = spawn(process.execPath, [join(__dirname, '..', 'cli', 'main.js'), ...flags]);
  try {
    const port = Number(/\d+$/m.exec(String(await once(meter.stdout, 'data')))![0]);
    const round = traffic(flows);
    const send = (octets: Uint8Array) => new Promise((resolve) => meter.stdin.write(octets, resolve));
    await send(Buffer.concat([captureHeader(), round]));

    const view = new View(groupings([], { ipv4: 24, ipv6: 48 }));
    const snmp = {
      endpoint: { host: '127.0.0.1', port },
      credentials: { version: '2c', community: 'public' },
    } as const;
    const polls = watch({ snmp, intervalMs: 0 }, new AbortController().signal);
    const poll = async () => view.take((await polls.next()).value!);
    const rows: string[][] = [];
    async function time(name: string, job: () => Promise<void> | string): Promise<void> {
      const before = spent();
      const answer = await job();
      rows.push([name, (spent() - before).toFixed(0), answer ? (answer.length / 1000).toFixed(0) : '']);
    }

    await time('the first poll', poll);
    await send(round);
    await time('a poll with all flows active', poll);
    for (const [name, query] of Object.entries(ACTIONS)) {
      await time(name, () => JSON.stringify(view.state(queryOf(new URLSearchParams(query)))));
    }
    await polls.return();
    console.log(`${flows} flows; ${cpus()[0].model}, Node ${process.version}\n`);
    console.log(alignColumns(['job', 'CPU ms', 'kB to the page'], rows).join('\n'));
  } finally {
    meter.kill();
  }
}

void measure(Number(parseArgs({ options: { flows: { type: 'string', default: '100000' } } }).values.flows));
