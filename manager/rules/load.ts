// What `--rules` takes: a rule file, an SRL program, `-`, or the name of a built-in rule set.
// This is on the meter's start-up path, so it loads the SRL compiler only for SRL.
import { existsSync } from 'node:fs';
import { fileLabel, readTextFile } from '../../text/read';
import { type Diagnostic, formatDiagnostic, type Source } from '../../text/source';
import { didYouMean } from '../../text/suggest';
import { UserError } from '../../text/user-error';
import { builtInRuleFiles } from './built-in';
import { isSrl } from './language';
import { parameterFault, PARAMETERS_ADVICE, pushes } from './measures';
import { readRuleFile } from './parse';
import { isError, refuseErrors } from './problems';
import type { Reading, RuleFile } from './rule-file';

/** Errors are thrown as one UserError. Warnings go to standard error, unless `warn` takes them. */
export async function loadRules(nameOrPath: string, warn?: (text: string) => void): Promise<RuleFile> {
  const reading = await readRules(nameOrPath);
  return accepted({ ...reading, diagnostics: [...reading.diagnostics, ...parameterWarnings(reading)] }, warn).file;
}

/** A meter takes such a rule without a word, and builds nothing. */
function parameterWarnings({ file, places, diagnostics }: Reading): Diagnostic[] {
  if (diagnostics.some(isError)) return [];
  return file.rules.flatMap((rule, index) => {
    const message = pushes(rule) && parameterFault(rule.selector, rule);
    return message ? { severity: 'warning', at: places[index].mask, message, fix: PARAMETERS_ADVICE } : [];
  });
}

/** Throws a reading's errors, or else reports its warnings. */
export function accepted(reading: Reading, warn: (text: string) => void = console.error): Reading {
  refuseErrors(reading.diagnostics);
  for (const warning of reading.diagnostics) warn(formatDiagnostic(warning));
  return reading;
}

/** Like `loadRules`, but hands back what is wrong with the text, and where each rule came from. */
export async function readRules(nameOrPath: string): Promise<Reading> {
  const source = sourceOf(nameOrPath);
  if (!isSrl(source)) return readRuleFile(source);
  const { readSrl } = await import('./srl/compile');
  return readSrl(source);
}

function sourceOf(nameOrPath: string): Source {
  const builtIn = builtInRuleFiles.get(nameOrPath);
  if (builtIn !== undefined) return { name: nameOrPath, text: builtIn };
  if (/^\w[\w-]*$/.test(nameOrPath) && !existsSync(nameOrPath)) {
    const names = [...builtInRuleFiles.keys()];
    const fix = didYouMean(nameOrPath, names, `those are ${names.join(', ')}`);
    throw new UserError(`${nameOrPath} is neither a file nor a built-in rule set: ${fix}`);
  }
  return { name: fileLabel(nameOrPath), text: readTextFile(nameOrPath) };
}
