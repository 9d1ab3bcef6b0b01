// Three flows of three ages, for the cases on every table that a time filters.
import { displayValue } from '../../mib/address';
import type { Binding } from '../../manager/snmp/binding';
import type { SnmpClient } from '../../manager/snmp/client';
import { getNext } from '../../manager/snmp/walk';
import { type Oid, startsWith } from '../../mib/oid';
import { udp } from '../../traffic-gen/builders';
import { alice, bob, carol, dave, type Host } from '../../traffic-gen/hosts';
import { expectThat } from '../fixture/expect';
import type { Fixture } from '../fixture/fixture';
import type { RuleSet } from '../fixture/handles';
import { hostPairs } from '../fixture/rule-sets';

export interface AgedFlow {
  readonly index: number;
  readonly lastActive: number;
}

/** Alice sends to Bob, and later Carol does, and later Dave. */
export async function threeAges({ meter, wire, clock }: Fixture, rules = hostPairs) {
  const task = await meter.run(rules);
  await clock.mark(); // so that no flow is of time 0
  await wire.send(udp(alice, bob));
  const afterAlice = await clock.mark();
  await wire.send(udp(carol, bob));
  const afterCarol = await clock.mark();
  await wire.send(udp(dave, bob));

  const { ruleSet } = task;
  const flows = await ruleSet.flows(['sourcePeerAddress', 'lastActiveTime']);
  const flowOf = ({ address }: Host): AgedFlow => {
    const flow = flows.find((one) => displayValue(one, 'sourcePeerAddress') === address);
    expectThat(flow?.lastActiveTime !== undefined, `Under time mark 0 there is no flow from ${address}.`);
    return { index: flow.flowIndex, lastActive: flow.lastActiveTime };
  };
  return { task, ruleSet, afterAlice, afterCarol, oldest: flowOf(alice), middle: flowOf(carol), newest: flowOf(dave) };
}

export function indexesOf(...flows: AgedFlow[]): number[] {
  return flows.map(({ index }) => index).sort((a, b) => a - b);
}

/** GetNext from a flow's index below `subtree`, passing over the markers' flows there. */
export async function nextAfter(snmp: SnmpClient, ruleSet: RuleSet, subtree: Oid, index: number): Promise<Binding> {
  const markers = await ruleSet.markerFlows();
  let next = await getNext(snmp, [...subtree, index]);
  for (const marker of markers) {
    if (startsWith(next.oid, [...subtree, marker])) next = await getNext(snmp, next.oid);
  }
  return next;
}
