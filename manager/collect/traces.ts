// `meterkit collect --trace`: adds to a file the trace rows that are new since the last collection.
import { type FileHandle, open } from 'node:fs/promises';
import { MAX_TRACE_ROWS, meterkitMib as mib, TraceDirection } from '../../mib/meterkit-mib';
import { causeOf, UserError } from '../../text/user-error';
import { type TracedPacket, type TraceFormat, traceFormatOf, traceLines } from '../flow-data/traces';
import { encodeLines, OutputError } from '../flow-data/write-output';
import { lastLine } from '../flow-data/write-tail';
import { readPackages } from '../flows';
import type { SnmpClient } from '../snmp/client';
import { readTable } from '../snmp/table';
import type { Journal } from './journal';

const COLUMNS = {
  time: mib.meterkitTraceTime,
  direction: mib.meterkitTraceDirection,
  sequence: mib.meterkitTraceSequence,
  flags: mib.meterkitTraceFlags,
  octets: mib.meterkitTraceOctets,
};

interface Written {
  readonly firstTime: number;
  readonly row: number;
}

export class Traces {
  /** By rule set and flow index. Undefined until the file has said what an earlier run wrote. */
  private written?: Map<string, Written>;
  private hasTable?: boolean;
  private readonly format: TraceFormat;

  constructor(
    private readonly client: SnmpClient,
    private readonly path: string,
    private readonly meter: string,
    private readonly journal: Journal,
  ) {
    this.format = traceFormatOf(path);
  }

  /** After a restart, all flows are new. */
  forget(): void {
    this.written = new Map();
    this.hasTable = undefined;
  }

  /** Call it before the data set is written: after that, the meter may recover the flows and their traces. */
  async collect(queries: readonly { ruleSet: number; since: number }[]): Promise<void> {
    const written = (this.written ??= await this.resume());
    if (this.hasTable === undefined) {
      this.hasTable = (await this.client.find(mib.meterkitMaxTraceRows)) !== undefined;
      if (!this.hasTable) this.journal.log(`the meter has no trace table, so nothing is written to ${this.path}`);
    }
    let missed = 0;
    try {
      for (const { ruleSet, since } of this.hasTable ? queries : []) {
        const flows = await readPackages(this.client, { ruleSet, since, attributes: ['firstTime', 'packetTrace'] });
        for (const { flowIndex, firstTime = 0, packetTrace = 0n } of flows) {
          const [key, last] = [`${ruleSet} ${flowIndex}`, Number(packetTrace)];
          const before = written.get(key);
          const after = before?.firstTime === firstTime && before.row <= last ? before.row : 0;
          const packets = last > after ? await this.read(ruleSet, flowIndex, after, last) : [];
          if (packets.length === 0) continue;
          const flow = { meter: this.meter, ruleSet, flowIndex, firstTime };
          await this.append(traceLines(this.format, flow, packets, after));
          const { row } = packets[packets.length - 1];
          written.set(key, { firstTime, row });
          missed += row - after - packets.length;
        }
      }
    } finally {
      const text = `the traces miss ${missed} packets, which the meter no longer held: collect more often`;
      if (missed > 0) this.journal.note('trace-missed', text);
    }
  }

  /** A row that the meter drops while it is read lacks a column, and so is missed. */
  private async read(ruleSet: number, flowIndex: number, after: number, last: number): Promise<TracedPacket[]> {
    const scope = { under: [ruleSet, flowIndex], rows: { after, last }, limit: 100 * MAX_TRACE_ROWS };
    return [...(await readTable(this.client, COLUMNS, scope))].flatMap(([row, values]) => {
      if (Object.keys(values).length < Object.keys(COLUMNS).length) return [];
      const { time, direction, ...rest } = values as Required<typeof values>;
      return { row, time: Number(time), isForward: direction === TraceDirection.forward, ...rest };
    });
  }

  private resume(): Promise<Map<string, Written>> {
    return this.withFile(async (file) => {
      const written = new Map<string, Written>();
      for await (const line of file.readLines({ start: 0, autoClose: false })) {
        const [, meter, ruleSet, flowIndex, firstTime, row] = this.format.pattern.exec(line) ?? [];
        if (meter === this.meter) written.set(`${ruleSet} ${flowIndex}`, { firstTime: +firstTime, row: +row });
      }
      return written;
    });
  }

  private append(lines: readonly string[]): Promise<void> {
    return this.withFile(async (file, size) => {
      try {
        await file.appendFile(encodeLines(lines));
      } catch (error) {
        await file.truncate(size);
        throw error;
      }
    });
  }

  /** Opens it anew each time, so that it can be renamed. A line that a killed run left unfinished is removed. */
  private async withFile<T>(work: (file: FileHandle, size: number) => Promise<T>): Promise<T> {
    const { path, format } = this;
    let file: FileHandle | undefined;
    try {
      file = await open(path, 'a+');
      const { size } = await file.stat();
      const read = async (at: number, length: number) =>
        (await file!.read(Buffer.alloc(length), 0, length, at)).buffer.toString('latin1');
      if (!format.opening.startsWith(await read(0, Math.min(size, format.opening.length)))) {
        throw new UserError(`${path} is no trace file in this format, and is left as it is: name another`);
      }
      const isWhole = size === 0 || (await read(size - 1, 1)) === '\n';
      const whole = isWhole ? size : ((await lastLine({ file, end: size }, ''))?.end ?? 0);
      if (whole < size) await file.truncate(whole);
      if (whole === 0) await file.appendFile(encodeLines(format.header));
      return await work(file, (await file.stat()).size);
    } catch (error) {
      throw new OutputError(error instanceof UserError ? error.message : `cannot write to ${path}: ${causeOf(error)}`);
    } finally {
      await file?.close();
    }
  }
}
