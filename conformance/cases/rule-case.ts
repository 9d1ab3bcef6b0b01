// Most cases on matching have one shape: run these rules, send these packets, find these flows.
import type { Packet } from '../../traffic-gen/packet';
import { type Case, type CaseDefinition, defineCase } from '../case';
import { attributesIn, compareFlows, type ExpectedFlow, expectFlows } from '../fixture/expect-flows';
import type { Fixture } from '../fixture/fixture';
import type { RuleSet } from '../fixture/handles';
import { expectPrediction, predictFor } from '../fixture/oracle-flows';
import { Mismatch } from '../outcomes';
import type { Profile } from '../probe/profile';

type Flows = readonly ExpectedFlow[];

export type Expectation =
  /** Written out. Octet counts depend on what the meter counts. */
  | { readonly flows: Flows | ((octets: Profile['octets']) => Flows) }
  /** Several right results, each under the remark that records it. The first is the oracle's. */
  | { readonly either: Readonly<Record<string, Flows>> }
  /** Whatever the oracle makes of the rules and packets. */
  | { readonly flows: 'oracle' };

export type Script = Expectation & {
  /** In RFC 2123's notation. */
  readonly rules: string;
  readonly send: readonly (Packet | readonly Packet[])[];
  /** The failure's sentence: what must happen, and what other flows would mean. */
  readonly otherwise: string;
};

export type RuleCase = Case & { readonly script: Script };

export function ruleCase(definition: Omit<CaseDefinition, 'run'> & Script): RuleCase {
  const { id, title, level, requirements, needs, disturbs } = definition;
  const run = async (fixture: Fixture) => {
    const { ruleSet } = await fixture.meter.run(definition.rules);
    await fixture.wire.send(...definition.send);
    await judge(definition, ruleSet, fixture);
  };
  return { ...defineCase({ id, title, level, requirements, needs, disturbs, run }), script: definition };
}

async function judge(script: Script, ruleSet: RuleSet, { profile, wire, note }: Fixture): Promise<void> {
  const { otherwise } = script;
  if ('either' in script) return note(await whichOf(script.either, ruleSet, otherwise));
  const { flows } = script;
  if (flows === 'oracle')
    return expectPrediction(ruleSet, predictFor(profile, ruleSet.rules, wire.sent), { otherwise });
  return expectFlows(ruleSet, typeof flows === 'function' ? flows(profile.octets) : flows, { otherwise });
}

/** The name of the result that the meter gave. If it gave none of them, the failure shows how it differs from the first. */
async function whichOf(results: Record<string, Flows>, ruleSet: RuleSet, otherwise: string): Promise<string> {
  const found = await ruleSet.flows([...new Set(Object.values(results).flatMap(attributesIn))]);
  const mismatches: Mismatch[] = [];
  for (const [name, expected] of Object.entries(results)) {
    try {
      compareFlows(found, expected, otherwise);
      return name;
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      mismatches.push(error);
    }
  }
  throw mismatches[0];
}
