// What the benchmark prints: Markdown, so that the manual takes it as it is.

export const times = (ratio: number) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;
export const seconds = (value: number) => (value < 0.2 ? `${Math.round(1000 * value)} ms` : `${value.toFixed(2)} s`);
export const megabytes = (octets: number) => `${Math.round(octets / 1e6)} MB`;
export const whole = (value: number) => Math.round(value).toLocaleString('en');

export function printTable(title: string, header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}

export interface Finding {
  readonly work: string;
  readonly measured: string;
  readonly target: string;
  /** Undefined where there is no target. */
  readonly met?: boolean;
}

export function printFindings(title: string, findings: readonly Finding[]): void {
  const verdict = (met?: boolean) => (met === undefined ? '' : met ? 'met' : '**missed**');
  const rows = findings.map(({ work, measured, target, met }) => [work, measured, target, verdict(met)]);
  printTable(title, ['work', 'measured', 'target', ''], rows);
}
