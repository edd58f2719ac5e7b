import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { packagePath } from '../../src/paths.js';

export const cliPath = resolve(packagePath(), process.env.ARCHLAB_DIST ?? 'dist', 'cli.cjs');

/** Runs the built command. */
export function runCli(
  args: string[],
  options: { cwd?: string; input?: string | Buffer; env?: NodeJS.ProcessEnv } = {},
) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...args], {
    cwd: options.cwd,
    input: options.input ?? '',
    env: { ...process.env, ...options.env },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    timeout: 100_000,
  });
  return { status, stdout, stderr };
}
