// What the export says, as templates with the means to fill them.
import type { Sampling } from '../control/sampling';
import { type Element, type FieldName, fields, OUR_ENTERPRISE } from '../records/fields';
import type { FlowRecord } from '../records/record';
import { type ElementValue, type Template, VARIABLE_LENGTH } from './messages';

const enum TemplateId {
  /** Four of them: IPv4 and IPv6, one-way and then two-way. */
  Flows = 256,
  Statistics = 260,
  Sampling = 261,
  Path = 262,
}

export interface Form<Subject> extends Template {
  readonly valuesOf: (subject: Subject) => ElementValue[];
}

type Column<Subject> = readonly [element: Element, value: (subject: Subject) => ElementValue];

function form<Subject>(id: number, columns: readonly Column<Subject>[], scope?: number): Form<Subject> {
  const elements = columns.map(([element]) => element);
  return { id, elements, scope, valuesOf: (subject) => columns.map(([, value]) => value(subject)) };
}

/** RFC 5103 sections 6.1 and 6.3 */
const REVERSE_ENTERPRISE = 29305;
const INITIATOR = 1;
const REVERSE_INITIATOR = 2;
const biflowDirection: Column<FlowRecord> = [
  { id: 239, length: 1 },
  ({ sourceBegan }) => (sourceBegan ? INITIATOR : REVERSE_INITIATOR),
];

export function flowForm(names: readonly FieldName[], isIpv6: boolean, isTwoWay: boolean): Form<FlowRecord> {
  const chosen = names.map((name) => fields[name]);
  const forward = chosen.map(({ element, ipv6Element = element, value }): Column<FlowRecord> => {
    return [isIpv6 ? ipv6Element : element, (record) => value(record, record.forward)];
  });
  const reverse = chosen
    .filter(({ isReversible }) => isReversible)
    .map(({ element, value }): Column<FlowRecord> => {
      return [{ ...element, enterprise: REVERSE_ENTERPRISE }, (record) => value(record, record.reverse!)];
    });
  const id = TemplateId.Flows + Number(isIpv6) + 2 * Number(isTwoWay);
  return form(id, isTwoWay ? [...forward, ...reverse, biflowDirection] : forward);
}

export interface Statistics {
  readonly domain: number;
  readonly messages: number;
  readonly octets: number;
  readonly flowRecords: number;
  readonly lostPackets: number;
  readonly unsentRecords: number;
}

const total = (id: number, name: keyof Statistics): Column<Statistics> => [{ id, length: 8 }, (all) => all[name]];

/** RFC 7011 sections 4.1 to 4.3 in one. */
export const statisticsForm = form<Statistics>(
  TemplateId.Statistics,
  [
    [{ id: 149, length: 4 }, ({ domain }) => domain], // observationDomainId
    total(41, 'messages'), // exportedMessageTotalCount
    total(40, 'octets'), // exportedOctetTotalCount
    total(42, 'flowRecords'), // exportedFlowRecordTotalCount
    total(164, 'lostPackets'), // ignoredPacketTotalCount
    total(166, 'unsentRecords'), // notSentFlowTotalCount
  ],
  1,
);

export interface SampledInterface {
  readonly number: number;
  readonly rate: number;
}

const MAX_UNSIGNED32 = 0xffffffff;

/** By the elements of PSAMP (RFC 5477) and of flow selection (RFC 7014), and by the older one that collectors scale by. */
export function samplingForm(sampling: Sampling): Form<SampledInterface> {
  const column = (id: number, length: number, value: (rate: number) => number): Column<SampledInterface> => [
    { id, length },
    ({ rate }) => Math.min(value(rate), MAX_UNSIGNED32),
  ];
  const method = (): Column<SampledInterface>[] => {
    switch (sampling.method) {
      case 'random':
        return [
          column(304, 2, () => 3), // selectorAlgorithm: random n out of N
          column(309, 4, (rate) => Math.min(rate, 1)), // samplingSize
          column(310, 4, (rate) => Math.max(rate, 1)), // samplingPopulation
        ];
      case 'bursts':
        return [
          column(304, 2, () => 1), // selectorAlgorithm: systematic, by count
          column(305, 4, (rate) => Math.min(rate, 1) * sampling.burst), // samplingPacketInterval
          column(306, 4, (rate) => Math.abs(rate - 1) * sampling.burst), // samplingPacketSpace
        ];
      case 'flows':
        return [
          column(390, 2, () => 3), // flowSelectorAlgorithm: random n out of N
          column(309, 4, (rate) => Math.min(rate, 1)),
          column(310, 4, (rate) => Math.max(rate, 1)),
        ];
    }
  };
  const ingressInterface: Column<SampledInterface> = [{ id: 10, length: 4 }, ({ number }) => number];
  const samplingInterval = column(34, 4, (rate) => rate);
  const samplingAlgorithm = column(35, 1, () => (sampling.method === 'bursts' ? 1 : 2));
  return form(TemplateId.Sampling, [ingressInterface, samplingInterval, samplingAlgorithm, ...method()], 1);
}

export const pathForm = form<{ readonly pathId: number; readonly path: string }>(
  TemplateId.Path,
  [
    [{ id: 3, length: 4, enterprise: OUR_ENTERPRISE }, ({ pathId }) => pathId],
    [{ id: 4, length: VARIABLE_LENGTH, enterprise: OUR_ENTERPRISE }, ({ path }) => Buffer.from(path)],
  ],
  1,
);
