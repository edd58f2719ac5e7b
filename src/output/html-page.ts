import { escapeMarkup } from './markup.js';

const STYLE = `
:root { --ink: #1f2328; --faint: #59636e; --rule: #c9d1d9; --accent: #1f6fb4;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace; }
body { margin: 0; background: #fff; color: var(--ink);
  font: 16px/1.55 system-ui, -apple-system, "Segoe UI", "DejaVu Sans", sans-serif; }
main { max-width: 50rem; margin: 0 auto; padding: 2rem 1.25rem 4rem; }
h1, h2, h3, h4 { line-height: 1.25; margin: 2rem 0 .6rem; break-after: avoid; overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; margin-top: 0; padding-bottom: .5rem; border-bottom: 1px solid var(--rule); }
h2 { font-size: 1.3rem; } h3 { font-size: 1.1rem; } h4 { font-size: 1rem; }
p { margin: .6rem 0; overflow-wrap: anywhere; }
pre { margin: .6rem 0; font: .82rem/1.45 var(--mono); overflow-x: auto; }
.comment { margin-top: 1.2rem; }
.commands { margin-top: 1.2rem; padding: .5rem .8rem; background: #f3f6f9; border-left: 3px solid var(--accent);
  white-space: pre-wrap; overflow-wrap: anywhere; break-after: avoid; }
.commands code { font: inherit; }
.commands code::before { content: ". "; color: var(--faint); }
.heading, .paragraph, .note, .warning, .error { font-size: .9rem; white-space: pre-wrap; }
.heading { font-weight: 600; break-after: avoid; }
.note, .footnote { color: var(--faint); }
.footnote { font-size: .8rem; margin: .3rem 0; }
.warning, .error { padding: .5rem .8rem; border-left: 3px solid; }
.warning { background: #fff8e5; border-color: #b58900; }
.error { background: #fff0ee; border-color: #c62828; }
.table { margin: .8rem 0; overflow-x: auto; }
table { border-collapse: collapse; font-size: .85rem; line-height: 1.4; font-variant-numeric: tabular-nums; }
th, td { padding: .12rem .7rem; white-space: pre; }
th { font-weight: 600; }
.table table { border-top: 1.5px solid var(--ink); border-bottom: 1.5px solid var(--ink); }
thead { border-bottom: 1px solid var(--ink); }
.ruled { border-top: 1px solid var(--rule); }
.divider { border-right: 1px solid var(--rule); }
.left { text-align: left; } .right { text-align: right; } .center { text-align: center; }
.facts { display: flex; flex-wrap: wrap; justify-content: space-between; align-items: start; gap: .3rem 1.5rem;
  margin: .6rem 0; break-inside: avoid; }
.facts pre { margin: 0; }
.facts .prose { font: inherit; font-size: .85rem; line-height: 1.4; }
.facts + .table table { width: 100%; }
.facts td { padding-block: 0; }
figure { margin: 1rem 0; break-inside: avoid; }
figure svg { display: block; max-width: 100%; height: auto; margin: 0 auto; }
@page { margin: 18mm; }
@media print {
  html { font-size: 13px; }
  body { font-size: 1rem; }
  main { max-width: none; padding: 0; }
  pre { white-space: pre-wrap; }
  .table, pre { overflow: visible; }
  .commands, .table, tr { break-inside: avoid; }
}
`;

/** A whole page around rendered blocks. Its policy lets it load nothing and run nothing. */
export function htmlPage(title: string, content: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="archlab">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>${escapeMarkup(title)}</h1>
${content}
</main>
</body>
</html>
`;
}
