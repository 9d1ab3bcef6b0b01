// The notation of the ledger: what the RFCs ask of a meter, statement by statement, in our own words.

/** `info` marks what the RFCs leave open: the kit records what a meter does, and demands nothing. */
export type Level = 'must' | 'should' | 'info';

interface Statement {
  readonly level: Level;
  readonly text: string;
  /** Why no case can check it from outside. Every other requirement has a case. */
  readonly unseen?: string;
}

export interface Requirement extends Statement {
  /** `subject.statement`. A subject that is a MIB object, table or convention ties the requirement to its conformance groups. */
  readonly id: string;
  readonly source: string;
  readonly section: string;
}

export const must = (text: string): Statement => ({ level: 'must', text });
export const should = (text: string): Statement => ({ level: 'should', text });
export const open = (text: string): Statement => ({ level: 'info', text });
export const unseen = (statement: Statement, reason: string): Statement => ({ ...statement, unseen: reason });

/** The requirements that one section of a document makes, by id. */
export function section(source: string, number: string, statements: Record<string, Statement>): Requirement[] {
  return Object.entries(statements).map(([id, statement]) => ({ id, source, section: number, ...statement }));
}

export function subjectOf({ id }: Requirement): string {
  return id.split('.')[0];
}
