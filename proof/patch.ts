// Changes to the reference meter's source. They are applied to a copy in memory, so meter/ has no switch for them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../conformance/targets/built';
import { UserError } from '../text/user-error';

export interface Patch {
  /** From the top of the repository, such as `meter/match/engine.ts`. */
  readonly file: string;
  /** @throws UserError where the source no longer has the place. */
  apply(source: string): string;
}

export const sourceOf = (file: string): string => readFileSync(join(packageFolder, file), 'utf8');

const escaped = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** The one place where the code stands, however it is wrapped and indented. */
function placeOf(code: string, source: string): [start: number, end: number] {
  const tokens = code.match(/\w+|\S/g)!.map(escaped);
  const pattern = tokens.join('\\s*').replaceAll('\\s*\\)', ',?\\s*\\)');
  const found = [...source.matchAll(new RegExp(pattern, 'g'))];
  if (found.length !== 1) throw new UserError(`\`${code}\` must stand there once, but does ${found.length} times`);
  return [found[0].index, found[0].index + found[0][0].length];
}

/** The ways to change one file. The code that they add is TypeScript in that file's scope, and is not type-checked. */
export function inFile(file: string) {
  const edit = (anchor: string, change: (found: string) => string): Patch => ({
    file,
    apply(source) {
      const [start, end] = placeOf(anchor, source);
      return source.slice(0, start) + change(source.slice(start, end)) + source.slice(end);
    },
  });
  return {
    replace: (anchor: string, code: string) => edit(anchor, () => code),
    remove: (anchor: string) => edit(anchor, () => ''),
    before: (anchor: string, code: string) => edit(anchor, (found) => `${code} ${found}`),
    after: (anchor: string, code: string) => edit(anchor, (found) => `${found} ${code}`),
    /** At the end of the file: variables that other patches keep, or changes to its tables. */
    append: (code: string): Patch => ({ file, apply: (source) => `${source}\n${code}\n` }),

    /**
     * Puts an arrow function in place of a function, or of `Class.method`. It has the method's `this`, and can call
     * what it replaces as `original`. This needs no anchor, so it outlasts changes to the body.
     */
    wrap: (name: string, arrow: string): Patch => ({
      file,
      apply(source) {
        const [owner, method] = name.split('.');
        const declaration = method ? `class ${owner}\\b[^]*^  (\\w+ )*${method}[(<]` : `function\\*? ${owner}[(<]`;
        if (!new RegExp(declaration, 'm').test(source)) throw new UserError(`${name} is not declared there`);
        const slot = method ? `${owner}.prototype.${method}` : owner;
        const body = `const original = unbound.bind(this); return (${arrow})(...args);`;
        const wrapping = `${slot} = ((unbound) => function (...args) { ${body} })(${slot});`;
        // A function is hoisted, and must be wrapped before a table of the file takes it.
        return method ? `${source}\n${wrapping}\n` : `${wrapping}\n${source}`;
      },
    }),
  };
}
