// Quantities for the eye, the same in a terminal and in a page.

const PREFIXES = ['', 'k', 'M', 'G', 'T', 'P', 'E'];

/** Three digits and a decimal prefix. */
function scaled(value: number): [digits: string, prefix: string] {
  let power = 0;
  for (; value >= 999.5 && power < PREFIXES.length - 1; power++) value /= 1000;
  const decimals = value >= 99.95 || (power === 0 && Number.isInteger(value)) ? 0 : value >= 9.995 ? 1 : 2;
  return [value.toFixed(decimals), PREFIXES[power]];
}

/** Such as `12.3M`. */
export const compact = (value: number) => scaled(value).join('');

/** Such as `12.3 Mbit/s`. */
export function quantity(value: number, unit: string): string {
  const [digits, prefix] = scaled(value);
  return `${digits} ${prefix}${unit}`.trimEnd();
}

export const whole = (value: number) => Math.round(value).toLocaleString('en-US');

export const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

const SPANS = [
  [86_400, 'd'],
  [3600, 'h'],
  [60, 'min'],
  [1, 's'],
] as const;

/** The two largest units, such as `3 h 20 min`. */
export function duration(seconds: number): string {
  if (seconds < 9.95) return `${Number(seconds.toFixed(seconds < 1 ? 2 : 1))} s`;
  const total = Math.round(seconds);
  const at = SPANS.findIndex(([length]) => total >= length);
  const [[length, name], next] = SPANS.slice(at);
  const rest = next ? Math.floor((total % length) / next[0]) : 0;
  return `${Math.floor(total / length)} ${name}${rest > 0 ? ` ${rest} ${next[1]}` : ''}`;
}

/** Such as `1995-02-01 12:31:27`, in UTC. */
export const dateAndTime = (ms: number) => new Date(ms).toISOString().slice(0, 19).replace('T', ' ');

export const counted = (count: number, noun: string) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

/** A title within a sentence. An abbreviation keeps its capitals. */
export const inSentence = (title: string) => title.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
