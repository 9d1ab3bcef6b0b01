import { taskAssignments } from '../../../manager/tasks';
import { hostPairs } from '../../fixture/rule-sets';
import { rowStatusCases } from '../row-status';
import { taskRowCases } from './row';
import { runningCases } from './running';

const statusCases = rowStatusCases({
  area: 'tasks',
  table: 'task',
  active: async ({ meter }) => (await meter.run(hostPairs)).number,
  columns: async ({ meter }, task) => taskAssignments(task, { current: (await meter.download(hostPairs)).number }),
});

export const taskCases = [...runningCases, ...taskRowCases, ...statusCases];
