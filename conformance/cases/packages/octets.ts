// Packages as octets. The meter and the kit's reader share one codec, so these cases use none of it.
import { instance } from '../../../manager/snmp/binding';
import { formatHex } from '../../../mib/address';
import { meterMib as mib } from '../../../mib/meter-mib';
import { times, udp } from '../../../traffic-gen/builders';
import { alice, bob } from '../../../traffic-gen/hosts';
import { expectThat } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import { everyAttribute } from '../../fixture/rule-sets';

const SEQUENCE = 0x30;

/** The elements that fill `data`. A length may take any number of octets, as BER allows. */
function split(data: Uint8Array): { tag: number; contents: Uint8Array }[] {
  const elements = [];
  for (let at = 0; at < data.length;) {
    const tag = data[at++];
    let length = data[at++];
    if (length > 0x80) length = data.subarray(at, (at += length - 0x80)).reduce((sum, octet) => sum * 256 + octet, 0);
    expectThat(at + length <= data.length, `A length runs past the end of ${formatHex(data)}.`);
    elements.push({ tag, contents: data.subarray(at, (at += length)) });
  }
  return elements;
}

/** Each value of a package as its tag and contents in hex, such as `02 11` for the integer 17. */
export function valuesIn(data: Uint8Array): string[] {
  const [sequence, ...more] = split(data);
  expectThat(sequence?.tag === SEQUENCE && more.length === 0, `The package is not one sequence: ${formatHex(data)}.`);
  return split(sequence.contents).map(({ tag, contents }) => `${formatHex(Uint8Array.of(tag))} ${formatHex(contents)}`);
}

/** The contents octets of a number that is not negative. */
export function numberOctets(value: number): string {
  const octets = [value % 256];
  for (let rest = Math.floor(value / 256); rest > 0; rest = Math.floor(rest / 256)) octets.unshift(rest % 256);
  return formatHex(Uint8Array.from(octets[0] >= 0x80 ? [0, ...octets] : octets));
}

/** A flow with every attribute saved: unless given, 3 packets from Alice to Bob and 2 back. */
export async function oneFlow(
  { meter, wire, snmp }: Fixture,
  { rules = everyAttribute, traffic = [...times(3, udp(alice, bob)), ...times(2, udp(bob, alice))] } = {},
) {
  const { ruleSet } = await meter.run(rules);
  await wire.send(traffic);
  const flow = await ruleSet.onlyFlow(['firstTime', 'lastActiveTime']);
  const index = (selector: number[], time = 0) => [...selector, ruleSet.number, time, flow.flowIndex];
  return {
    ruleSet,
    flow,
    /** @param selector With its length in front. */
    name: (...selector: number[]) => instance(mib.flowPackageData, index(selector)),
    values: async (selector: number[], time = 0) =>
      valuesIn(await snmp.get(mib.flowPackageData, index(selector, time))),
  };
}
