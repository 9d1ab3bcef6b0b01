// `meterkit replay` on one end of a veth pair, and `meterkit meter --interface` on the other.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { forward } from '../conformance/targets/forward';
import { Namespace } from '../conformance/targets/namespace';
import { readFlowTable } from '../manager/flows';
import { SnmpClient } from '../manager/snmp/client';
import { explain } from '../meter/capture/live';
import { displayValue } from '../mib/address';
import { meterMib as mib } from '../mib/meter-mib';
import { eventually, main, meterkit, scratchFolder } from '../testing/cli';
import { describeWith, shared } from '../testing/needs';
import { wireNeeds } from '../testing/wire';
import { times, udp } from '../traffic-gen/builders';
import { captureOf } from '../traffic-gen/capture';
import { alice, bob } from '../traffic-gen/hosts';
import { runTool } from '../traffic-gen/replay/launch';
import { replay } from '../traffic-gen/replay/tcpreplay';

const folder = scratchFolder();

test('a missing addon gets a way to build it, and a way round it', () => {
  expect(explain('eth1', "Cannot find module 'pcap'")).toMatch(/install libpcap-dev.*tcpdump -i eth1/);
});

test('an addon from another version of Node gets the command that mends it', async () => {
  const refusing = join(folder, 'refusing.js');
  const words = "The module 'pcap_binding.node'\nwas compiled for\nNODE_MODULE_VERSION 1.";
  writeFileSync(
    refusing,
    `const Module = require('node:module'), load = Module._load;
     Module._load = (...args) => { if (/pcap_binding/.test(args[0])) throw new Error(${JSON.stringify(words)}); return load(...args); };`,
  );
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(refusing)}` };
  const { status, stderr } = await meterkit(['meter', '--listen', '127.0.0.1:0', '--interface', 'none0'], { env });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^meterkit: .* npm rebuild pcap\n$/)]);
});

describeWith([...wireNeeds, 'shared'], 'on a wire', () => {
  let namespace: Namespace;
  const ip = (script: string) => runTool(namespace.launch, ['ip', '-batch', '-'], `${script.replaceAll('; ', '\n')}\n`);
  const inside = (...args: string[]) => runTool(namespace.launch, [process.execPath, main, ...args]);
  const send = (packets, name = 'replay0', options = {}) =>
    replay([captureOf(packets)], { interface: name, launch: namespace.launch, rate: 'top', ...options });
  const SECOND_WIRE = 'link add replay1 type veth peer name meter1; link set replay1 up; link set meter1 up';
  const endings = [];

  beforeEach(async () => (namespace = await Namespace.open()));
  afterEach(async () => {
    for (const end of endings.splice(0)) end();
    await namespace.close();
  });

  async function startMeter(...args: string[]) {
    const child = namespace.start([
      process.execPath,
      main,
      'meter',
      '--run-as',
      'root',
      '--rules',
      'five-tuple',
      ...args,
    ]);
    const forwarding = await forward(namespace, 1161);
    const credentials = { version: '2c', community: 'public' } as const;
    const client = await SnmpClient.connect({ endpoint: forwarding.endpoint, credentials, patienceMs: 50_000 });
    endings.push(
      () => client.close(),
      () => forwarding.close(),
    );
    await client.get(mib.flowMaxFlows);
    const flows = (...attributes) => readFlowTable(client, { ruleSet: 2, attributes });
    const packets = async () => (await flows('toPDUs')).reduce((sum, flow) => sum + Number(flow.toPDUs), 0);
    return { child, client, flows, packets };
  }

  test('VLAN frames give the same flows and octets as from the file', async () => {
    const names = ['sourcePeerAddress', 'destPeerAddress', 'toPDUs', 'toOctets', 'fromPDUs', 'fromOctets'] as const;
    const capture = shared('captures', 'zeek-vlan-collisions.pcap');
    const counted = (await meterkit(['count', capture, '--format', 'ndjson'])).stdout.trim().split('\n');
    const expected = counted.map((line) => names.map((name) => JSON.parse(line)[name]).join()).sort();
    const { flows } = await startMeter('--interface', 'meter0');
    const { stdout } = await inside('replay', capture, '--interface', 'replay0', '--top-speed');
    expect(stdout).toMatch(/^sent 42 packets, \d+ octets/);
    const rowOf = (flow) => names.map((name) => displayValue(flow, name)).join();
    await eventually(async () => expect((await flows(...names)).map(rowOf).sort()).toEqual(expected));
  });

  test('several interfaces are metered, promiscuously, and again after going down or away', async () => {
    await ip(SECOND_WIRE);
    const { child, packets } = await startMeter('--interface', 'meter0', '--interface', 'meter1');
    expect((await runTool(namespace.launch, ['ip', '-d', 'link', 'show', 'meter1'])).stdout).toContain('promiscuity 1');
    const countsOn = async (name, total) => {
      await send([udp(alice, bob)], name);
      await eventually(async () => expect(await packets()).toBe(total));
    };
    await countsOn('replay0', 1);
    await countsOn('replay1', 2);
    await ip('link set meter0 down; link set meter0 up');
    await countsOn('replay0', 3);
    await ip('link del meter1');
    await eventually(() => expect(child.lastWords()).toContain('meter1 has gone'));
    await ip(SECOND_WIRE);
    await eventually(() => expect(child.lastWords()).toContain('meter1 is back'));
    await countsOn('replay1', 4);
  });

  test('what the kernel drops is in flowInterfaceLostPackets', async () => {
    const { child, client, packets } = await startMeter('--interface', 'meter0');
    child.signal('SIGSTOP');
    const sent = await send(times(1000, udp(alice, bob, { payload: 600 })), 'replay0', { loops: 80 });
    child.signal('SIGCONT');
    const lost = () => client.get(mib.flowInterfaceLostPackets, 1);
    await eventually(async () => expect((await packets()) + (await lost())).toBe(sent.packets));
    expect(await lost()).toBeGreaterThan(0);
  });

  test('the meter says what to do about a missing interface or privilege', async () => {
    expect((await inside('meter', '--interface', 'eth9')).stderr).toMatch(
      /no such interface. This machine has .*meter0/,
    );
    const powerless = ['setpriv', '--bounding-set=-net_raw', process.execPath, main, 'meter', '--interface', 'meter0'];
    expect(await runTool(namespace.launch, powerless)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('needs root or CAP_NET_RAW'),
    });
  });

  test('a frame that was not sent is an error, though tcpreplay exits 0', async () => {
    await ip(SECOND_WIRE);
    const path = join(folder, 'jumbo.pcap');
    writeFileSync(path, captureOf([udp(alice, bob), udp(alice, bob, { payload: 5000 })]));
    expect(await inside('replay', path, '--interface', 'replay1')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/1 of 2 frames were not sent on replay1: .*MTU/),
    });
  });

  test('replay refuses an interface on which frames would vanish', async () => {
    await expect(send([], 'eth9')).rejects.toThrow('there is no such interface');
    await ip('link set meter0 down');
    await expect(send([], 'meter0')).rejects.toThrow('it is down');
    await expect(send([], 'replay0')).rejects.toThrow('it has no carrier');
  });

  test('replay keeps to a limit and a rate, and can be cancelled', async () => {
    const packets = times(30, udp(alice, bob));
    const sent = await send(packets, 'replay0', { limit: 21, rate: { packetsPerSecond: 100 } });
    expect(sent).toMatchObject({ packets: 21, octets: 21 * 74 });
    expect(sent.seconds).toBeGreaterThan(0.15);
    const slowly = { rate: { packetsPerSecond: 0.1 }, signal: AbortSignal.timeout(300) };
    await expect(send(packets, 'replay0', slowly)).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});
