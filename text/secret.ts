import { resolve } from 'node:path';
import { readTextFile } from './read';
import { UserError } from './user-error';

/** A community or pass phrase as a JSON file gives it: itself, or where to find it. */
export type Secret = string | { readonly file: string } | { readonly env: string };

const MAX_SECRET_FILE = 4096;

/**
 * @param what Names it in messages, which never show the secret.
 * @param folder What a file's path is relative to.
 */
export function revealSecret(secret: Secret, what: string, folder: string, env = process.env): string {
  if (typeof secret === 'string') return secret;
  // Editors end a file with a line break, which is no part of the secret.
  const value =
    'env' in secret ? env[secret.env] : readTextFile(resolve(folder, secret.file), MAX_SECRET_FILE).replace(/\n+$/, '');
  if (value) return value;
  throw new UserError(
    `${what} is to come from ${'env' in secret ? `$${secret.env}, which is not set` : `${secret.file}, which is empty`}`,
  );
}
