// flowInterfaceTable, and the ifTable rows that it extends.
import { hostMib, InterfaceStatus, InterfaceType } from '../../../mib/host-mib';
import { meterMib as mib } from '../../../mib/meter-mib';
import type { MeterInterface } from '../../control/interface';
import { Outcome } from '../../decode/packet';
import type { Meter } from '../../meter';
import { isMaster } from '../scope';
import { columnView, type NumberedRows, scalarView, type View } from '../view';
import type { Writer } from '../writer';
import { displayString } from './system';

export function interfaceViews({ interfaces, control }: Meter): View[] {
  const rows: NumberedRows<MeterInterface> = {
    numbers: () => control.state.sampleRates.numbers,
    row: (number) => interfaces[number - 1],
  };
  const writer: Writer = {
    permits: isMaster,
    couldExist: (index) => index.length === 1 && index[0] >= 1 && index[0] <= interfaces.length,
    takes: (_, rate) => rate >= 0,
    stage: (write, { draft }) => draft.sampleRates.set(write.index[0], write.value(mib.flowInterfaceSampleRate)!),
  };
  return [
    scalarView(hostMib.ifNumber, () => interfaces.length),
    columnView(rows, hostMib.ifIndex, (row) => row.number),
    columnView(rows, hostMib.ifDescr, (row) => displayString(row.name)),
    columnView(rows, hostMib.ifType, (row) => (row.isEthernet ? InterfaceType.ethernetCsmacd : InterfaceType.other)),
    columnView(rows, hostMib.ifAdminStatus, () => InterfaceStatus.up),
    columnView(rows, hostMib.ifOperStatus, (row) => (row.up ? InterfaceStatus.up : InterfaceStatus.down)),
    columnView(rows, hostMib.ifLastChange, (row) => row.lastChange),
    columnView(rows, hostMib.ifInOctets, (row) => row.octets),
    columnView(rows, hostMib.ifInDiscards, (row) => row.dropped),
    columnView(rows, hostMib.ifInErrors, (row) => row.outcomes[Outcome.Malformed]),
    columnView(rows, hostMib.ifInUnknownProtos, (row) => row.outcomes[Outcome.Unknown]),
    columnView(rows, mib.flowInterfaceSampleRate, (row) => control.state.sampleRates.get(row.number), writer),
    columnView(rows, mib.flowInterfaceLostPackets, (row) => row.lost),
  ];
}
