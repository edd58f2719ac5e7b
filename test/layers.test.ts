import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../src/paths.js';

/** From the top down, as in docs/architecture.md. A file may import from its own line and those below. */
const LAYERS = [
  ['cli', 'launcher'],
  ['danfo'],
  ['index', 'library', 'report'],
  ['repl'],
  ['session'],
  ['commands'],
  ['language'],
  ['postestimation'],
  ['models'],
  ['estimation'],
  ['kernel'],
  ['data'],
  ['output'],
  ['numeric'],
  ['errors', 'interrupt', 'limits', 'paths', 'shapes'],
];

const source = packagePath('src');
const partOf = (path: string) => path.split(sep)[0].replace(/\..*/, '');
const levelOf = (path: string) => LAYERS.findIndex((parts) => parts.includes(partOf(path)));
const files = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((path) => /\.tsx?$/.test(path));
const imports = files.flatMap((file) =>
  [...readFileSync(join(source, file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(([, target]) => ({
    file,
    target: target.startsWith('.') ? relative(source, join(source, dirname(file), target)) : undefined,
    module: target,
  })),
);
const shown = (list: typeof imports) => list.map(({ file, module }) => `${file} imports ${module}`);

test('every source file belongs to a layer', () => {
  expect(imports.length).toBeGreaterThan(files.length);
  expect(files.filter((file) => levelOf(file) < 0)).toEqual([]);
});

test('imports point down the layers', () => {
  expect(shown(imports.filter(({ file, target }) => target && levelOf(target) < levelOf(file)))).toEqual([]);
});

test('only the REPL imports the UI libraries', () => {
  expect(shown(imports.filter(({ file, module }) => /^(ink|react)\b/.test(module) && partOf(file) !== 'repl'))).toEqual(
    [],
  );
});

test('nothing can start another program', () => {
  expect(
    shown(imports.filter(({ module }) => /child_process|cluster/.test(module) && !module.startsWith('.'))),
  ).toEqual([]);
});
