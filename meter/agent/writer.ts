// A Set's second phase works on a draft, row by row. A refusal drops the draft, so a Set is all or nothing.
import type { MibObject, ValueOf } from '../../mib/define';
import type { Oid } from '../../mib/oid';
import type { ErrorName, Value } from '../../mib/smi';
import type { ControlState } from '../control/state';
import { isMaster, type Scope } from './scope';

/** Ends a request with an error-status. */
export class Refusal extends Error {
  /** @param position Of the binding at fault, from 1. */
  constructor(
    readonly status: ErrorName,
    readonly position: number,
  ) {
    super(status);
  }
}

/** What one Set assigns in one row, whatever the order of its bindings. */
export class RowWrite {
  private readonly bindings = new Map<MibObject, { value: Value; position: number }>();

  constructor(readonly index: Oid) {}

  add(object: MibObject, value: Value, position: number): void {
    this.bindings.set(object, { value, position });
  }

  get objects(): MibObject[] {
    return [...this.bindings.keys()];
  }

  value<O extends MibObject>(object: O): ValueOf<O> | undefined {
    return this.bindings.get(object)?.value as ValueOf<O> | undefined;
  }

  /** Blames the binding of the object, or else the row's first. */
  refuse(status: ErrorName, object = this.objects[0]): never {
    throw new Refusal(status, this.bindings.get(object)!.position);
  }
}

export interface Change {
  /** The state that the request found. */
  readonly before: ControlState;
  readonly draft: ControlState;
  readonly now: number;
  readonly scope: Scope;
  /** Run once every row is in the draft. They may refuse. */
  readonly checks: (() => void)[];
  /** Run once nothing can refuse, for what lies outside the control state. */
  readonly effects: (() => void)[];
}

/** Sets the objects of one table, or a group of scalars. */
export interface Writer {
  /** Else noAccess. */
  permits(scope: Scope, index: Oid): boolean;
  /** Whether the index could ever name an instance; else noCreation. */
  couldExist(index: Oid): boolean;
  /** Where this meter's values differ from those of the object's syntax: whether it takes this one; else wrongValue. */
  takes?(object: MibObject, value: number): boolean | undefined;
  /** Tables are staged in the order of their OIDs, so rule sets come before the tasks and rules that name them. */
  stage(write: RowWrite, change: Change): void;
}

export function scalarWriter(stage: Writer['stage'], takes?: Writer['takes']): Writer {
  return { permits: isMaster, couldExist: (index) => index.length === 1 && index[0] === 0, takes, stage };
}
