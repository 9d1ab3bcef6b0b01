// What a meter is doing, read without writing anything. `meterkit status --json` prints it as it stands here.
import { hostMib } from '../../mib/host-mib';
import { meterMib as mib } from '../../mib/meter-mib';
import { labelOf, RowStatus, TruthValue } from '../../mib/smi';
import { formatEndpoint } from '../../text/endpoint';
import { UserError } from '../../text/user-error';
import { listReaders } from '../readers';
import { listRuleSets } from '../rule-sets';
import { instance, textOf, valueOf } from '../snmp/binding';
import type { SnmpClient } from '../snmp/client';
import { readTable } from '../snmp/table';
import { listTasks } from '../tasks';

export type MeterStatus = Awaited<ReturnType<typeof readStatus>>;

const statusOf = (value = 0) => labelOf(RowStatus, value) ?? null;

/** The size and use of the flow table, and the settings that guard it. */
export async function readTableUse(client: SnmpClient) {
  const objects = [mib.flowActiveFlows, mib.flowMaxFlows, mib.flowFloodMark, mib.flowInactivityTimeout];
  const bindings = await client.getAll([mib.flowFloodMode, ...objects].map((object) => instance(object)));
  const [activeFlows, maxFlows, floodMark, inactivityTimeout] = objects.map((object, i) =>
    valueOf(object, bindings[i + 1]),
  );
  if (maxFlows === undefined) {
    const agent = formatEndpoint(client.channel.options.endpoint);
    throw new UserError(`${agent} speaks SNMP but shows no Meter MIB: check the port, and what you may see there`);
  }
  return {
    activeFlows: activeFlows ?? 0,
    maxFlows,
    floodMark: floodMark ?? null,
    floodMode: valueOf(mib.flowFloodMode, bindings[0]) === TruthValue.true,
    inactivityTimeout: inactivityTimeout ?? null,
  };
}

export function listInterfaces(client: SnmpClient) {
  return readTable(client, { sampleRate: mib.flowInterfaceSampleRate, lostPackets: mib.flowInterfaceLostPackets });
}

/** Times are in hundredths of a second, time-outs in seconds. What the meter does not have is null. */
export async function readStatus(client: SnmpClient) {
  const flowTable = await readTableUse(client);
  const [name, description, uptime] = await client.getAll(
    [hostMib.sysName, hostMib.sysDescr, hostMib.sysUpTime].map((object) => instance(object)),
  );
  const interfaceNames = await readTable(client, { name: hostMib.ifDescr });
  return {
    address: formatEndpoint(client.channel.options.endpoint),
    name: textOf(valueOf(hostMib.sysName, name)),
    description: textOf(valueOf(hostMib.sysDescr, description)),
    uptime: valueOf(hostMib.sysUpTime, uptime) ?? null,
    flowTable,
    interfaces: Array.from(await listInterfaces(client), ([number, row]) => ({
      number,
      name: textOf(interfaceNames.get(number)?.name),
      sampleRate: row.sampleRate ?? null,
      lostPackets: row.lostPackets ?? null,
    })),
    ruleSets: Array.from(await listRuleSets(client), ([number, row]) => ({
      number,
      name: textOf(row.name),
      owner: textOf(row.owner),
      status: statusOf(row.status),
      rules: row.size ?? null,
      flows: row.flowRecords ?? null,
      changed: row.timeStamp ?? null,
    })),
    tasks: Array.from(await listTasks(client), ([number, row]) => ({
      number,
      owner: textOf(row.owner),
      status: statusOf(row.status),
      current: row.current ?? 0,
      standby: row.standby ?? 0,
      highWaterMark: row.highWaterMark ?? null,
      runningStandby: row.runningStandby === TruthValue.true,
      changed: row.timeStamp ?? null,
    })),
    readers: Array.from(await listReaders(client), ([number, row]) => ({
      number,
      owner: textOf(row.owner),
      status: statusOf(row.status),
      ruleSet: row.ruleSet ?? null,
      timeout: row.timeout ?? null,
      lastTime: row.lastTime ?? null,
      previousTime: row.previousTime ?? null,
    })),
  };
}
