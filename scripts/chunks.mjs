// Turns the modules that esbuild's code splitting writes into functions, since a cached script can hold no import.
import { isBuiltin } from 'node:module';
import { init, parse } from 'es-module-lexer';

await init;

/** `{a as b, c}` as a list of [before, after] pairs. */
function pairsIn(clause) {
  const items = (/\{(.*)\}/s.exec(clause)?.[1] ?? '').split(',').filter((item) => item.trim());
  return items.map((item) => item.trim().split(/\s+as\s+/)).map(([before, after = before]) => [before, after]);
}

/** The declarations that stand for an import statement's clause, such as `x, {a as b}` or `* as x`. */
function bindings(clause, name) {
  const exports = `linked[${JSON.stringify(name)}]`;
  const pairs = pairsIn(clause).map((pair) => pair.join(':'));
  const whole = /\*\s*as\s+([\w$]+)/.exec(clause)?.[1];
  const byDefault = /^\s*([\w$]+)/.exec(clause)?.[1];
  return [
    pairs.length > 0 ? `var {${pairs}}=${exports};` : '',
    whole ? `var ${whole}=${exports};` : '',
    byDefault ? `var ${byDefault}=${exports}${isBuiltin(name) ? '' : '.default'};` : '',
  ].join('');
}

/**
 * The source of a `Chunk`, as src/launcher.ts reads it. `nameOf` names the chunk in a file. Imports are copied once, so a chunk does not see a later
 * assignment to another's `export let`.
 */
export function chunkSource(text, nameOf) {
  const needs = new Set();
  let [head, body, copied] = ['', '', 0];
  for (const { n: path, ss: start, se: end, s: quoted, d: dynamic } of parse(text)[0]) {
    if (path === undefined) throw new Error(`cannot link ${text.slice(start, end)}`);
    const name = path.startsWith('./') ? nameOf(path) : path;
    body += text.slice(copied, start);
    copied = end;
    if (dynamic >= 0) body += `importChunk(${JSON.stringify(name)})`;
    else {
      needs.add(name);
      head += bindings(text.slice(start + 'import'.length, quoted - 1).replace(/from\s*$/, ''), name);
    }
  }
  body = (body + text.slice(copied)).replace(
    /export\s*(\{[^{}]*\});\s*$/,
    (_, clause) => `return {${pairsIn(clause).map(([local, exported]) => `${exported}:${local}`)}};`,
  );
  const run = `async function(linked,importChunk,require,moduleUrl){${head}\n${body}}`;
  return `[${JSON.stringify([...needs].join(' '))},${run}]`;
}
