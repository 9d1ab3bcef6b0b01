// Runs the meter for minutes under flow churn, rule sets that come and go, and malformed datagrams. It passes if the
// meter's memory stays flat and a reader finds every packet. Usage: npm run soak [-- MINUTES]
import { execFileSync, spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readPackages } from '../manager/flows';
import { beginCollection, registerReader } from '../manager/readers';
import { controlTables, Rows } from '../manager/rows';
import { downloadRuleSet } from '../manager/rule-sets';
import { loadRules } from '../manager/rules/load';
import { assign } from '../manager/snmp/binding';
import { SnmpClient } from '../manager/snmp/client';
import { startTask } from '../manager/tasks';
import { hostMib } from '../mib/host-mib';
import { meterMib as mib } from '../mib/meter-mib';
import { udp } from '../traffic-gen/builders';
import { captureHeader, captureRecords } from '../traffic-gen/capture';
import { alice, at, bob } from '../traffic-gen/hosts';
import { Random } from '../traffic-gen/random';

const ROUND_MS = 500;
const FLOWS_PER_ROUND = 250;
const PACKETS_PER_FLOW = 20;
const DATAGRAMS_PER_ROUND = 50;
const FIVE_TUPLE = 2;
/** From the run's second quarter to its last. The first is left for the heap and the compiler to settle. */
const MOST_GROWTH = 1.1;
/** Left to itself, V8 grows and shrinks its young generation by more than that, whatever the program keeps. */
const FIXED_NURSERY = ['--min-semi-space-size=4', '--max-semi-space-size=4'];

/** A GetBulk of the Meter MIB under the community `public`. */
const GET_BULK = Buffer.from('302402010104067075626c6963a517020101020100020105300c300a06062b06010201280500', 'hex');

const random = new Random(1);

/** Conversations that no earlier round had. */
function traffic(round: number): Buffer {
  const packets = Array.from({ length: FLOWS_PER_ROUND }, (_, i) => {
    const [client, server] = [at(alice, 1 + (round % 65535)), at(bob, 1 + i)];
    return [udp(client, server), udp(server, client)];
  });
  return Buffer.concat(new Array<Uint8Array>(PACKETS_PER_FLOW / 2).fill(captureRecords(packets.flat())));
}

function malformed(): Uint8Array {
  const datagram = Uint8Array.from(GET_BULK.subarray(0, random.chance(0.2) ? random.between(1, 37) : undefined));
  for (let i = 0; i < 3; i++) datagram[random.below(datagram.length)] = random.below(256);
  return datagram;
}

/** Adds up what a reader sees. It forgets a flow that has gone, as a collector would. */
class Ledger {
  packets = 0;
  flows = 0;
  private known = new Map<string, number>();

  async collect(client: SnmpClient, reader: number): Promise<void> {
    await beginCollection(client, reader);
    const attributes = ['firstTime', 'toPDUs', 'fromPDUs'] as const;
    const now = new Map<string, number>();
    for (const flow of await readPackages(client, { ruleSet: FIVE_TUPLE, attributes })) {
      const [name, packets] = [`${flow.flowIndex} ${flow.firstTime}`, Number(flow.toPDUs! + flow.fromPDUs!)];
      if (!this.known.has(name)) this.flows++;
      this.packets += packets - (this.known.get(name) ?? 0);
      now.set(name, packets);
    }
    this.known = now;
  }
}

function residentMegabytes(pid: number): number {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)]).toString()) / 1024;
}

function quarterMedians(samples: readonly number[]): number[] {
  const size = samples.length / 4;
  return [0, 1, 2, 3].map((i) => samples.slice(i * size, (i + 1) * size).sort((a, b) => a - b)[Math.floor(size / 2)]);
}

async function soak(minutes: number): Promise<boolean> {
  const command = [join(__dirname, '..', 'cli', 'main.js'), 'meter', '--listen', '127.0.0.1:0'];
  const meter = spawn(process.execPath, [...FIXED_NURSERY, ...command, '--read', '-', '--rules', 'five-tuple']);
  process.on('exit', () => meter.kill());
  let log = '';
  meter.stderr.on('data', (chunk) => (log += String(chunk)));
  const port = Number(/\d+$/m.exec(String(await once(meter.stdout, 'data')))![0]);
  const endpoint = { host: '127.0.0.1', port };
  const client = await SnmpClient.connect({ endpoint, credentials: { version: '2c', community: 'private' } });
  const noise = createSocket('udp4');
  const rows = new Rows(client, 'soak');
  await client.set(assign(mib.flowInactivityTimeout, 0, 1));
  const reader = await registerReader(rows, FIVE_TUPLE, 0);
  const { rules } = await loadRules('transport');

  const ledger = new Ledger();
  const memory: number[] = [];
  const end = performance.now() + minutes * 60_000;
  let round = 0;
  meter.stdin.write(captureHeader());
  for (; performance.now() < end; round++) {
    const pause = sleep(ROUND_MS);
    const ruleSet = await downloadRuleSet(rows, rules, `round ${round}`);
    const task = await startTask(rows, { current: ruleSet });
    meter.stdin.write(traffic(round));
    for (let i = 0; i < DATAGRAMS_PER_ROUND; i++) noise.send(malformed(), port, endpoint.host);
    await ledger.collect(client, reader);
    await pause;
    await rows.destroy(controlTables.task, task);
    await rows.destroy(controlTables.ruleSet, ruleSet);
    if (round % 2 === 0) memory.push(residentMegabytes(meter.pid!));
  }
  meter.stdin.end();
  await once(meter.stderr, 'data');
  await ledger.collect(client, reader);

  const rounds = round;
  const [flows, packets] = [rounds * FLOWS_PER_ROUND, rounds * FLOWS_PER_ROUND * PACKETS_PER_FLOW];
  const lost = await client.get(mib.flowInterfaceLostPackets, 1);
  const unparsed = await client.get(hostMib.snmpInASNParseErrs);
  const quarters = quarterMedians(memory);
  console.log(`packets    ${packets} sent, ${ledger.packets} collected, ${lost} lost`);
  console.log(`flows      ${flows} sent, ${ledger.flows} collected`);
  console.log(`rule sets  ${rounds} created, run and destroyed`);
  console.log(`datagrams  ${rounds * DATAGRAMS_PER_ROUND} damaged, ${unparsed} of them unparsable`);
  console.log(`memory     ${quarters.map((each) => each.toFixed(1)).join(', ')} MiB resident: each quarter's median`);
  process.stdout.write(log);
  const isWhole = ledger.packets === packets && ledger.flows === flows && lost === 0;
  return isWhole && quarters[3] <= MOST_GROWTH * quarters[1] && !log.includes('internal error');
}

void soak(Number(process.argv[2] ?? 10)).then((passed) => {
  console.log(passed ? 'passed' : 'FAILED');
  process.exit(passed ? 0 : 1);
});
