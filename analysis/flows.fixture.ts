// Small flow data files, written by hand or as the collector writes them, and what the tools make of them.
import { dataSetHeader } from '../manager/flow-data/flow-file';
import { recordFormats } from '../manager/flow-data/write-records';
import { parseIpAddress } from '../mib/address';
import { parseCondition } from './conditions';
import { groupings } from './groups';
import { rateLines } from './rates/print';
import { buildReports } from './report/report';
import { loadTags } from './tags';

export const START = Date.UTC(2025, 2, 3);
export const TICKS = 30_000;
export const FORMAT = '#Format: flowruleset flowindex firsttime sourcepeeraddress topdus tooctets';

/** NeMaC's heading for the nth 5-minute collection, of a meter that started one interval before collection `booted`. */
export function heading(n: number, { booted = 0, after = n - 1, meter = 'lab' } = {}) {
  const uptime = (at: number) => (at - booted + 1) * TICKS;
  return dataSetHeader(new Date(START + 10 * TICKS * n), meter, n === booted ? 1 : uptime(after) - 1, uptime(n));
}

export const oldFile = (...lines: string[]) => ['##NeTraMet v3.2', FORMAT, ...lines, ''].join('\n');

const LINEAR = '[1,0,500,1500,3,0,0,0]';

/** After the baseline, two flows with the same buckets count 50, 40, 8 and 2; a third has other buckets. */
export const distributionsFile = oldFile(
  '#Format: flowruleset flowindex firsttime topdus tooctets topacketsize topacketsizeparameters',
  ...[heading(0), `2 1 5 9 900 [9,0,0,0] ${LINEAR}`],
  ...[heading(1), `2 1 5 59 9000 [39,20,0,0] ${LINEAR}`, `2 2 6 10 9000 [0,0,8,2] ${LINEAR}`],
  ...[heading(2), `2 1 5 99 19000 [59,40,0,0] ${LINEAR}`, '2 3 7 7 700 [0,7,0] [2,0,64,128,2,0,0,0]'],
);

/** In each of `count` intervals, one flow sends 10 packets and gets 5, and another sends 1. */
export function collectedFile(
  name: keyof typeof recordFormats,
  { count = 2, meter = 'lab', event = 'packets were lost' } = {},
) {
  const format = recordFormats[name];
  // prettier-ignore
  const layout = [
    'ruleSet', 'flowIndex', 'firstTime', 'sourcePeerAddress', 'destPeerAddress', 'sourceTransType', 'destTransAddress',
    'toPDUs', 'toOctets', 'fromPDUs', 'fromOctets',
  ] as const;
  const flow = (flowIndex, source, dest, sourceTransType, port, to, from) => ({
    ...{ ruleSet: 2, flowIndex, firstTime: 7, sourceTransType, destTransAddress: Uint8Array.of(port >> 8, port) },
    ...{ sourcePeerAddress: parseIpAddress(source), destPeerAddress: parseIpAddress(dest) },
    ...{ toPDUs: BigInt(to), toOctets: BigInt(300 * to), fromPDUs: BigInt(from), fromOctets: BigInt(1500 * from) },
  });
  const names = format.columnNames?.(layout);
  const lines = [...(names ? [names] : []), ...format.start('meterkit 0.1.0', new Date(START), layout)];
  for (let n = 0; n <= count; n++) {
    const time = new Date(START + 10 * TICKS * n);
    const dataSet = { time, meter, from: Math.max(0, n * TICKS - 1), to: (n + 1) * TICKS };
    const flows = [
      flow(1, '198.18.0.1', '198.19.0.4', 6, 443, 10 * (n + 1), 5 * (n + 1)),
      flow(2, '2001:db8::1', '2001:db8:1::3', 17, 53, n + 1, 0),
    ];
    lines.push(
      format.begin(dataSet, layout),
      ...flows.map(format.flows(dataSet, layout)),
      format.end(dataSet, layout, 2),
    );
    if (n === 1) lines.push(format.event({ time, meter, kind: 'lost-packets', text: event }, names));
  }
  return `${lines.join('\n')}\n`;
}

export function inputOf(content: string | Buffer, { where = '', tags = [] as string[], baseline = true } = {}) {
  const warnings: string[] = [];
  return {
    run: { files: [{ path: 'x.flows', name: 'x.flows', octets: Buffer.from(content) }], baseline },
    selection: { where: parseCondition(where), tags: loadTags(tags) },
    warnings,
    warn: (text: string) => void warnings.push(text),
  };
}

export async function ratesOf(content: string | Buffer, options = {}) {
  const { run, selection, warn, warnings } = inputOf(content, options);
  const rows = [];
  for await (const lines of rateLines(run, selection, 'ndjson', warn))
    rows.push(...lines.map((line) => JSON.parse(line)));
  return { rows, warnings };
}

export async function reportsOf(content: string | Buffer, options = {}) {
  const { run, selection, warn } = inputOf(content, options);
  const all = groupings(selection.tags, { ipv4: 24, ipv6: 48 });
  return buildReports(run, { ...selection, groupings: all, top: 10, matrixSize: 8, unit: 'octets' }, warn);
}
