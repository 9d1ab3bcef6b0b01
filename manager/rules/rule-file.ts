// What both rule languages are read into.
import type { FlowAttributeName } from '../../mib/enumerations';
import type { Rule } from '../../mib/rule';
import type { Diagnostic, Span } from '../../text/source';

/** An attribute to collect, or the text to put between two of them in place of a space. */
export type FormatItem = FlowAttributeName | { readonly separator: string };

export interface RuleFile {
  /** The name that SET gives, or else the file's, without folder and extension. */
  readonly name: string;
  /** The number that SET gives. */
  readonly setNumber?: number;
  /** A parameter that its action does not use stays as written, and so is often 0, which the MIB's range excludes. */
  readonly rules: Rule[];
  readonly format?: FormatItem[];
}

/** Where the parts of a rule were written. */
export type RulePlace = Readonly<Record<keyof Rule, Span>>;

/** All that reading a file gave. With an error among the diagnostics, the rules are not to be used. */
export interface Reading {
  readonly file: RuleFile;
  /** One for each rule. */
  readonly places: readonly RulePlace[];
  readonly diagnostics: readonly Diagnostic[];
}
