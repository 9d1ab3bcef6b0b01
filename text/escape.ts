// Text from users and meters stays text, wherever it is shown.

/** Control characters, and the marks that reorder a line on screen. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function spellOut(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return code.length <= 2 ? `\\x${code.padStart(2, '0')}` : `\\u${code}`;
}

/** One line for a terminal or a log, with control characters spelled out. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, spellOut);
}

/** Like `printable`, for text whose line breaks are meant. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** Indented JSON. JSON.stringify leaves some control characters as they are, and a terminal would obey them. */
export function printableJson(value: unknown): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, null, 2).replace(UNPRINTABLE, (each) => (each === '\n' ? each : escape(each)));
}

/** Text or an attribute value in HTML or XML. */
export function markup(text: string): string {
  return printableLines(text)
    .replace(/[\ufffe\uffff]/g, spellOut)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A CSV field (RFC 4180). One that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvField(text: string): string {
  if (/^\w[\w .:-]*$/.test(text)) return text;
  const inert = /^[=+\-@]/.test(text) ? `'${printable(text)}` : printable(text);
  return /[",]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A word in a command that the user may paste into a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${printable(text).replaceAll("'", `'\\''`)}'`;
}
