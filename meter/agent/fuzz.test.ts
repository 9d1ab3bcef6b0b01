// No datagram makes the agent throw, answer with what cannot be read, or leave the meter unable to meter.
import assert from 'node:assert';
import { ruleAssignments } from '../../manager/rule-sets';
import { assign, instance } from '../../manager/snmp/binding';
import { MalformedError } from '../../mib/ber-reader';
import { isWritable } from '../../mib/define';
import { hostMib } from '../../mib/host-mib';
import { meterMib as mib } from '../../mib/meter-mib';
import { compareOids } from '../../mib/oid';
import { RowStatus } from '../../mib/smi';
import { fuzz, mutate } from '../../testing/fuzz';
import { udp } from '../../traffic-gen/builders';
import { captureOf } from '../../traffic-gen/capture';
import { alice, alice6, bob, bob6 } from '../../traffic-gen/hosts';
import { bench, messageOf, responseIn, ruleSetOf } from '../bench.fixture';
import { PduType, Version } from './pdu';
import { REPORTABLE, scopedPduOf, v3Bench, v3MessageOf, v3ResponseIn } from './usm/manager.fixture';

const TRAFFIC = captureOf([udp(alice, bob), udp(bob, alice), udp(alice6, bob6)]);
const MAX_MESSAGE = 1000;
const NAMES = [
  instance(hostMib.sysUpTime),
  instance(mib.flowDataToOctets, [2, 0, 2]),
  instance(mib.flowPackageData, [2, 9, 27, 2, 0, 2]),
  instance(mib.flowColumnActivityData, [9, 0, 1]),
];
const DOWNLOAD = [
  assign(mib.flowRuleInfoStatus, 3, RowStatus.createAndGo),
  assign(mib.flowRuleInfoSize, 3, 1),
  assign(mib.flowRuleInfoOwner, 3, 'fuzz'),
  ...ruleAssignments(3, 1, ruleSetOf('five-tuple').rules[1]),
];
const REQUESTS = [
  [PduType.Get, NAMES],
  [PduType.GetNext, NAMES],
  [PduType.GetBulk, NAMES, [1, 3]],
  [PduType.Set, DOWNLOAD],
  [PduType.Set, [assign(mib.flowRuleInfoStatus, 3, RowStatus.destroy)]],
];

/** A refused Set repeats its bindings as they came, so only their values may be past reading. */
function outcomeOf(meter, datagram: Buffer, read) {
  const response = meter.agent.receive(datagram);
  if (!response) return 'dropped';
  assert(response.length <= MAX_MESSAGE);
  try {
    const { type, status } = read(response);
    return type === PduType.Report ? 'reported' : status === 'noError' ? 'answered' : 'refused';
  } catch (error) {
    if (error instanceof MalformedError && /number|Counter64|OID|sub-identifier/.test(error.message)) return 'refused';
    throw error;
  }
}

test('SNMPv1 and v2c messages', async () => {
  const meter = bench({ maxMessage: MAX_MESSAGE });
  await meter.feed(TRAFFIC);
  const samples = [Version.V1, Version.V2c].flatMap((version) =>
    REQUESTS.map(([type, bindings, bulk]) => messageOf('private', type, bindings, bulk, version)),
  );
  const outcomes = await fuzz(
    (random) => mutate(random.pick(samples), random),
    (datagram) => outcomeOf(meter, datagram, responseIn),
  );
  expect(outcomes).toEqual(['answered', 'dropped', 'refused']);
});

test('SNMPv3 messages, damaged before or after they are signed', async () => {
  const meter = v3Bench({ maxMessage: MAX_MESSAGE });
  await meter.feed(TRAFFIC);
  const pdus = REQUESTS.map(([type, bindings, bulk]) => scopedPduOf(type, bindings, { bulk }));
  const messages = pdus.flatMap((pdu) => [0, 1, 3].map((level) => v3MessageOf(pdu, { flags: level | REPORTABLE })));
  const outcomes = await fuzz(
    (random) =>
      random.chance(0.5) ? mutate(random.pick(messages), random) : v3MessageOf(mutate(random.pick(pdus), random)),
    (datagram) => outcomeOf(meter, datagram, v3ResponseIn),
  );
  expect(outcomes).toEqual(['answered', 'dropped', 'refused', 'reported']);
});

test('well-formed requests for any instance, between packets and the passing of time', async () => {
  const meter = bench({ maxMessage: MAX_MESSAGE, maxFlows: 12 });
  const objects = Object.values(mib);
  const writable = objects.filter(isWritable);
  const number = (random) => (random.chance(0.9) ? random.below(7) : random.pick([9, 27, 41, 255, 256, 2 ** 31 - 1]));
  const name = (random) => {
    const index = Array.from({ length: random.below(7) }, () => (random.chance(0.03) ? 2 ** 32 - 1 : number(random)));
    return instance(random.pick(objects), index);
  };
  const assignment = (random) => {
    const object = random.pick(writable);
    const index = object.table?.index.map(() => random.between(1, 3)) ?? 0;
    const isText = object.syntax.type === 'OctetString';
    const value = random.chance(0.5) ? random.pick(Object.values(object.syntax.labels ?? [1])) : number(random);
    return assign(object, index, isText ? Buffer.alloc(random.between(2, 5), number(random)) : value);
  };
  const make = (random) => {
    const type = random.pick([PduType.Get, PduType.GetNext, PduType.Set, PduType.Set]);
    const bindings = Array.from({ length: random.between(1, 2) }, () =>
      (type === PduType.Set ? assignment : name)(random),
    );
    return messageOf('private', type, bindings);
  };
  const outcomes = await fuzz(make, async (datagram, random) => {
    const [asked, { status, bindings }] = [responseIn(datagram), responseIn(meter.agent.receive(datagram))];
    if (asked.type === PduType.GetNext) {
      for (const [i, { oid, value }] of bindings.entries()) {
        assert(value === 'endOfMibView' || compareOids(oid, asked.bindings[i].oid) > 0, 'GetNext did not advance');
        if (value !== 'endOfMibView') assert.deepStrictEqual(meter.ask(PduType.Get, [oid]).bindings, [{ oid, value }]);
      }
    }
    if (random.chance(0.05)) await meter.feed(TRAFFIC);
    meter.wait(random.below(10));
    meter.events.length = 0;
    return status === 'noError' ? 'answered' : 'refused';
  });
  expect(outcomes).toEqual(['answered', 'refused']);
});
