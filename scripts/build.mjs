// Bundles the command, its worker threads and the library. Usage: node scripts/build.mjs [FOLDER]
import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const outdir = process.argv[2] ?? 'dist';
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** `dependencies` are installed beside us and loaded on demand. Everything else is bundled. */
const external = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const isExternal = (path) => external.some((name) => path === name || path.startsWith(`${name}/`));

const common = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  alias: { 'react-devtools-core': './scripts/empty-module.mjs' },
  define: { 'process.env.NODE_ENV': '"production"' },
  legalComments: 'none',
  metafile: true,
  logLevel: 'error',
};

/** A cached script can hold no import statement, so each becomes a lazy call to what the launcher passes in. */
const withoutImports = {
  name: 'without-imports',
  setup(plugin) {
    plugin.onResolve({ filter: /^[^./]/ }, ({ path, namespace, kind }) => {
      if (namespace === 'outside' || (kind === 'require-call' && isBuiltin(path))) return { path, external: true };
      return isBuiltin(path) || isExternal(path) ? { path, namespace: 'outside' } : undefined;
    });
    plugin.onLoad({ filter: /./, namespace: 'outside' }, async ({ path }) => {
      if (isBuiltin(path)) return { contents: `module.exports = require(${JSON.stringify(path)});` };
      const names = Object.keys(await import(path)).filter((name) => /^[\w$]+$/.test(name));
      const exports = names.map((name, at) => `const export${at} = loaded.${name}; export { export${at} as ${name} };`);
      return { contents: `const loaded = await importModule(${JSON.stringify(path)});\n${exports.join('\n')}` };
    });
  },
};

/** Writes NAME.program, a function that holds the whole program, and NAME.cjs, which launches it. */
async function buildProgram(entry) {
  const name = basename(entry, '.ts');
  const define = { ...common.define, 'import.meta.url': 'moduleUrl' };
  const result = await build({
    ...common,
    define,
    entryPoints: [entry],
    plugins: [withoutImports],
    minify: !process.env.PROFILE,
    write: false,
  });
  // Plain ASCII is read without decoding. esbuild escapes everything but regular expressions.
  const code = result.outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const source = `(async function (require, importModule, moduleUrl) {'use strict';\n${code}\n})`;
  writeFileSync(join(outdir, `${name}.program`), source);
  const program = { name, hash: createHash('sha256').update(source).digest('hex') };
  await build({
    ...common,
    entryPoints: ['src/launcher.ts'],
    // Node starts a CommonJS file several milliseconds sooner than a module.
    format: 'cjs',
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
  return build({ ...common, entryPoints: ['src/index.ts', 'src/danfo.ts'], outdir, splitting: true, external, banner });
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
