import type { OptionTable, Syntax } from '../../language/syntax.js';
import { hasMargins, type MgarchModelName } from '../../models/multivariate/spec.js';
import { CONSTRAINT_OPTIONS } from '../estimation/constraints.js';
import { MAXIMIZE_OPTIONS } from '../estimation/maximize-options.js';
import { DISPLAY_OPTIONS, vceOptions } from '../estimation/options.js';
import { distributionOption, lagsOption, TERM_OPTIONS } from '../estimation/variance-options.js';

export const DISTRIBUTIONS = ['gaussian', 't'] as const;

const MEAN_OPTIONS: OptionTable = { noCONStant: { help: 'leave the constant out of the mean' } };

const VARIANCE_OPTIONS: OptionTable = {
  ...TERM_OPTIONS,
  het: { takes: 'varlist', help: 'variables that scale the constant of the variance, as exp(_cons + their terms)' },
  power: { takes: 'number', min: 0, help: 'fix the power of a power model' },
};

const TWOSTEP: OptionTable = {
  TWOstep: { help: 'fit each series alone and then the correlations; for many series' },
};

const QSTART: OptionTable = {
  qstart: {
    takes: 'choice',
    choices: ['stata', 'mean'],
    label: 'stata|mean',
    help: "start Q as Stata does (the default), or from the mean of z z'",
  },
};

const MATRIX_OPTIONS: OptionTable = {
  ARch: lagsOption("lags of e e'"),
  Garch: lagsOption('lags of H'),
  SVTECHnique: { ...MAXIMIZE_OPTIONS.TECHnique, help: 'technique() for the simpler fit that gives starting values' },
  SVITERate: { takes: 'integer', min: 0, help: 'iterate() for that fit' },
};

const OWN_OPTIONS: Record<MgarchModelName, OptionTable> = {
  ccc: TWOSTEP,
  dcc: { ...TWOSTEP, ...QSTART },
  adcc: { ...TWOSTEP, ...QSTART },
  vcc: { TWOstep: { help: 'refused: the sample correlation does not estimate R in this model' } },
  dvech: MATRIX_OPTIONS,
  bekk: { ...MATRIX_OPTIONS, DIAGonal: { help: 'make A and B diagonal, which rules out spillovers' } },
};

/** The options inside an equation's parentheses. After the comma, the same ones apply to every equation. */
export function equationOptions(model: MgarchModelName): OptionTable {
  return hasMargins(model) ? { ...MEAN_OPTIONS, ...VARIANCE_OPTIONS } : MEAN_OPTIONS;
}

export function mgarchSyntax(model: MgarchModelName): Syntax {
  return {
    main: { kind: 'text', label: '(depvars [= indepvars] [, equation options]) ...' },
    if: true,
    in: true,
    options: {
      ...equationOptions(model),
      ...OWN_OPTIONS[model],
      ...distributionOption(DISTRIBUTIONS),
      ...CONSTRAINT_OPTIONS,
      ...vceOptions(['oim', 'robust']),
      UNCONCentrated: { help: 'maximise over every coefficient at once, which a joint fit always does' },
      detail: { help: 'list the gaps in the sample' },
      ...MAXIMIZE_OPTIONS,
      ...DISPLAY_OPTIONS,
    },
  };
}
