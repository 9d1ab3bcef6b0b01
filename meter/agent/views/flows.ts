// flowDataTable
import { flowAttributeNames, flowColumns } from '../../../mib/flow';
import type { View } from '../view';
import type { FilteredFlows, FlowAddress } from './time-filter';

export function flowViews(flows: FilteredFlows): View[] {
  const readable = flowAttributeNames.filter((name) => flowColumns[name].access !== 'not-accessible');
  return readable.map((name) => {
    const valueAt = ([, mark, flow]: FlowAddress) => flows.attributesOf(flow, mark)(name);
    return {
      object: flowColumns[name],
      get(index, scope) {
        const address = flows.find(index, scope);
        return address && valueAt(address);
      },
      next(index, scope) {
        const address = flows.next(index, scope);
        return address && { index: address, value: valueAt(address) };
      },
    };
  });
}
