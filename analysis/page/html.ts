// HTML in which every value is escaped, unless it was itself made here.
import { markup } from '../../text/escape';

export class Html {
  constructor(readonly text: string) {}
}

type Part = Html | string | number | false | undefined | readonly Part[];

function textOf(part: Part): string {
  if (part instanceof Html) return part.text;
  if (typeof part === 'object') return part.map(textOf).join('');
  return part === false || part === undefined ? '' : markup(String(part));
}

export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.map((text, i) => text.replace(/\n\s*/g, '\n') + textOf(parts[i])).join(''));
}
