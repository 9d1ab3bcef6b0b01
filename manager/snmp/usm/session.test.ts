// SNMPv3 against Net-SNMP's agent, which shares no code with us, and against a mock for what no real agent does.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { engineCounters } from '../../../mib/engine-mib';
import { hostMib } from '../../../mib/host-mib';
import { eventually, scratchFolder } from '../../../testing/cli';
import { describeWith } from '../../../testing/needs';
import { connect, mockAgent, pduOf, readRequest } from '../agent.fixture';
import { assign, instance, textOf } from '../binding';
import { PduTag } from '../pdu';
import { walk } from '../walk';
import { Keys, localizedKey } from './keys';
import { Flag, readMessage, seal } from './message';

const user = (name, auth, changes = {}) =>
  ({ version: '3', user: name, auth, authKey: 'auth phrase', privKey: 'priv phrase', ...changes }) as const;

afterEach(() => jest.restoreAllMocks());

test.each([
  ['md5', '526f5eed9fcce26f8964c2930787d82b'],
  ['sha', '6695febc9288e36282235fc7151f128497b38f3f'],
] as const)("the %s key is that of RFC 3414's appendix", (auth, key) => {
  expect(localizedKey(auth, 'maplesyrup', Buffer.from('02'.padStart(24, '0'), 'hex')).toString('hex')).toBe(key);
});

describeWith(['snmpd'], "Net-SNMP's agent", () => {
  const folder = scratchFolder();
  const protocols = {
    md5: 'MD5',
    sha1: 'SHA',
    sha224: 'SHA-224',
    sha256: 'SHA-256',
    sha384: 'SHA-384',
    sha512: 'SHA-512',
  };
  let port;
  let agent;

  async function start() {
    const users = Object.entries(protocols).flatMap(([name, protocol]) => [
      `createUser ${name} ${protocol} "auth phrase" AES "priv phrase"`,
      `rwuser ${name} priv`,
    ]);
    const lines = [...users, 'createUser open SHA-256 "auth phrase"', 'rouser open auth', 'sysDescr under test'];
    writeFileSync(join(folder, 'agent.conf'), `${lines.join('\n')}\n`);
    const env = { ...process.env, MIBS: '', SNMP_PERSISTENT_DIR: join(folder, 'state') };
    const options = ['-f', '-C', '-c', join(folder, 'agent.conf'), '-I', '-smux', '-Lf', join(folder, 'log')];
    agent = spawn('snmpd', [...options, `udp:127.0.0.1:${port}`], { env, stdio: 'ignore' });
    const client = await connect(port, user('sha256', 'sha256'), 100);
    await eventually(() => client.get(hostMib.sysDescr));
  }

  async function stop() {
    agent.kill();
    await once(agent, 'close');
  }

  beforeAll(async () => {
    const socket = createSocket('udp4').bind(0, '127.0.0.1');
    await once(socket, 'listening');
    port = socket.address().port;
    await once(socket.close(), 'close');
    await start();
  });
  afterAll(stop);

  test.each(Object.keys(protocols))('reads, walks and writes with %s and AES', async (auth) => {
    const client = await connect(port, user(auth, auth));
    await client.set(assign(hostMib.sysContact, 0, auth));
    expect(textOf(await client.get(hostMib.sysContact))).toBe(auth);
    expect((await walk(client, hostMib.sysDescr.oid.slice(0, -1), 1000)).length).toBeGreaterThan(7);
  });

  test('reads without privacy', async () => {
    const client = await connect(port, user('open', 'sha256', { privKey: undefined }));
    expect(textOf(await client.get(hostMib.sysDescr))).toBe('under test');
  });

  test.each([
    ['has no user "nobody"', user('nobody', 'sha256')],
    ['refuses the authentication key of "sha256"', user('sha256', 'sha256', { authKey: 'another phrase' })],
    ['and that the user has sha512', user('sha256', 'sha512')],
    ['does not take "open" with privacy', user('open', 'sha256')],
    ['or not without a privacy key', user('sha256', 'sha256', { privKey: undefined })],
  ])('a refusal says: %s', async (message, credentials) => {
    await expect((await connect(port, credentials)).get(hostMib.sysDescr)).rejects.toThrow(message);
  });

  test('a wrong privacy key is named, though the agent is silent', async () => {
    const client = await connect(port, user('sha256', 'sha256', { privKey: 'another phrase' }), 300);
    await eventually(() => expect(client.get(hostMib.sysDescr)).rejects.toThrow('check the privacy key'));
  });

  test('a client goes on after the agent restarts', async () => {
    const client = await connect(port, user('sha256', 'sha256'));
    await client.get(hostMib.sysDescr);
    await stop();
    await start();
    expect(textOf(await client.get(hostMib.sysDescr))).toBe('under test');
  });
});

describe('a mock engine', () => {
  const ops = user('ops', 'sha256');
  const uptime = (value) => [{ oid: instance(hostMib.sysUpTime), type: 'TimeTicks', value }];

  /** Keeps to RFC 3414 section 3.2, but sends each response as `tamper` makes it. */
  async function mockEngine(tamper = (response, keys): Uint8Array[] => [seal(response, keys)]) {
    const engine = { engineId: Buffer.from('first engine'), boots: 7, time: 1000 };
    const seen: string[] = [];
    const port = await mockAgent((datagram) => {
      const message = readMessage(datagram);
      const keys = new Keys(ops, engine.engineId);
      const reply = { ...engine, messageId: message.messageId, user: message.user };
      const report = (counter, flags) => {
        seen.push(counter);
        const bindings = [{ oid: instance(engineCounters[counter]), type: 'Counter32', value: 1 }];
        return [seal({ ...reply, flags, pdu: pduOf({ tag: PduTag.Report, requestId: 0, bindings }) }, keys)];
      };
      if (!engine.engineId.equals(message.engineId)) return report('usmStatsUnknownEngineIDs', 0);
      const { requestId } = readRequest(message.open(keys));
      const isStale = message.boots !== engine.boots || Math.abs(message.time - engine.time) > 150;
      if (isStale || engine.boots === 2 ** 31 - 1) return report('usmStatsNotInTimeWindows', Flag.auth);
      const pdu = pduOf({ requestId, bindings: uptime(5) });
      return tamper({ ...reply, flags: Flag.auth | Flag.priv, pdu, requestId }, keys);
    });
    return { engine, seen, port };
  }

  test('a client that was idle for hours has kept the time', async () => {
    const { engine, seen, port } = await mockEngine();
    const client = await connect(port, ops);
    await client.get(hostMib.sysUpTime);
    const now = performance.now.bind(performance);
    jest.spyOn(performance, 'now').mockImplementation(() => now() + 5 * 3600_000);
    engine.time += 5 * 3600;

    expect(await client.get(hostMib.sysUpTime)).toBe(5);
    expect(seen).not.toContain('usmStatsNotInTimeWindows');
  });

  test.each([
    ['restarts', { boots: 8, time: 0 }],
    ['restarts and has lost its boot count', { boots: 1, time: 0 }],
    ['restarts with another engine id', { engineId: Buffer.from('second engine'), boots: 1, time: 0 }],
    ['ran on while the client was suspended', { time: 90_000 }],
  ])('a request that is sent only once gets through to a meter that %s', async (_, change) => {
    const { engine, port } = await mockEngine();
    const client = await connect(port, ops);
    await client.get(hostMib.sysUpTime);
    Object.assign(engine, change);

    const { bindings } = await client.request({ type: 'Get', names: [instance(hostMib.sysUpTime)] }, true);
    expect(bindings).toEqual(uptime(5));
  });

  test('reports without end are given up', async () => {
    const { engine, port } = await mockEngine();
    engine.boots = 2 ** 31 - 1;
    await expect((await connect(port, ops)).get(hostMib.sysUpTime)).rejects.toThrow('refuses even its own time');
  });

  const forgeries = {
    'less protected': (response) => seal({ ...response, flags: 0 }),
    'less protected than': (response, keys) => seal({ ...response, flags: Flag.auth }, keys),
    'digest is wrong': (response) => seal(response, new Keys({ ...ops, authKey: 'a wrong phrase' }, response.engineId)),
    'for another user': (response, keys) => seal({ ...response, user: 'guest' }, keys),
    'salt has 3 octets': (response, keys) => seal({ ...response, salt: new Uint8Array(3) }, keys),
  };

  test.each(Object.entries(forgeries))(
    'a response that is "%s" is not believed, and ends nothing',
    async (why, forge) => {
      const forged = (response, keys) =>
        forge({ ...response, pdu: pduOf({ ...response, bindings: uptime(666) }) }, keys);
      const both = await mockEngine((response, keys) => [forged(response, keys), seal(response, keys)]);
      expect(await (await connect(both.port, ops)).get(hostMib.sysUpTime)).toBe(5);

      const alone = await mockEngine((response, keys) => [forged(response, keys)]);
      const client = await connect(alone.port, ops, 100);
      await eventually(() => expect(client.get(hostMib.sysUpTime)).rejects.toThrow(why));
    },
  );
});
