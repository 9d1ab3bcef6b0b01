#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { description, version } from '../package.json';
import { printableLines } from '../text/escape';
import { UserError } from '../text/user-error';
import { addCountCommand } from './count';
import { addMeterCommand } from './meter';
import { addConformCommand } from './conform';
import { addFlowsCommand } from './flows';
import { addReportCommand } from './report';
import { addGenerateCommand } from './generate';
import { addReplayCommand } from './replay';
import { addRulesCommand } from './rules';
import { addStatusCommand } from './status';
import { addCollectCommand } from './collect';
import { addTopCommand } from './top';
import { addViewCommand } from './view';
import { addMibCommand } from './mib';

// A command's file declares its flags, and imports the code behind it only when it runs: start-up stays short.
const commands: ((program: Command) => void)[] = [
  addMeterCommand,
  addCountCommand,
  addConformCommand,
  addReportCommand,
  addGenerateCommand,
  addReplayCommand,
  addRulesCommand,
  addStatusCommand,
  addCollectCommand,
  addFlowsCommand,
  addTopCommand,
  addViewCommand,
  addMibCommand,
];

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2; // commander has printed it
  if (error instanceof UserError) {
    const located = /^.*:\d+: (error|warning): /.test(error.message);
    console.error(printableLines(located ? error.message : `meterkit: ${error.message}`));
    return error.exitStatus;
  }
  console.error('meterkit: internal error; please report it with the lines below\n', error);
  return 2;
}

/** A short description serves in the list of commands too, so it is written as a phrase. */
const asSentence = (text: string) => text.replace(/^./, (first) => first.toUpperCase()).replace(/[^.]$/, '$&.');

// `meterkit … | head` is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit();
  process.exit(exitStatusOf(new UserError(`cannot write to standard output: ${error.message}`)));
});

const program = new Command('meterkit')
  .description(description)
  .version(version)
  .configureOutput({ outputError: (text, write) => write(printableLines(text.replace(/^error:/, 'meterkit:'))) })
  .configureHelp({ commandDescription: (command) => asSentence(command.description()) })
  .showHelpAfterError('(add --help for usage and examples)')
  .exitOverride();
for (const addTo of commands) addTo(program);

program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitStatusOf(error);
});
