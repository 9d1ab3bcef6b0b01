// Runs one rule set fast, by remembering what the engine did.
//
// The course of an attempt rests only on how its tests of the packet come out. So the matcher keeps a tree of those
// tests, with the result and the key's template at each leaf. A packet that takes a known course costs its tests and
// nothing else: no jump, call, variable or push. One that leaves the tree goes to the engine, and its course is added.
import { MAX_OPERAND, type Rule } from '../../mib/rule';
import { End, Value } from '../decode/packet';
import { isLabel, isOfRoute, places } from './attributes';
import { answerOf, attempt, type Attempt, Match, type Question } from './engine';
import { type KeyTemplate, NO_TEMPLATE } from './key-template';
import type { Literals } from './literals';
import { templateOf } from './pattern-queue';
import { compile, Op, type Program } from './program';
import { Subject } from './subject';
import { type WordTest, WordTests } from './word-test';

export interface Result {
  readonly match: Match;
  /** After a success. */
  readonly template: KeyTemplate;
}

/** A test with its branches by answer, or a leaf. One class for both keeps the walk monomorphic. */
class Node implements Result {
  constructor(
    readonly question: Question | undefined,
    /** The same question, where it can be put more quickly. */
    readonly test: WordTest | undefined,
    readonly branches: (Node | undefined)[],
    readonly match: Match,
    readonly template: KeyTemplate,
  ) {}
}

/** What a tree may take, in words of memory: about 30 MB. When it is full, new courses are run and not kept. */
const TREE_BUDGET = 4_000_000;
const NODE_COST = 32;
const LEAF_COST = 72;

/** A step of the engine is about this many times the work of a test in the tree. */
const STEP_COST = 8;

const LENGTHS = MAX_OPERAND + 1;

export class Matcher {
  /** The tests made since its owner last zeroed this: a measure of work that needs no clock. */
  work = 0;
  /** Whether it may look at a packet's routes, and at its labels. */
  readonly needsRoutes: boolean;
  readonly needsLabels: boolean;

  private readonly program: Program;
  private readonly wordTests: WordTests;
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
    const named = this.program.instructions.map(({ op, place, assigns }) =>
      op === Op.Assign ? places[assigns] : place,
    );
    this.needsRoutes = named.some(isOfRoute);
    this.needsLabels = named.some(isLabel);
    this.wordTests = new WordTests(this.program);
  }

  /** @param reversed Whether to take the packet's destination as the source. */
  match(packet: Int32Array, reversed: boolean): Result {
    const lengths = LENGTHS * packet[Value.Source + End.PeerLength] + packet[Value.Dest + End.PeerLength];
    const root = 2 * lengths + (reversed ? 1 : 0);
    for (let node = this.roots[root]; node !== undefined;) {
      const { question, test } = node;
      if (question === undefined) return node;
      this.work++;
      node = node.branches[test === undefined ? this.answer(question, packet) : test.answerFor(packet)];
    }
    return this.learn(attempt(this.program, packet, reversed, this.subject), root);
  }

  private answer({ rule, place, at }: Question, packet: Int32Array): number {
    this.subject.read(packet, place, at);
    return answerOf(this.program, rule, this.subject);
  }

  private learn({ match, queue, questions, steps }: Attempt, root: number): Result {
    this.work += STEP_COST * (steps + queue.length);
    const template =
      match === Match.Success ? templateOf(queue, (root & 1) === 1, this.ruleSet, this.literals) : NO_TEMPLATE;
    const leaf = new Node(undefined, undefined, [], match, template);
    let branches = this.roots;
    let branch = root;
    for (const question of questions) {
      const { rule, answer } = question;
      if (!branches[branch]) {
        if ((this.budget -= NODE_COST + rule.answers) < 0) return leaf;
        const open = new Array<Node | undefined>(rule.answers).fill(undefined);
        branches[branch] = new Node(question, this.wordTests.of(question), open, Match.NoMatch, NO_TEMPLATE);
      }
      branches = branches[branch]!.branches;
      branch = answer;
    }
    if ((this.budget -= LEAF_COST) >= 0) branches[branch] = leaf;
    return leaf;
  }
}
