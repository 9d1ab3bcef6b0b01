// A meter with traffic to feed it, collectors as processes, and what their files hold.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { eventually, killAll, main, spawnMeter } from '../../testing/cli';
import { udp } from '../../traffic-gen/builders';
import { captureHeader, captureRecords } from '../../traffic-gen/capture';
import { bob, host } from '../../traffic-gen/hosts';
import { type DataSet, readFlowData } from '../flow-data/read';
import { readPackages } from '../flows';
import { connect } from '../snmp/agent.fixture';
import { readStatus } from '../status/status';

// A test here starts several processes in turn.
jest.setTimeout(180_000);

export const client = (n: number) => host(`198.19.${n >> 8}.${n & 255}`);

/** One packet in each of `count` flows. */
export const flows = (first: number, count: number) =>
  Array.from({ length: count }, (_, i) => udp(client(first + i), bob));

export async function startMeter(args: string[] = [], port = 0) {
  const meter = await spawnMeter(['--read', '-', ...args], `127.0.0.1:${port}`);
  meter.child.stdin.write(captureHeader());
  const snmp = await connect(meter.port, { version: '2c', community: 'private' });
  const status = () => readStatus(snmp);
  return {
    ...meter,
    snmp,
    status,
    address: `127.0.0.1:${meter.port}`,
    send: (packets) => void meter.child.stdin.write(captureRecords(packets)),
    /** The built-in rule set counts every packet. Without a reader, it forgets them when they are idle. */
    hasCounted: (packets: number) =>
      eventually(async () => {
        const counted = await readPackages(snmp, { ruleSet: 1, attributes: ['toPDUs', 'fromPDUs'] });
        expect(counted.reduce((sum, flow) => sum + Number(flow.toPDUs! + flow.fromPDUs!), 0)).toBe(packets);
      }),
    holds: (ruleSet: number, count: number) =>
      eventually(async () =>
        expect((await status()).ruleSets.find((each) => each.number === ruleSet)?.flows).toBe(count),
      ),
  };
}

const collectors = new Set<ChildProcess>();
afterAll(() => killAll(collectors));

export function startCollector(args: string[], nodeArgs: string[] = []) {
  const child = spawn(process.execPath, [...nodeArgs, main, 'collect', '-v', ...args]);
  collectors.add(child);
  const ended = once(child, 'close').then(([status]) => status);
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  const says = (text: string | RegExp) => eventually(() => expect(log).toMatch(text), 45_000);
  const made = () => log.split(': collected ').length - 1;
  return {
    child,
    ended,
    says,
    log: () => log,
    /** Waits for so many more data sets. */
    collects(more = 1) {
      const goal = made() + more;
      return eventually(() => {
        if (made() < goal) throw new Error(`no collection came: ${log}`);
      }, 45_000);
    },
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}

/** Whole data sets, events, and the traffic as docs/flow-data.md says to add it up. */
export async function readBack(...paths: string[]) {
  const dataSets: (DataSet & { flows: Record<string, number>[] })[] = [];
  const events: string[] = [];
  const problems: string[] = [];
  const latest = new Map<string, Record<string, number>>();
  const lives = new Map<string, number>();
  for (const path of paths) {
    const reading = readFlowData(
      { path, name: path },
      {
        dataSet: (dataSet) => void dataSets.push({ ...dataSet, flows: [] }),
        record(record) {
          const flow = record.attributes(record.layout.attributes) as never;
          const { meter, flows } = dataSets.at(-1)!;
          const { ruleSet, flowIndex, firstTime } = flow;
          flows.push(flow);
          latest.set([meter, lives.get(meter), ruleSet, flowIndex, firstTime].join(), flow);
        },
        event({ meter, kind }) {
          events.push(kind);
          if (kind === 'restart') lives.set(meter, events.length);
        },
        problem: (message) => void problems.push(message),
      },
    );
    while (!(await reading.next()).done);
  }
  const sum = (...names: string[]) =>
    [...latest.values()].flatMap((flow) => names.map((name) => flow[name] ?? 0)).reduce((a, b) => a + b, 0);
  const traffic = { packets: sum('toPDUs', 'fromPDUs'), octets: sum('toOctets', 'fromOctets') };
  return { dataSets, events, problems, flows: [...latest.values()], ...traffic };
}

export const reaches = (path: string, packets: number) =>
  eventually(async () => expect((await readBack(path)).packets).toBe(packets), 45_000);
