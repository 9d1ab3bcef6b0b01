// Where the report's lines go: a terminal, with colour and a line of progress, or a log, with neither.
import { printable } from '../../text/escape';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, magenta: 35, cyan: 36 };
export type Colour = keyof typeof COLOURS;

const CLEAR_LINE = '\r\x1b[K';
const USUAL_COLUMNS = 80;

export interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export class Terminal {
  /** Whether a line can be written over. */
  readonly isLive: boolean;
  private readonly hasColour: boolean;
  private status = '';

  constructor(
    private readonly stream: Stream,
    env: NodeJS.ProcessEnv,
  ) {
    const isTerminal = stream.isTTY === true && env.TERM !== 'dumb';
    // Some CI services run jobs on a terminal, and keep every stroke in the log.
    this.isLive = isTerminal && !env.CI;
    this.hasColour = !env.NO_COLOR && (env.FORCE_COLOR ? !['0', 'false'].includes(env.FORCE_COLOR) : isTerminal);
  }

  /** One line of any text, made safe to print. */
  paint(text: string, colour?: Colour): string {
    return colour && this.hasColour ? `\x1b[${COLOURS[colour]}m${printable(text)}\x1b[0m` : printable(text);
  }

  /** Writes lines that `paint` has made, above the status line. */
  print(lines: readonly string[]): void {
    this.stream.write(`${this.status && CLEAR_LINE}${lines.join('\n')}\n${this.status}`);
  }

  /** Replaces the line at the bottom of a live terminal. It must not wrap, or it could not be cleared. */
  showStatus(text: string): void {
    if (!this.isLive) return;
    const status = printable(text).slice(0, (this.stream.columns || USUAL_COLUMNS) - 1);
    if (status !== this.status) this.stream.write(CLEAR_LINE + status);
    this.status = status;
  }
}
