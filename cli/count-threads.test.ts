// `count` on two threads against `count` on one.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomTrial } from '../conformance/cases/random/trial';
import { usualColumns } from '../manager/flow-data/columns';
import { loadRules } from '../manager/rules/load';
import { parseRules } from '../manager/rules/parse';
import { countCaptures } from '../meter/count';
import { main, meterkit, run, scratchFolder } from '../testing/cli';
import { describeWith, shared } from '../testing/needs';
import { times, udp } from '../traffic-gen/builders';
import { captureOf } from '../traffic-gen/capture';
import { alice, alice6, at, bob, bob6 } from '../traffic-gen/hosts';
import { Random } from '../traffic-gen/random';

// A thread runs built code.
const { startMatchingThread } = jest.requireActual(join(main, '../../meter/offline/start-thread'));
const folder = scratchFolder();

function saved(name, octets) {
  writeFileSync(join(folder, name), octets);
  return join(folder, name);
}

async function resultOf(paths, options) {
  const warnings = [];
  const usual = { ruleSetNumber: 2, octets: 'frame', warn: (warning) => warnings.push(warning) };
  const counted = await countCaptures(paths, { ...usual, ...options });
  const read = counted.reader([...usualColumns(options.ruleSet.rules), 'sourcePeerMask', 'destAdjacentMask']);
  const text = (flow) => Object.entries(flow).join(' ');
  const flows = Array.from({ length: counted.flowCount }, (_, i) => text(read(i + 1)));
  return { totals: JSON.stringify(counted), flows, warnings };
}

async function expectTheSame(paths, options) {
  const thread = startMatchingThread();
  const gaveJob = jest.spyOn(thread.worker, 'postMessage');
  const onTwo = await resultOf(paths, { ...options, thread });
  expect(gaveJob).toHaveBeenCalled();
  expect(onTwo).toEqual(await resultOf(paths, options));
  return onTwo;
}

const exchanges = (port) => [udp(at(alice, port), bob), udp(bob6, at(alice6, port)), udp(bob, at(alice, port))];
const small = saved('small.pcap', captureOf(exchanges(1)));

test('with short and long keys that go round the ring many times, over years, and a cut', async () => {
  const round = Array.from({ length: 2000 }, (_, i) => exchanges(1 + i)).flat();
  const paths = Array.from({ length: 20 }, (_, i) => saved(`${i}.pcap`, captureOf(round, { start: i * 4e13 })));
  const cut = saved('cut.pcap', captureOf(round).subarray(0, -3));
  const { flows, warnings } = await expectTheSame([...paths, cut], { ruleSet: await loadRules('five-tuple') });
  expect([flows.length, warnings]).toEqual([4000, [expect.stringContaining('is cut off')]]);
});

test('with random rule sets', async () => {
  const random = new Random(1);
  let flows = 0;
  for (let trial = 0; trial < 20; trial++) {
    const { rules, packets } = randomTrial(random, true);
    const path = saved('trial.pcap', captureOf(packets));
    flows += (await expectTheSame([path], { ruleSet: { name: '', rules } })).flows.length;
  }
  expect(flows).toBeGreaterThan(20);
});

test('with a rule set that never ends', async () => {
  const { warnings } = await expectTheSame([small], { ruleSet: parseRules('Null & 0 = 0: Goto, 1;') });
  expect(warnings).toEqual([expect.stringMatching(/^3 packets were not counted/)]);
});

test('with IP octets, a meter id and sampling', async () => {
  const ruleSet = parseRules('Null & 0 = 0: GotoAct, Next; MeterID & 255 = 0: CountPkt, 0;');
  const options = { ruleSet, octets: 'ip', meterId: 77, sampleRate: 3, sampling: { method: 'bursts', burst: 1 } };
  expect((await expectTheSame([small], options)).flows).toEqual([expect.stringMatching(/,77 .*toPDUs,1 /)]);
});

test('a file that is no capture is refused in the same words', async () => {
  const [paths, ruleSet] = [[small, saved('text', 'no capture')], await loadRules('five-tuple')];
  const { name, message } = await resultOf(paths, { ruleSet }).catch((error) => error);
  await expect(resultOf(paths, { ruleSet, thread: startMatchingThread() })).rejects.toMatchObject({ name, message });
});

const large = saved('large.pcap', captureOf([...exchanges(1), ...times(1600, udp(alice, bob, { payload: 65_000 }))]));

test('the command prints the same for a large file as for a pipe, and ends when its thread is not needed', async () => {
  const measuring = 'Null & 0 = 0: GotoAct, Next; ToPacketSize & 1.0.25!1500 = 60.0!0: Count, 0;';
  for (const rules of ['five-tuple', saved('sizes.rules', measuring)]) {
    const piped = await meterkit(['count', '-', '-r', rules], { input: readFileSync(large) });
    expect(piped).toMatchObject({ status: 0, stderr: expect.stringContaining('1603 packets') });
    expect(await meterkit(['count', large, '-r', rules])).toEqual(piped);
  }
  expect(await meterkit(['count', large, '-r', 'no-such'])).toMatchObject({ status: 2 });
});

describeWith(['prlimit'], 'under a cap on addresses', () => {
  test('a large file is metered on one thread', async () => {
    const capped = await run('prlimit', ['--as=1500000000', process.execPath, main, 'count', large]);
    expect(capped).toMatchObject({ status: 0, stderr: expect.stringContaining('1603 packets') });
  });
});

describeWith(['shared'], 'with real captures', () => {
  test.each(['five-tuple', 'adjacent'])('and the %s rule set', async (name) => {
    const names = readdirSync(shared('captures', 'expected')).filter((each) => each !== 'totals.csv');
    const paths = names.map((each) => shared('captures', each.replace(/\.csv$/, '')));
    expect((await expectTheSame(paths, { ruleSet: await loadRules(name) })).flows.length).toBeGreaterThan(42);
  });
});
