// A whole page in one file: its style, its script and uPlot are inside it, and its policy lets it load nothing else.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Html, html } from './html';
import { STYLE } from './style';

/** Where analysis/browser/tsconfig.json puts its CommonJS modules. */
const BROWSER_BUILD = join(__dirname, '..', '..', 'browser');

const uplotFile = (name: string) => readFileSync(require.resolve(`uplot/dist/${name}`), 'utf8');

/** A module and all that it requires, as one script. That is all that a bundler would do here. */
function linked(entry: string): string {
  const modules = new Map([['uplot', `${uplotFile('uPlot.iife.min.js')}\nmodule.exports = uPlot;`]]);
  function add(name: string): string {
    if (modules.has(name)) return name;
    modules.set(name, '');
    const source = readFileSync(join(BROWSER_BUILD, `${name}.js`), 'utf8');
    const resolve = (_: string, path: string) => `require("${add(posix.join(posix.dirname(name), path))}")`;
    modules.set(name, source.replace(/require\("(\.[^"]*)"\)/g, resolve));
    return name;
  }
  add(entry);
  const table = [...modules].map(([name, source]) => `"${name}"(module, exports) {\n${source}\n}`).join(',\n');
  return `{
const modules = {${table}};
const loaded = {};
const require = (name) => {
  if (!loaded[name]) modules[name]((loaded[name] = { exports: {} }), loaded[name].exports);
  return loaded[name].exports;
};
require("${entry}");
}`.replaceAll('</script', '<\\/script');
}

export function pageOf(title: string, body: Html, script: 'report' | 'view'): string {
  const code = linked(`analysis/browser/${script}`);
  const policy = [
    `default-src 'none'`,
    `script-src 'sha256-${createHash('sha256').update(code).digest('base64')}'`,
    `style-src 'unsafe-inline'`,
    `img-src data:`,
    `base-uri 'none'`,
    `form-action 'none'`,
    ...(script === 'view' ? [`connect-src 'self'`] : []),
  ];
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <link rel="icon" href="data:," />
        <title>${title}</title>
        ${new Html(`<style>${uplotFile('uPlot.min.css')}${STYLE}</style>`)}
      </head>
      <body>
        <main>${body}</main>
        ${new Html(`<script>${code}</script>`)}
      </body>
    </html>`.text;
}
