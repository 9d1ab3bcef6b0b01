// Net-SNMP's tools, with the MIB as RFC 2720 published it, as the only manager.
import { compareOids } from '../../mib/oid';
import { eventually, spawnMeter } from '../../testing/cli';
import { describeWith, shared } from '../../testing/needs';
import { times, udp } from '../../traffic-gen/builders';
import { captureOf } from '../../traffic-gen/capture';
import { alice, alice6, bob, bob6, carol } from '../../traffic-gen/hosts';
import { netSnmp } from '../net-snmp.fixture';

const MIBS = ['-M', shared('mibs'), '-m', 'FLOW-METER-MIB:SNMPv2-MIB:IF-MIB'];
const HOST_PAIRS = [
  ['null', '0000', 'gotoAct'],
  ['sourcePeerType', 'FF00', 'pushPktToAct'],
  ['sourcePeerAddress', 'FFFFFFFF', 'pushPktToAct'],
  ['destPeerAddress', 'FFFFFFFF', 'countPkt'],
];

describeWith(['shared', 'snmpset'], 'Net-SNMP with the real MIB', () => {
  let meter;
  async function ask(tool, flags, ...args) {
    const result = await netSnmp(tool, '-v2c', '-cprivate', ...MIBS, ...flags, `127.0.0.1:${meter.port}`, ...args);
    expect(result).toMatchObject({ status: 0, stderr: '' });
    return result.stdout.split('\n');
  }
  const set = (...bindings) => ask('snmpset', [], ...bindings.flatMap((binding) => binding.split(' ')));
  const values = (root) => ask('snmpbulkwalk', ['-Oqv'], root);

  beforeAll(async () => {
    meter = await spawnMeter(['--read', '-', '--rules', 'five-tuple', '--rules', 'adjacent']);
    await set('flowRuleInfoStatus.7 = createAndWait');
    await set(`flowRuleInfoSize.7 = ${HOST_PAIRS.length}`, 'flowRuleInfoOwner.7 s ops', 'flowRuleInfoName.7 s pairs');
    for (const [i, [selector, mask, action]] of HOST_PAIRS.entries()) {
      await set(
        `flowRuleSelector.7.${i + 1} = ${selector}`,
        `flowRuleMask.7.${i + 1} x ${mask}`,
        `flowRuleMatchedValue.7.${i + 1} x ${mask.replaceAll('F', '0')}`,
        `flowRuleAction.7.${i + 1} = ${action}`,
        `flowRuleParameter.7.${i + 1} = ${i + 2}`,
      );
    }
    await set('flowRuleInfoStatus.7 = active');
    await set('flowReaderStatus.7 = createAndGo', 'flowReaderRuleSet.7 = 7');
    await set('flowManagerStatus.7 = createAndGo', 'flowManagerCurrentRuleSet.7 = 7');
    const packets = [...times(3, udp(alice, bob)), ...times(2, udp(bob, alice)), udp(carol, bob), udp(alice6, bob6)];
    meter.child.stdin.end(captureOf(packets));
    await eventually(() => expect(meter.stderr()).toContain('has ended'));
  });
  afterAll(() => meter.stop());

  test('reads the flows of the rule set that it downloaded and ran', async () => {
    expect(await values('flowDataToPDUs.7.0')).toEqual(['3', '1', '1']);
    expect(await values('flowDataFromPDUs.7.0')).toEqual(['2', '0', '0']);
    expect(await values('flowDataSourcePeerType.7.0')).toEqual(['ipv4', 'ipv4', 'ipv6']);
    expect((await values('flowDataSourcePeerAddress.7.0'))[0]).toBe('"C6 12 00 01 "');
    expect(await ask('snmpget', ['-Oqv'], 'flowRuleInfoFlowRecords.7', 'flowRuleInfoRulesReady.7')).toEqual([
      '3',
      'true',
    ]);
  });

  test('reads packages', async () => {
    const toAndFromPDUs = '1.3.6.1.2.1.40.2.3.1.5.2.28.30.7.0';
    expect((await ask('snmpbulkwalk', ['-Oqvx'], toAndFromPDUs))[0]).toBe('"30 06 46 01 03 46 01 02 "');
  });

  test.each([
    ['snmpbulkwalk', '-v2c', true],
    ['snmpwalk', '-v1', false],
  ])('%s %s of the whole agent ends, in order, with no wrong type', async (tool, version, hasCounter64) => {
    const lines = await ask(tool, [version, '-On'], '.1');
    expect(lines.join('\n')).not.toMatch(/Wrong Type|not increasing/);
    expect(lines.at(-1)).toMatch(/End of MIB|No more variables/);
    const oids = lines.slice(0, -1).flatMap((line) => /^\.([\d.]+) = /.exec(line)?.[1] ?? []);
    const numbers = oids.map((oid) => oid.split('.').map(Number));
    expect(numbers.length).toBeGreaterThan(500);
    expect(numbers.filter((oid, i) => i > 0 && compareOids(numbers[i - 1], oid) >= 0)).toEqual([]);
    expect(lines.some((line) => line.includes('Counter64'))).toBe(hasCounter64);
  });

  test('answers over IPv6', async () => {
    const { port, stop } = await spawnMeter([], '[::1]:0');
    const got = await netSnmp('snmpget', '-v2c', '-cpublic', ...MIBS, '-Oqv', `udp6:[::1]:${port}`, 'flowMaxFlows.0');
    expect(got.stdout).toBe('65535');
    await stop();
  });
});
