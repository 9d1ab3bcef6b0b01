// What several commands share: flags, their parsers, and the form of help and of messages.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { printable } from '../text/escape';

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

const SECONDS_IN: Record<string, number> = { '': 1, s: 1, m: 60, min: 60, h: 3600, d: 86_400 };

/** A length of time, in seconds unless it has a unit. It may have a fraction only if `least` has one. */
export function seconds(least: number, most: number): (text: string) => number {
  const isWhole = Number.isInteger(least);
  return (text) => {
    const [, count, unit = ''] = /^(\d*\.?\d+)(s|m|min|h|d)?$/i.exec(text) ?? [];
    const value = Number(count) * SECONDS_IN[unit.toLowerCase()];
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return value;
    const range = `a ${isWhole ? 'whole ' : ''}number of seconds from ${least} to ${most}`;
    throw new InvalidArgumentError(`Give ${range}, or a time such as 30s, 15m, 1h or 1d.`);
  };
}

/** For a flag that may be given several times. */
export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The closing section of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

export function addOutputOptions(command: Command, formats: readonly string[]): Command {
  const format = new Option('--format <format>', "how to print (default: by the output's extension, or table)");
  return command.addOption(format.choices(formats)).option('-o, --output <file>', 'write here, not to standard output');
}

export function octetsOption(): Option {
  return new Option('--octets <layer>', 'count whole frames or IP packets (default: frame)').choices(['frame', 'ip']);
}

/** A line for the user that is no part of the result. */
export function log(message: string): void {
  console.error(`meterkit: ${printable(message)}`);
}

/** From commander's name for an option's value back to its flag. */
export function flagOf(setting: string): string {
  return `--${setting.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
