// `meterkit count --trace`.
import { basename, resolve } from 'node:path';
import { refuseUntraced, traceFormatOf, traceLines } from '../manager/flow-data/traces';
import type { Counted } from '../meter/count';
import { MAX_TRACE_ROWS } from '../mib/meterkit-mib';
import type { Rule } from '../mib/rule';
import { UserError } from '../text/user-error';
import { log } from './options';
import { printTo } from './output';

/**
 * Call it before the captures are read, so that a mistake shows at once. It gives what writes the file afterwards.
 * @param inputs The captures, then any other file that must not be overwritten.
 * @param output Where the flows go.
 */
export function traceWriter(path: string, rules: readonly Rule[], inputs: (string | undefined)[], output = '-') {
  refuseUntraced(rules, '--trace');
  if (resolve(path) === resolve(output)) {
    throw new UserError(`${path === '-' ? 'standard output' : path} holds the flows: give --trace a file of its own`);
  }
  const print = printTo(path, inputs);
  const format = traceFormatOf(path);
  const meter = basename(inputs[0]!).replace(/[^\p{L}\p{N}_.]+/gu, '_');

  return async (counted: Counted): Promise<void> => {
    const read = counted.reader(['ruleSet', 'firstTime']);
    let missed = 0;
    await print(format.header);
    for (let flowIndex = counted.after(0); flowIndex !== 0; flowIndex = counted.after(flowIndex)) {
      const trace = counted.traceOf(flowIndex);
      if (!trace) continue;
      const { ruleSet = 0, firstTime = 0 } = read(flowIndex);
      const packets = [];
      for (let row = trace.first; row <= trace.last; row++) packets.push({ row, ...trace.row(row)! });
      await print(traceLines(format, { meter, ruleSet, flowIndex, firstTime }, packets));
      missed += trace.first - 1;
    }
    if (missed > 0) log(`warning: ${path} lacks ${missed} packets, as a flow keeps at most its last ${MAX_TRACE_ROWS}`);
  };
}
