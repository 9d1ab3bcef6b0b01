import { statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { UserError } from '../text/user-error';
import type { CaptureFormatName } from '../traffic-gen/capture-formats';
import { examples, wholeNumber } from './options';

interface Options {
  output: string;
  seed?: number;
  packets?: number;
  format?: CaptureFormatName;
  pace?: boolean;
}

export function addGenerateCommand(program: Command): void {
  program
    .command('generate')
    .description('make a capture of realistic traffic from a scenario')
    .argument('<scenario>', 'a JSON scenario file, or - for standard input')
    .requiredOption('-o, --output <file>', 'the capture to write, or - for standard output')
    .option('--seed <n>', "in place of the scenario's seed", wholeNumber(0, 2 ** 32 - 1))
    .option('--packets <n>', "in place of the scenario's length", wholeNumber(1, 1e10))
    .addOption(
      new Option('--format <format>', "by default pcap, or as the file's name says").choices(['pcap', 'pcapng']),
    )
    .option('--pace', 'write each packet when it is due (the default for standard output)')
    .option('--no-pace', 'write as fast as possible (the default for a file)')
    .addHelpText(
      'after',
      examples(
        'meterkit generate examples/scenarios/office.json -o office.pcap',
        'meterkit generate examples/scenarios/office.json -o - | meterkit meter --read -',
        'meterkit generate examples/scenarios/load.json -o - --no-pace --seed 7 | meterkit count -',
      ),
    )
    .action(run);
}

async function run(path: string, options: Options): Promise<void> {
  const { generate, generatePaced } = await import('../traffic-gen/scenario/generate');
  const { readScenario } = await import('../traffic-gen/scenario/read');
  const { packetsIn } = await import('../traffic-gen/scenario/scenario');
  const { writeCapture } = await import('../traffic-gen/scenario/write');
  const { output, pace = output === '-', format = /\.pcapng$/i.test(output) ? 'pcapng' : 'pcap' } = options;

  const scenario = readScenario(path, options);
  if (output === '-' && process.stdout.isTTY) {
    throw new UserError('a capture is not for a terminal: pipe it to a program, or give -o FILE');
  }
  if (output !== '-' && !pace && packetsIn(scenario) === Infinity) {
    throw new UserError(
      'this scenario has no end, and would fill the disk: add "packets" or "seconds", or give --packets',
    );
  }
  if (isSameFile(path, output)) throw new UserError(`${output} is the scenario itself: give -o another name`);
  await writeCapture((pace ? generatePaced : generate)(scenario, format), output);
}

function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [statSync(first), statSync(second)];
    return a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false; // an output that cannot be reached is reported when it is opened
  }
}
