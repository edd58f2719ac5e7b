import { Dataset, flaggedRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { expandVariables } from '../../language/varlist.js';
import { text } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { namesOf } from './columns.js';
import { removesSkippedRows } from './skipped-rows.js';

/** Drops variables with their notes. Without variables there are no observations, and nothing left to lose. */
function withoutVariables(data: Dataset, names: readonly string[]): Dataset {
  const rest = data.drop(names);
  if (rest.variables.length === 0) return Dataset.of([], { valueLabels: data.details.valueLabels });
  const kept = [...data.details.characteristics].filter(([owner]) => owner === '_dta' || rest.find(owner));
  return rest.withDetails({ characteristics: new Map(kept) });
}

export function keepRows(flags: Uint8Array, context: Context): number {
  const rows = flaggedRows(flags);
  const deleted = context.data.rows - rows.length;
  if (deleted > 0) context.data = context.data.takeRows(rows);
  context.print(text(`(${plural(deleted, 'observation')} deleted)`));
  return deleted;
}

function subset(keeping: boolean, args: Arguments, context: Context): void {
  const { data } = context;
  if (args.ifText !== undefined || args.inText !== undefined) {
    if (args.main) fail(RC.syntax, `${args.command} takes variables, or if and in, but not both`);
    if (removesSkippedRows(keeping, args, context)) return;
    keepRows(keeping ? args.selected() : args.selected().map((flag) => 1 - flag), context);
    return;
  }
  if (!args.main) fail(RC.required, 'varlist, if or in required');
  const named = new Set(args.main.trim() === '_all' ? data.variables : expandVariables(args.main, data));
  context.data = withoutVariables(data, namesOf(data.variables.filter((variable) => named.has(variable) !== keeping)));
}

const syntax = { main: { kind: 'text', label: '[varlist]' }, if: true, in: true } as const;

export const drop: Command = {
  syntax,
  by: 'groups',
  help: {
    summary: 'Remove variables, or the observations that if and in select',
    examples: ['sysuse sp500', 'drop open high low', 'drop if missing(ret)'],
    seeAlso: ['keep'],
  },
  run: (args, context) => subset(false, args, context),
};

export const keep: Command = {
  syntax,
  by: 'groups',
  help: {
    summary: 'Keep only some variables, or the observations that if and in select',
    examples: ['sysuse sp500', 'keep t date ret', 'keep if year(date) >= 2008'],
    seeAlso: ['drop'],
  },
  run: (args, context) => subset(true, args, context),
};
