import { existsSync } from 'node:fs';
import { fileSize, readBytes, writeAtomically } from '../../data/formats/disk.js';
import { ArchlabError, fail, RC } from '../../errors.js';
import { unquote } from '../../language/scan.js';
import { text } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { decodeEstimates, encodeEstimates } from '../../postestimation/saved-estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { activeEstimates } from './active.js';

const EXTENSION = '.ster';
const FILE = { kind: 'text', label: 'filename', min: 1, completes: 'paths' } as const;
const SAVE = ['sysuse dem2gbp', 'quietly arch y in 1/1500, arch(1) garch(1)', 'estimates save garch, replace'];

/** Ten models with the most parameters that we take, and far more than any real file holds. */
const LARGEST_FILE = 250_000_000;

export const estimatesSave: Command = {
  syntax: {
    main: FILE,
    options: {
      replace: { help: 'overwrite the file if it exists' },
      append: { help: 'add to the estimates that the file holds' },
    },
  },
  help: {
    summary: 'Write the last estimates to a file',
    details: ["The file is archlab's own, in JSON. Stata cannot read it, and archlab cannot read Stata's."],
    examples: SAVE,
    seeAlso: ['estimates use', 'estimates store'],
  },
  run({ main, options }, context) {
    const estimates = activeEstimates(context);
    const [replace, append] = [options.has('replace'), options.has('append')];
    options.oneOf(['replace', 'append']);
    const path = context.outputPath(unquote(main), EXTENSION, replace || append);
    const earlier = append && existsSync(path) ? readEstimates(path) : [];
    writeAtomically(path, encodeEstimates([...earlier, estimates]));
    context.print(text(`file ${path} saved`));
  },
};

export const estimatesUse: Command = {
  syntax: {
    main: FILE,
    options: {
      Number: { takes: 'integer', min: 1, help: 'which of the estimates in the file; the first unless given' },
    },
  },
  help: {
    summary: 'Make saved estimates the active ones',
    details: ['predict then works on whatever data is in memory, with no refit. e(sample) marks no row.'],
    examples: [...SAVE, 'clear all', 'sysuse dem2gbp', 'estimates use garch', 'predict h, variance'],
    seeAlso: ['estimates save'],
  },
  async run({ main, options }, context) {
    const path = context.inputPath(unquote(main), EXTENSION);
    const saved = readEstimates(path);
    const estimates =
      saved[(options.number('number') ?? 1) - 1] ??
      fail(RC.outOfRange, `${path} holds only ${plural(saved.length, 'model')}`);
    if (!(await isUsable(estimates, context)))
      fail(RC.badFile, `${path} is damaged, or holds a model that this archlab lacks`);
    context.estimates = estimates;
  },
};

function readEstimates(path: string): Estimates[] {
  if (fileSize(path) > LARGEST_FILE) fail(RC.badFile, `${path} is too large to be a file of estimates`);
  return decodeEstimates(readBytes(path).toString('utf8'), path);
}

async function isUsable({ estimator, model }: Estimates, context: Context): Promise<boolean> {
  try {
    return (await context.registry.estimator(estimator)).isModel(model);
  } catch (error) {
    if (error instanceof ArchlabError) return false;
    throw error;
  }
}
