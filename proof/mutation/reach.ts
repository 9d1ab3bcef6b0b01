// Which cases could notice which mutant. One run of the suite tells, on a meter that has a tripwire for each.
import type ts from 'typescript';
import type { Case } from '../../conformance/case';
import type { Fixture } from '../../conformance/fixture/fixture';
import { runSuite } from '../../conformance/runner/run';
import { UserError } from '../../text/user-error';
import { agent, eachView } from '../files';
import type { Patch } from '../patch';
import { withVariant } from '../variant';
import type { Mutant } from './mutants';

export interface Reach {
  /** By mutant: the cases that set its wire off. */
  readonly cases: Record<string, string[]>;
  /** By case. */
  readonly milliseconds: Record<string, number>;
}

/** A Get of this gives an octet for each wire, and resets them. No walk finds it. */
const WIRES = [1, 3, 6, 1, 3, 9999];

type Wrapping = [node: ts.Node, opening: string];

function wrappings({ change: { node, trigger } }: Mutant, wire: number): Wrapping[] {
  if (trigger.when === 'reached') return [[node, `(wires.set[${wire}] = 1, `]];
  if (trigger.when === 'truth') return [[node, `wires.truth(${wire}, ${trigger.is}, `]];
  return [
    [trigger.left, `wires.left(${wire}, `],
    [trigger.right, `wires.right(${wire}, `],
  ];
}

/** The source with every wrapping in place, the wider ones outside. */
export function wired(source: string, mutants: readonly Mutant[], wireOf: (mutant: Mutant) => number): string {
  const all = mutants
    .flatMap((mutant) => wrappings(mutant, wireOf(mutant)))
    .sort(([a], [b]) => b.getWidth() - a.getWidth());
  const text = source.split('');
  for (const [node, opening] of all.toReversed()) {
    text[node.getStart()] = opening + text[node.getStart()];
    text[node.end - 1] += ')';
  }
  return text.join('');
}

function wiring(mutants: readonly Mutant[]): Patch[] {
  const wires = `globalThis.wires ??= {
    set: new Uint8Array(${mutants.length}), lefts: [],
    truth(wire, is, value) { if (Boolean(value) === is) this.set[wire] = 1; return value; },
    left(wire, value) { return (this.lefts[wire] = value); },
    right(wire, value) { if (value === this.lefts[wire]) this.set[wire] = 1; return value; },
    take() { const set = this.set; this.set = this.atStart.slice(); return set; },
  };`;
  const files = [...new Set(mutants.map(({ file }) => file))];
  const inEach = files.map((file): Patch => {
    const own = mutants.filter((mutant) => mutant.file === file);
    return { file, apply: (source) => `${wires}\n${wired(source, own, (mutant) => mutants.indexOf(mutant))}` };
  });
  const object = `{ oid: [${WIRES.join()}], syntax: { type: 'OctetString' } }`;
  return [
    ...inEach,
    // What runs as the meter starts can matter to every case.
    agent.wrap('Agent.receive', '(datagram) => ((wires.atStart ??= wires.set.slice()), original(datagram))'),
    eachView(`[...views, { object: ${object}, get: () => wires.take(), next() {} }]`),
  ];
}

export async function measureReach(mutants: readonly Mutant[], cases: readonly Case[], jobs: number): Promise<Reach> {
  const reached = mutants.map(() => new Set<string>());
  const watched = cases.map((one) => ({
    ...one,
    async run(fixture: Fixture) {
      await one.run(fixture);
      const [{ value }] = await fixture.snmp.getAll([[...WIRES, 0]]);
      (value as Uint8Array).forEach((isSet, wire) => isSet && reached[wire].add(one.id));
    },
  }));
  const variant = { id: 'the meter with tripwires', patches: wiring(mutants) };
  const report = await withVariant(variant, (target) => runSuite({ target, cases: watched, jobs }));
  const troubled = report.cases.find(({ verdict }) => ['fail', 'warn', 'error'].includes(verdict));
  if (troubled) throw new UserError(`${troubled.id} does not pass without a mutant: ${troubled.message}`);
  return {
    cases: Object.fromEntries(mutants.map(({ id }, wire) => [id, [...reached[wire]]])),
    milliseconds: Object.fromEntries(report.cases.map(({ id, milliseconds }) => [id, milliseconds])),
  };
}
