// Runs one rule set fast, by remembering what the engine did.
//
// The course of an attempt rests only on how its tests of the packet come out. So the matcher keeps a tree of those
// tests, with the result and the key's template at each leaf. A packet that takes a known course costs its tests and
// nothing else: no jump, call, variable or push. One that leaves the tree goes to the engine, and its course is added.
import { MAX_OPERAND, type Rule } from '../../mib/rule';
import { End, Value } from '../decode/packet';
import type { Place } from './attributes';
import { answerOf, attempt, type Attempt, Match } from './engine';
import { type KeyTemplate, NO_TEMPLATE } from './key-template';
import type { Literals } from './literals';
import { templateOf } from './pattern-queue';
import { compile, type Instruction, type Program } from './program';
import { Subject } from './subject';

export interface Result {
  readonly match: Match;
  /** After a success. */
  readonly template: KeyTemplate;
}

/** A test with its branches by answer, or a leaf. One class for both keeps the walk monomorphic. */
class Node implements Result {
  constructor(
    readonly test: { readonly rule: Instruction; readonly place: Place; readonly at: number } | undefined,
    readonly branches: (Node | undefined)[],
    readonly match: Match,
    readonly template: KeyTemplate,
  ) {}
}

/** What a tree may take, in words of memory: about 30 MB. When it is full, new courses are run and not kept. */
const TREE_BUDGET = 4_000_000;
const NODE_COST = 24;
const LEAF_COST = 72;

/** A step of the engine is about this many times the work of a test in the tree. */
const STEP_COST = 8;

const LENGTHS = MAX_OPERAND + 1;

export class Matcher {
  /** The tests made since its owner last zeroed this: a measure of work that needs no clock. */
  work = 0;

  private readonly program: Program;
  private readonly subject = new Subject();
  /** A tree for each direction and pair of peer address lengths, as masks are cut to those. */
  private readonly roots = new Array<Node | undefined>(2 * LENGTHS * LENGTHS).fill(undefined);
  private budget = TREE_BUDGET;

  constructor(
    readonly ruleSet: number,
    readonly rules: readonly Rule[],
    private readonly literals: Literals,
  ) {
    this.program = compile(rules);
  }

  /** @param reversed Whether to take the packet's destination as the source. */
  match(packet: Int32Array, reversed: boolean): Result {
    const lengths = LENGTHS * packet[Value.Source + End.PeerLength] + packet[Value.Dest + End.PeerLength];
    const root = 2 * lengths + (reversed ? 1 : 0);
    for (let node = this.roots[root]; node !== undefined;) {
      const { test } = node;
      if (test === undefined) return node;
      this.work++;
      this.subject.read(packet, test.place, test.at);
      node = node.branches[answerOf(this.program, test.rule, this.subject)];
    }
    return this.learn(attempt(this.program, packet, reversed, this.subject), root);
  }

  private learn({ match, queue, questions, steps }: Attempt, root: number): Result {
    this.work += STEP_COST * (steps + queue.length);
    const template =
      match === Match.Success ? templateOf(queue, (root & 1) === 1, this.ruleSet, this.literals) : NO_TEMPLATE;
    const leaf = new Node(undefined, [], match, template);
    let branches = this.roots;
    let branch = root;
    for (const { rule, place, at, answer } of questions) {
      if (!branches[branch]) {
        if ((this.budget -= NODE_COST + rule.answers) < 0) return leaf;
        const open = new Array<Node | undefined>(rule.answers).fill(undefined);
        branches[branch] = new Node({ rule, place, at }, open, Match.NoMatch, NO_TEMPLATE);
      }
      branches = branches[branch]!.branches;
      branch = answer;
    }
    if ((this.budget -= LEAF_COST) >= 0) branches[branch] = leaf;
    return leaf;
  }
}
