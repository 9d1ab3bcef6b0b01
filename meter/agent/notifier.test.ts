// The running command's notifications, as Net-SNMP's snmptrapd takes them.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hostMib } from '../../mib/host-mib';
import { meterMib as mib } from '../../mib/meter-mib';
import { eventually, killAll } from '../../testing/cli';
import { describeWith } from '../../testing/needs';
import { udp } from '../../traffic-gen/builders';
import { captureOf } from '../../traffic-gen/capture';
import { alice, at, bob } from '../../traffic-gen/hosts';
import {
  AUTH_KEY,
  configuredMeter,
  folder,
  freePort,
  netSnmp,
  netSnmpEnv,
  PRIV_KEY,
  userWith,
} from '../net-snmp.fixture';

const ENGINE_ID = '80000000050102030405060708';
const name = ({ oid }, index) => `.${[...oid, index].join('.')}`;

async function startReceiver() {
  const config = join(folder, 'snmptrapd.conf');
  const user = `createUser -e 0x${ENGINE_ID} ops SHA-256 "${AUTH_KEY}" AES "${PRIV_KEY}"`;
  writeFileSync(config, [user, 'authUser log ops priv', 'authCommunity log traps', ''].join('\n'));
  const address = `127.0.0.1:${await freePort()}`;
  const args = ['-f', '-C', '-c', config, '-Lo', '-n', '-X', '-On', '-F', '%P|%V|%v\\n', address];
  const child = spawn('snmptrapd', args, { env: netSnmpEnv });
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  return { address, child, output: () => output };
}

describeWith(['snmptrapd', 'snmpset'], 'notifications', () => {
  let receiver;
  beforeAll(async () => {
    receiver = await startReceiver();
    await eventually(() => expect(receiver.output()).toContain('NET-SNMP version'));
  });
  afterAll(() => killAll([receiver.child]));

  /** Each as its bindings, from the notification's own OID on. */
  const received = (sender) =>
    receiver
      .output()
      .split('\n')
      .filter((line) => line.includes(sender))
      .map((line) => line.split('= OID: ')[1].split('|'));

  test('tell a community and a user of the start, standby, flood, a lost reader, an intruder and the end', async () => {
    const stateFile = join(folder, 'engine.json');
    writeFileSync(stateFile, JSON.stringify({ format: 1, engineId: ENGINE_ID, boots: 1 }));
    const { address } = receiver;
    const meter = await configuredMeter(
      {
        ...{ stateFile, maxFlows: 10, rules: ['five-tuple', 'protocol', 'transport'] },
        communities: [{ name: 'private', access: 'read-write' }],
        users: [userWith('sha256', 'ops')],
        notify: [
          { address, community: 'traps' },
          { address, user: 'ops' },
        ],
      },
      ...['--read', '-'],
    );
    const set = async (...bindings) => {
      const words = bindings.flatMap(([object, i, value]) => [name(object, i), isNaN(value) ? 's' : 'i', `${value}`]);
      expect(await netSnmp('snmpset', '-v2c', '-cprivate', meter.address, ...words)).toMatchObject({ status: 0 });
    };

    await set([mib.flowManagerStandbyRuleSet, 2, 3], [mib.flowManagerHighWaterMark, 2, 40]);
    meter.child.stdin.write(captureOf(Array.from({ length: 20 }, (_, i) => udp(at(alice, 1 + i), bob))));
    await eventually(() => expect(meter.stderr()).toContain('flood mark'));
    await set(
      [mib.flowReaderStatus, 5, 4],
      [mib.flowReaderRuleSet, 5, 2],
      [mib.flowReaderTimeout, 5, 1],
      [mib.flowReaderOwner, 5, 'billing'],
      [hostMib.snmpEnableAuthenTraps, 0, 1],
    );
    await eventually(() => expect(meter.stderr()).toContain('reader 5 (billing) stopped collecting'));
    await netSnmp('snmpget', '-t0.1', '-v2c', '-cguess', meter.address, name(hostMib.sysUpTime, 0));
    await eventually(() => expect(received('community traps')).toHaveLength(5));
    await meter.stop();
    expect(meter.child.exitCode).toBe(0);

    const activeFlows = (count) => `${name(mib.flowActiveFlows, 0)} = INTEGER: ${count}`;
    const expected = [
      ['.1.3.6.1.6.3.1.1.5.1'],
      ['.1.3.6.1.3.2720.0.1', `${name(mib.flowManagerStandbyRuleSet, 2)} = INTEGER: 3`, activeFlows(5)],
      ['.1.3.6.1.3.2720.0.2', activeFlows(10)],
      ['.1.3.6.1.3.2720.0.3', `${name(mib.flowReaderOwner, 5)} = STRING: "billing"`],
      ['.1.3.6.1.6.3.1.1.5.5'],
      ['.1.3.6.1.3.2720.0.4'],
    ];
    await eventually(() => expect([received('community traps'), received('user ops')]).toEqual([expected, expected]));
  });
});
