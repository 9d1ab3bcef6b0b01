// Meters for the live tools to watch: the reference meter, and a frugal one with hostile strings.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { assign } from '../manager/snmp/binding';
import { connect, mockAgent, pduOf, readRequest, unwrap } from '../manager/snmp/agent.fixture';
import { PduTag } from '../manager/snmp/pdu';
import { readStatus } from '../manager/status/status';
import { hostMib } from '../mib/host-mib';
import { meterMib as mib } from '../mib/meter-mib';
import { compareOids, startsWith } from '../mib/oid';
import { eventually, killAll, main, spawnMeter } from '../testing/cli';
import { captureHeader, captureRecords } from '../traffic-gen/capture';

const children: ChildProcess[] = [];
afterAll(() => killAll(children));

/** Starts a program that runs until it is stopped. */
export function started(args: string[], program = process.execPath) {
  const child = spawn(program, program === process.execPath ? [main, ...args] : args, {
    env: { ...process.env, TERM: 'xterm', SHELL: '/bin/sh' },
  });
  children.push(child);
  const seen = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (seen.stdout += chunk));
  child.stderr.on('data', (chunk) => (seen.stderr += chunk));
  const shows = (wanted: string | RegExp) =>
    eventually(() => expect(seen.stdout + seen.stderr).toMatch(wanted), 150_000);
  return { child, seen, shows, status: once(child, 'exit').then(([status]) => status) };
}

export async function fedMeter(args: string[] = [], listen?: string) {
  const meter = await spawnMeter(['--read', '-', ...args], listen);
  const client = await connect(meter.port, { version: '2c', community: 'private' });
  meter.child.stdin.write(captureHeader());
  return {
    ...meter,
    client,
    address: `127.0.0.1:${meter.port}`,
    send: (packets) => meter.child.stdin.write(captureRecords(packets)),
    async owners() {
      const { tasks, readers, ruleSets } = await readStatus(client);
      return [...tasks, ...readers, ...ruleSets].map(({ owner }) => owner);
    },
  };
}

export const HOSTILE = '<img src=x onerror="document.title=1">\x1b[2J';

/**
 * It has no packages, shows no rules, takes no Set, and its Uptime is far behind its sysUpTime. It is in flood mode and
 * on standby. Its one flow sends a packet of 100 octets in each hundredth of a second.
 */
export async function frugalMeter() {
  const born = performance.now();
  function instances(mark: number) {
    const ticks = 1000 + Math.floor((performance.now() - born) / 10);
    const flow = [3, mark, 9];
    const flows = [
      assign(mib.flowDataSourcePeerAddress, flow, Uint8Array.of(192, 0, 2, 1)),
      assign(mib.flowDataDestPeerAddress, flow, Uint8Array.of(192, 0, 2, 2)),
      assign(mib.flowDataSourceTransType, flow, 17),
      assign(mib.flowDataToOctets, flow, BigInt(100 * ticks)),
      assign(mib.flowDataToPDUs, flow, BigInt(ticks)),
      assign(mib.flowDataFirstTime, flow, 1),
      assign(mib.flowDataLastActiveTime, flow, ticks),
    ];
    return [
      assign(hostMib.sysUpTime, 0, 9_000_000 + ticks),
      assign(hostMib.sysName, 0, HOSTILE),
      assign(mib.flowMaxFlows, 0, 10),
      assign(mib.flowActiveFlows, 0, 9),
      assign(mib.flowFloodMode, 0, 1),
      assign(mib.flowInterfaceLostPackets, 1, 42),
      assign(mib.flowRuleInfoName, 3, HOSTILE),
      assign(mib.flowRuleInfoStatus, 3, 1),
      assign(mib.flowManagerCurrentRuleSet, 7, 2),
      assign(mib.flowManagerStandbyRuleSet, 7, 3),
      assign(mib.flowManagerStatus, 7, 1),
      assign(mib.flowManagerRunningStandby, 7, 1),
      assign(mib.flowReaderOwner, 5, HOSTILE),
      assign(mib.flowReaderStatus, 5, 1),
      ...(mark <= ticks ? flows : []),
    ].sort((a, b) => compareOids(a.oid, b.oid));
  }
  const entry = mib.flowDataFirstTime.oid.slice(0, -1);
  const marks: number[] = [];
  const port = await mockAgent((datagram) => {
    const { pdu, wrap } = unwrap(datagram);
    const { tag, requestId, names } = readRequest(pdu);
    if (tag === PduTag.Set) return [];
    const bindings = names.map((oid) => {
      const mark = (startsWith(oid, entry) && oid[entry.length + 2]) || 0;
      marks.push(mark);
      const isGet = tag === PduTag.Get;
      const found = instances(mark).find((each) => compareOids(each.oid, oid) >= (isGet ? 0 : 1));
      if (!isGet) return found ?? { oid, type: 'endOfMibView' };
      return found && compareOids(found.oid, oid) === 0 ? found : { oid, type: 'noSuchObject' };
    });
    return [wrap(pduOf({ requestId, bindings }))];
  });
  return { address: `127.0.0.1:${port}`, marks };
}
