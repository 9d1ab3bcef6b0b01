// Tags: names that users give to flows by their attributes (RFC 2123 section 5).
import type { Attributes } from '../manager/flow-data/read-record';
import { fileLabel, MEBIBYTE, readTextFile } from '../text/read';
import { UserError } from '../text/user-error';
import { type Condition, parseCondition } from './conditions';

export const MOST_TAGS = 1000;

/** What tables and columns call all that they do not name. */
export const OTHER = 'other';

export interface Tag {
  readonly name: string;
  readonly condition: Condition;
}

/** `NAME: CONDITION`. A name is one word, so that it can head a column in any format. */
function parseTag(text: string): Tag {
  const [, name, condition] = /^\s*([\p{L}\d][\p{L}\d_.-]{0,63})\s*:(.*)$/u.exec(text) ?? [];
  if (name !== undefined) return { name, condition: parseCondition(condition) };
  throw new UserError(`"${text.slice(0, 80)}" is not a tag: write a word, a colon and a condition, as in web:port=443`);
}

function readTagFile(path: string): Tag[] {
  return readTextFile(path, MEBIBYTE)
    .split('\n')
    .flatMap((line, i) => {
      const text = line.replace(/#.*/, '').trim();
      try {
        return text === '' ? [] : [parseTag(text)];
      } catch (error) {
        throw error instanceof UserError
          ? new UserError(`${fileLabel(path)}:${i + 1}: error: ${error.message}`)
          : error;
      }
    });
}

export function loadTags(texts: readonly string[], path?: string): Tag[] {
  const tags = [...texts.map(parseTag), ...(path === undefined ? [] : readTagFile(path))];
  if (tags.length > MOST_TAGS) throw new UserError(`there are ${tags.length} tags, and the limit is ${MOST_TAGS}`);
  return tags;
}

/** The first that fits. */
export function tagOf(tags: readonly Tag[], flow: Attributes): string {
  return tags.find(({ condition }) => condition(flow))?.name ?? OTHER;
}
