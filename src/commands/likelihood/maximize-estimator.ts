import { fail, RC } from '../../errors.js';
import { availableRange, Evaluator } from '../../models/formula/evaluator.js';
import { parseFormula } from '../../models/formula/parse.js';
import { type Estimates, sampleFlags } from '../../postestimation/estimates.js';
import { either, isNumber, isText, listOf, optional, recordOf, shapeOf } from '../../shapes.js';
import type { Command, Estimator } from '../command.js';
import { addPrediction, readNewVariable } from '../estimation/new-variable.js';
import { readReplay } from '../estimation/options.js';
import { ARCH_BY_HAND } from './examples.js';
import { Resolver } from './resolve.js';
import { type Noted, showLikelihood } from './results.js';
import { checkRowsAreTime } from './rows.js';
import { type Constants, type Definition, FORMULAS, findNamed } from './workspace.js';

/** All that is needed to evaluate the formulas again, whatever the session has redefined since. */
export interface SavedFormulas extends Noted {
  readonly likelihood: string;
  readonly definitions: readonly Definition[];
  readonly constants: Constants;
  readonly presample: readonly { readonly name: string; readonly values: readonly number[] }[];
}

const predict: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvar', min: 1 },
    if: true,
    in: true,
    options: {
      Formula: {
        takes: 'text',
        label: 'expression',
        help: 'a formula or an expression; the formula named newvar unless given',
      },
    },
  },
  help: {
    summary: 'Evaluate a formula at the estimates of maximize',
    examples: [...ARCH_BY_HAND, 'predict variance, formula(h)'],
  },
  run(args, context) {
    const { data } = context;
    const estimates = context.estimates as Estimates<SavedFormulas>;
    const saved = estimates.model;
    const target = readNewVariable(args.main, context);
    const later = context.read(FORMULAS).filter(({ name }) => !findNamed(name, saved.definitions));
    const definitions = [...saved.definitions, ...later];
    const text = args.options.text('formula') ?? findNamed(target.name, definitions)?.name;
    if (text === undefined) {
      const hint = `The formulas are ${definitions.map(({ name }) => name).join(', ')}.`;
      fail(RC.syntax, 'after maximize, predict needs formula(), or a new variable named after a formula', hint);
    }

    const parameters = estimates.coefficients.map(({ name }) => name);
    const resolver = new Resolver(context, { parameters, definitions, constants: saved.constants });
    const likelihood = resolver.resolve({ name: saved.likelihood });
    const wanted = { name: target.name, body: resolver.resolve(parseFormula(text)) };
    const formulas = resolver.model.formulas.map((formula) => ({
      ...formula,
      presample: findNamed(formula.name, saved.presample)?.values ?? formula.presample,
    }));
    const model = { ...resolver.model, formulas: [...formulas, wanted] };

    // The recursions start where the fit's did, or on other data as early as they can.
    checkRowsAreTime(context);
    const used = sampleFlags(estimates, data);
    const range = used.includes(1)
      ? ([used.indexOf(1), used.lastIndexOf(1) + 1] as const)
      : availableRange(model, likelihood, data.rows);
    const evaluator = new Evaluator(model, range);
    evaluator.reprime(estimates.b);
    evaluator.checkSettled();
    const values = evaluator.values(evaluator.translator.expr(wanted.body), estimates.b, data.rows);
    addPrediction(context, target, values, `Formula ${text}`, args.selected());
  },
};

export const maximizeEstimator: Estimator = {
  predict,
  replay: (estimates, options, context) => showLikelihood(estimates, readReplay(options, context), context),
  isModel: shapeOf({
    likelihood: isText,
    definitions: listOf(shapeOf({ name: isText, text: isText, presample: optional(isText) })),
    constants: recordOf(either(isNumber, listOf(isNumber))),
    presample: listOf(
      shapeOf({ name: isText, values: (values) => listOf(isNumber)(values) && (values as number[]).length > 0 }),
    ),
    notes: listOf(isText),
  }),
};
