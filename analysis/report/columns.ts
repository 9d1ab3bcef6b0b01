// The figures of a report's tables, for the eye.
import { compact, whole } from '../page/units';
import type { Rates, Row } from './report';

export const RATE_COLUMNS: readonly { title: string; text: (rates: Rates) => string }[] = [
  { title: 'mean', text: ({ mean }) => compact(mean) },
  { title: 'Q3', text: ({ thirdQuartile }) => compact(thirdQuartile) },
  { title: 'max', text: ({ maximum }) => compact(maximum) },
];

export const COUNT_COLUMNS: readonly { title: string; text: (row: Row) => string }[] = [
  { title: 'octets', text: ({ octets }) => compact(octets) },
  { title: 'packets', text: ({ packets }) => compact(packets) },
  { title: 'flows', text: ({ flows }) => whole(flows) },
];

export const shareOf = (row: Row, total: Row) => (total.count > 0 ? row.count / total.count : 0);
