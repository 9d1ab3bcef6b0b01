// flowColumnActivityTable. It answers only under an attribute and a time that the request names, so a walk ends.
import { type ColumnPair, encodeColumnPiece, MAX_COLUMN_ROW } from '../../../mib/column-activity';
import type { MibObject } from '../../../mib/define';
import type { FlowAttributeName } from '../../../mib/enumerations';
import { flowAttributeNames } from '../../../mib/flow';
import { meterMib as mib } from '../../../mib/meter-mib';
import { MAX_SUBIDENTIFIER, type Oid } from '../../../mib/oid';
import type { Value } from '../../../mib/smi';
import { NO_FLOW } from '../../flows/flow-table';
import type { Meter } from '../../meter';
import type { Scope } from '../scope';
import type { View } from '../view';
import type { FilteredFlows } from './time-filter';

const nameOf = (attribute: number): FlowAttributeName | undefined => flowAttributeNames[attribute - 1];

export function columnActivityViews({ control }: Meter, flows: FilteredFlows): View[] {
  /** The next flow of any rule set that a row number can hold; else NO_FLOW. */
  function nextFlow(mark: number, after: number, scope: Scope): number {
    if (after >= MAX_COLUMN_ROW) return NO_FLOW;
    if (flows.shows(after + 1, mark, scope)) return after + 1;
    const candidates = control.state.ruleSets.numbers.map((ruleSet) => flows.nextIn(ruleSet, mark, after, scope));
    const lowest = Math.min(...candidates.filter((flow) => flow !== NO_FLOW));
    return lowest <= MAX_COLUMN_ROW ? lowest : NO_FLOW;
  }

  function* pairs([attribute, mark, first]: Oid, scope: Scope): Generator<ColumnPair> {
    for (let flow = first; flow !== NO_FLOW; flow = nextFlow(mark, flow, scope)) {
      yield { row: flow, value: flows.attributesOf(flow, mark)(nameOf(attribute)!) };
    }
  }

  function successor([attribute, mark, after = 0]: Oid, scope: Scope): Oid | undefined {
    const flow = nextFlow(mark, after, scope);
    if (flow !== NO_FLOW) return [attribute, mark, flow];
    const again = flows.style === 'traditional' && mark < MAX_SUBIDENTIFIER ? nextFlow(mark + 1, 0, scope) : NO_FLOW;
    return again === NO_FLOW ? undefined : [attribute, mark + 1, again];
  }

  const column = (object: MibObject, read: (index: Oid, scope: Scope) => Value): View => ({
    object,
    get(index, scope) {
      const [attribute, mark, flow] = index;
      const exists =
        index.length === 3 && nameOf(attribute) && flow <= MAX_COLUMN_ROW && flows.shows(flow, mark, scope);
      return exists ? read(index, scope) : undefined;
    },
    next(after, scope) {
      const index = after.length >= 2 && nameOf(after[0]) ? successor(after, scope) : undefined;
      return index && { index, value: read(index, scope) };
    },
  });

  return [
    column(mib.flowColumnActivityAttribute, ([attribute]) => attribute),
    column(mib.flowColumnActivityTime, ([, mark, flow]) => flows.attributesOf(flow, mark)('lastActiveTime')),
    column(mib.flowColumnActivityIndex, ([, , flow]) => flow),
    column(mib.flowColumnActivityData, (index, scope) => encodeColumnPiece(nameOf(index[0])!, pairs(index, scope))),
  ];
}
