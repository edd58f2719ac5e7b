/** Options that several of these commands take. */
import type { Dataset } from '../../data/dataset.js';
import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import type { OptionTable } from '../../language/syntax.js';
import type { Context } from '../context.js';
import { GRAPH_OPTIONS } from '../graphics/graph-options.js';

const SEEDS = 2 ** 31;

export const SEED_OPTION: OptionTable = {
  seed: {
    takes: 'integer',
    min: 0,
    max: SEEDS - 1,
    help: "seed of the draws; taken from the session's generator unless given",
  },
};

export const CHART_OPTIONS: OptionTable = { noGRaph: { help: 'do not make the chart' }, ...GRAPH_OPTIONS };

export const COLD_OPTION: OptionTable = {
  cold: {
    help: 'start each arch fit afresh, not from the window before; slower, and the same as arch to the last digit',
  },
};

export function readSeed(options: Options, context: Context): number {
  return options.number('seed') ?? context.random.integer(SEEDS);
}

/** The stub of `generate()`. The names that it makes are checked now, before any long work. */
export function readStub(options: Options, suffixes: readonly string[], data: Dataset): string | undefined {
  const stub = options.text('generate')?.trim().replace(/_?\*$/, '');
  if (stub === undefined) return undefined;
  if (stub === '') fail(RC.required, 'generate() needs a name to start the new variables with');
  for (const name of suffixes.map((suffix) => checkName(`${stub}_${suffix}`))) {
    if (data.find(name)) fail(RC.alreadyDefined, `variable ${name} already defined`);
  }
  return stub;
}
