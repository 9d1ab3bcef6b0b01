/** A verdict's class sets `--tone`, which badges, bars and borders take their colour from. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --panel: #f5f6f8; --rule: #d9dde3; --ink: #1c2128; --faint: #59636e;
  --pass: #17702f; --fail: #c01c28; --warn: #8a5a00; --info: #0a5fc2; --error: #7c3dc9;
}
@media (prefers-color-scheme: dark) {
  :root {
    --paper: #11151b; --panel: #1a2028; --rule: #333b46; --ink: #e4e9ef; --faint: #9ba6b2;
    --pass: #56c870; --fail: #ff8580; --warn: #e0b040; --info: #6cb2ff; --error: #c7a0ff;
  }
}
.pass, .expected { --tone: var(--pass) }
.fail, .found { --tone: var(--fail) }
.warn { --tone: var(--warn) }
.info { --tone: var(--info) }
.skip { --tone: var(--faint) }
.error { --tone: var(--error) }

body {
  max-width: 62rem; margin: 0 auto; padding: 2rem 1rem 4rem; overflow-wrap: anywhere;
  background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, sans-serif;
}
h1 { margin: 0; font-size: 1.9rem; line-height: 1.3 }
h2 { margin: 2.4rem 0 .7rem; font-size: 1.2rem }
h3 { display: inline; margin-right: .6rem; font-size: 1rem }
h3 + .aside { display: inline }
p { margin: .5rem 0 }
a { color: var(--info) }
code, pre { font: .87rem/1.45 ui-monospace, monospace }
h3 code { font-weight: 600 }
pre { max-height: 32rem; margin: .6rem 0; padding: .7rem; overflow: auto; background: var(--panel); border-radius: 6px }
summary { cursor: pointer }
.expected, .found { color: var(--tone) }
.lines, .aside { white-space: pre-line }
.aside { color: var(--faint); font-size: .87rem; font-weight: 400 }
.command { user-select: all }
.conclusion, .badge { color: var(--tone); background: color-mix(in srgb, var(--tone) 11%, var(--paper)); font-weight: 600 }
.conclusion { margin: 1.2rem 0 .7rem; padding: .8rem 1rem; border-left: 4px solid; border-radius: 4px; font-size: 1.1rem }
.badge { padding: .1rem .55rem; border-radius: 1rem; font-size: .8rem; white-space: nowrap }
article { margin: 1rem 0; padding: .9rem 1rem; border: 1px solid var(--rule); border-left: 4px solid var(--tone); border-radius: 4px }
article:target { outline: 2px solid var(--tone) }

.scrolls { overflow-x: auto }
table { width: 100%; border-collapse: collapse }
th, td { padding: .35rem 1rem .35rem 0; text-align: left; vertical-align: baseline }
th { font-weight: 400; white-space: nowrap }
thead th, .facts th { color: var(--faint); font-size: .87rem }
.facts { table-layout: fixed }
.facts th { width: 7rem }
.facts th, .facts td { padding-block: .15rem }
.cases tbody tr, .groups tbody tr { border-top: 1px solid var(--rule) }
.cases td:nth-child(2) { width: 100%; min-width: 16rem }
.cases td:nth-child(n + 3) { color: var(--faint); font-size: .87rem; white-space: nowrap }
.groups { margin-bottom: 1.2rem }

.areas > details { border-top: 1px solid var(--rule) }
.areas > details > summary { display: flex; gap: .8rem; align-items: center; padding: .35rem 0 }
.areas > details > summary:hover { background: var(--panel) }
.areas > details > summary::before { content: '▸'; color: var(--faint) }
.areas > details[open] > summary::before { content: '▾' }
.areas summary b { flex: 0 0 7rem }
.bar { display: flex; flex: 0 0 25%; gap: 2px; height: .55rem }
.bar span { min-width: 4px; background: var(--tone); border-radius: 2px }
`;
