// A relay on loopback between collectors and a meter, which loses or alters what a test tells it to.
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { BerReader } from '../../mib/ber-reader';
import { hostMib } from '../../mib/host-mib';
import { meterMib as mib } from '../../mib/meter-mib';
import { startsWith } from '../../mib/oid';
import { ErrorStatus } from '../../mib/smi';
import { pduOf, readRequest, unwrap } from '../snmp/agent.fixture';
import { decodePdu, PduTag } from '../snmp/pdu';

type Request = ReturnType<typeof readRequest>;

export interface Tampering {
  /** Asked for each datagram, in either direction. */
  loses?: (request: Request, isAnswer: boolean) => boolean;
  name?: (name) => number[];
  answer?: (binding, request: Request) => object;
}

const sockets: Socket[] = [];
afterAll(() => sockets.forEach((socket) => socket.close()));

function listen() {
  sockets.push(createSocket('udp4').bind(0, '127.0.0.1'));
  return sockets.at(-1)!;
}

export async function relayTo(meterPort: number, tampering: Tampering = {}) {
  const [front, back] = [listen(), listen()];
  const asked = new Map<number, { request: Request; port: number }>();
  front.on('message', (datagram, { port }) => {
    const { pdu, wrap } = unwrap(datagram);
    const request = readRequest(pdu);
    asked.set(request.requestId, { request, port });
    if (tampering.loses?.(request, false)) return;
    const { tag, requestId, nonRepeaters: status, maxRepetitions: errorIndex, names } = request;
    const bindings = names.map((name) => ({ oid: tampering.name?.(name) ?? name, type: 'unSpecified' }));
    const passed = tag === PduTag.Set ? datagram : wrap(pduOf({ tag, requestId, status, errorIndex, bindings }));
    back.send(passed, meterPort, '127.0.0.1');
  });
  back.on('message', (datagram) => {
    const { pdu, wrap } = unwrap(datagram);
    const response = decodePdu(new BerReader(pdu), PduTag.Response);
    const { request, port } = asked.get(response.requestId)!;
    if (tampering.loses?.(request, true)) return;
    const bindings = response.bindings.map((binding) => tampering.answer?.(binding, request) ?? binding);
    front.send(wrap(pduOf({ ...response, status: ErrorStatus[response.status], bindings })), port, '127.0.0.1');
  });
  await once(front, 'listening');
  return `127.0.0.1:${front.address().port}`;
}

export const touches = ({ names }: Request, object) => names.some((name) => startsWith(name, object.oid));

/** A collection's write, which carries the serial number, and not that of a reader that only asks the time. */
export const writesLastTime = (request: Request) =>
  request.tag === PduTag.Set && touches(request, mib.flowReaderLastTime) && touches(request, hostMib.snmpSetSerialNo);

/** A meter whose uptime wraps when the real one reaches `moment`. After that, only time mark 0 shows older flows. */
export function wrappingAt(moment: number): Tampering {
  const shown = (real: number) => (real === 0 ? 0 : (real - moment) >>> 0);
  const base = mib.flowPackageData.oid;
  const placeOfMark = (oid) => base.length + oid[base.length] + 2;
  let now = 0;
  const real = (mark: number) => {
    if (mark === 0) return 0;
    return now >= moment && mark >= 2 ** 31 ? 2 ** 31 - 1 : (mark + moment) >>> 0;
  };
  let sent = 0;
  return {
    name: (oid) => (startsWith(oid, base) ? oid.with(placeOfMark(oid), (sent = real(oid[placeOfMark(oid)]))) : oid),
    answer(binding, { names: [name] }) {
      const { oid, type, value } = binding;
      if (type === 'TimeTicks') {
        now = Math.max(now, value);
        return { ...binding, value: shown(value) };
      }
      const place = placeOfMark(name);
      if (!startsWith(oid, base) || !startsWith(name, base)) return binding;
      const isAskedFor = startsWith(oid, [...name.slice(0, place), sent]);
      return isAskedFor ? { ...binding, oid: oid.with(place, name[place]) } : { oid: name, type: 'endOfMibView' };
    },
  };
}
