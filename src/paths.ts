import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = dirname(fileURLToPath(import.meta.url));

/** A file that ships in the package, such as `datasets/dem2gbp.dta`. */
export function packagePath(...parts: string[]): string {
  let root = here;
  while (!existsSync(join(root, 'package.json')) && root !== dirname(root)) root = dirname(root);
  return join(root, ...parts);
}

/** The built form of `NAME.worker.ts`: beside the running bundle, or in dist/ when running from source. */
export function workerPath(name: string): string {
  const beside = join(here, `${name}.worker.cjs`);
  return existsSync(beside) ? beside : packagePath('dist', `${name}.worker.cjs`);
}

/** A file in the user's own archlab folder, which holds the history and the download cache. */
export function userPath(...parts: string[]): string {
  return join(process.env.ARCHLAB_HOME ?? join(homedir(), '.archlab'), ...parts);
}
