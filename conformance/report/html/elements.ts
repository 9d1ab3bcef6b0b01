// Building HTML so that nothing can be left unescaped: a string is always text, and only `element` makes markup.
import { markup } from '../../../text/escape';

export interface Html {
  readonly html: string;
}

/** `false` and `undefined` stand for nothing. */
export type Content = Html | string | false | undefined | readonly Content[];
type Attributes = Readonly<Record<string, string | false | undefined>>;

function render(content: Content): string {
  if (!content) return '';
  if (typeof content === 'string') return markup(content);
  return 'html' in content ? content.html : content.map(render).join('');
}

export function element(tag: string, attributes: Attributes, ...content: Content[]): Html {
  const pairs = Object.entries(attributes).map(([name, value]) =>
    typeof value === 'string' ? ` ${name}="${markup(value)}"` : '',
  );
  return { html: `<${tag}${pairs.join('')}>${render(content)}</${tag}>` };
}

/** Each row starts with its own heading. */
export function table(kind: string, headings: readonly string[], rows: readonly (readonly Content[])[]): Html {
  const head = headings.map((heading) => element('th', { scope: 'col' }, heading));
  const body = rows.map(([first, ...others]) =>
    element('tr', {}, element('th', { scope: 'row' }, first), ...others.map((cell) => element('td', {}, cell))),
  );
  const parts = [head.length > 0 && element('thead', {}, element('tr', {}, head)), element('tbody', {}, body)];
  return element('div', { class: 'scrolls' }, element('table', { class: kind }, parts));
}

export function folded(summary: Content, ...content: Content[]): Html {
  return element('details', {}, element('summary', {}, summary), content);
}

/** @param tone The verdict whose colour it has. */
export function badge(tone: string, text = tone): Html {
  return element('span', { class: `badge ${tone}` }, text);
}

export function aside(text: string | undefined): Content {
  return text && element('div', { class: 'aside' }, text);
}
