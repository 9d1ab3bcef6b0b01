// What `meterkit collect` does when the meter, the network, the disk or the clock fails it.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hostMib } from '../../mib/host-mib';
import { meterMib as mib } from '../../mib/meter-mib';
import { startsWith } from '../../mib/oid';
import { RowStatus } from '../../mib/smi';
import { eventually, meterkit, run, scratchFolder } from '../../testing/cli';
import { describeWith } from '../../testing/needs';
import { assign } from '../snmp/binding';
import { flows, reaches, readBack, startCollector, startMeter } from './lab.fixture';
import { relayTo, touches, wrappingAt, writesLastTime } from './relay.fixture';

const folder = scratchFolder();
const at = (name: string) => join(folder, name);
const QUICK = ['-r', 'end-systems', '-c0.1'];

test.concurrent('a restart loses only what came after the last collection, and the file says so', async () => {
  const file = at('restart.flows');
  let meter = await startMeter();
  const args = [meter.address, '-r', 'end-systems', '-c604800', '-k0.1', '--inactivity-timeout', '77', '-o', file];
  await meterkit(['collect', ...args, '--times', '1']);
  meter.send(flows(0, 5));
  await meter.hasCounted(5);
  const collector = startCollector(args);
  await collector.collects();
  meter.send(flows(5, 100));
  await meter.hasCounted(105);

  // Between two collections, a week apart.
  await meter.stop();
  meter = await startMeter([], meter.port);
  await collector.says('started task');
  expect((await meter.status()).flowTable.inactivityTimeout).toBe(77);
  meter.send(flows(0, 3));
  await meter.hasCounted(3);
  await collector.stop();

  // Between two runs.
  await meter.stop();
  meter = await startMeter([], meter.port);
  await meterkit(['collect', ...args, '--times', '1']);

  const { events, packets, dataSets } = await readBack(file);
  expect(events.filter((kind) => !kind.endsWith('reachable'))).toEqual(['restart', 'restart']);
  expect(packets).toBe(5 + 3);
  expect(dataSets.map(({ from }) => from)).toEqual([0, 0, 0, 0]);
});

test.concurrent('the wrap of uptime is no restart, and loses nothing', async () => {
  const file = at('wrap.csv');
  const meter = await startMeter(['--rules', 'end-systems']);
  meter.send(flows(0, 2));
  await meter.hasCounted(2);
  // The clock is set when the collector first calls, and wraps while the meter is cut off from it.
  const tampering = {};
  let moment = 0;
  let isCutOff = false;
  const address = await relayTo(
    meter.port,
    Object.assign(tampering, {
      loses: () => isCutOff,
      answer(binding, request) {
        moment = binding.value + 400;
        return Object.assign(tampering, wrappingAt(moment)).answer!(binding, request);
      },
    }),
  );
  const collector = startCollector([address, '-c0.1', '-o', file]);
  await collector.collects(2);
  isCutOff = true;
  meter.send(flows(2, 10));
  await eventually(async () => expect(await meter.snmp.get(hostMib.sysUpTime)).toBeGreaterThan(moment));
  isCutOff = false;
  await reaches(file, 12);
  meter.send(flows(0, 4));
  await reaches(file, 16);
  await collector.collects(2);
  await collector.stop();

  const { events, dataSets, flows: distinct } = await readBack(file);
  expect(events.filter((kind) => !kind.endsWith('reachable'))).toEqual(['wrap']);
  expect(distinct).toHaveLength(12);
  expect(dataSets.at(-1)!.from).toBeGreaterThan(0);
});

test.concurrent('a subagent’s Uptime is used, not sysUpTime, and its restart is noticed', async () => {
  const file = at('subagent.flows');
  let meter = await startMeter();
  const address = await relayTo(meter.port, {
    answer: (binding) =>
      startsWith(binding.oid, hostMib.sysUpTime.oid)
        ? { ...binding, value: 8_640_000 + Math.floor(performance.now() / 10) }
        : binding,
  });
  await meterkit(['collect', address, ...QUICK, '--times', '1', '-o', file]);
  const collector = startCollector([address, ...QUICK, '-o', file]);
  await collector.collects();
  meter.send(flows(0, 6));
  await reaches(file, 6);
  await meter.stop();
  meter = await startMeter([], meter.port);
  await collector.says('started task');
  meter.send(flows(0, 2));
  await reaches(file, 8);
  await collector.stop();
  const { events, dataSets } = await readBack(file);
  expect(events.filter((kind) => !kind.endsWith('reachable'))).toEqual(['restart']);
  expect(Math.max(...dataSets.map(({ to }) => to))).toBeLessThan(8_640_000);
});

test.concurrent('a step of the time of day, either way, stops no collection and is no restart', async () => {
  const file = at('step.ndjson');
  writeFileSync(
    at('step.js'),
    `const Real = Date, steps = [-864e5, 365 * 864e5];
     let step = 0;
     process.on('SIGUSR2', () => console.error('stepped by', (step = steps.shift())));
     globalThis.Date = class extends Real {
       constructor(...given) { super(...(given.length ? given : [Date.now()])); }
       static now() { return Real.now() + step; }
     };`,
  );
  const meter = await startMeter();
  const collector = startCollector([meter.address, ...QUICK, '-o', file], ['--require', at('step.js')]);
  await collector.collects();
  for (const [i, said] of ['stepped by -', 'stepped by 3'].entries()) {
    collector.child.kill('SIGUSR2');
    await collector.says(said);
    await collector.collects(2);
    meter.send(flows(0, 5));
    await reaches(file, 5 * (i + 1));
  }
  await collector.stop();
  const { events, dataSets } = await readBack(file);
  expect(events).toEqual([]);
  expect(dataSets.at(-1)!.time).toBeGreaterThan(Date.now() + 364 * 864e5);
});

test.concurrent(
  'on standby and in flood mode it collects more often, and switches back when there is room',
  async () => {
    const file = at('flood.flows');
    const meter = await startMeter(['--max-flows', '100']);
    const flags = ['-r', 'five-tuple', '-e', 'end-systems', '--inactivity-timeout', '1', '--flood-mark', '90'];
    const collector = startCollector([meter.address, ...flags, '-c8', '-k0.1', '-o', file]);
    await collector.collects();
    meter.send(flows(0, 120));
    await collector.says('no longer on standby');
    const { tasks, flowTable } = await meter.status();
    expect([tasks[1].runningStandby, flowTable.floodMode]).toEqual([false, false]);
    await collector.stop();

    const { events, flows: distinct, dataSets } = await readBack(file);
    expect(events.filter((kind) => kind !== 'lost-packets').sort()).toEqual([
      'flood',
      'flood-end',
      'standby',
      'standby-end',
    ]);
    expect(new Set(distinct.map(({ ruleSet }) => ruleSet))).toEqual(new Set([2, 3]));
    expect(dataSets.length).toBeGreaterThanOrEqual(4);
  },
);

test.concurrent(
  'a collection that the meter leaves unanswered is made again, with no second write of LastTime',
  async () => {
    const file = at('silent.flows');
    const meter = await startMeter();
    let isSilent = false;
    const writes = new Set<number>();
    const address = await relayTo(meter.port, {
      loses(request, isAnswer) {
        if (isSilent && isAnswer && writesLastTime(request)) writes.add(request.requestId);
        if (!isSilent || !touches(request, mib.flowPackageData)) return false;
        walks.add(request.requestId);
        return true;
      },
    });
    const walks = new Set<number>();
    const collector = startCollector([address, ...QUICK, '--timeout', '1', '--inactivity-timeout', '1', '-o', file]);
    await collector.collects();
    isSilent = true;
    meter.send(flows(0, 9));
    await eventually(() => expect(walks.size).toBeGreaterThanOrEqual(4));
    expect(writes.size).toBeLessThanOrEqual(1);
    isSilent = false;
    await reaches(file, 9);
    await meter.holds(2, 0);

    await meter.snmp.set(assign(mib.flowReaderStatus, 1, RowStatus.destroy));
    await collector.says('no longer knows');
    await collector.collects();
    expect((await meter.status()).readers).toMatchObject([{ ruleSet: 2 }]);
    await collector.stop();
    expect([...new Set((await readBack(file)).events)]).toEqual(['unreachable', 'reachable', 'reader-lost']);
  },
);

test.concurrent('a confined manager keeps to its rows, and collects through a flood that it may not end', async () => {
  const file = at('confined.flows');
  const communities = [
    { name: 'private', access: 'read-write' },
    { name: 'tenant', access: 'read-write', ruleSets: [10], tasks: [10], readers: [10] },
  ];
  writeFileSync(at('views.json'), JSON.stringify({ communities }));
  const meter = await startMeter(['--config', at('views.json'), '--max-flows', '100']);
  await meter.snmp.set(assign(mib.flowInactivityTimeout, 0, 1));
  const args = [meter.address, ...QUICK, '--community', 'tenant', '--first-row', '10', '--high-water-mark', '0'];
  const collector = startCollector([...args, '-o', file]);
  await collector.collects();
  meter.send(flows(0, 120));
  await collector.says('flood mode');
  await meter.holds(10, 0);
  await collector.collects(2);
  expect(await collector.stop()).toBe(0);
  expect((await meterkit(['collect', ...args, '--times', '2', '-o', file])).status).toBe(0);
  const { packets, events } = await readBack(file);
  expect(packets).toBeGreaterThan(90);
  expect(events.filter((kind) => kind !== 'lost-packets')).toEqual(['flood', 'flood']);
});

describeWith(['prlimit'], 'a full disk', () => {
  test.concurrent('leaves whole data sets, and the flows in the meter until there is space', async () => {
    const file = at('full.flows');
    const meter = await startMeter();
    let walks = 0;
    const address = await relayTo(meter.port, {
      loses: (request) => touches(request, mib.flowPackageData) && ++walks < 0,
    });
    const collector = startCollector([address, ...QUICK, '--inactivity-timeout', '1', '-o', file]);
    const limit = (size) => run('prlimit', ['--pid', String(collector.child.pid), `--fsize=${size}:`]);
    await collector.collects();
    await limit(statSync(file).size + 2000);
    meter.send(flows(0, 500));
    await collector.says('file too large');

    // Until the flows have been idle for so long that a second write of LastTime would have freed them.
    const { uptime } = await meter.status();
    await eventually(async () => expect(await meter.snmp.get(hostMib.sysUpTime)).toBeGreaterThan(uptime! + 250));
    const before = walks;
    await eventually(() => expect(walks).toBeGreaterThan(before + 10));
    await eventually(() => expect(readFileSync(file, 'utf8')).toMatch(/\n#End: .*\n$/));

    await limit('unlimited');
    await reaches(file, 500);
    await collector.stop();
    expect(await readBack(file)).toMatchObject({ events: [], problems: [] });
  });
});
