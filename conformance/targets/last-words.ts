const SHOWN_LINES = 5;
/** Of Node or Java. They would push the cause out of sight. */
const STACK_FRAME = /^\s+at \S/;

/** The end of a meter's output, to follow a sentence. */
export function lastWordsIn(output: string): string {
  const lines = output
    .split(/\r?\n/)
    .filter((line) => line !== '' && !STACK_FRAME.test(line))
    .slice(-SHOWN_LINES);
  return lines.length === 0 ? '' : `; it last wrote:\n${lines.map((line) => `  ${line.slice(0, 400)}`).join('\n')}`;
}
