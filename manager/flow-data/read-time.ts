const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

const NEMAC = /^(\d\d?):(\d\d):(\d\d) (?:[a-z]+ )?(\d\d?) ([a-z]{3})[a-z]* (\d{2,4})$/i;
const ISO =
  /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ](\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)?)? ?(?:Z|UTC|([+-]\d\d):?(\d\d)?)?$/i;

/** Undefined for a day or a time that does not exist. */
function utc(...[year, month, day, hour, minute, second]: number[]): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day && minute < 60 && second <= 60;
  return exists ? date.getTime() + 1000 * second : undefined;
}

/** NeMaC wrote two digits, and from 2000 on some builds wrote C's years since 1900. */
const fullYear = (year: number) => (year < 70 ? year + 2000 : year < 1000 ? year + 1900 : year);

/** Milliseconds since 1970, from `12:31:27 Wed 1 Feb 95` or ISO 8601. A time without a zone is taken as UTC. */
export function parseTime(text: string): number | undefined {
  const old = NEMAC.exec(text);
  if (old) {
    const [hour, minute, second, day, , year] = old.slice(1).map(Number);
    return utc(fullYear(year), MONTHS.indexOf(old[5].toLowerCase()) + 1, day, hour, minute, second);
  }
  const iso = ISO.exec(text);
  if (!iso) return undefined;
  const parts = iso.slice(1).map((part = '0') => Number(part.replace(',', '.')));
  const [fraction, zoneHours, zoneMinutes] = parts.slice(6);
  const offset = (iso[8]?.startsWith('-') ? -1 : 1) * (60 * Math.abs(zoneHours) + zoneMinutes);
  const time = utc(...parts);
  return time === undefined ? undefined : time + Math.round(1000 * fraction) - 60_000 * offset;
}
