// Bundles the command, its worker threads and the library. Usage: node scripts/build.mjs [FOLDER]
import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { chunkSource } from './chunks.mjs';

const outdir = process.argv[2] ?? 'dist';
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** `dependencies` are installed beside us and loaded on demand. Everything else is bundled. */
const external = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

const common = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external,
  splitting: true,
  alias: { 'react-devtools-core': './scripts/empty-module.mjs' },
  define: { 'process.env.NODE_ENV': '"production"' },
  legalComments: 'none',
  metafile: true,
  logLevel: 'error',
};

/** A chunk with this many bytes of other people's code, such as Ink or mathjs, is not even read until it is needed. */
const KEPT_APART = 100_000;

/** Plain ASCII is read without decoding. esbuild escapes everything but regular expressions. */
function ascii(text) {
  return text.replace(/[\u0080-\uffff]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Writes NAME.program, a table of the program's chunks, a file for each that is kept apart, and the launcher NAME.cjs. */
async function buildProgram(entry) {
  const name = basename(entry, '.ts');
  const result = await build({
    ...common,
    define: { ...common.define, 'import.meta.url': 'moduleUrl' },
    entryPoints: [entry],
    outdir,
    chunkNames: '[hash]',
    minify: !process.env.PROFILE,
    write: false,
  });
  const outputs = new Map(Object.entries(result.metafile.outputs).map(([path, output]) => [basename(path), output]));
  const hash = createHash('sha256');
  const write = (file, expression) => {
    const source = ascii(`'use strict';(${expression})`);
    hash.update(source);
    writeFileSync(join(outdir, `${file}.program`), source);
  };
  // Each chunk lists all that it needs, so short names matter. The launcher starts the one named for the program.
  const files = [...outputs.keys()];
  const nameOf = (path) => (basename(path) === `${name}.js` ? name : `_${files.indexOf(basename(path)).toString(36)}`);
  let apart = 0;
  const table = result.outputFiles.map(({ path, text }) => {
    const key = JSON.stringify(nameOf(path));
    const foreign = Object.entries(outputs.get(basename(path)).inputs).filter(([from]) =>
      from.includes('node_modules/'),
    );
    if (foreign.reduce((bytes, [, { bytesInOutput }]) => bytes + bytesInOutput, 0) < KEPT_APART)
      return `${key}:${chunkSource(text, nameOf)}`;
    const file = `${name}-${++apart}`;
    write(file, chunkSource(text, nameOf));
    return `${key}:${JSON.stringify(file)}`;
  });
  write(name, `{${table.join(',')}}`);
  const program = { name, hash: hash.digest('hex') };
  await build({
    ...common,
    entryPoints: ['src/launcher.ts'],
    // Node starts a CommonJS file several milliseconds sooner than a module.
    format: 'cjs',
    splitting: false,
    outfile: join(outdir, `${name}.cjs`),
    define: { PROGRAM: JSON.stringify(program), 'import.meta.url': 'moduleUrl' },
    banner: { js: "#!/usr/bin/env node\nconst moduleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
  return result;
}

function buildLibrary() {
  const banner = {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  };
  return build({ ...common, entryPoints: ['src/index.ts', 'src/danfo.ts'], outdir, banner });
}

/** The licences of the packages that the bundles contain. Packages with the same text share an entry. */
function licences(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const byText = new Map();
  for (const folder of [...folders].sort()) {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const text = files.map((file) => readFileSync(join(folder, file), 'utf8')).join('\n') || `Licence: ${license}`;
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  return [...byText].map(([text, names]) => `${names.join('\n')}\n\n${text}`).join(`\n${'='.repeat(80)}\n`);
}

const workers = readdirSync('src', { recursive: true }).filter((path) => path.endsWith('.worker.ts'));
rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });
const results = await Promise.all([
  buildLibrary(),
  ...['cli.ts', ...workers].map((path) => buildProgram(join('src', path))),
]);
writeFileSync(join(outdir, 'THIRD-PARTY-LICENSES.txt'), licences(results));
chmodSync(join(outdir, 'cli.cjs'), 0o755);
