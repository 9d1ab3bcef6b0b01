// Damaged responses, through a whole client: net-snmp's parser first, and then ours.
import { EventEmitter } from 'node:events';
import { hostMib } from '../../mib/host-mib';
import { fuzz, mutate } from '../../testing/fuzz';
import { UserError } from '../../text/user-error';
import { pduOf, readRequest, unwrap } from './agent.fixture';
import { instance } from './binding';
import { Channel } from './channel';
import { AgentSocket } from './socket';
import { Keys } from './usm/keys';
import { Flag, readMessage, seal } from './usm/message';

const values = [
  { type: 'TimeTicks', value: 300 },
  { type: 'Counter64', value: 2n ** 63n },
  { type: 'OctetString', value: Buffer.from('text') },
  { type: 'ObjectIdentifier', value: [1, 3, 6, 300] },
  { type: 'noSuchInstance' },
];
const bindings = values.map((value, row) => ({ oid: instance(hostMib.sysUpTime, row), ...value }));
const names = bindings.map(({ oid }) => oid);

const ops = { version: '3', user: 'ops', auth: 'sha256', authKey: 'auth phrase', privKey: 'priv phrase' } as const;
const engine = { engineId: Buffer.from('fuzzed engine'), boots: 1, time: 1 };
const keys = new Keys(ops, engine.engineId);

/** Each gives a damaged answer to a request, and then the right one, so that no input waits for a time-out. */
const answers = {
  '2c'(datagram, damage) {
    const { pdu, wrap } = unwrap(datagram);
    const right = wrap(pduOf({ requestId: readRequest(pdu).requestId, bindings }));
    return [damage(right), right];
  },
  3(datagram, damage, random) {
    const message = readMessage(datagram);
    const reply = { ...engine, messageId: message.messageId, user: message.user };
    if (!message.user) return [seal({ ...reply, flags: 0, pdu: pduOf({ tag: 0xa8, requestId: 0, bindings: [] }) })];
    const { requestId } = readRequest(message.open(keys));
    const pdu = pduOf({ requestId, bindings });
    const sealed = (contents) => seal({ ...reply, flags: Flag.auth | Flag.priv, pdu: contents }, keys);
    // Damage turns a response into a report a few times in a million. This does so in a short run too.
    if (random.chance(0.01)) return [sealed(pduOf({ tag: 0xa8, requestId, bindings })), sealed(pdu)];
    return [random.chance(0.5) ? damage(sealed(pdu)) : sealed(damage(pdu)), sealed(pdu)];
  },
};

afterEach(() => jest.restoreAllMocks());

test.each([{ version: '2c', community: 'public' } as const, ops])(
  'a damaged SNMPv$version response is taken, passed over or refused in words',
  async (credentials) => {
    let answer;
    const socket = Object.assign(new EventEmitter(), {
      send: AgentSocket.prototype.send,
      transmit: (datagram) => queueMicrotask(() => answer(datagram).forEach((each) => socket.emit('datagram', each))),
      ref() {},
      unref() {},
      close() {},
    });
    jest.spyOn(AgentSocket, 'open').mockResolvedValue(socket as never);
    const channel = await Channel.open({ endpoint: { host: '127.0.0.1', port: 1 }, credentials });

    const outcomes = await fuzz(
      () => new Uint8Array(),
      async (_, random) => {
        let damaged;
        const damage = (octets) => (damaged = mutate(octets, random));
        answer = (datagram) => answers[credentials.version](datagram, damage, random).map((each) => Buffer.from(each));
        try {
          await channel.exchange({ type: 'Get', names });
          return 'answered';
        } catch (cause) {
          if (cause instanceof UserError) return cause.name;
          throw new Error(`after ${damaged.toString('hex')}`, { cause });
        }
      },
    ).finally(() => channel.close());

    const reported = credentials.version === '3' ? ['CredentialsError'] : [];
    expect(outcomes).toEqual([...reported, 'ProtocolError', 'answered']);
  },
);
