// The SNMPv3 messages that no tool can be made to send.
import { assign, instance } from '../../../manager/snmp/binding';
import { engineCounters } from '../../../mib/engine-mib';
import { hostMib } from '../../../mib/host-mib';
import { SECOND } from '../../bench.fixture';
import { PduType } from '../pdu';
import { identity, REPORTABLE, scopedPduOf, v3Bench, v3MessageOf, v3ResponseIn } from './manager.fixture';
import { Level } from './message';

const GET = scopedPduOf(PduType.Get, [instance(hostMib.sysName)]);
const DISCOVERY = { flags: REPORTABLE, engineId: Buffer.alloc(0), name: '', boots: 0 };
const report = (counter, value = 1) => ({
  type: PduType.Report,
  bindings: [{ oid: instance(engineCounters[counter]), value }],
});

let meter;
beforeEach(() => (meter = v3Bench()));
const send = (scopedPdu, fields?) => meter.agent.receive(v3MessageOf(scopedPdu, fields));
const ask = (scopedPdu, fields?) => v3ResponseIn(send(scopedPdu, fields));

test('discovery gives the id, the boots and the time', () => {
  meter.wait(42 * SECOND);
  const expected = { level: Level.NoAuth, engineId: identity.id, boots: 5, time: 42 };
  expect(ask(GET, DISCOVERY)).toMatchObject({ ...report('usmStatsUnknownEngineIDs'), ...expected });
});

describe('the time window', () => {
  test.each([850, 1150])('at 1000 s takes %i s', (time) => {
    meter.wait(1000 * SECOND);
    expect(ask(GET, { time })).toMatchObject({ type: PduType.Response, level: Level.AuthPriv });
  });

  test.each([{ time: 849 }, { time: 1151 }, { time: 1000, boots: 4 }, { time: 1000, boots: 6 }])(
    'at 1000 s of boot 5 refuses %j, in a signed report',
    (fields) => {
      meter.wait(1000 * SECOND);
      const expected = { ...report('usmStatsNotInTimeWindows'), level: Level.Auth, boots: 5, time: 1000 };
      expect(ask(GET, fields)).toMatchObject(expected);
    },
  );

  test('keeps a recorded Set from being carried out later', () => {
    const recorded = v3MessageOf(scopedPduOf(PduType.Set, [assign(hostMib.sysName, 0, 'old')]));
    expect(v3ResponseIn(meter.agent.receive(recorded)).status).toBe('noError');
    meter.set(assign(hostMib.sysName, 0, 'new'));
    meter.wait(151 * SECOND);
    expect(v3ResponseIn(meter.agent.receive(recorded))).toMatchObject(report('usmStatsNotInTimeWindows'));
    expect(String(meter.get(hostMib.sysName))).toBe('new');
  });

  test("does not wrap with sysUpTime's 32 bits", () => {
    meter.wait(2 ** 32 + SECOND);
    expect(ask(GET, { time: Math.floor(2 ** 32 / SECOND) }).type).toBe(PduType.Response);
  });

  test('is shut once the boot count is at its highest', () => {
    meter = v3Bench({ boots: 2 ** 31 - 1 });
    expect(ask(GET, { boots: 2 ** 31 - 1 })).toMatchObject(report('usmStatsNotInTimeWindows'));
  });
});

test('a change to any one octet of a message keeps it from being answered', () => {
  const message = v3MessageOf(GET);
  const answers = [...message.keys()].map((at) =>
    meter.agent.receive(Buffer.from(message).fill(~message[at], at, at + 1)),
  );
  expect(new Set(answers.filter(Boolean).map((answer) => v3ResponseIn(answer).type))).toEqual(
    new Set([PduType.Report]),
  );
});

test.each([
  ['privacy without authentication', { flags: Level.Invalid | REPORTABLE }, 'snmpInvalidMsgs'],
  ['another security model', { model: 4 }, 'snmpUnknownSecurityModels'],
  ['an unreadable PDU that is not reportable', { flags: Level.AuthPriv, name: 'x' }, 'usmStatsUnknownUserNames'],
])('%s is counted and dropped', (_, fields, counter) => {
  expect(send(GET, fields)).toBeUndefined();
  expect(meter.get(engineCounters[counter])).toBe(1);
});

test('a PDU that can be read decides whether there is a report, whatever the flag says', () => {
  expect(ask(GET, { ...DISCOVERY, flags: 0 })).toMatchObject(report('usmStatsUnknownEngineIDs'));
  for (const type of [PduType.Report, PduType.Response, PduType.Trap]) {
    expect(send(scopedPduOf(type, []), DISCOVERY)).toBeUndefined();
  }
});

test('a salt of the wrong length is a decryption error', () => {
  expect(ask(GET, { salt: Buffer.alloc(4) })).toMatchObject(report('usmStatsDecryptionErrors'));
});

test("an Inform, and a request for another engine's context, have no handler", () => {
  expect(ask(scopedPduOf(PduType.Inform, []))).toMatchObject(report('snmpUnknownPDUHandlers'));
  const elsewhere = scopedPduOf(PduType.Get, [], { engineId: Buffer.from('other') });
  expect(ask(elsewhere)).toMatchObject(report('snmpUnknownPDUHandlers', 2));
});

test("a response fills the manager's msgMaxSize, and keeps within it", () => {
  for (let maxSize = 484; maxSize < 700; maxSize++) {
    const { length } = send(scopedPduOf(PduType.GetBulk, [[1, 3]], { bulk: [0, 1000] }), { maxSize });
    expect(maxSize - length).toBeGreaterThanOrEqual(0);
    expect(maxSize - length).toBeLessThan(100);
  }
});

test('no two responses share a salt', () => {
  expect(new Set([1, 2, 3].map(() => ask(GET).salt.toString('hex'))).size).toBe(3);
});
