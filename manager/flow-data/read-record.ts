// One flow record, read in place. A week has ten million, so nothing is allocated for one until its text is asked for.
import { fieldsOf } from '../../mib/distribution';
import type { FlowAttributeName } from '../../mib/enumerations';
import type { MeasureName } from '../../mib/measures';
import { type Histogram, parametersOf } from './distributions';
import { type Field, KINDS, type Layout, Octet } from './read-layout';

/** A flow's attributes as they are written: numbers and ports as numbers, addresses as text. */
export type Attributes = { [Name in FlowAttributeName]?: number | string };

/** A bigint only where a number would not be exact. */
export type Counter = number | bigint;

export const MOST_FIELDS = 256;

const ZERO = 0x30;
const QUOTE = 0x22;
const OPENING_BRACKET = 0x5b;
const CLOSING_BRACKET = 0x5d;
const EXACT_DIGITS = 15;
const COUNTER_LIMIT = 2 ** 64;
const LONGEST_ADDRESS = 128;
const LIST = /^\[ *\d{1,20}(?: *, *\d{1,20})* *\]$/;
const { blank: BLANK, ending: ENDING, notDigit: NOT_DIGIT } = Octet;

/** Where `literal` ends if it stands at `at`, blanks aside; or -1. */
function pass(line: Buffer, at: number, end: number, literal: Buffer, bits: Uint8Array): number {
  for (let i = 0; i < literal.length; at++) {
    if (at >= end) return -1;
    if (line[at] === literal[i]) i++;
    else if (!(bits[line[at]] & BLANK)) return -1;
  }
  return at;
}

/** The quote that closes a value, past CSV's doubled quotes. */
function closingQuote(line: Buffer, at: number, end: number): number {
  for (; at < end; at++) {
    if (line[at] === QUOTE && line[at + 1] === QUOTE) at++;
    else if (line[at] === QUOTE) return at;
  }
  return -1;
}

function endOfList(line: Buffer, at: number, end: number): number {
  const closing = line.subarray(at, end).indexOf(CLOSING_BRACKET);
  return closing < 0 ? -1 : at + closing + 1;
}

export function beginsWith(line: Buffer, at: number, prefix: Buffer): boolean {
  for (let i = 0; i < prefix.length; i++) if (line[at + i] !== prefix[i]) return false;
  return true;
}

/** Valid until the next line is read. */
export class FlowRecord {
  /** Whether the file ends in this line, so that its last value may have lost digits. */
  unterminated = false;

  private line: Buffer = Buffer.alloc(0);
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** NaN for a value that is empty or no number. */
  private readonly numbers: Float64Array;

  constructor(readonly layout: Layout) {
    this.starts = new Int32Array(layout.fields.length);
    this.ends = new Int32Array(layout.fields.length);
    this.numbers = new Float64Array(layout.fields.length);
  }

  /** Returns what is wrong with the line, if anything is. */
  scan(line: Buffer, at: number, end: number): string | undefined {
    const { fields, after } = this.layout;
    const { starts, ends, numbers } = this;
    this.line = line;
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      const bits = field.octets;
      if (field.before.length > 0) at = pass(line, at, end, field.before, bits);
      if (at < 0) return `there is no value for ${field.name}`;
      while (at < end && bits[line[at]] & BLANK) at++;

      const quoted = at < end && line[at] === QUOTE;
      const start = quoted ? ++at : at;
      const isList = line[at] === OPENING_BRACKET && !quoted;
      const limit = quoted
        ? closingQuote(line, at, end)
        : isList
          ? endOfList(line, at, end)
          : this.limitOf(field, at, end);
      if (limit < 0) return `the value of ${field.name} is not closed`;
      const stopping = quoted || isList ? 0 : ENDING;
      let seen = 0;
      let number = 0;
      for (; at < limit; at++) {
        const octet = line[at];
        const bit = bits[octet];
        if (bit & stopping) break;
        seen |= bit;
        number = number * 10 + (octet - ZERO);
      }
      starts[i] = start;
      ends[i] = at;
      numbers[i] = seen & NOT_DIGIT || at === start ? NaN : number;
      if (seen & field.kind.barred || at === start || at - start > EXACT_DIGITS) {
        const fault = this.faultIn(i, seen);
        if (fault) return fault;
      }
      if (quoted) at++;
    }
    const bits = fields[fields.length - 1].octets;
    at = pass(line, at, end, after, bits);
    if (at < 0) return 'the line is cut short';
    while (at < end && bits[line[at]] & BLANK) at++;
    return at < end ? `the line has more than the ${fields.length} values of its format` : undefined;
  }

  private limitOf({ endsAtLast, octets }: Field, at: number, end: number): number {
    if (endsAtLast === undefined) return end;
    let limit = end;
    for (; at < end && !(octets[this.line[at]] & Octet.notAddress); at++) if (this.line[at] === endsAtLast) limit = at;
    return limit;
  }

  /** Judges a value that is empty, long, or holds an octet that its kind does not. */
  private faultIn(place: number, seen: number): string | undefined {
    const { name, kind } = this.layout.fields[place];
    const length = this.ends[place] - this.starts[place];
    if (length === 0) return this.layout.delimited ? undefined : `there is no value for ${name}`;
    if (kind.barred === 0) return undefined;
    if (kind === KINDS.list && LIST.test(this.text(place))) return undefined;
    if (length > LONGEST_ADDRESS && kind !== KINDS.list) return `${name} is longer than ${LONGEST_ADDRESS} characters`;
    if (!(seen & kind.barred)) return this.numbers[place] > COUNTER_LIMIT ? `${name} is beyond 64 bits` : undefined;
    if (this.text(place) !== 'null') return `${name} is "${this.text(place).slice(0, 40)}", which is not ${kind.noun}`;
    this.ends[place] = this.starts[place];
    return undefined;
  }

  /** NaN if the record has no number there, or the place is -1. */
  number(place: number): number {
    return place < 0 ? NaN : this.numbers[place];
  }

  counter(place: number): Counter {
    const number = this.number(place);
    return number > Number.MAX_SAFE_INTEGER ? BigInt(this.text(place)) : number;
  }

  text(place: number): string {
    return this.line.toString('utf8', this.starts[place], this.ends[place]);
  }

  /** Undefined if the flow has none, or the record lacks parameters that fit its counters. */
  distribution(name: MeasureName): Histogram | undefined {
    const parameters = parametersOf(this.list(this.layout.parameterPlace.get(name) ?? -1));
    const counters = this.list(this.layout.place[name]);
    return parameters && counters.length === fieldsOf(parameters).buckets + 1 ? { ...parameters, counters } : undefined;
  }

  private list(place: number): number[] {
    const text = place < 0 ? '' : this.text(place);
    return text.startsWith('[') ? text.slice(1, -1).split(',').map(Number) : [];
  }

  /** All but distributions. IPv6 addresses come in lower case and hyphenated hex in upper, whichever the file has. */
  attributes(names: readonly FlowAttributeName[]): Attributes {
    const attributes: Attributes = {};
    for (const name of names) {
      const place = this.layout.place[name];
      if (place < 0 || this.starts[place] === this.ends[place] || this.layout.fields[place].kind === KINDS.list)
        continue;
      const number = this.numbers[place];
      const text = number >= 0 ? '' : this.line.toString('latin1', this.starts[place], this.ends[place]);
      attributes[name] = number >= 0 ? number : text.includes('-') ? text.toUpperCase() : text.toLowerCase();
    }
    return attributes;
  }
}
