const SHOWN_LINES = 5;

/** The end of a meter's output, to follow a sentence. */
export function lastWordsIn(output: string): string {
  const lines = output.split(/\r?\n/).filter(Boolean).slice(-SHOWN_LINES);
  return lines.length === 0 ? '' : `; it last wrote:\n${lines.map((line) => `  ${line.slice(0, 400)}`).join('\n')}`;
}
