// Turning measures on, and reading them from a meter that may have only some, or encode them in its own way.
import { distributionOf, type Histogram, totalOf } from '../../../manager/flow-data/distributions';
import { readPackages } from '../../../manager/flows';
import { isRefusal, ProtocolError } from '../../../manager/snmp/errors';
import type { FlowAttributeName } from '../../../mib/enumerations';
import type { MeasureName } from '../../../mib/measures';
import { udp } from '../../../traffic-gen/builders';
import { frameOf } from '../../../traffic-gen/frame';
import { alice, bob, type Host } from '../../../traffic-gen/hosts';
import { expectEqual } from '../../fixture/expect';
import type { Fixture } from '../../fixture/fixture';
import type { RuleSet, Task } from '../../fixture/handles';
import { Mismatch, mismatchOf, NotApplicable, Skip } from '../../outcomes';
import type { Profile } from '../../probe/profile';
import { both, HOST } from '../rule-parts';

/** A flow for each pair of hosts, with these pushes, each written as `attribute & mask = value`. */
export function hostPairsWith(...pushes: string[]): string {
  const all = [...both('PeerAddress', HOST).map((address) => `${address} = 0`), ...pushes];
  return [
    'Null & 0 = 0: GotoAct, Next;',
    ...all.map((push) => `${push}: PushPktToAct, Next;`),
    'Null & 0 = 0: Count, 0;',
  ].join('\n');
}

export async function runIfAble({ meter }: Fixture, rules: string): Promise<Task> {
  const ruleSet = await meter.download(rules).catch((error: unknown) => {
    const isLacking = isRefusal(error, 'wrongValue', 'inconsistentValue', 'badValue');
    throw isLacking ? new NotApplicable(`the meter does not take these attributes: ${error.message}`) : error;
  });
  return meter.run(ruleSet);
}

export const measure = (fixture: Fixture, ...pushes: string[]) => runIfAble(fixture, hostPairsWith(...pushes));

/** Undefined if the meter's packages do not hold these attributes, or not in the types that ours do. */
export async function packagesIfAble(ruleSet: RuleSet, attributes: readonly FlowAttributeName[]) {
  const flows = await ruleSet.flows(attributes, { through: readPackages }).catch((error: unknown) => {
    if (error instanceof ProtocolError || (isRefusal(error) && error.status !== 'tooBig')) return [];
    throw error;
  });
  return flows.length > 0 ? flows : undefined;
}

/** For each flow, these distributions. A meter need not make one before it has a value for it. */
export async function distributionsOf(ruleSet: RuleSet, ...names: MeasureName[]): Promise<(Histogram | undefined)[][]> {
  const flows = await packagesIfAble(ruleSet, names);
  const values = (flows ?? []).map((flow) => names.map((name) => flow[name] as Uint8Array));
  if (!flows || values.flat().some((octets) => octets.length > 0 && !distributionOf(octets))) {
    throw new NotApplicable(`the meter's packages do not hold ${names.join(' and ')} in a form that the kit knows`);
  }
  return values.map((row) =>
    row.map(distributionOf).map((found) => found && { ...found, counters: found.counters.map(Number) }),
  );
}

/** Of the one flow that the case's traffic makes. A meter that gives none of them takes the attribute but lacks it. */
export async function countersOf(ruleSet: RuleSet, ...names: MeasureName[]): Promise<(readonly number[])[]> {
  const flows = await distributionsOf(ruleSet, ...names);
  expectEqual('The number of flows', flows.length, 1);
  if (!flows[0].some(Boolean)) throw new NotApplicable(`the meter builds no ${names.join(' or ')}`);
  return flows[0].map((distribution) => distribution?.counters ?? []);
}

/** The bucket of each value counted, from 1 and in rising order. */
export function bucketsOf(counters: readonly number[] = []): (number | 'overflow')[] {
  if (totalOf(counters) > 1000)
    throw new Mismatch(`A distribution holds ${totalOf(counters)} values, after a few packets.`);
  return counters.flatMap((count, i) =>
    new Array<number | 'overflow'>(count).fill(i === counters.length - 1 ? 'overflow' : i + 1),
  );
}

const BEYOND_FRAME = { frame: 0, frameWithFcs: 4, ip: -14 };
const UDP_HEADERS = frameOf(udp(alice, bob, { payload: 0, padTo: 0 })).length;

/** A packet that has this size for a meter that counts such octets. */
export function packetOfSize(octets: Profile['octets'], size: number, from: Host = alice, to: Host = bob) {
  return udp(from, to, { payload: size - BEYOND_FRAME[octets] - UDP_HEADERS });
}

type Sized = (size: number, from?: Host, to?: Host) => ReturnType<typeof udp>;

/**
 * Runs the rules, and a check that sends packets of exact sizes. The RFC does not say which headers a size includes, so
 * if the check fails with what the meter's octet counters include, it may still pass with something else.
 */
export async function withSizes(
  fixture: Fixture,
  rules: string,
  check: (sized: Sized, ruleSet: RuleSet) => Promise<void>,
) {
  async function attempt(octets: Profile['octets']): Promise<void> {
    const task = await runIfAble(fixture, rules);
    const mismatch = await mismatchOf(check((...packet) => packetOfSize(octets, ...packet), task.ruleSet));
    await task.destroy();
    await task.ruleSet.destroy();
    if (mismatch) throw mismatch;
  }
  const usual = fixture.profile.octets;
  const mismatch = await mismatchOf(attempt(usual));
  if (!mismatch) return;
  for (const other of Object.keys(BEYOND_FRAME) as Profile['octets'][]) {
    if (other === usual) continue;
    try {
      await attempt(other);
      return fixture.note('Packet sizes include other headers than the octet counters do.');
    } catch (error) {
      if (!(error instanceof Mismatch) && !(error instanceof Skip)) throw error;
    }
  }
  throw mismatch;
}
