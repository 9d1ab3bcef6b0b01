// Which rule sets run: tasks, water marks and sampling.
import { control, flowTable, interfaces, meter, meterInterface, processor, settings, state, tasks } from '../files';
import { fault } from './fault';

/** The rule sets that run: an expression in the `right` ones and all the `tasks`. */
const runs = (expression: string) =>
  control.wrap(
    'Control.runningRuleSets',
    `() => {
    const right = original();
    const tasks = this.state.tasks.values();
    return (${expression}).filter((ruleSet) => this.state.ruleSets.get(ruleSet)?.active);
  }`,
  );

const runningFaults = [
  fault(
    'tasks/every-active-rule-set-runs',
    'Runs every active rule set, whatever the tasks say',
    'rule-sets/active-is-not-running tasks/rule-set-0-stops switches-rule-sets destroy-stops managers/stops-what-another-left snapshot-by-switching',
    runs('this.state.ruleSets.numbers'),
  ),
  fault(
    'tasks/status-is-not-heeded',
    'Runs a task that is not active',
    'runs-only-once-active suspend-stops',
    state.remove('if (!active) return NO_RULE_SET;'),
  ),
  fault(
    'tasks/standby-runs-too',
    'Runs the standby rule set beside the current one',
    'standby-does-not-run-yet',
    runs('[...new Set([...right, ...tasks.map(({ standby }) => standby)])]'),
  ),
  fault(
    'tasks/once-for-each-task',
    'Runs a rule set once for each task that names it',
    'shared-rule-set-counts-once',
    runs('tasks.map(ruleSetRunBy)'),
  ),
  fault(
    'tasks/two-at-most',
    'Accepts many tasks, and runs two besides its own',
    'each-counts-every-packet',
    runs('right.slice(0, 3)'),
  ),
  fault(
    'tasks/one-at-most',
    'Accepts many tasks, and runs one besides its own',
    'runs-its-current-rule-set',
    runs('right.slice(0, 2)'),
  ),
  fault(
    'tasks/destroy-stops-the-rule-set',
    "Stops a destroyed task's rule set for the other tasks too",
    'shared-rule-set-outlasts-one-task',
    control.wrap(
      'Control.adopt',
      `(draft) => {
      const ended = this.state.tasks.entries().flatMap(([number, { current }]) => (draft.tasks.get(number) ? [] : [current]));
      for (const [number, task] of draft.tasks.entries()) if (ended.includes(task.current)) draft.tasks.set(number, { ...task, current: 0 });
      original(draft);
    }`,
    ),
  ),
  fault(
    'tasks/restart-clears-flows',
    "Clears a rule set's flows when it starts to run",
    'resumes-in-the-same-flows',
    control.wrap(
      'Control.adopt',
      `(draft) => {
      const before = this.runningRuleSets();
      original(draft);
      for (const ruleSet of this.runningRuleSets()) if (!before.includes(ruleSet)) this.flows.removeRuleSet(ruleSet);
    }`,
    ),
  ),
  fault(
    'tasks/draft-is-run',
    'Runs a rule set that is not active',
    'inactive-rule-set-is-not-run',
    tasks.replace('draft.ruleSets.get(ruleSet)?.active', 'draft.ruleSets.get(ruleSet)?.rules'),
  ),
  fault(
    'tasks/missing-rule-set-is-passed-over',
    'Accepts a missing rule set, and goes on with the old one',
    'missing-rule-set',
    tasks.replace(`write.refuse('inconsistentValue', column)`, 'undefined'),
  ),
  fault(
    'tasks/ignore-ends-the-packet',
    'Offers a packet to no more tasks once a downloaded rule set has ignored it outright',
    'ignore-binds-one-task',
    processor.wrap(
      'PacketProcessor.offer',
      `(matcher, ...rest) => {
      const ignoresAll = ({ rules }) => rules.every(({ action }) => action === 1);
      if (!this.running.slice(0, this.running.indexOf(matcher)).some(ignoresAll)) original(matcher, ...rest);
    }`,
    ),
  ),
  fault(
    'tasks/standby-reads-as-current',
    'Serves the current rule set as the standby one',
    'row-reads-back',
    tasks.replace('(row) => row.standby', '(row) => row.current'),
  ),
  fault(
    'tasks/mark-is-frozen',
    "Refuses to change an active task's high-water mark",
    'changes-while-active',
    tasks.replace('mib.flowManagerHighWaterMark, mib.flowManagerRunningStandby', 'mib.flowManagerRunningStandby'),
  ),
];

/** When a task passes its mark: an expression in `task` and the `right` number of flows. */
const highWater = (expression: string) =>
  control.wrap('Control.highWaterOf', `(task) => { const right = original(task); return ${expression}; }`);

const markFaults = [
  fault(
    'standby/never-switches',
    'Never looks at the high-water mark',
    'switches-past-the-mark stops-without-standby',
    highWater('Infinity'),
  ),
  fault(
    'standby/only-the-flag',
    'Sets RunningStandby, and goes on with the current rule set',
    'runs-in-place-of-current manager-switches-over',
    state.replace('runningStandby ? standby : current', 'current'),
  ),
  fault(
    'standby/mark-in-flows',
    'Takes the marks for numbers of flows, not percentages',
    'not-below-the-mark flood/not-below-the-mark',
    control.wrap('Control.flowsAt', '(mark) => (mark < 50 && mark > 0 ? mark : original(mark))'),
  ),
  fault(
    'standby/mark-0-switches',
    'Takes a high-water mark of 0 to be passed at once',
    'mark-0-is-off',
    highWater('task.highWaterMark === 0 && task.standby > 0 && !task.runningStandby ? 0 : right'),
  ),
  fault(
    'standby/mark-100-switches',
    'Takes a full table to pass a mark of 100',
    'mark-100-is-off flood/mark-100-is-off',
    control.wrap('Control.flowsAt', '(mark) => (mark === 100 ? this.flows.maxFlows - 1 : original(mark))'),
  ),
  fault(
    'standby/all-switch-together',
    'Switches every task when one passes its mark',
    'each-task-has-its-mark',
    highWater('right === Infinity ? right : Math.min(...this.state.tasks.values().map(original))'),
  ),
  fault(
    'standby/mark-read-at-activation',
    'Heeds only the mark that a task was activated with',
    'mark-changed-while-running switches-a-second-time',
    tasks.wrap(
      'assign',
      `(row, write, change) => {
      const task = original(row, write, change);
      return change.before.tasks.get(write.index[0])?.active ? task : { ...task, heeded: task.highWaterMark };
    }`,
    ),
    control.replace('task.highWaterMark', 'task.heeded ?? 0'),
    tasks.replace('?? row.runningStandby,', '?? row.runningStandby, heeded: row.runningStandby ? 0 : row.heeded,'),
  ),
  fault(
    'standby/no-way-back',
    'Accepts RunningStandby false, and stays on standby',
    'manager-switches-back',
    tasks.replace('?? row.runningStandby', '|| row.runningStandby'),
  ),
  fault(
    'flood/never-flagged',
    'Never looks at the flood mark',
    'flag-past-the-mark',
    control.wrap('Control.floodLevel', '() => Infinity'),
  ),
  fault(
    'flood/mark-0-is-default',
    'Takes a flood mark of 0 to mean the default',
    'mark-0-is-off',
    control.replace('this.flowsAt(floodMark)', 'this.flowsAt(floodMark || 95)'),
  ),
  fault(
    'flood/never-ends',
    'Accepts FloodMode false, and stays in flood mode',
    'manager-ends-it',
    settings.replace('?? floodMode', '|| floodMode'),
  ),
  fault(
    'flood/only-once',
    'Flags only the first flood',
    'comes-again',
    control.wrap(
      'Control.floodLevel',
      '() => ((this.flooded ||= this.state.settings.floodMode) ? Infinity : original())',
    ),
  ),
];

const samples = (body: string) => meterInterface.wrap('MeterInterface.samples', `() => ${body}`);

const samplingFaults = [
  fault(
    'sampling/rate-0-counts-all',
    'Takes a sample rate of 0 for no sampling',
    'rate-0-ignores-the-interface',
    samples('this.rate === 0 || original()'),
  ),
  fault(
    'sampling/countdown-survives',
    'Finishes its countdown from the old rate after a change',
    'rate-1-counts-all-again',
    samples('(this.rate === 1 && this.owed-- > 0 ? false : ((this.owed = this.rate > 1 ? this.rate : 0), original()))'),
  ),
  fault(
    'sampling/any-interface',
    'Takes a sample rate for any interface number',
    'no-such-interface',
    interfaces.replace('index[0] >= 1 && index[0] <= interfaces.length', 'true'),
  ),
  fault(
    'sampling/one-in-n-plus-1',
    'Passes over N packets for each that it takes',
    'one-in-two applies-to-every-task',
    meterInterface.wrap('MeterInterface.setSampleRate', '(rate) => original(rate > 1 ? rate + 1 : rate)'),
  ),
  fault(
    'sampling/scaled-up',
    'Multiplies its packet counts by the rate',
    'one-in-twenty octets-of-sampled-packets',
    meter.wrap('Meter.adopt', '(draft) => (original(draft), (this.flows.rate = draft.sampleRates.get(1)))'),
    flowTable.wrap(
      'FlowTable.count',
      `(ruleSet, flow, direction, octets, now) => {
      for (let i = 0; i < (this.rate ?? 1); i++) original(ruleSet, flow, direction, i === 0 ? octets : 0, now);
    }`,
    ),
  ),
  fault(
    'sampling/every-nth',
    'Takes exactly every Nth packet',
    'not-every-nth',
    samples('(this.rate > 1 ? (this.seen = (this.seen ?? 0) + 1) % this.rate === 0 : original())'),
  ),
];

export const taskFaults = [...runningFaults, ...markFaults, ...samplingFaults];
