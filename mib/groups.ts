// The conformance groups of RFC 2720, and which of them flowMIBCompliance demands.
import type { MibObject, MibTable } from './define';
import { meterMib, meterTables } from './meter-mib';

export interface ObjectGroup {
  readonly name: string;
  /** Its place below flowMIBGroups. */
  readonly number: number;
  readonly objects: readonly MibObject[];
  readonly mandatory?: true;
  readonly deprecated?: true;
}

const accessible: MibObject[] = Object.values(meterMib).filter(({ access }) => access !== 'not-accessible');
const columnsOf = (table: MibTable) => accessible.filter((object) => object.table === table);

const { ruleSetInfo, readerInfo, managerInfo } = meterTables;
const control = [
  ...[ruleSetInfo, meterTables.interface, readerInfo, managerInfo].flatMap(columnsOf),
  ...accessible.filter(({ table }) => !table),
];
const scales = [meterMib.flowDataPDUScale, meterMib.flowDataOctetScale];
const subscribers = [
  meterMib.flowDataSourceSubscriberID,
  meterMib.flowDataDestSubscriberID,
  meterMib.flowDataSessionID,
];
const optionalData: MibObject[] = [...scales, ...subscribers];
const data = columnsOf(meterTables.data).filter((object) => !optionalData.includes(object));

export const objectGroups: readonly ObjectGroup[] = [
  { name: 'flowControlGroup', number: 1, objects: control, deprecated: true },
  { name: 'flowDataTableGroup', number: 2, objects: data, mandatory: true, deprecated: true },
  { name: 'flowDataScaleGroup', number: 3, objects: [meterMib.flowManagerCounterWrap, ...scales], deprecated: true },
  { name: 'flowDataSubscriberGroup', number: 4, objects: subscribers },
  { name: 'flowDataColumnTableGroup', number: 5, objects: columnsOf(meterTables.columnActivity), deprecated: true },
  { name: 'flowDataPackageGroup', number: 6, objects: columnsOf(meterTables.dataPackage), mandatory: true },
  { name: 'flowRuleTableGroup', number: 7, objects: columnsOf(meterTables.rule), mandatory: true },
  { name: 'flowDataScaleGroup2', number: 8, objects: scales },
  { name: 'flowControlGroup2', number: 9, objects: control.filter(({ deprecated }) => !deprecated), mandatory: true },
];

export function isMandatory(object: MibObject): boolean {
  return objectGroups.some(({ mandatory, objects }) => mandatory && objects.includes(object));
}
