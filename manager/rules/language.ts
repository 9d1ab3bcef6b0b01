// Tells an SRL program from a rule file.
import type { Source } from '../../text/source';
import { Cursor } from './cursor';
import { tokensWithIncludes } from './includes';
import { Problems } from './problems';

const SRL_ONLY = ['define', 'if', 'save', 'store', 'call', 'subroutine', '{', '=='];
const SRL_BEFORE_SEMICOLON = ['count', 'ignore', 'nomatch'];
const TOKENS_TO_TRY = 1000;

/** By its extension, or else by what comes first: a word that only SRL has, or the `&` of a rule. */
export function isSrl(source: Source): boolean {
  if (/\.srl$/i.test(source.name)) return true;
  const problems = new Problems();
  const cursor = new Cursor(tokensWithIncludes(source, problems));
  let found = false;
  // Whatever is wrong with the file, its parser will meet it again.
  problems.collect(() => {
    for (let tried = 0; tried < TOKENS_TO_TRY && !found && !cursor.atEnd && !cursor.sees('&'); tried++) {
      const { key } = cursor.take();
      found = SRL_ONLY.includes(key) ? !cursor.sees(':') : SRL_BEFORE_SEMICOLON.includes(key) && cursor.sees(';');
    }
  });
  return found;
}
