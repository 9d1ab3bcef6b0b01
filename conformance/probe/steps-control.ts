// What the probe learns through SNMP alone.
import { readUptime } from '../../manager/readers';
import { TableFullError } from '../../manager/rows';
import { instance, textOf } from '../../manager/snmp/binding';
import type { SnmpClient } from '../../manager/snmp/client';
import { isRefusal } from '../../manager/snmp/errors';
import { readTable } from '../../manager/snmp/table';
import { getNext } from '../../manager/snmp/walk';
import { startTask } from '../../manager/tasks';
import type { MibObject } from '../../mib/define';
import { hostMib } from '../../mib/host-mib';
import { flowMIB, meterMib as mib } from '../../mib/meter-mib';
import { startsWith } from '../../mib/oid';
import type { Context } from '../fixture/context';
import { Version } from '../fixture/datagrams';
import { hostPairs } from '../fixture/rule-sets';
import { displaceTasks } from '../fixture/task-room';
import { MOST_TASKS_PROBED } from './profile';
import { record, type Step } from './step';

/**
 * RFC 2720 kept the numbers of RFC 2064's control objects, and added these. A meter that lacks only some of them is
 * a faulty RFC 2720 meter.
 */
const ADDED_SINCE_RFC_2064 = [
  mib.flowFloodMode,
  mib.flowRuleInfoName,
  mib.flowRuleInfoFlowRecords,
  mib.flowManagerRunningStandby,
];

async function isRfc2064(snmp: SnmpClient): Promise<boolean> {
  const has = async ({ oid }: MibObject) => {
    const next = await getNext(snmp, oid);
    return next.value !== undefined && startsWith(next.oid, oid);
  };
  for (const object of ADDED_SINCE_RFC_2064) if (await has(object)) return false;
  return has(mib.flowRuleInfoSize);
}

export const agentStep: Step = {
  learns: 'the agent',
  scope: 'agent',
  async run({ snmp, datagrams, profile }) {
    const [size] = await snmp.getAll([instance(mib.flowMaxFlows)]);
    profile.meterMib = size.value !== undefined || startsWith((await getNext(snmp, flowMIB)).oid.slice(0, -1), flowMIB);
    if (profile.meterMib && (await isRfc2064(snmp))) Object.assign(profile, { meterMib: false, rfc2064: true });
    profile.maxFlows = typeof size.value === 'number' ? size.value : 0;
    profile.description = textOf(await snmp.find(hostMib.sysDescr));
    record(profile, 'setSerialNo', (await snmp.find(hostMib.snmpSetSerialNo)) !== undefined);
    record(profile, 'snmpv1', (await datagrams.ask({ version: Version.v1 })) !== undefined);
  },
};

export const writingStep: Step = {
  learns: 'the right to write',
  scope: 'control',
  run: async ({ meter }) => void (await meter.waitingRow('ruleSet')),
};

/** Starts tasks until the meter refuses one, and returns how many it then has of ours. */
async function startTasks({ rows }: Context, current: number, already: number): Promise<number> {
  for (let count = already; count < MOST_TASKS_PROBED; count++) {
    try {
      await startTask(rows, { current });
    } catch (error) {
      if (isRefusal(error) || error instanceof TableFullError) return count;
      throw error;
    }
  }
  return MOST_TASKS_PROBED;
}

export const controlSteps: Step[] = [
  {
    learns: 'the number of tasks',
    finds: ['tasks'],
    scope: 'control',
    async run({ meter, profile }, context) {
      const { number } = await meter.download(hostPairs);
      profile.tasks = profile.spareTasks = await startTasks(context, number, 0);
      if (profile.tasks === MOST_TASKS_PROBED || !context.setting.target.mayDisturb) return;
      await displaceTasks(context);
      profile.tasks = await startTasks(context, number, profile.spareTasks);
    },
  },
  {
    learns: 'the Uptime',
    finds: ['uptime'],
    scope: 'control',
    async run({ snmp, profile }, { rows }) {
      const before = await snmp.find(hostMib.sysUpTime);
      if (before === undefined) return;
      // If the reader's LastTime does not work, sysUpTime is the better guess: the cases on readers will say so.
      profile.uptime = 'sysUpTime';
      const uptime = await readUptime(rows);
      const after = await snmp.get(hostMib.sysUpTime);
      if (uptime > 0 && (uptime < before || uptime > after)) profile.uptime = 'own';
    },
  },
  {
    learns: 'the optional objects',
    scope: 'control',
    async run({ meter, snmp, profile }) {
      const task = await meter.run(hostPairs);
      record(profile, 'rulesReady', (await snmp.find(mib.flowRuleInfoRulesReady, task.ruleSet.number)) !== undefined);
      record(profile, 'counterWrap', (await snmp.find(mib.flowManagerCounterWrap, task.number)) !== undefined);
      const [first] = (await readTable(snmp, { rate: mib.flowInterfaceSampleRate })).keys();
      profile.interface = first ?? profile.interface;
    },
  },
];
