// A meter may quote its community or keys, in a value or in its last words. Reports are for passing on, so they do not.
import { secretsOf } from '../../manager/snmp/credentials';
import { principalsOf } from '../fixture/principals';
import type { Reach } from '../targets/target';

export const HIDDEN = '(secret)';

export function secretsOfMeter(running: Reach): string[] {
  return principalsOf(running)
    .flatMap(({ credentials }) => secretsOf(credentials))
    .filter(Boolean);
}

/** Only where a secret stands as a word of its own, so that the community `public` leaves `publication` alone. */
export function hideSecrets(text: string, secrets: readonly string[]): string {
  const longestFirst = secrets.toSorted((a, b) => b.length - a.length);
  const choices = longestFirst.map((secret) =>
    secret.replace(/[^\w]/g, (mark) => (mark < '\x7f' ? `\\${mark}` : mark)),
  );
  if (choices.length === 0) return text;
  return text.replace(new RegExp(`(?<![a-zA-Z\\d])(?:${choices.join('|')})(?![a-zA-Z\\d])`, 'g'), HIDDEN);
}
