// `meterkit count --trace`.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { refuseToOverwrite } from '../analysis/rates/run';
import { refuseUntraced, traceFormatOf, traceLines } from '../manager/flow-data/traces';
import { encodeLines } from '../manager/flow-data/write-output';
import type { Counted } from '../meter/count';
import { MAX_TRACE_ROWS } from '../mib/meterkit-mib';
import type { Rule } from '../mib/rule';
import { causeOf, UserError } from '../text/user-error';
import { log } from './options';

function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new UserError(`cannot write to ${path}: ${causeOf(error)}`);
  }
}

/**
 * Opens the file before the captures are read, so that a mistake shows at once, and gives what writes it afterwards.
 * @param inputs The captures, then any other file that must not be overwritten.
 */
export function traceWriter(path: string, rules: readonly Rule[], inputs: readonly string[]) {
  refuseUntraced(rules, '--trace');
  if (path === '-') throw new UserError('standard output holds the flows: give --trace a file');
  refuseToOverwrite(path, inputs);
  writing(path, () => closeSync(openSync(path, 'a')));
  const format = traceFormatOf(path);
  const meter = basename(inputs[0]).replace(/[^\p{L}\p{N}_.]+/gu, '_');

  return (counted: Counted): void => {
    const file = writing(path, () => openSync(path, 'w'));
    const write = (lines: readonly string[]) => writing(path, () => writeFileSync(file, encodeLines(lines)));
    const read = counted.reader(['ruleSet', 'firstTime']);
    let missed = 0;
    write(format.header);
    for (let flowIndex = counted.after(0); flowIndex !== 0; flowIndex = counted.after(flowIndex)) {
      const trace = counted.traceOf(flowIndex);
      if (!trace) continue;
      const { ruleSet = 0, firstTime = 0 } = read(flowIndex);
      const packets = [];
      for (let row = trace.first; row <= trace.last; row++) packets.push({ row, ...trace.row(row)! });
      write(traceLines(format, { meter, ruleSet, flowIndex, firstTime }, packets));
      missed += trace.first - 1;
    }
    closeSync(file);
    if (missed > 0) log(`warning: ${path} lacks ${missed} packets, as a flow keeps at most its last ${MAX_TRACE_ROWS}`);
  };
}
