/** What a community or user may do. Listing rows makes it one of RFC 2720's virtual meters. */
export interface Scope {
  /** `register` is read-only, but for rows of the reader table. */
  readonly access: 'read-only' | 'register' | 'read-write';
  /** Where a list is absent, all rows are in view. */
  readonly ruleSets?: readonly number[];
  readonly tasks?: readonly number[];
  readonly readers?: readonly number[];
}

export type RowKind = 'ruleSets' | 'tasks' | 'readers' | 'alerts';

export function sees(scope: Scope, kind: RowKind, number: number): boolean {
  // An alert's number is nobody's: the rule set that it names says whose it is.
  return kind === 'alerts' || (scope[kind]?.includes(number) ?? true);
}

export function mayWriteRow(scope: Scope, kind: RowKind, number: number): boolean {
  return (
    sees(scope, kind, number) && (scope.access === 'read-write' || (scope.access === 'register' && kind === 'readers'))
  );
}

/** RFC 2720 section 3.2 leaves what affects the whole meter to one master manager. */
export function isMaster({ access, ruleSets, tasks, readers }: Scope): boolean {
  return access === 'read-write' && !ruleSets && !tasks && !readers;
}
