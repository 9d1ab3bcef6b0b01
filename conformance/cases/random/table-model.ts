// What a meter's tables must hold after a sequence of operations. Rows are known by letters, not by their numbers.
import { tcp, udp } from '../../../traffic-gen/builders';
import { alice, bob, carol } from '../../../traffic-gen/hosts';
import type { Packet } from '../../../traffic-gen/packet';
import type { Random } from '../../../traffic-gen/random';
import { both, fromAlice, saving, savingHosts } from '../rule-parts';

export const ruleTexts = {
  'host pairs': savingHosts,
  protocols: saving(...both('TransType')),
  "Alice's partners": `${fromAlice}: Goto, count; Null & 0 = 0: NoMatch, 0; count: ${savingHosts}`,
};

export const packets = {
  'UDP from Alice to Bob': udp(alice, bob),
  'UDP from Bob to Alice': udp(bob, alice, { payload: 50 }),
  'TCP from Carol to Alice': tcp(carol, alice),
  'TCP from Bob to Carol': tcp(bob, carol, { payload: 70 }),
};

const ruleSetNames = ['A', 'B', 'C'];
const taskNames = ['S', 'T', 'U'];
const readerNames = ['Q', 'R'];

/** A task's current rule set may be 0, the empty one. */
export const EMPTY = '0';

export type Operation =
  | { kind: 'download'; ruleSet: string; rules: keyof typeof ruleTexts }
  | { kind: 'destroy rule set' | 'rewrite a rule'; ruleSet: string }
  | { kind: 'start task' | 'switch task'; task: string; ruleSet: string }
  | { kind: 'destroy task'; task: string }
  | { kind: 'register reader'; reader: string; ruleSet: string }
  | { kind: 'collect' | 'destroy reader'; reader: string }
  | { kind: 'send'; packet: keyof typeof packets };

export class TableModel {
  /** The packets that each rule set has seen. */
  readonly ruleSets = new Map<string, Packet[]>();
  /** Each task's current rule set. */
  readonly tasks = new Map<string, string>();
  /** Each reader's rule set. */
  readonly readers = new Map<string, string>();

  constructor(private readonly mostTasks: number) {}

  isRunning(ruleSet: string): boolean {
    return [...this.tasks.values()].includes(ruleSet);
  }

  /** Whether the operation makes sense now, and the RFCs say what must come of it. */
  allows(operation: Operation): boolean {
    const { ruleSets, tasks, readers } = this;
    switch (operation.kind) {
      case 'download':
        return !ruleSets.has(operation.ruleSet);
      case 'destroy rule set': // what becomes of its readers is open
        return ruleSets.has(operation.ruleSet) && ![...readers.values()].includes(operation.ruleSet);
      case 'rewrite a rule':
        return ruleSets.has(operation.ruleSet);
      case 'start task':
        return !tasks.has(operation.task) && tasks.size < this.mostTasks && ruleSets.has(operation.ruleSet);
      case 'switch task':
        return tasks.has(operation.task) && (operation.ruleSet === EMPTY || ruleSets.has(operation.ruleSet));
      case 'destroy task':
        return tasks.has(operation.task);
      case 'register reader':
        return !readers.has(operation.reader) && ruleSets.has(operation.ruleSet);
      case 'collect':
      case 'destroy reader':
        return readers.has(operation.reader);
      case 'send':
        return tasks.size > 0;
    }
  }

  apply(operation: Operation): void {
    const { ruleSets, tasks, readers } = this;
    switch (operation.kind) {
      case 'download':
        return void ruleSets.set(operation.ruleSet, []);
      case 'destroy rule set':
        return void (this.isRunning(operation.ruleSet) || ruleSets.delete(operation.ruleSet));
      case 'start task':
      case 'switch task':
        return void tasks.set(operation.task, operation.ruleSet);
      case 'destroy task':
        return void tasks.delete(operation.task);
      case 'register reader':
        return void readers.set(operation.reader, operation.ruleSet);
      case 'destroy reader':
        return void readers.delete(operation.reader);
      case 'send':
        // Once in each running rule set, however many tasks run it.
        for (const [name, seen] of ruleSets) if (this.isRunning(name)) seen.push(packets[operation.packet]);
        return;
      case 'rewrite a rule':
      case 'collect':
        return;
    }
  }
}

/** Those of the operations that are allowed when their turn comes. */
export function allowedOperations(operations: readonly Operation[], mostTasks: number): Operation[] {
  const model = new TableModel(mostTasks);
  return operations.filter((operation) => {
    const allowed = model.allows(operation);
    if (allowed) model.apply(operation);
    return allowed;
  });
}

export function randomOperation(random: Random): Operation {
  const [ruleSet, task, reader] = [ruleSetNames, taskNames, readerNames].map((names) => random.pick(names));
  const keyOf = <T extends object>(table: T) => random.pick(Object.keys(table)) as keyof T;
  const send = { kind: 'send', packet: keyOf(packets) } as const;
  const download = { kind: 'download', ruleSet, rules: keyOf(ruleTexts) } as const;
  const start = { kind: 'start task', task, ruleSet } as const;
  const destroy = { kind: 'destroy rule set', ruleSet } as const;
  return random.pick<Operation>([
    ...[send, send, send, send, download, download, start, start, destroy, destroy],
    { kind: 'rewrite a rule', ruleSet },
    { kind: 'switch task', task, ruleSet },
    { kind: 'switch task', task, ruleSet: random.pick([ruleSet, EMPTY]) },
    { kind: 'destroy task', task },
    { kind: random.pick(['collect', 'destroy reader'] as const), reader },
    random.pick<Operation>([
      { kind: 'register reader', reader, ruleSet },
      { kind: 'collect', reader },
    ]),
  ]);
}
