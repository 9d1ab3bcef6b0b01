// What `meterkit collect` does while all goes well.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { join } from 'node:path';
import { meterMib as mib } from '../../mib/meter-mib';
import { startsWith } from '../../mib/oid';
import { eventually, meterkit, scratchFolder, spawnMeter } from '../../testing/cli';
import { times, udp } from '../../traffic-gen/builders';
import { alice, alice6, bob, bob6 } from '../../traffic-gen/hosts';
import { mockAgent } from '../snmp/agent.fixture';
import { PduTag } from '../snmp/pdu';
import { flows, reaches, readBack, startCollector, startMeter } from './lab.fixture';
import { relayTo, touches } from './relay.fixture';

const folder = join(scratchFolder(), 'with spaces');
mkdirSync(folder);
const at = (name: string) => join(folder, name);
const collectOnce = (...args: string[]) => meterkit(['collect', '--times', '1', ...args]);

const PAIRS = `
  SET 5
  RULES
  Null & 0 = 0: GotoAct, Next;
  SourcePeerAddress & 255.255.255.255 = 0: PushPktToAct, Next;
  DestPeerAddress & 255.255.255.255 = 0: CountPkt, 0;
  FORMAT SourcePeerAddress ">" DestPeerAddress "  " ToPDUs FromPDUs;`;

test.concurrent('NeMaC’s flags give RFC 2123’s file, and renaming it starts a new one', async () => {
  const meter = await startMeter();
  const order: string[] = [];
  const address = await relayTo(meter.port, {
    loses(request) {
      const tables = ['flowRuleInfoStatus', 'flowReaderStatus', 'flowManagerStatus'];
      if (request.tag === PduTag.Set) order.push(...tables.filter((name) => touches(request, mib[name])));
      return false;
    },
  });
  writeFileSync(at('rules.lan'), PAIRS);
  const file = at('lan.flows');
  const flags = ['-c0.2', '-r', at('rules.lan'), '-e', 'protocol', '--name', 'lan', '--community', 'private'];
  const collector = startCollector([address, ...flags, '--flood-mark', '90', '--sample-rate', '1', '-o', file]);
  await collector.collects();
  meter.send([...times(3, udp(alice, bob)), udp(bob, alice)]);
  await reaches(file, 4);
  await collector.collects(2);

  expect(order.slice(order.lastIndexOf('flowRuleInfoStatus') + 1).join()).toMatch(
    /^(flowReaderStatus,)+(flowManagerStatus,?)+$/,
  );
  const { tasks, readers, flowTable } = await meter.status();
  expect(tasks[1]).toMatchObject({ current: 5, standby: 2, highWaterMark: 65 });
  expect(readers).toMatchObject([5, 2].map((ruleSet) => ({ ruleSet, timeout: 3600 })));
  expect(flowTable.floodMark).toBe(90);

  renameSync(file, at('monday.flows'));
  await collector.collects(2);
  meter.send([udp(alice, bob)]);
  await meter.hasCounted(5);
  expect(await collector.stop()).toBe(0);

  for (const text of [at('monday.flows'), file].map((path) => readFileSync(path, 'utf8'))) {
    expect(text.split('\n').slice(0, 4)).toEqual([
      expect.stringMatching(/^##meterkit \S+ {2}collect -c0.2 -r rules -e protocol lan {2}starting at \d\d:/),
      '#Format: flowruleset flowindex firsttime sourcepeeraddress>destpeeraddress  topdus frompdus',
      '#Version: 1',
      expect.stringMatching(/^#Time: \d\d:\d\d:\d\d \w{3} [ \d]\d \w{3} \d{4} lan Flows from \d+ to \d+$/),
    ]);
    expect(text).not.toContain('private');
  }
  expect(readFileSync(file, 'utf8')).toMatch(/^5 \d+ \d+ 198\.18\.0\.1>198\.18\.0\.2 {2}4 1$/m);
  const { dataSets, problems } = await readBack(at('monday.flows'), file);
  expect(problems).toEqual([]);
  expect(dataSets.map(({ from }) => from)).toEqual([0, ...dataSets.slice(0, -1).map(({ to }) => to - 1)]);
  expect(dataSets.findLast(({ to }) => to <= dataSets.at(-2)!.from + 1)!.flows).toEqual([]);
});

test.concurrent('a later run reuses the rules, and one with other rules still collects the old flows', async () => {
  const meter = await startMeter();
  const run = (rules: string, ...more: string[]) =>
    collectOnce(meter.address, '-r', rules, '-o', at('runs.csv'), ...more);
  expect((await run('five-tuple')).stderr).toContain('downloaded five-tuple as rule set 2');
  meter.send(flows(0, 3));
  await meter.hasCounted(3);
  const elsewhere = await collectOnce(meter.address, '-r', 'five-tuple');
  expect(elsewhere.stderr).toContain('reusing rule set 2');
  expect(elsewhere.stdout).toMatch(/flows 3\n$/);
  expect(await meter.status()).toMatchObject({ tasks: [{}, { current: 2 }], readers: [{ ruleSet: 2 }] });

  await run('protocol');
  meter.send(flows(0, 2));
  await meter.hasCounted(5);
  await run('protocol', '--clean-up');
  expect(await readBack(at('runs.csv'))).toMatchObject({ packets: 5, events: [], problems: [] });
  expect(await meter.status()).toMatchObject({ ruleSets: [{ number: 1 }], tasks: [{ number: 1 }], readers: [] });
});

test.concurrent('a reader gets the same flows in each format, from packages or the flow table', async () => {
  const meter = await startMeter(['--rules', 'five-tuple']);
  meter.send([udp(alice6, bob6), udp(bob6, alice6), ...flows(0, 40)]);
  await meter.hasCounted(42);
  const withoutPackages = await relayTo(meter.port, {
    answer: (binding) =>
      startsWith(binding.oid, mib.flowPackageData.oid) ? { oid: binding.oid, type: 'endOfMibView' } : binding,
  });
  await collectOnce(meter.address, '--snmp-version', '1', '-o', at('same.flows'));
  await collectOnce(meter.address, '--community', 'public', '-o', at('same.ndjson'));
  expect((await collectOnce(withoutPackages, '-o', at('same.CSV'))).stderr).toContain('no usable packages');

  const [plain, ndjson, csv] = await Promise.all(
    ['flows', 'ndjson', 'CSV'].map((kind) => readBack(at(`same.${kind}`))),
  );
  expect(plain.flows).toHaveLength(41);
  expect(plain.flows).toContainEqual(
    expect.objectContaining({ ruleSet: 2, sourcePeerAddress: '2001:db8::1', destTransAddress: 40002, fromOctets: 94 }),
  );
  expect(csv.flows).toEqual(plain.flows);
  expect(ndjson.flows).toEqual(plain.flows);
  expect(ndjson.events).toEqual(['unregistered']);
  expect(readFileSync(at('same.CSV'), 'utf8')).toMatch(/^record,time,/);
  expect((await meter.status()).tasks).toHaveLength(2);
});

test.concurrent('each snapshot holds the counts of one moment', async () => {
  const meter = await startMeter();
  // Packets arrive all through each walk, so that a plain collection would count more in its later flows.
  const round = flows(0, 300);
  let sent = 0;
  let isSending = false;
  const address = await relayTo(meter.port, {
    loses(request, isAnswer) {
      if (!isSending || !isAnswer || !touches(request, mib.flowPackageData)) return false;
      meter.send(round);
      sent += round.length;
      return false;
    },
  });
  const collector = startCollector([address, '-r', 'end-systems', '--snapshots', '-c0.1', '-o', at('exact.flows')]);
  await collector.collects();
  isSending = true;
  await collector.collects(5);
  isSending = false;
  await meter.hasCounted(sent);
  await collector.stop();

  const { dataSets, packets } = await readBack(at('exact.flows'));
  expect(packets).toBe(sent);
  const counts = new Map<string, number>();
  for (const { flows } of dataSets) {
    for (const flow of flows) counts.set(`${flow.sourcePeerAddress} ${flow.ruleSet}`, flow.toPDUs);
    const totals = new Map<string, number>();
    for (const [key, count] of counts) totals.set(key.split(' ')[0], (totals.get(key.split(' ')[0]) ?? 0) + count);
    // A moment may fall inside a round: then the flows before that point are one packet ahead.
    expect(Math.max(0, ...totals.values()) - Math.min(Infinity, ...totals.values())).toBeLessThanOrEqual(1);
  }
  expect(new Set(dataSets.flatMap(({ flows }) => flows.map(({ ruleSet }) => ruleSet)))).toEqual(new Set([2, 3]));
});

test.concurrent('one process serves many meters, over SNMPv3 too, and a dead one delays no other', async () => {
  const keys = { auth: 'sha256', authKey: 'an auth secret', priv: 'aes', privKey: 'a privacy secret' };
  writeFileSync(at('meter.json'), JSON.stringify({ users: [{ name: 'ops', ...keys, access: 'read-write' }] }));
  const [plain, guarded] = await Promise.all([startMeter(), spawnMeter(['--config', at('meter.json')])]);
  writeFileSync(at('auth key'), `${keys.authKey}\r\n`);
  writeFileSync(at('pairs.rules'), PAIRS);
  const config = {
    defaults: { rules: 'pairs.rules', interval: 0.1, output: 'all.ndjson' },
    meters: [
      { name: 'dead', address: `127.0.0.1:${await mockAgent(() => [])}`, timeout: 600 },
      { name: 'plain', address: plain.address },
      {
        name: 'guarded',
        address: `127.0.0.1:${guarded.port}`,
        snmp: { user: 'ops', ...keys, authKey: { file: 'auth key' } },
      },
    ],
  };
  const asSaved = `\ufeff${JSON.stringify(config, null, 2).replaceAll('\n', '\r\n')}`;
  writeFileSync(at('meters.json'), Buffer.from(asSaved, 'utf16le'));
  const collector = startCollector(['--config', at('meters.json')]);
  await Promise.all([collector.says('plain: collected'), collector.says('guarded: collected')]);
  plain.send(flows(0, 7));
  await reaches(at('all.ndjson'), 7);
  await collector.stop('SIGKILL');

  const { dataSets } = await readBack(at('all.ndjson'));
  expect(new Set(dataSets.map(({ meter }) => meter))).toEqual(new Set(['plain', 'guarded']));
  expect(readFileSync(at('all.ndjson'), 'utf8') + collector.log()).not.toMatch(/secret|private/);
});

test.concurrent('a closed pipe ends the run quietly, and leaves no reader behind', async () => {
  const meter = await startMeter();
  const collector = startCollector([meter.address, '-c0.1']);
  await once(collector.child.stdout, 'data');
  expect((await meter.status()).readers).toHaveLength(1);
  collector.child.stdout.destroy();
  expect(await collector.ended).toBe(0);
  expect(collector.log().replace(/.*: collected .*\n/g, '')).toBe('');
  expect((await meter.status()).readers).toEqual([]);
});

test.concurrent('what cannot work is refused with status 2, before the meter is changed', async () => {
  const meter = await startMeter();
  const refusal = async (...args: string[]) => {
    const { status, stderr } = await collectOnce(...args);
    expect(status).toBe(2);
    return stderr;
  };
  writeFileSync(at('notes.txt'), 'no line end');
  expect(await refusal(meter.address, '-r', 'protocol', '-o', at('notes.txt'))).toContain('not what collect writes');
  expect(readFileSync(at('notes.txt'), 'utf8')).toBe('no line end');
  expect(await refusal(meter.address, '--rule-set', 'web')).toContain('the meter has no rule set web');
  expect(await meter.status()).toMatchObject({ ruleSets: [{ number: 1 }], readers: [] });
  expect(await refusal(`127.0.0.1:${await mockAgent(() => [])}`, '--timeout', '0.1')).toContain('no answer from');

  if (process.platform !== 'linux') return;
  startCollector([meter.address, '-o', at('busy.flows')]);
  await eventually(() => expect(existsSync(at('busy.flows'))).toBe(true));
  expect(await refusal(meter.address, '-o', at('busy.flows'))).toContain('another collector is writing');
});
