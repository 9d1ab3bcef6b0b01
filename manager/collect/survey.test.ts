import { surveyMeter } from './survey';

// Each look at this meter finds it fuller than the last.
jest.mock('../readers', () => ({ listReaders: (meter) => meter.look() }));
jest.mock('../rule-sets', () => ({ listRuleSets: (meter) => meter.look() }));
jest.mock('../tasks', () => ({ listTasks: (meter) => meter.look() }));
jest.mock('../status/status', () => ({ readTableUse: (meter) => meter.look() }));

test("the table's use is no older than the tasks' state", async () => {
  let flows = 0;
  const { table, tasks } = await surveyMeter({ look: async () => ++flows });
  expect(table).toBeGreaterThan(tasks);
});
