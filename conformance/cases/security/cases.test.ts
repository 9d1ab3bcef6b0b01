// The cases on security pass an agent that shares no code with us, and each catches the fault that it is about.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mockAgent, pduOf, readRequest } from '../../../manager/snmp/agent.fixture';
import { instance } from '../../../manager/snmp/binding';
import { PduTag } from '../../../manager/snmp/pdu';
import { Keys } from '../../../manager/snmp/usm/keys';
import { Flag, readMessage, seal } from '../../../manager/snmp/usm/message';
import { engineCounters } from '../../../mib/engine-mib';
import { main, meterkit, scratchFolder } from '../../../testing/cli';
import { describeWith } from '../../../testing/needs';
import { accessCases } from './access';
import { viewCases } from './views';

// Each warning costs a new meter.
jest.setTimeout(300_000);

const folder = scratchFolder();
const secrets = { authKey: 'hush, it signs', privKey: 'hush, it encrypts' };
const ops = { version: '3', user: 'ops', auth: 'sha256', ...secrets } as const;

function write(name, contents) {
  writeFileSync(join(folder, name), typeof contents === 'string' ? contents : JSON.stringify(contents));
  return join(folder, name);
}

async function conform(target, ...globs) {
  const flags = ['--jobs', '1', '--json', '-', ...globs.flatMap((glob) => ['--run', glob])];
  const file = write('target.json', { name: 'under test', ...target });
  const result = await meterkit(['conform', '--target', file, ...flags], { cwd: folder });
  expect(result.stdout + result.stderr).not.toContain('hush');
  const cases = result.stdout ? JSON.parse(result.stdout).cases : [];
  const idsWith = (...verdicts) => cases.filter(({ verdict }) => verdicts.includes(verdict)).map(({ id }) => id);
  return { ...result, idsWith };
}

/** The reference meter with one user, who may do anything, and no community. */
function reference(snmp) {
  const users = [{ name: 'ops', auth: 'sha256', priv: 'aes', access: 'read-write', ...secrets }];
  const options = [
    '--listen',
    '127.0.0.1:{port}',
    '--read',
    '-',
    '--config',
    write('meter.json', { users, stateFile: null }),
  ];
  return {
    kind: 'command',
    command: [process.execPath, main, 'meter', ...options],
    feed: 'stdin',
    startSeconds: 60,
    snmp,
  };
}

test('a meter that has only SNMPv3 passes the cases that write their own messages', async () => {
  const { status, idsWith } = await conform(reference(ops), 'snmp/takes-*', 'snmp/*-is-dropped', 'snmp/v1-reads-*');
  expect(status).toBe(0);
  expect(idsWith('pass')).toHaveLength(4);
  expect(idsWith('skip')).toEqual(['snmp/v1-reads-values']);
});

test('a meter that allows more than its target file says is warned, and no secret is written', async () => {
  const user = { user: 'ops', ...secrets };
  const others = [
    { ...user, access: 'read-only' },
    { ...user, access: 'register' },
    { ...user, access: 'read-write', ruleSets: [20], tasks: [20], readers: [20] },
  ];
  const ids = [...accessCases, ...viewCases].map(({ id }) => id);
  const allowed = ['security/registrar-collects', 'security/view-is-a-whole-meter'];

  const { idsWith } = await conform(reference({ ...ops, others }), ...ids);

  expect(idsWith('pass')).toEqual(allowed);
  expect(idsWith('warn')).toEqual(ids.filter((id) => !allowed.includes(id)));
  const written = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.parentPath !== folder)
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'latin1'));
  expect(written.join('')).not.toContain('hush');
});

test('a wrong pass phrase ends the run at once, with its cause', async () => {
  const { status, stderr } = await conform(reference({ ...ops, authKey: 'hush, a wrong one' }), 'security/*');
  expect(stderr).toContain('refuses the authentication key of "ops"');
  expect(status).toBe(2);
});

test('a meter that quotes its keys as it fails to start is not quoted', async () => {
  const script = write('leaky.js', `console.error('bad key "${secrets.privKey}"'); process.exit(1)`);
  const { status, stderr } = await conform({ ...reference(ops), command: [process.execPath, script, '{port}'] });
  expect(stderr).toContain('bad key');
  expect(status).toBe(2);
});

test('an engine that checks nothing is caught', async () => {
  const engine = { engineId: Buffer.from('lax engine'), boots: 7, time: 1000 };
  const keys = new Keys(ops, engine.engineId);
  const port = await mockAgent((datagram) => {
    let message;
    let request = { requestId: 1, names: [] as (readonly number[])[], tag: 0 };
    try {
      message = readMessage(datagram);
      request = readRequest(message.open(keys));
    } catch {
      // It answers all the same.
    }
    const reply = { ...engine, messageId: message?.messageId ?? 0, user: 'ops' };
    if (message?.engineId.length === 0) {
      const bindings = [{ oid: instance(engineCounters.usmStatsUnknownEngineIDs), type: 'Counter32', value: 1 }];
      return [seal({ ...reply, flags: 0, pdu: pduOf({ tag: PduTag.Report, requestId: 0, bindings }) })];
    }
    const padding = { type: 'OctetString', value: new Uint8Array(500) };
    const bindings = request.names.map((oid) => ({
      oid,
      ...(request.tag === PduTag.GetBulk
        ? padding
        : { type: request.tag === PduTag.Get ? 'noSuchObject' : 'endOfMibView' }),
    }));
    const pdu = pduOf({ ...request, tag: PduTag.Response, bindings });
    return [seal({ ...reply, flags: Flag.auth | Flag.priv, pdu, salt: new Uint8Array(8) }, keys)];
  });

  const { idsWith } = await conform(
    { kind: 'remote', address: `127.0.0.1:${port}`, mayDisturb: true, snmp: ops },
    'security/*',
  );

  expect(idsWith('pass', 'error')).toEqual(['security/response-matches-request', 'security/time-window-is-wide']);
  expect(idsWith('fail', 'warn')).toHaveLength(13);
});

describeWith(['snmpd'], "Net-SNMP's agent", () => {
  test('fails no case on USM', async () => {
    const lines = [
      `[snmp] persistentDir ${join(folder, 'state')}`,
      '[snmp] mibs :',
      `createUser ops SHA-256 "${secrets.authKey}" AES "${secrets.privKey}"`,
      `createUser open SHA-512 "${secrets.authKey}"`,
      'rwuser ops priv',
      'rouser open auth',
    ];
    const options = ['-f', '-C', '-c', write('agent.conf', `${lines.join('\n')}\n`), '-I', '-smux', '-Lf', '/dev/null'];
    const others = [{ user: 'open', auth: 'sha512', authKey: secrets.authKey, access: 'read-only' }];
    const command = ['snmpd', ...options, 'udp:127.0.0.1:{port}'];

    const { idsWith } = await conform(
      { kind: 'command', command, feed: 'stdin', startSeconds: 60, snmp: { ...ops, others } },
      'security/*',
    );

    expect(idsWith('fail', 'error')).toEqual([]);
    // Version 5.9 answers genErr to a GetBulk that passes msgMaxSize.
    expect(['security/response-fits-max-size']).toEqual(expect.arrayContaining(idsWith('warn')));
    expect(idsWith('pass', 'warn')).toHaveLength(17);
  });
});
