// Bundles the command, the library and the worker threads. Usage: node scripts/build.mjs [FOLDER]
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const outdir = process.argv[2] ?? 'dist';
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const workers = readdirSync('src', { recursive: true }).filter((path) => path.endsWith('.worker.ts'));
const entries = ['cli.ts', 'index.ts', 'danfo.ts', ...workers].map((path) => join('src', path)).filter(existsSync);

rmSync(outdir, { recursive: true, force: true });
await build({
  entryPoints: entries.map((path) => ({ in: path, out: basename(path, '.ts') })),
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
  alias: { 'react-devtools-core': './scripts/empty-module.mjs' },
  define: { 'process.env.NODE_ENV': '"production"' },
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'error',
});
chmodSync(join(outdir, 'cli.js'), 0o755);
