import { CONTROLS, wrongMeters } from '../manager/snmp/wrong-meters.fixture';
import { eventually, main, meterkit } from '../testing/cli';
import { describeWith } from '../testing/needs';
import { shellWord } from '../text/escape';
import { times, udp } from '../traffic-gen/builders';
import { alice, at, bob, carol } from '../traffic-gen/hosts';
import { fedMeter, frugalMeter, started } from './live.fixture';

const FAST = ['--interval', '0.1'];
const few = times(2, udp(at(alice, 4000), at(bob, 443), { payload: 958 }));
const many = times(9, udp(at(carol, 4001), at(bob, 53), { payload: 58 }));

describe('with a meter that runs five-tuple', () => {
  let meter;
  beforeAll(async () => {
    meter = await fedMeter(['--rules', 'five-tuple']);
    meter.send([...few, ...many]);
  });

  test.each([
    [[], ['198.18.0.1:4000', '198.18.1.3:4001']],
    [
      ['--sort', 'packets'],
      ['198.18.1.3:4001', '198.18.0.1:4000'],
    ],
    [['--sort', 'source', '--reverse', '--top', '1'], ['198.18.1.3:4001']],
    [['--where', 'port=443', '--snmp-version', '1'], ['198.18.0.1:4000']],
  ])('prints plain lines into a pipe: %j', async (flags, sources) => {
    const { status, stdout } = await meterkit(['top', meter.address, ...FAST, '--times', '1', ...flags]);
    expect(status).toBe(0);
    expect(stdout).toContain('rule set 2 (five-tuple)');
    expect(stdout).not.toContain('\x1b');
    expect(stdout.match(/\S+:400\d/g)).toEqual(sources);
  });

  test('names the rule sets when the one asked for is not there', async () => {
    const { status, stderr } = await meterkit(['top', meter.address, '--rule-set', 'nine']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('rule set 2 (five-tuple)')]);
  });

  describeWith(['script'], 'on a terminal', () => {
    test('sorts on a key, and gives the screen back', async () => {
      const command = [process.execPath, main, 'top', meter.address, ...FAST].map(shellWord).join(' ');
      const top = started(['-qec', command, '/dev/null'], 'script');
      const lastScreen = () =>
        top.seen.stdout
          .split('\x1b[H')
          .at(-1)
          .match(/\S+:400\d/g);
      await eventually(() => expect(lastScreen()).toEqual(['198.18.0.1:4000', '198.18.1.3:4001']));
      top.child.stdin.write('k');
      await eventually(() => expect(lastScreen()).toEqual(['198.18.1.3:4001', '198.18.0.1:4000']));
      top.child.stdin.write('q');
      expect(await top.status).toBe(0);
      await top.shows('\x1b[?25h\x1b[?1049l');
    });
  });

  test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'a closed pipe'])('--rules leaves no row after %s', async (end) => {
    const before = await meter.owners();
    const top = started(['top', meter.address, ...FAST, '--rules', 'end-systems']);
    await top.shows('rule set 3 (end-systems)');
    expect(await meter.owners()).toHaveLength(before.length + 2);
    if (end.startsWith('SIG')) top.child.kill(end as NodeJS.Signals);
    else top.child.stdout.destroy();
    expect(await top.status).toBe(0);
    expect(await meter.owners()).toEqual(before);
  });
});

test('says when the meter is gone, and runs its rules again when it is back', async () => {
  const meter = await fedMeter();
  const top = started(['top', meter.address, ...FAST, '--rules', 'five-tuple', '--timeout', '2']);
  await top.shows('0 flows');
  await meter.stop();
  await top.shows(`${meter.address} does not answer`);
  const again = await fedMeter([], meter.address);
  await top.shows('the meter answers again');
  again.send(few);
  await top.shows(/2\.00k +2 .* udp +198\.18\.0\.1:4000 +198\.18\.0\.2:443/);
  top.child.kill();
  expect(await top.status).toBe(0);
  expect((await again.owners()).join()).not.toContain('top');
});

test('reads a meter without packages or rules, by time marks on its own clock, and keeps its strings text', async () => {
  const meter = await frugalMeter();
  const { status, stdout } = await meterkit(['top', meter.address, ...FAST, '--times', '3']);
  expect(status).toBe(0);
  expect(stdout.match(/1 flow, 1 active/g)).toHaveLength(3);
  expect(stdout).toMatch(/192\.0\.2\.1 +192\.0\.2\.2/);
  expect(stdout).toMatch(/flood mode[^]*Task 7 .* on standby/);
  expect(stdout).toContain('\\x1b[2J');
  expect(stdout).not.toContain('\x1b');
  expect(Math.max(...meter.marks)).toBeGreaterThan(0);
});

test.each(['rubbish', 'wrong types', 'hostile strings'])('a meter with %s gets a message or a table', async (name) => {
  const address = `127.0.0.1:${await wrongMeters[name]()}`;
  const { status, stdout, stderr } = await meterkit(['top', address, ...FAST, '--times', '1', '--timeout', '1']);
  expect(status === 0 ? stdout : stderr).toMatch(status === 0 ? /bit\/s/ : /^meterkit: (?!internal)/);
  expect(stdout + stderr).not.toMatch(CONTROLS);
});
