// A meter and its agent in this process, with no socket, on a clock that the test moves.
import { parseRules } from '../manager/rules/parse';
import { builtInRuleFiles } from '../manager/rules/built-in';
import { assign, instance } from '../manager/snmp/binding';
import { BerReader } from '../mib/ber-reader';
import { BerWriter } from '../mib/ber-writer';
import { meterMib as mib } from '../mib/meter-mib';
import { startsWith } from '../mib/oid';
import { ErrorStatus, labelOf, NoValueTag, RowStatus, TypeTag } from '../mib/smi';
import { captureOf } from '../traffic-gen/capture';
import { Random } from '../traffic-gen/random';
import { Agent, LARGEST_MESSAGE } from './agent/agent';
import { decodePdu, PduType, Version } from './agent/pdu';
import { readCapture } from './capture/reader';
import { Meter } from './meter';

export const SECOND = 100;

/** A built-in rule set by its name, or else the text of a rule file. */
export const ruleSetOf = (text: string) => parseRules(builtInRuleFiles.get(text) ?? text);

/** @param bindings Names, or assignments. */
export function writePdu(writer: BerWriter, type: number, bindings, [nonRepeaters, repetitions] = [0, 0]) {
  const pdu = writer.open(type);
  for (const number of [7, nonRepeaters, repetitions]) writer.integer(number);
  const list = writer.open();
  for (const binding of bindings) {
    const start = writer.open();
    writer.oid(binding.oid ?? binding);
    if (binding.oid) writer.value(TypeTag[binding.type], binding.value);
    else writer.empty(NoValueTag.unSpecified);
    writer.close(start);
  }
  writer.close(list);
  writer.close(pdu);
}

export function messageOf(community: string, type: number, bindings, bulk?: [number, number], version = Version.V2c) {
  const writer = new BerWriter();
  const message = writer.open();
  writer.integer(version);
  writer.octets(Buffer.from(community));
  writePdu(writer, type, bindings, bulk);
  writer.close(message);
  return Buffer.from(writer.written);
}

function valueOf({ tag, encoded }) {
  const reader = new BerReader(encoded);
  if (tag === TypeTag.OctetString) return Buffer.from(reader.contents());
  if (tag === TypeTag.ObjectIdentifier) return reader.oid();
  return labelOf(NoValueTag, tag) ?? (tag === TypeTag.Counter64 ? reader.counter64() : reader.integer(tag));
}

/** An exception's value is its name. */
export function readPdu(reader: BerReader) {
  // A response has its error-status and error-index where a GetBulk has its two numbers.
  const { type, nonRepeaters, maxRepetitions, bindings } = decodePdu(reader);
  const said = bindings.map((binding) => ({ oid: binding.oid, value: valueOf(binding) }));
  return { type, status: labelOf(ErrorStatus, nonRepeaters), position: maxRepetitions, bindings: said };
}

export function responseIn(datagram: Uint8Array) {
  const message = new BerReader(datagram).enter();
  message.integer();
  message.contents();
  return readPdu(message);
}

function managerOf(agent: Agent, community: string) {
  const ask = (type, bindings, bulk?) => responseIn(agent.receive(messageOf(community, type, bindings, bulk))!);
  const set = (...assignments) => ask(PduType.Set, assignments).status;
  return {
    ask,
    set,
    get: (object, index: number | number[] = 0) => ask(PduType.Get, [instance(object, index)]).bindings[0].value,
    /** All below an OID, by GetNext or by GetBulk. */
    walk(root, type = PduType.GetBulk) {
      const found = [];
      for (;;) {
        for (const binding of ask(type, [found.at(-1)?.oid ?? root], [0, 50]).bindings) {
          if (binding.value === 'endOfMibView' || !startsWith(binding.oid, root)) return found;
          found.push(binding);
        }
      }
    },
    /** The values of a column of the flow table. */
    column(object, ruleSet = 2, mark = 0) {
      return this.walk(instance(object, [ruleSet, mark])).map(({ value }) => value);
    },
    register: (reader, ruleSet, timeout = 0) =>
      set(
        assign(mib.flowReaderStatus, reader, RowStatus.createAndGo),
        assign(mib.flowReaderRuleSet, reader, ruleSet),
        assign(mib.flowReaderTimeout, reader, timeout),
      ),
    collect: (reader) => set(assign(mib.flowReaderLastTime, reader, 0)),
  };
}

export async function* chunksOf(octets: Uint8Array, size = octets.length) {
  for (let at = 0; at < octets.length; at += size) yield octets.subarray(at, at + size);
}

/** It is itself the manager that may do everything. Each of `scopes` is a community, for `as`. */
export function bench({ rules = ['five-tuple'], scopes = {}, start = 1, engine = undefined, ...setup } = {}) {
  let now = start;
  const source = new Random(1);
  const shared = { uptime: () => now, random: () => source.fraction() };
  const events = [];
  const meter = new Meter({
    ...shared,
    interfaces: ['test'],
    ruleSets: rules.map(ruleSetOf),
    maxFlows: 100,
    octets: 'frame',
    report: (event) => events.push(event),
    ...setup,
  });
  const communities = Object.entries({ private: { access: 'read-write' }, ...scopes });
  const agent = new Agent(meter, {
    ...shared,
    description: 'test',
    name: 'test',
    communities: communities.map(([name, scope]) => ({ name, scope })),
    engine: engine?.(shared.uptime),
    timeFilter: 'one-pass',
    maxMessage: LARGEST_MESSAGE,
    onAuthenticationFailure: () => events.push({ kind: 'authenticationFailure' }),
    ...setup,
  });
  async function feed(capture: Uint8Array) {
    for await (const batch of readCapture({ name: 'test', chunks: chunksOf(capture) }, () => {})) {
      await meter.meter(meter.interfaces[0], batch);
    }
  }
  return {
    ...managerOf(agent, 'private'),
    as: (community: string) => managerOf(agent, community),
    meter,
    agent,
    events,
    feed,
    send: (...packets) => feed(captureOf(packets.flat())),
    wait(ticks: number) {
      now += ticks;
      while (meter.tidy());
    },
  };
}
