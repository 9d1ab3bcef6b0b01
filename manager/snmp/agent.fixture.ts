// Mock agents on loopback, which answer as a test tells them to.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { BerReader } from '../../mib/ber-reader';
import { BerWriter } from '../../mib/ber-writer';
import { NoValueTag, TypeTag } from '../../mib/smi';
import { SnmpClient } from './client';
import { PduTag } from './pdu';

const opened: { close(): void }[] = [];
afterAll(() => opened.forEach((each) => each.close()));

/** Gives its port. `answer` turns a datagram into those that go back. */
export async function mockAgent(answer: (datagram: Buffer) => Uint8Array[]) {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  opened.push(socket);
  socket.on('message', (datagram, from) => {
    for (const reply of answer(datagram)) socket.send(reply, from.port, from.address, () => {});
  });
  await once(socket, 'listening');
  return socket.address().port;
}

export async function connect(port, credentials: object = { version: '2c', community: 'public' }, patienceMs?) {
  const client = await SnmpClient.connect({ endpoint: { host: '127.0.0.1', port }, credentials, patienceMs } as never);
  opened.push(client);
  return client;
}

export function readRequest(pdu: Uint8Array) {
  const tag = pdu[0];
  const reader = new BerReader(pdu).enter(tag);
  const [requestId, nonRepeaters, maxRepetitions] = [reader.integer(), reader.integer(), reader.integer()];
  const names: (readonly number[])[] = [];
  for (const list = reader.enter(); !list.done;) names.push(list.enter().oid());
  return { tag, requestId, nonRepeaters, maxRepetitions, names };
}

export function pduOf({ tag = PduTag.Response as number, requestId, status = 0, errorIndex = 0, bindings }) {
  const writer = new BerWriter();
  const body = writer.open(tag);
  for (const field of [requestId, status, errorIndex]) writer.integer(field);
  const list = writer.open();
  for (const { oid, type, value } of bindings) {
    const pair = writer.open();
    writer.oid(oid);
    if (value === undefined) writer.empty(NoValueTag[type]);
    else writer.value(TypeTag[type], value);
    writer.close(pair);
  }
  for (const start of [list, body]) writer.close(start);
  return writer.written;
}

/** An SNMPv1 or SNMPv2c message taken apart, with the way to wrap the PDU that answers it. */
export function unwrap(datagram: Uint8Array) {
  const message = new BerReader(datagram).enter();
  const [version, community, pdu] = [message.element(), message.element(), message.element()];
  const wrap = (answer: Uint8Array) => {
    const writer = new BerWriter();
    const whole = writer.open();
    for (const part of [version, community, answer]) writer.raw(part);
    writer.close(whole);
    return writer.written;
  };
  return { pdu, wrap };
}

/** An SNMPv2c agent whose every binding comes from `bindingFor`. It is asked for a name's successor, or for the name. */
export function bindingAgent(bindingFor: (name: readonly number[], isNext: boolean) => object) {
  return mockAgent((datagram) => {
    const { pdu, wrap } = unwrap(datagram);
    const { tag, requestId, maxRepetitions, names } = readRequest(pdu);
    const isNext = tag === PduTag.GetNext || tag === PduTag.GetBulk;
    const bindings = names.map((name) => bindingFor(name, isNext)) as { oid: number[]; value? }[];
    const isLong = bindings.some(({ value }) => value?.length > 1000);
    const count = tag === PduTag.GetBulk && !isLong ? Math.min(1000, names.length * maxRepetitions) : 0;
    while (bindings.length < count)
      bindings.push(bindingFor(bindings[bindings.length - names.length].oid, true) as never);
    return [wrap(pduOf({ requestId, bindings: isLong && tag === PduTag.GetBulk ? bindings.slice(0, 1) : bindings }))];
  });
}
