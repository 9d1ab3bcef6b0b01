// An exporter in memory, which counts packet descriptions and writes IPFIX or NetFlow v9. Tests give it faults.
import { ipOctets } from '../../traffic-gen/addresses';
import { Collector } from './collector/collector';
import { recordsOf } from './flows';

export function bytes(...fields: [length: number, value: number][]) {
  return Buffer.concat(
    fields.map(([length, value]) => Buffer.from(value.toString(16).padStart(2 * length, '0'), 'hex')),
  );
}

export function set(id: number, ...parts: Uint8Array[]) {
  const body = Buffer.concat(parts);
  return Buffer.concat([bytes([2, id], [2, 4 + body.length]), body]);
}

export const words = (...values: number[]) => bytes(...values.map((value) => [2, value] as [number, number]));

export function ipfix(sets: Uint8Array[], { sequence = 0, seconds = 0 } = {}) {
  const body = Buffer.concat(sets);
  return Buffer.concat([bytes([2, 10], [2, 16 + body.length], [4, seconds], [4, sequence], [4, 1]), body]);
}

function netflow9(sets: Uint8Array[], { sequence, seconds, count }) {
  return Buffer.concat([bytes([2, 9], [2, count], [4, 0], [4, seconds], [4, sequence], [4, 1]), ...sets]);
}

const FIELDS = {
  protocol: [4, 1],
  sourcePort: [7, 2],
  destPort: [11, 2],
  packets: [2, 4],
  octets: [1, 4],
  tcpFlags: [6, 1],
  start: [152, 8],
  end: [153, 8],
};
const FLAGS = { fin: 1, syn: 2, rst: 4, psh: 8, ack: 16 };

function setsFor(flow, version) {
  const isV6 = flow.source.includes(':');
  const id = isV6 ? 257 : 256;
  const template = words(id, 10, ...(isV6 ? [27, 16, 28, 16] : [8, 4, 12, 4]), ...Object.values(FIELDS).flat());
  const values = Object.entries(FIELDS).map(([name, [, length]]) => bytes([length, flow[name]]));
  return [set(version === 9 ? 0 : 2, template), set(id, ipOctets(flow.source), ipOctets(flow.dest), ...values)];
}

const same = (...given) => given[0];

/** Each hook may change what it is given: a packet's record, a flow after a packet, a message's header, its sets. */
export function fakeExporter({ version = 10, record = same, flow = same, header = same, sets = same, expires = same }) {
  async function start() {
    const collector = new Collector();
    const flows = new Map();
    let sequence = 0;

    function exportFlows(isDue) {
      for (const [key, one] of [...flows].filter(([, one]) => isDue(one))) {
        flows.delete(key);
        const fields = header({ sequence: sequence++, seconds: Math.floor(Date.now() / 1000), count: 2 });
        collector.receive((version === 9 ? netflow9 : ipfix)(sets(setsFor(one, version), one), fields), '');
      }
    }
    const isExpired = (one) =>
      expires({ idle: Date.now() - one.seen > 500, active: Date.now() - one.born > 1000 }, one);
    const timer = setInterval(() => exportFlows((one) => Object.values(isExpired(one)).includes(true)), 20);

    async function send(packets) {
      for (const packet of packets) {
        // The only frame of the cases that is no IP description is a UDP packet behind two tags.
        const [plain] = packet.network.kind === 'other' ? recordsOf([packets[0]]) : recordsOf([packet]);
        const tcpFlags = (packet.network.transport?.flags ?? []).reduce((sum, flag) => sum | FLAGS[flag], 0);
        const seen = record({ ...plain, tcpFlags }, packet);
        if (!seen) continue;
        const key = [seen.source, seen.dest, seen.protocol, seen.sourcePort, seen.destPort].join();
        const now = Date.now();
        const old = flows.get(key) ?? { ...seen, packets: 0, octets: 0, start: now, born: now };
        const counts = { packets: old.packets + seen.packets, octets: old.octets + seen.octets };
        flows.set(key, flow({ ...old, ...counts, tcpFlags: old.tcpFlags | seen.tcpFlags, end: now, seen: now }, seen));
      }
    }
    const flush = async () => void exportFlows(() => true);
    const stop = async () => clearInterval(timer);
    return { collector, send, flush, stop, died: new AbortController().signal, lastWords: () => '' };
  }
  const exports = { flush: ['flush'], idleSeconds: 0.5, activeSeconds: 1 };
  return { name: 'fake', kind: 'command', disposable: true, exports, start };
}
