import { ArchlabError } from '../../errors.js';
import { checkMgarchModel, checkMgarchSpec, mgarchCoefficientNames } from '../../models/multivariate/index.js';
import type { Estimates } from '../../postestimation/estimates.js';
import type { Estimator } from '../command.js';
import { readReplay } from '../estimation/options.js';
import { predict } from './predict.js';
import { printMgarch } from './report.js';
import type { SavedMgarch } from './results.js';

export const mgarchEstimator: Estimator = {
  predict,
  replay: (estimates, options, context) =>
    printMgarch(estimates as Estimates<SavedMgarch>, readReplay(options, context), context),
  isModel(model) {
    try {
      const { spec, priming, start, notes } = model as SavedMgarch;
      checkMgarchSpec(spec);
      checkMgarchModel({ spec, priming, b: mgarchCoefficientNames(spec).map(() => 0) });
      return [start.time, start.value].every(Number.isFinite) && notes.every((text) => typeof text === 'string');
    } catch (error) {
      // A damaged file may hold anything in place of a list or an object, and reading that throws a TypeError.
      if (error instanceof ArchlabError || error instanceof TypeError) return false;
      throw error;
    }
  },
};
