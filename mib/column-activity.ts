// flowColumnActivityData: pairs of a flow's index and one attribute's value, in pieces of at most 1,000 octets.
import { MalformedError } from './ber-reader';
import type { FlowAttributeName } from './enumerations';
import { attributeSyntax, type FlowValue } from './flow';
import { meterMib } from './meter-mib';

const ROW_OCTETS = 2;
const MAX_PIECE = meterMib.flowColumnActivityData.syntax.size![1];

/** The highest flow index that a row number can hold. */
export const MAX_COLUMN_ROW = 0xffff;

export interface ColumnPair<V = FlowValue> {
  readonly row: number;
  readonly value: V;
}

export interface ColumnPiece {
  /** Counters have only their low 32 bits here, and strings have lost their trailing zeros. */
  readonly pairs: ColumnPair<number | Uint8Array>[];
  /** Whether row 0, the end of the column, follows the pairs. */
  readonly ended: boolean;
}

/** The octets that a number takes; undefined for a string, which carries its length. */
export function columnWidth(attribute: FlowAttributeName): number | undefined {
  const { type } = attributeSyntax(attribute);
  if (type === 'OctetString') return undefined;
  if (type !== 'Integer32') return 4;
  return attribute === 'flowIndex' ? 2 : 1;
}

function bigEndian(value: number | bigint, width: number): number[] {
  const low = typeof value === 'bigint' ? Number(BigInt.asUintN(32, value)) : value;
  return Array.from({ length: width }, (_, i) => (low >>> (8 * (width - 1 - i))) & 0xff);
}

function encodePair({ row, value }: ColumnPair, width = 0): number[] {
  if (typeof value !== 'object') return [...bigEndian(row, ROW_OCTETS), ...bigEndian(value, width)];
  const kept = value.subarray(0, value.findLastIndex((octet) => octet !== 0) + 1);
  return [...bigEndian(row, ROW_OCTETS), kept.length, ...kept];
}

/** Takes as many of the column's pairs as fit one piece. The last pair goes in only together with row 0. */
export function encodeColumnPiece(attribute: FlowAttributeName, column: Iterator<ColumnPair>): Uint8Array {
  const width = columnWidth(attribute);
  const piece: number[] = [];
  for (let step = column.next(); !step.done;) {
    const octets = encodePair(step.value, width);
    step = column.next();
    if (step.done) octets.push(...bigEndian(0, ROW_OCTETS));
    if (piece.length + octets.length > MAX_PIECE) break;
    piece.push(...octets);
  }
  return Uint8Array.from(piece);
}

/** @param width For a meter whose small numbers are wider than ours: the MIB does not fix them. */
export function decodeColumnPiece(
  attribute: FlowAttributeName,
  data: Uint8Array,
  width = columnWidth(attribute),
): ColumnPiece {
  let at = 0;
  const take = (length: number) => {
    if (at + length > data.length) throw new MalformedError(`a pair of ${attribute} is cut short at octet ${at}`);
    return data.subarray(at, (at += length));
  };
  const number = (length: number) => take(length).reduce((sum, octet) => sum * 256 + octet, 0);

  const pairs: ColumnPiece['pairs'] = [];
  while (at < data.length) {
    const row = number(ROW_OCTETS);
    if (row === 0) return { pairs, ended: true };
    pairs.push({ row, value: width === undefined ? take(number(1)) : number(width) });
  }
  return { pairs, ended: false };
}
