import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { packagePath } from '../../src/paths.js';
import { scratchFolder } from '../support/session.js';

// The tarball is unpacked with only its declared dependencies beside it, so that no registry is needed.
const project = scratchFolder();
const installed = join(project, 'node_modules', 'archlab');
const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const run = (program: string, args: string[], cwd = project) => execFileSync(program, args, { cwd, encoding: 'utf8' });

beforeAll(() => {
  const copy = scratchFolder();
  for (const name of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(packagePath(name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  run('npm', ['pack', '--silent', '--offline', '--no-update-notifier', '--pack-destination', project], copy);
  mkdirSync(installed, { recursive: true });
  run('tar', ['-xzf', `archlab-${manifest.version}.tgz`, '--strip-components=1', '-C', installed]);
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
    symlinkSync(packagePath('node_modules', name), join(project, 'node_modules', name));
  }
});

test('the packed command fits, draws and writes', () => {
  const commands = [
    'do node_modules/archlab/examples/first-fit.do',
    'tsline y',
    'graph export a.png',
    'graph export a.pdf',
    'export excel a.xlsx',
    'export parquet a.parquet',
    'nlcom _b[_cons]^2',
  ];
  const printed = run(
    join(installed, manifest.bin.archlab),
    commands.flatMap((command) => ['-e', command]),
  );
  // The benchmark of Fiorentini, Calzolari and Panattoni has 0.153134.
  expect(printed).toMatch(/L1\. \|\s+\.153134/);
  expect(readdirSync(project).filter((name) => name.startsWith('a.'))).toEqual([
    'a.parquet',
    'a.pdf',
    'a.png',
    'a.xlsx',
  ]);
});

test("the library's types check in a project that has nothing else", () => {
  const source = `import { fitArch, Session } from 'archlab';
    export const estimate: number = fitArch([1, 2], { tarch: [1], distribution: 't' }).coefficients[0].estimate;
    export const ok: boolean = (await new Session().run('display 1')).ok;
    // @ts-expect-error
    fitArch([1, 2], { distribution: 'cauchy' });`;
  writeFileSync(join(project, 'use.mts'), source);
  const options = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.mts'];
  expect(run(packagePath('node_modules', '.bin', 'tsc'), options)).toBe('');
});

test('the library holds none of the terminal UI', () => {
  const modules = readdirSync(join(installed, 'dist')).filter((name) => name.endsWith('.js'));
  const sources = modules.flatMap(
    (name) => readFileSync(join(installed, 'dist', name), 'utf8').match(/^\/\/ (src|node_modules)\/[^/]+/gm) ?? [],
  );
  expect(sources).toContain('// src/session');
  expect(sources.filter((source) => /\/(repl|ink|react)$/.test(source))).toEqual([]);
});
