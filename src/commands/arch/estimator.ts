import { ArchlabError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { checkSpec, coefficientNames, PRIMINGS, TERMS } from '../../models/univariate/index.js';
import {
  either,
  isFiniteNumber,
  isFlag,
  isText,
  listOf,
  oneOf,
  optional,
  recordOf,
  type Shape,
  shapeOf,
} from '../../shapes.js';
import type { Estimator } from '../command.js';
import { readReplay } from '../estimation/options.js';
import { predictAfterArch } from './predict.js';
import { asArch, type SavedArch } from './saved.js';
import { showArch } from './show.js';
import { ARCH_DISTRIBUTIONS, ARMA_PRIMINGS } from './syntax.js';

const wholeFrom =
  (least: number, most: number = LIMITS.lag.most): Shape =>
  (value) =>
    Number.isInteger(value) && (value as number) >= least && (value as number) <= most;

const isFormula = (value: unknown, depth = 0): boolean =>
  value === 'X' ||
  isFiniteNumber(value) ||
  (depth < LIMITS.expressionDepth.most &&
    shapeOf({ call: isText, args: listOf((argument) => isFormula(argument, depth + 1)) })(value));

const lags = optional(listOf(wholeFrom(1)));
const names = optional(listOf(isText));
const flag = optional(isFlag);

const isSpec = shapeOf({
  depvar: isText,
  regressors: names,
  noconstant: flag,
  ownLags: optional(recordOf(wholeFrom(1))),
  archm: optional(listOf(wholeFrom(0))),
  archmexp: optional((value) => isFormula(value)),
  ar: lags,
  ma: lags,
  terms: optional(shapeOf(Object.fromEntries(TERMS.map(({ name }) => [name, lags])))),
  het: names,
  vreg: names,
  power: optional(isFiniteNumber),
  figarch: optional(shapeOf({ truncation: optional(wholeFrom(1)) })),
  component: flag,
  integrated: flag,
  target: flag,
  distribution: optional(oneOf(ARCH_DISTRIBUTIONS)),
  shape: optional(isFiniteNumber),
  arch0: optional(either(oneOf(PRIMINGS), isFiniteNumber)),
  arma0: optional(either(oneOf(ARMA_PRIMINGS), isFiniteNumber)),
  condobs: optional(wholeFrom(0, LIMITS.observations.most)),
  e2init: optional(oneOf(['hinit', 'indata', 'predata'])),
  bounded: optional(shapeOf({ relax: flag, nozero: flag })),
});

const isSaved = shapeOf({
  fitted: shapeOf({ spec: isSpec, b: listOf(isFiniteNumber), priming: isFiniteNumber }),
  dependent: isText,
  start: shapeOf({ time: isFiniteNumber, value: isFiniteNumber }),
  notes: listOf(isText),
});

export const archEstimator: Estimator = {
  predict: predictAfterArch,
  replay: (estimates, options, context) => showArch(asArch(estimates), readReplay(options, context), context),
  isModel(model) {
    if (!isSaved(model)) return false;
    const { spec, b } = (model as SavedArch).fitted;
    try {
      checkSpec(spec);
      return coefficientNames(spec).length === b.length;
    } catch (error) {
      if (error instanceof ArchlabError) return false;
      throw error;
    }
  },
};
