// The fields that a record can show, each with its IPFIX information element.
import { Selector } from '../../mib/rule';
import { didYouMean } from '../../text/suggest';
import { UserError } from '../../text/user-error';
import type { FlowRecord, RecordEnd, Traffic } from './record';

export interface Element {
  readonly id: number;
  readonly length: number;
  /** Absent for IANA's elements. */
  readonly enterprise?: number;
}

export interface Field {
  readonly element: Element;
  readonly ipv6Element?: Element;
  /** @param traffic The record's forward traffic, or its reverse for the reverse element. */
  readonly value: (record: FlowRecord, traffic: Traffic) => number | Uint8Array;
  /** Whether it differs by direction, and so has a reverse element in a two-way record (RFC 5103). */
  readonly isReversible?: boolean;
  /** The end of the flow that it belongs to. */
  readonly end?: 'source' | 'dest';
  /** What a rule set must save for the field to be true of all the record's packets. */
  readonly key?: readonly number[];
  readonly needsRoutes?: boolean;
}

/** Set aside for documentation (RFC 5612). IANA has no element for the id of an AS path, and we have no number. */
export const OUR_ENTERPRISE = 32473;

/** Each pair of numbers is the source's element and the destination's. */
function fieldsOfEnd(end: 'source' | 'dest') {
  const element = (source: number, dest: number, length: number) => ({ id: end === 'source' ? source : dest, length });
  const field = (property: Exclude<keyof RecordEnd, 'path'>, key: number[]) => ({
    value: (record: FlowRecord) => record[end][property],
    end,
    key,
  });
  const byAddress = [Selector.sourcePeerType, Selector[`${end}PeerAddress`]];
  const needsRoutes = true;
  return {
    address: { element: element(8, 12, 4), ipv6Element: element(27, 28, 16), ...field('address', byAddress) },
    port: { element: element(7, 11, 2), ...field('port', [Selector[`${end}TransAddress`]]) },
    prefix: {
      ...{ element: element(9, 13, 1), ipv6Element: element(29, 30, 1), needsRoutes },
      ...field('prefix', [Selector.sourcePeerType, Selector[`${end}Prefix`]]),
    },
    asNumber: { element: element(16, 17, 4), needsRoutes, ...field('asNumber', [Selector[`${end}ASN`]]) },
    peerAs: { element: element(129, 128, 4), needsRoutes, ...field('peerAs', byAddress) },
    path: { element: { ...element(1, 2, 4), enterprise: OUR_ENTERPRISE }, needsRoutes, ...field('pathId', byAddress) },
  } satisfies Record<string, Field>;
}

const ofTraffic = (id: number, length: number, property: keyof Traffic): Field => ({
  element: { id, length },
  value: (_, traffic) => traffic[property],
  isReversible: true,
});

const ofRecord = (id: number, length: number, property: 'protocol' | 'startTime' | 'endTime' | 'endReason'): Field => ({
  element: { id, length },
  value: (record) => record[property],
});

const [source, dest] = [fieldsOfEnd('source'), fieldsOfEnd('dest')];

const table = {
  sourcePeerAddress: source.address,
  destPeerAddress: dest.address,
  sourceTransType: { ...ofRecord(4, 1, 'protocol'), key: [Selector.sourceTransType] },
  sourceTransAddress: source.port,
  destTransAddress: dest.port,
  sourcePrefix: source.prefix,
  destPrefix: dest.prefix,
  sourceASN: source.asNumber,
  destASN: dest.asNumber,
  sourcePeerAS: source.peerAs,
  destPeerAS: dest.peerAs,
  sourcePath: source.path,
  destPath: dest.path,
  sourceInterface: { ...ofTraffic(10, 4, 'interface'), key: [Selector.sourceInterface, Selector.destInterface] },
  tos: ofTraffic(5, 1, 'tos'),
  tcpFlags: ofTraffic(6, 2, 'tcpFlags'),
  toPDUs: ofTraffic(2, 8, 'packets'),
  toOctets: ofTraffic(1, 8, 'ipOctets'),
  frameOctets: ofTraffic(352, 8, 'frameOctets'),
  startTime: ofRecord(152, 8, 'startTime'),
  endTime: ofRecord(153, 8, 'endTime'),
  endReason: ofRecord(136, 1, 'endReason'),
};

export type FieldName = keyof typeof table;
export const fields: Record<FieldName, Field> = table;
const fieldNames = Object.keys(table) as FieldName[];

export function fieldNamed(text: string): FieldName {
  const name = fieldNames.find((each) => each.toLowerCase() === text.toLowerCase());
  if (name) return name;
  throw new UserError(
    `"${text}" is not a field: ${didYouMean(text, fieldNames, `those are ${fieldNames.join(', ')}`)}`,
  );
}

/** What a rule set saves to have one flow for each set of values of these fields. */
export function keyOf(names: readonly FieldName[]): number[] {
  return [...new Set(names.flatMap((name) => fields[name].key ?? []))];
}

/** For a rule set that saves these attributes. A reply changes the ends round, so one end brings in the other. */
export function usualFields(saved: readonly string[], hasRoutes: boolean): FieldName[] {
  const saves = (part: string) => saved.some((name) => name.endsWith(part));
  const both = (part: 'PeerAddress' | 'TransAddress' | 'Prefix' | 'ASN', wanted: boolean): FieldName[] =>
    wanted ? [`source${part}`, `dest${part}`] : [];
  return [
    ...both('PeerAddress', saves('PeerAddress')),
    ...(saves('TransType') ? (['sourceTransType'] as const) : []),
    ...both('TransAddress', saves('TransAddress')),
    ...both('Prefix', hasRoutes && (saves('Prefix') || saves('PeerAddress'))),
    ...both('ASN', hasRoutes && (saves('ASN') || saves('PeerAddress'))),
    ...(['sourceInterface', 'tos', 'tcpFlags', 'toPDUs', 'toOctets', 'startTime', 'endTime', 'endReason'] as const),
  ];
}
