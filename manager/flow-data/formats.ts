// Flows as lines of text. No value needs quoting: each is a number or an address.
import { displayValue } from '../../mib/address';
import type { FlowAttributeName } from '../../mib/enumerations';
import type { Flow } from '../../mib/flow';
import { alignColumns } from '../../text/table';

type Columns = readonly FlowAttributeName[];

const cells = (flow: Flow, columns: Columns) => columns.map((name) => String(displayValue(flow, name) ?? ''));

export function csvHeader(columns: Columns): string {
  return columns.join(',');
}

export function csvLine(flow: Flow, columns: Columns): string {
  return cells(flow, columns).join(',');
}

/** Written by hand, as JSON.stringify cannot write a 64-bit counter. */
export function ndjsonLine(flow: Flow, columns: Columns): string {
  const members = columns.map((name) => {
    const value = displayValue(flow, name) ?? null;
    return typeof value === 'string' ? `"${name}":"${value}"` : `"${name}":${value}`;
  });
  return `{${members.join(',')}}`;
}

export function tableLines(flows: Iterable<Flow>, columns: Columns): string[] {
  return alignColumns(
    columns,
    Array.from(flows, (flow) => cells(flow, columns)),
  );
}
