// Flows as lines of text. Only a distribution's lists need quoting: any other value is a number or an address.
import { displayValue } from '../../mib/address';
import type { FlowAttributeName } from '../../mib/enumerations';
import type { Flow } from '../../mib/flow';
import { alignColumns } from '../../text/table';
import { distributionOf, isDistribution, listsOf, parametersColumn, summaryOf, withParameters } from './distributions';

type Columns = readonly FlowAttributeName[];

const cell = (flow: Flow, name: FlowAttributeName) => String(displayValue(flow, name) ?? '');

export function csvHeader(columns: Columns): string {
  return withParameters(columns).join(',');
}

export function csvLine(flow: Flow, columns: Columns): string {
  const fields = columns.map((name) => {
    if (!isDistribution(name)) return cell(flow, name);
    const lists = listsOf(flow[name]);
    return lists ? `"${lists[0]}","${lists[1]}"` : ',';
  });
  return fields.join(',');
}

/** Written by hand, as JSON.stringify cannot write a 64-bit counter. */
export function ndjsonLine(flow: Flow, columns: Columns): string {
  const members = columns.map((name) => {
    if (isDistribution(name)) {
      const [counters = null, parameters = null] = listsOf(flow[name]) ?? [];
      return `"${name}":${counters},"${parametersColumn(name)}":${parameters}`;
    }
    const value = displayValue(flow, name) ?? null;
    return typeof value === 'string' ? `"${name}":"${value}"` : `"${name}":${value}`;
  });
  return `{${members.join(',')}}`;
}

function tableCell(flow: Flow, name: FlowAttributeName): string {
  if (!isDistribution(name)) return cell(flow, name);
  const distribution = distributionOf(flow[name]);
  return distribution ? summaryOf(distribution) : '-';
}

export function tableLines(flows: Iterable<Flow>, columns: Columns): string[] {
  return alignColumns(
    columns,
    Array.from(flows, (flow) => columns.map((name) => tableCell(flow, name))),
  );
}
