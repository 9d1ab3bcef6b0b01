import { readerAssignments } from '../../../manager/readers';
import { hostPairs } from '../../fixture/rule-sets';
import { rowStatusCases } from '../row-status';
import { collectingCases } from './collecting';
import { timeOutCases } from './time-outs';

const statusCases = rowStatusCases({
  area: 'readers',
  table: 'reader',
  active: async ({ meter }) => (await meter.register(await meter.download(hostPairs))).number,
  columns: async ({ meter }, reader) => readerAssignments(reader, (await meter.download(hostPairs)).number, 60),
});

export const readerCases = [...collectingCases, ...timeOutCases, ...statusCases];
