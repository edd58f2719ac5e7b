import { parseArgs } from 'node:util';
import { fail, RC } from '../errors.js';
import { didYouMean } from '../language/suggest.js';

const FLAGS = {
  execute: { type: 'string', short: 'e', multiple: true },
  'keep-going': { type: 'boolean' },
  portable: { type: 'boolean' },
  'output-dir': { type: 'string' },
  compare: { type: 'boolean' },
  json: { type: 'boolean' },
  output: { type: 'string', short: 'o' },
  replace: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'];

export function refuseUsage(message: string, hint = 'archlab --help shows the usage.'): never {
  return fail(RC.syntax, message, hint);
}

export function parseFlags(args: string[]): { values: Flags; positionals: string[] } {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const unknown = code === 'ERR_PARSE_ARGS_UNKNOWN_OPTION' ? /'([^']*)'/.exec(message)?.[1] : undefined;
    if (unknown === undefined) refuseUsage(message);
    return refuseUsage(
      `unknown option ${unknown}`,
      didYouMean(
        unknown,
        Object.keys(FLAGS).map((name) => `--${name}`),
      ),
    );
  }
}

/** Refuses a flag that this way of running would ignore. */
export function allowOnly(flags: Flags, allowed: readonly (keyof Flags)[], mode: string): void {
  const idle = Object.keys(flags).find((name) => !allowed.includes(name as keyof Flags));
  if (idle) refuseUsage(`--${idle} does not apply to ${mode}`);
  if (flags['output-dir'] !== undefined && !flags.portable) refuseUsage('--output-dir goes with --portable');
}
