// The look of the report and the view, light and dark. It is text in a module so that tsc alone builds the package.

export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --line: #e2e5ea; --grid: #eceef2; --text: #1a2029; --muted: #5f6977;
  --good: #18794e; --warning: #9a5b00; --bad: #c62a2f;
  --cold: #edf4fd; --hot: #0f4fa8; --on-hot: #fff;
  --colour-0: #2a72d8; --colour-1: #12a594; --colour-2: #e8890c; --colour-3: #8e5bd8; --colour-4: #dc4a6e;
  --colour-5: #7aa61c; --colour-6: #3fb1e0; --colour-rest: #9aa3b0;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #0e1116; --card: #171b22; --line: #2a303a; --grid: #222831; --text: #e4e8ee; --muted: #98a2b1;
    --good: #4cc38a; --warning: #f0b04c; --bad: #ff7075;
    --cold: #1a2535; --hot: #8cc0ff; --on-hot: #08111e;
    --colour-0: #5a9cf5; --colour-1: #2cc4b0; --colour-2: #f5a43c; --colour-3: #ad86ec; --colour-4: #f0708f;
    --colour-5: #9bc53d; --colour-6: #7dd3f7; --colour-rest: #6b7584;
  }
}
* { box-sizing: border-box; print-color-adjust: exact; }
[hidden] { display: none !important; }
body {
  margin: 0; background: var(--page); color: var(--text);
  font: 14px/1.45 system-ui, Inter, sans-serif; font-variant-numeric: tabular-nums;
}
main { max-width: 1400px; margin: 0 auto; padding: 20px 24px 48px; }
main:has(article) { max-width: 1200px; }
article + article { margin-top: 56px; }
h1, h2, h3, p, dl, dd { margin: 0; }
h1 { font-size: 22px; letter-spacing: -0.01em; overflow-wrap: anywhere; }
h2, h3 { font-size: 15px; }
small { font-size: 12px; font-weight: 400; }
header p, .quiet { color: var(--muted); font-size: 13px; }
.empty { padding: 36px 0; color: var(--muted); text-align: center; }
:focus-visible { outline: 2px solid var(--colour-0); outline-offset: 1px; }

header { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; gap: 6px 16px; }
.masthead { align-items: end; margin: 4px 0 16px; }
nav { display: flex; flex-wrap: wrap; gap: 2px; }
nav a { padding: 4px 10px; border-radius: 6px; color: var(--muted); text-decoration: none; }
nav a:hover { background: var(--line); color: var(--text); }
.card, .tile { min-width: 0; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
.card { margin-top: 14px; padding: 14px 18px; scroll-margin-top: 14px; }
.card > header { margin-bottom: 10px; }
.card > * + header { margin-top: 26px; }
.pair { display: flex; flex-wrap: wrap; column-gap: 14px; }
.pair > :first-child { flex: 2 1 380px; }
.pair > :last-child { flex: 3 1 660px; }
.scroll { overflow-x: auto; }

.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(165px, 1fr)); gap: 14px; }
.tile { padding: 11px 16px; }
.tile dt, .tile small { display: block; color: var(--muted); font-size: 12px; }
.tile b { font-size: 21px; font-weight: 600; letter-spacing: -0.01em; white-space: nowrap; }
.tile .bar { width: 44px; margin: 0 8px 0 0; }
.good { --level: var(--good); }
.warning { --level: var(--warning); }
.bad { --level: var(--bad); }
.tile:is(.warning, .bad) { border-color: var(--level); --colour: var(--level); }
.tile:is(.warning, .bad) small, td:is(.warning, .bad) { color: var(--level); }
.banner {
  margin-bottom: 14px; padding: 10px 16px; border: 1px solid var(--level); border-radius: 10px;
  background: color-mix(in srgb, var(--level) 10%, var(--card)); overflow-wrap: anywhere;
}

.bar { display: inline-block; width: 90px; height: 6px; margin-left: 10px; border-radius: 3px; background: var(--grid); vertical-align: 1px; }
.bar i { display: block; height: 100%; border-radius: 3px; background: var(--colour, var(--colour-0)); }
.swatch { display: inline-block; width: 9px; height: 9px; margin-right: 8px; border-radius: 2px; background: var(--colour); }
.spark { display: block; margin-left: auto; fill: var(--colour); opacity: 0.75; }

table { border-collapse: collapse; }
.list { width: 100%; font-size: 13px; white-space: nowrap; }
.list :is(th, td) { padding: 4px 10px; text-align: right; }
.list :is(th, td):first-child { padding-left: 0; }
.list :is(th, td):last-child { padding-right: 0; }
.list thead th { color: var(--muted); font-size: 12px; font-weight: 500; }
.list tbody tr { border-top: 1px solid var(--grid); }
.list tbody tr:hover { background: color-mix(in srgb, var(--grid) 55%, transparent); }
.list tbody th, .list .words { font-weight: 400; text-align: left; }
.groups thead th { width: 84px; }
.groups thead .share { width: 170px; padding-right: 110px; }
.groups thead .trend { width: 150px; }

.heat { min-width: 40%; border-collapse: separate; border-spacing: 2px; font-size: 12px; }
.heat th { padding: 2px 6px; font-weight: 400; }
.heat thead th { min-width: 60px; max-width: 110px; padding: 2px; font-size: 11px; line-height: 1.25; vertical-align: bottom; }
.heat tbody th, .heat .corner { width: 1%; text-align: right; white-space: nowrap; }
.heat .corner { padding-right: 6px; color: var(--muted); }
.heat td {
  height: 28px; padding: 0; border-radius: 4px; text-align: center; white-space: nowrap;
  background: color-mix(in oklab, var(--hot) calc(var(--heat) * var(--heat) * 100%), var(--cold));
}
.heat td.none { background: color-mix(in srgb, var(--grid) 35%, transparent); }
.heat td.hot { color: var(--on-hot); }
.heat td span { display: block; padding: 3px 5px; line-height: 1.3; }
.heat td b { display: block; font-weight: 600; }
.heat td small { font-size: 10.5px; }
.scale { display: flex; align-items: center; justify-content: end; gap: 8px; margin-top: 8px; color: var(--muted); font-size: 11px; }
.scale i {
  width: 140px; height: 8px; border-radius: 4px;
  background: linear-gradient(to right in oklab, var(--cold), 70%, var(--hot));
}

.plot { position: relative; --height: 260; }
.plot.small { --height: 170; margin-bottom: 8px; }
.uplot { font-family: inherit; }
.u-select { background: color-mix(in srgb, var(--colour-0) 18%, transparent); }
.u-hz .u-cursor-x { border-right: 1px solid var(--muted); }
.legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 2px 18px; color: var(--muted); font-size: 12px; }
.plot.small .legend { display: none; }
.tip {
  position: absolute; z-index: 2; padding: 7px 10px; border: 1px solid var(--line); border-radius: 8px; background: var(--card);
  box-shadow: 0 4px 16px #0003; font-size: 12px; white-space: nowrap; pointer-events: none;
}
.tip p { display: flex; align-items: center; }
.tip p b { margin-left: auto; padding-left: 16px; font-weight: 600; }
.gaps { margin-top: 10px; font-size: 13px; }
.gaps summary { color: var(--warning); cursor: pointer; }
.gaps ul { margin: 4px 0 0; padding: 0; }
.gaps li { display: grid; grid-template-columns: 150px 96px 1fr; }
.gaps b { font-weight: 500; }
.gaps span { color: var(--muted); }

.histograms { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr)); gap: 20px 36px; }
.histogram { min-width: 0; margin: 0; font-size: 13px; }
.histogram small { display: block; }
.histogram b { font-weight: 600; }
.histogram small, .ticks, .percentiles { color: var(--muted); }
.ticks { display: flex; justify-content: space-between; font-size: 11px; }
.percentiles { display: flex; justify-content: center; gap: 20px; margin-top: 2px; }
.percentiles b { color: var(--text); }
.bars { display: flex; height: 96px; margin: 6px 0 2px; border-bottom: 1px solid var(--line); }
.bars span { display: flex; flex: 1; align-items: end; justify-content: center; min-width: 0; }
.bars span:hover { background: var(--grid); }
.bars i { width: 86%; min-height: 1px; background: var(--colour-0); }
.bars .none i { display: none; }
.bars .overflow i { background: var(--colour-rest); }
.bars .marked { background: color-mix(in srgb, var(--colour-2) 18%, transparent); box-shadow: 0 2px var(--colour-2); }

button, input { color: inherit; font: inherit; }
button { padding: 0; border: 0; background: none; cursor: pointer; }
button:disabled { opacity: 0.4; cursor: default; }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 12px; font-size: 13px; }
.button, .choice, input { border: 1px solid var(--line); border-radius: 7px; background: var(--card); }
.button { padding: 4px 12px; }
.choice { display: inline-flex; flex-wrap: wrap; padding: 2px; }
.choice button { padding: 2px 10px; border-radius: 5px; color: var(--muted); }
.choice [aria-pressed='true'] { background: var(--line); color: var(--text); }
input { width: min(360px, 70vw); padding: 4px 10px; }
input[aria-invalid='true'] { border-color: var(--bad); outline-color: var(--bad); }
#filter-error { color: var(--bad); font-size: 13px; text-align: right; }
#filter-error:not(:empty) { margin: -8px 0 12px; }
#status span { color: var(--level); font-weight: 500; }
#status span::before { content: '● '; }
.paused #status { display: none; }
#traffic { --height: 190; }
#scatter { --height: 310; }
#flows .figure { width: 84px; }
.chip { padding: 2px 10px; border-radius: 12px; background: color-mix(in srgb, var(--colour-0) 16%, var(--card)); }
.mark { margin-right: 4px; padding: 1px 7px; border-radius: 9px; background: color-mix(in srgb, var(--colour) 22%, var(--card)); font-size: 11px; }
.heat button { width: 100%; height: 100%; min-height: 24px; padding: 0 6px; border-radius: 4px; }
.heat button:hover, .heat [aria-pressed='true'] { outline: 2px solid var(--colour-2); }
#matrix .heat { width: 100%; }
#matrix .heat td { height: 24px; }
#matrix .heat thead th { min-width: 48px; max-width: none; }
[aria-sort] button { color: var(--text); font-weight: 600; }
[aria-sort='descending'] button::after { content: ' ↓'; }
[aria-sort='ascending'] button::after { content: ' ↑'; }
#flows footer { justify-content: end; margin-top: 10px; }
#health { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 480px), 1fr)); gap: 14px 40px; }
#health caption { padding-bottom: 2px; font-weight: 500; text-align: left; }
#health td.words { white-space: normal; overflow-wrap: anywhere; }
.stale :is(.tiles, #scatter, #matrix, #distributions, #flows, #health) { opacity: 0.45; }

@media print {
  body { background: none; }
  nav { display: none; }
  .plot, table, figure { break-inside: avoid; }
}
`;
