// flowDataPackageTable. It has rows for every possible selector, more than any walk could finish, so it answers only
// under a selector that the request names.
import { BerWriter } from '../../../mib/ber-writer';
import { encodePackage, parseSelector } from '../../../mib/data-package';
import type { FlowAttributeName } from '../../../mib/enumerations';
import { meterMib as mib } from '../../../mib/meter-mib';
import { MAX_OID_LENGTH, type Oid } from '../../../mib/oid';
import type { View } from '../view';
import type { FilteredFlows, FlowAddress } from './time-filter';

/** What an OID has room for, beside the selector's length and the three indexes after it. */
const LONGEST_SELECTOR = MAX_OID_LENGTH - mib.flowPackageData.oid.length - 4;

function split(index: Oid): { selector: FlowAttributeName[]; rest: Oid } | undefined {
  const selector = index[0] <= LONGEST_SELECTOR ? parseSelector(index) : undefined;
  return selector && { selector, rest: index.slice(1 + selector.length) };
}

export function packageView(flows: FilteredFlows): View {
  // Its contents are in the response before the next package is made.
  const writer = new BerWriter();
  const packageOf = (selector: FlowAttributeName[], [, mark, flow]: FlowAddress) => {
    writer.length = 0;
    encodePackage(writer, selector, flows.attributesOf(flow, mark));
    return writer.written;
  };
  return {
    object: mib.flowPackageData,
    get(index, scope) {
      const parts = split(index);
      const address = parts && flows.find(parts.rest, scope);
      return address && packageOf(parts.selector, address);
    },
    next(index, scope) {
      const parts = split(index);
      const address = parts && flows.next(parts.rest, scope);
      if (!address) return undefined;
      return {
        index: index.slice(0, 1 + parts.selector.length).concat(address),
        value: packageOf(parts.selector, address),
      };
    },
  };
}
