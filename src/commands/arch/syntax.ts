import type { OptionTable, Syntax } from '../../language/syntax.js';
import { LIMITS } from '../../limits.js';
import { PRIMINGS } from '../../models/univariate/index.js';
import { CONSTRAINT_OPTIONS } from '../estimation/constraints.js';
import { MAXIMIZE_OPTIONS } from '../estimation/maximize-options.js';
import { DISPLAY_OPTIONS, vceOptions } from '../estimation/options.js';
import { distributionOption, lagsOption, TERM_OPTIONS } from '../estimation/variance-options.js';

export const ARCH_DISTRIBUTIONS = ['gaussian', 't', 'ged', 'skewt'] as const;
export const ARMA_PRIMINGS = ['p', 'q', 'pq'] as const;

/** The options that say which model it is. */
export const MODEL_OPTIONS: OptionTable = {
  ...TERM_OPTIONS,
  het: { takes: 'varlist', help: 'variables that scale the variance: its constant becomes exp(c + g1*w1 + ...)' },
  vreg: { takes: 'varlist', help: 'variables that add to the variance' },
  power: { takes: 'number', help: 'fix the power of a power model' },
  FIgarch: {
    takes: 'integer',
    bare: true,
    min: 1,
    max: LIMITS.lag.most,
    help: 'fractional integration, cut off after # lags (1,000 unless given)',
  },
  COMPonent: { help: 'permanent and transitory variance components (Engle and Lee)' },
  INTegrated: { help: 'hold the persistence at 1 (IGARCH)' },
  TARGet: { help: 'hold the long-run variance at the sample variance' },

  noCONStant: { help: 'no constant in the mean' },
  archm: { help: 'the current variance in the mean' },
  ARCHMLags: { ...lagsOption('lags of the variance in the mean'), min: 0 },
  ARCHMExp: {
    takes: 'text',
    label: 'exp',
    help: 'the function of the variance X that enters the mean, such as sqrt(X)',
  },
  ar: lagsOption('autoregressive terms in the disturbance'),
  ma: lagsOption('moving-average terms in the disturbance'),
  arima: {
    takes: 'numlist',
    integers: true,
    min: 0,
    max: LIMITS.lag.most,
    label: 'p,d,q',
    help: 'difference the variables d times, with ar(1/p) and ma(1/q)',
  },
  ...distributionOption(ARCH_DISTRIBUTIONS),

  arch0: {
    takes: 'text',
    choices: [...PRIMINGS, 'zero'],
    label: `${PRIMINGS.join('|')}|zero|#`,
    help: 'the variance before the sample; xb, the mean squared residual, unless given',
  },
  arma0: {
    takes: 'text',
    choices: ['zero', ...ARMA_PRIMINGS],
    label: 'zero|p|q|pq|#',
    help: 'the ARMA disturbances before the sample, or which lags to condition on',
  },
  CONDobs: { takes: 'integer', min: 0, help: 'leave the first # observations out of the likelihood' },
  e2init: {
    takes: 'choice',
    choices: ['hinit', 'indata', 'predata'],
    help: 'squared shocks before the sample: the priming value, the first rows, or the rows before the sample',
  },
  BOUNDed: {
    takes: 'text',
    bare: true,
    choices: ['relax', 'zero', 'nozero'],
    label: '[relax] [zero|nozero]',
    help: "TSP's bounds: arch, garch and archm coefficients from 0 to 1, and no negative constant or vreg() coefficient",
  },
};

export const ARCH_SYNTAX: Syntax = {
  main: { kind: 'series', label: 'depvar [indepvars]', factors: true },
  if: true,
  in: true,
  weights: ['iweight'],
  options: {
    ...MODEL_OPTIONS,
    ...CONSTRAINT_OPTIONS,
    ...vceOptions(['opg', 'oim', 'robust']),
    ...DISPLAY_OPTIONS,
    DETail: { help: 'list the gaps in the sample' },
    ...MAXIMIZE_OPTIONS,
    COLlinear: { help: 'refuse a collinear regressor instead of omitting it' },
    SAVEspace: { help: 'accepted, with no effect: a fit never copies the data set' },
  },
};
