import { fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { Evaluator } from '../../models/formula/evaluator.js';
import { subterms, type Term } from '../../models/formula/model.js';
import { parseFormula } from '../../models/formula/parse.js';
import type { Command } from '../command.js';
import { describeOptions, readInstruction } from './rats-syntax.js';
import { Resolver } from './resolve.js';
import { checkRowsAreTime, closeRange, readRange } from './rows.js';
import { valuesBefore, writeSeries } from './series.js';
import { findNamed } from './workspace.js';

const OPTIONS: OptionTable = {
  FIRst: { takes: 'text', label: 'expression', help: 'the value in the first row, to start a recursion' },
};

export const ratsSet: Command = {
  syntax: { main: { kind: 'raw', label: '[(first=expression)] name [start end] = expression', min: 1 } },
  help: {
    summary: 'Make or overwrite a variable from a RATS expression; written as set name = expression',
    details: [
      "The expressions are those of frml, and the variable is a double. Rows are filled in order, so a lag of the variable itself reads the new value. Stata's settings, such as set seed and set obs, keep their meaning.",
      describeOptions(OPTIONS),
    ],
    examples: [
      'sysuse dem2gbp',
      'set ysq = y**2',
      'set(first=0.2) smooth = 0.94*smooth{1} + 0.06*ysq{1}',
      'summarize ysq smooth',
    ],
    seeAlso: ['frml', 'generate'],
  },
  run(args, context) {
    const { options, rest } = readInstruction(args.main, OPTIONS);
    const [, head, text] =
      /^([^=]+)=(.*)$/s.exec(rest) ?? fail(RC.syntax, 'a variable is set as: set name = expression');
    const [typed, ...ends] = words(head);
    const { rows } = context.data;
    let [first, end] = closeRange(readRange(ends, context), [0, rows]);
    const firstValue = options.text('first');
    if (firstValue !== undefined) {
      const value = new Resolver(context).number(parseFormula(firstValue), 'first=');
      writeSeries(context, typed, new Float64Array(rows).fill(value), [first, ++first]);
    }

    const resolver = new Resolver(context);
    const written = resolver.resolve(parseFormula(text));
    const { series, formulas } = resolver.model;
    const parts = [written, ...formulas.map(({ body }) => body)].flatMap(subterms);
    if (parts.some((part) => 'lag' in part && part.lag !== 0)) checkRowsAreTime(context);

    // The variable's own lags become lags of the formula that is being computed.
    const own = findNamed(typed, series);
    const self = { formula: formulas.length, lag: 0 };
    const redirect = (term: Term): Term => {
      if (typeof term === 'number') return term;
      if ('call' in term) return { ...term, args: term.args.map(redirect) };
      return 'series' in term && series[term.series] === own && term.lag > 0 ? { ...self, lag: term.lag } : term;
    };
    const formula = { name: typed, body: redirect(written), presample: own && valuesBefore(own.values, first) };
    const evaluator = new Evaluator({ ...resolver.model, formulas: [...formulas, formula] }, [first, end]);
    evaluator.reprime([]);
    evaluator.checkSettled();
    writeSeries(context, typed, evaluator.values(evaluator.translator.expr(self), []), [first, end]);
  },
};
