// The system, snmp and set groups of RFC 3418.
import type { MibObject } from '../../../mib/define';
import { hostMib as mib, Switch } from '../../../mib/host-mib';
import { flowMIB } from '../../../mib/meter-mib';
import type { Oid } from '../../../mib/oid';
import { MAX_INTEGER32 } from '../../../mib/smi';
import type { AgentCounters } from '../counters';
import { columnView, type NumberedRows, scalarView, type View } from '../view';
import { scalarWriter } from '../writer';

export interface SystemSetup {
  readonly description: string;
  readonly name: string;
  readonly uptime: () => number;
  readonly random: () => number;
}

const MAX_DISPLAY_STRING = 255;

/** zeroDotZero: meterkit has no enterprise number. */
const UNREGISTERED: Oid = [0, 0];

/** An end host that offers applications: layers 4 and 7. */
const SERVICES = 72;

const MODULES: readonly { readonly oid: Oid; readonly description: string }[] = [
  { oid: [1, 3, 6, 1, 6, 3, 1], description: 'SNMPv2-MIB (RFC 3418)' },
  { oid: flowMIB, description: 'FLOW-METER-MIB (RFC 2720)' },
];

/** A DisplayString is ASCII. */
export function displayString(text: string): Uint8Array {
  return Buffer.from(text.replace(/[^ -~]/g, '?').slice(0, MAX_DISPLAY_STRING));
}

/** A scalar that holds whatever a manager last set. */
function stored<O extends MibObject<'OctetString'>>(object: O, value: Uint8Array): View {
  const writer = scalarWriter((write, { effects }) => effects.push(() => (value = write.value(object)!)));
  return scalarView<MibObject<'OctetString'>>(object, () => value, writer);
}

/** A TestAndIncr (RFC 2579): a Set that carries a stale value fails, which lets managers take turns. */
function serialNumber(value: number): View {
  const writer = scalarWriter((write, { effects }) => {
    if (write.value(mib.snmpSetSerialNo) !== value) write.refuse('inconsistentValue');
    effects.push(() => (value = value === MAX_INTEGER32 ? 0 : value + 1));
  });
  return scalarView(mib.snmpSetSerialNo, () => value, writer);
}

export function systemViews({ description, name, uptime, random }: SystemSetup, counters: AgentCounters): View[] {
  const modules: NumberedRows<(typeof MODULES)[number]> = {
    numbers: () => MODULES.map((_, i) => i + 1),
    row: (number) => MODULES[number - 1],
  };
  const authenTraps = scalarWriter((write, { effects }) =>
    effects.push(() => (counters.authenTraps = write.value(mib.snmpEnableAuthenTraps) === Switch.enabled)),
  );
  return [
    scalarView(mib.sysDescr, () => displayString(description)),
    scalarView(mib.sysObjectID, () => UNREGISTERED),
    scalarView(mib.sysUpTime, uptime),
    stored(mib.sysContact, displayString('')),
    stored(mib.sysName, displayString(name)),
    stored(mib.sysLocation, displayString('')),
    scalarView(mib.sysServices, () => SERVICES),
    scalarView(mib.sysORLastChange, () => 0),
    columnView(modules, mib.sysORID, (module) => module.oid),
    columnView(modules, mib.sysORDescr, (module) => displayString(module.description)),
    columnView(modules, mib.sysORUpTime, () => 0),
    scalarView(mib.snmpInPkts, () => counters.inPkts),
    scalarView(mib.snmpInBadVersions, () => counters.inBadVersions),
    scalarView(mib.snmpInBadCommunityNames, () => counters.inBadCommunityNames),
    scalarView(mib.snmpInBadCommunityUses, () => counters.inBadCommunityUses),
    scalarView(mib.snmpInASNParseErrs, () => counters.inASNParseErrs),
    scalarView(mib.snmpEnableAuthenTraps, () => (counters.authenTraps ? Switch.enabled : Switch.disabled), authenTraps),
    scalarView(mib.snmpSilentDrops, () => counters.silentDrops),
    scalarView(mib.snmpProxyDrops, () => 0),
    serialNumber(Math.floor(random() * MAX_INTEGER32)),
  ];
}
