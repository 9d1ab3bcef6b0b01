// meterkitTraceTable, and the scalars on measures.
import type { MibObject, ValueOf } from '../../../mib/define';
import { MAX_TRACE_ROWS, meterkitMib as mib, TraceDirection } from '../../../mib/meterkit-mib';
import type { Oid } from '../../../mib/oid';
import type { TraceRow } from '../../measures/trace';
import type { Meter } from '../../meter';
import { type Scope, sees } from '../scope';
import { scalarView, type View } from '../view';

export function traceViews({ control, flows, measures }: Meter): View[] {
  function rowAt([ruleSet, flow, number]: Oid, scope: Scope): TraceRow | undefined {
    const shows = flows.ruleSetAt(flow) === ruleSet && sees(scope, 'ruleSets', ruleSet);
    return shows ? measures.traceOf(flow)?.row(number) : undefined;
  }

  function after([fromSet = 0, fromFlow = 0, fromRow = 0]: Oid, scope: Scope): Oid | undefined {
    for (const ruleSet of control.state.ruleSets.numbers) {
      if (ruleSet < fromSet || !sees(scope, 'ruleSets', ruleSet)) continue;
      const start = ruleSet === fromSet ? fromFlow : 0;
      for (let flow = measures.tracedFrom(start); flow !== 0; flow = measures.tracedFrom(flow + 1)) {
        if (flows.ruleSetAt(flow) !== ruleSet) continue;
        const { first, last } = measures.traceOf(flow)!;
        const number = Math.max(first, flow === start ? fromRow + 1 : 1);
        if (number <= last) return [ruleSet, flow, number];
      }
    }
    return undefined;
  }

  const column = <O extends MibObject>(object: O, read: (row: TraceRow) => ValueOf<O>): View => ({
    object,
    get(index, scope) {
      const row = index.length === 3 ? rowAt(index, scope) : undefined;
      return row && read(row);
    },
    next(from, scope) {
      const index = after(from, scope);
      return index && { index, value: read(rowAt(index, scope)!) };
    },
  });

  return [
    scalarView(mib.meterkitMaxTraceRows, () => MAX_TRACE_ROWS),
    scalarView(mib.meterkitMeasureMemory, () => measures.budget.used),
    scalarView(mib.meterkitUnmeasuredPackets, () => measures.unmeasured),
    column(mib.meterkitTraceTime, ({ time }) => BigInt(time)),
    column(mib.meterkitTraceDirection, ({ isForward }) =>
      isForward ? TraceDirection.forward : TraceDirection.backward,
    ),
    column(mib.meterkitTraceSequence, ({ sequence }) => sequence),
    column(mib.meterkitTraceFlags, ({ flags }) => flags),
    column(mib.meterkitTraceOctets, ({ octets }) => octets),
  ];
}
