// Column activity data as octets. The meter and the kit's reader share one codec, so these cases use none of it.
import { instance } from '../../../manager/snmp/binding';
import type { SnmpClient } from '../../../manager/snmp/client';
import { getNext } from '../../../manager/snmp/walk';
import { formatHex } from '../../../mib/address';
import { meterMib as mib } from '../../../mib/meter-mib';
import { nameOid } from '../../../mib/names';
import { startsWith } from '../../../mib/oid';
import { type Case, type CaseDefinition, defineCase } from '../../case';
import { expectThat } from '../../fixture/expect';
import { NotApplicable } from '../../outcomes';

const ROW_OCTETS = 2;
const HIGHEST_ROW = 0xffff;

/** An attribute's number, and the octets that its value takes. */
export interface Column {
  readonly attribute: number;
  readonly width: number | 'string';
}

export const toPDUs: Column = { attribute: 28, width: 4 };
export const sourcePeerAddress: Column = { attribute: 9, width: 'string' };

export interface Piece {
  readonly octets: number;
  /** Row numbers with their values in hex. A string keeps its length octet. */
  readonly pairs: [row: number, value: string][];
  readonly endsWithRow0: boolean;
}

function parse(data: Uint8Array, { width }: Column, name: string): Piece {
  const pairs: Piece['pairs'] = [];
  for (let at = 0; at < data.length;) {
    const row = data[at] * 256 + data[at + 1];
    if (row === 0) return { octets: data.length, pairs, endsWithRow0: true };
    const start = at + ROW_OCTETS;
    at = start + (width === 'string' ? 1 + data[start] : width);
    expectThat(at <= data.length, `${name} ends within a pair: ${formatHex(data.subarray(-40))}.`);
    pairs.push([row, formatHex(data.subarray(start, at))]);
  }
  return { octets: data.length, pairs, endsWithRow0: false };
}

/** A whole column. Each piece is asked for from the last row of the one before. */
export async function readPieces(snmp: SnmpClient, column: Column, since: number): Promise<Piece[]> {
  const subtree = instance(mib.flowColumnActivityData, [column.attribute, since]);
  const pieces: Piece[] = [];
  for (let last = 0; ;) {
    const { oid, value } = await getNext(snmp, [...subtree, last]);
    if (value === undefined || !startsWith(oid, subtree)) return pieces;
    expectThat(value instanceof Uint8Array, `${nameOid(oid)} is no octet string.`);
    const piece = parse(value, column, nameOid(oid));
    pieces.push(piece);
    if (piece.pairs.length === 0) return pieces;
    for (const [row] of piece.pairs) {
      expectThat(row > last, `${nameOid(oid)} lists row ${row} after row ${last}.`);
      last = row;
    }
  }
}

/** One flow's value in a column, if the column lists it. */
export async function valueInColumn(snmp: SnmpClient, column: Column, since: number, row: number) {
  requireListable(row);
  return new Map((await readPieces(snmp, column, since)).flatMap(({ pairs }) => pairs)).get(row);
}

export function requireListable(...rows: number[]): void {
  if (rows.some((row) => row > HIGHEST_ROW)) throw new NotApplicable('a flow has an index that no row number can hold');
}

/** The table is deprecated, and in no mandatory group. */
export function defineColumnCase(definition: CaseDefinition): Case {
  return defineCase({ ...definition, needs: ['columnActivity'] });
}
