import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { evaluate, evaluateNumber } from '../../language/expression/evaluate.js';
import { evaluateMatrix } from '../../language/expression/matrix.js';
import { macroText } from '../../language/macros.js';
import { firstWord, splitTop, unquote } from '../../language/scan.js';
import { abbreviates } from '../../language/syntax.js';
import { blank, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import { estimationResult, type Results } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { splitAssignment } from './scalars.js';

function listResults(store: string, results: Partial<Results>, context: Context): void {
  const sections: Record<string, string[]> = { scalars: [], macros: [], matrices: [] };
  for (const [name, value] of Object.entries(results)) {
    const label = `${store}(${name})`.padStart(22);
    if (typeof value === 'number') sections.scalars.push(`${label} =  ${numberText(value, '%18.0g')}`);
    else if (typeof value === 'string') sections.macros.push(`${label} : "${value}"`);
    else if (value) sections.matrices.push(`${label} :  ${value.rowNames.length} x ${value.columnNames.length}`);
  }
  for (const [title, lines] of Object.entries(sections)) {
    if (lines.length > 0) context.print(blank, text([`${title}:`, ...lines].join('\n')));
  }
}

/** Reads `scalar NAME = exp`, `local NAME [=] text` or `matrix NAME [=] matrix`. */
export function readResult(definition: string, context: Context): Results {
  const [kind, rest] = firstWord(definition);
  if (abbreviates(kind, 'SCAlar')) {
    const [name, expression] = splitAssignment(rest, 'scalar');
    return { [checkName(name)]: evaluateNumber(expression, context) };
  }
  const [, name = '', equals, value = ''] = /^([^\s=]+)\s*(=?)(.*)$/s.exec(rest) ?? [];
  if (abbreviates(kind, 'LOCal'))
    return { [checkName(name)]: equals ? macroText(evaluate(value, context)) : unquote(value) };
  if (abbreviates(kind, 'MATrix')) return { [checkName(name)]: evaluateMatrix(splitTop(value, ',')[0], context) };
  return fail(RC.syntax, `${kind} is not supported here: use list, scalar, local or matrix`);
}

const DEFINITION = 'scalar name = exp | local name text | matrix name = matrix';

export const returnList: Command = {
  syntax: { options: { all: { help: 'accepted; nothing is hidden' } } },
  help: {
    summary: 'Show the r() results',
    examples: ['sysuse dem2gbp', 'summarize y', 'return list'],
    seeAlso: ['ereturn list'],
  },
  run: (_args, context) => listResults('r', context.returned, context),
};

export const returnResult: Command = {
  syntax: { main: { kind: 'raw', label: `${DEFINITION} | add | clear`, min: 1 } },
  help: {
    summary: 'Store an r() result from an rclass program',
    examples: ['program define half, rclass', "  return scalar value = `1' / 2", 'end', 'half 9', 'return list'],
    seeAlso: ['program define'],
  },
  run({ main }, context) {
    const { returning } = context.frame;
    if (main === 'clear') {
      for (const name of Object.keys(returning ?? {})) delete returning?.[name];
      return returning ? undefined : {};
    }
    if (!returning) fail(151, 'return works only in a program defined with the rclass option');
    Object.assign(returning, main === 'add' ? { ...context.returned, ...returning } : readResult(main, context));
  },
};

export const ereturnList: Command = {
  syntax: returnList.syntax,
  help: {
    summary: 'Show the e() results of the active estimates',
    examples: ['sysuse dem2gbp', 'quietly arch y, arch(1)', 'ereturn list'],
  },
  run(_args, context) {
    const { estimates } = context;
    if (!estimates) return;
    listResults(
      'e',
      { b: estimationResult(estimates, 'b'), V: estimationResult(estimates, 'V'), ...estimates.results },
      context,
    );
    if (estimates.sample) context.print(blank, text(`functions:\n${'e(sample)'.padStart(22)}`));
  },
};

export const ereturnResult: Command = {
  syntax: { main: { kind: 'raw', label: `${DEFINITION} | clear`, min: 1 } },
  help: {
    summary: 'Add an e() result to the active estimates, or clear them',
    examples: ['sysuse dem2gbp', 'quietly arch y, arch(1)', 'ereturn scalar days = 252', 'display e(days)'],
  },
  run({ main }, context) {
    if (main === 'clear') context.estimates = undefined;
    else {
      const added = readResult(main, context);
      const estimates = context.estimates ?? fail(RC.noEstimates, 'last estimates not found');
      if ('b' in added || 'V' in added) fail(322, 'e(b) and e(V) may not be replaced');
      context.estimates = { ...estimates, results: { ...estimates.results, ...added } };
    }
  },
};
