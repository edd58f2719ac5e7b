import { fail, RC } from '../../errors.js';
import type { CovarianceKind } from '../../estimation/types.js';
import { type Options, parseOptions } from '../../language/options.js';
import type { OptionTable } from '../../language/syntax.js';
import { isNumberFormat } from '../../output/format.js';
import type { Context } from '../context.js';

export const LEVEL_OPTION: OptionTable = {
  Level: { takes: 'number', min: 10, max: 99.99, help: 'confidence level in percent; 95 unless set level changed it' },
};

export const NUMBER_FORMAT_OPTIONS: OptionTable = {
  cformat: { takes: 'text', label: '%fmt', help: 'format of coefficients, standard errors and interval ends' },
  pformat: { takes: 'text', label: '%fmt', help: 'format of p-values' },
  sformat: { takes: 'text', label: '%fmt', help: 'format of test statistics' },
};

export const DISPLAY_OPTIONS: OptionTable = {
  ...LEVEL_OPTION,
  vsquish: { help: 'leave out the blank lines around lagged and factor variables' },
  COEFLegend: { help: 'show how to name each coefficient, in place of its statistics' },
  noCNSReport: { help: 'do not list the constraints' },
  noHEADer: { help: 'do not show the header' },
  noTABle: { help: 'do not show the table of coefficients' },
  noci: { help: 'leave out the confidence intervals' },
  noPValues: { help: 'leave out the test statistics and p-values' },
  noOMITted: { help: 'hide regressors that were omitted as collinear' },
  BASElevels: { aliases: ['ALLBASElevels'], help: 'show the base level of each factor' },
  noFVLABel: { help: 'show factor levels as numbers, not as their labels' },
  ...NUMBER_FORMAT_OPTIONS,
  noLSTRETCH: { aliases: ['noEMPTYcells'], help: 'accepted, as is noemptycells; the table is the same' },
};

/** How to print an estimation. */
export interface Display {
  readonly level: number;
  readonly header: boolean;
  readonly table: boolean;
  readonly constraints: boolean;
  readonly squish: boolean;
  readonly legend: boolean;
  readonly intervals: boolean;
  readonly tests: boolean;
  readonly omitted: boolean;
  readonly baseLevels: boolean;
  readonly levelLabels: boolean;
  readonly coefficientFormat: string;
  readonly probabilityFormat: string;
  readonly statisticFormat: string;
}

export function readDisplay(options: Options, context: Context): Display {
  return {
    level: options.number('level') ?? context.settings.level,
    header: !options.has('noheader'),
    table: !options.has('notable'),
    constraints: !options.has('nocnsreport'),
    squish: options.has('vsquish'),
    legend: options.has('coeflegend'),
    intervals: !options.has('noci'),
    tests: !options.has('nopvalues'),
    omitted: !options.has('noomitted'),
    baseLevels: options.has('baselevels'),
    levelLabels: !options.has('nofvlabel'),
    coefficientFormat: readFormat(options, 'cformat', '%9.0g'),
    probabilityFormat: readFormat(options, 'pformat', '%5.3f'),
    statisticFormat: readFormat(options, 'sformat', '%8.2f'),
  };
}

/** The display options in the text after a replay's comma. */
export function readReplay(text: string, context: Context): Display {
  return readDisplay(parseOptions(text, DISPLAY_OPTIONS), context);
}

export function readFormat(options: Options, name: string, fallback: string): string {
  const format = options.string(name)?.trim() ?? fallback;
  return isNumberFormat(format) ? format : fail(RC.invalidFormat, `${name}(${format}) is not a numeric format`);
}

export function vceOptions(kinds: readonly CovarianceKind[]): OptionTable {
  return {
    vce: {
      takes: 'choice',
      choices: kinds.map((kind) => (kind === 'robust' ? 'Robust' : kind)),
      label: kinds.join('|'),
      help: 'how the standard errors are estimated',
    },
    Robust: { help: 'the same as vce(robust)' },
  };
}

export function readVce(options: Options, fallback: CovarianceKind): CovarianceKind {
  const chosen = options.choice('vce') as CovarianceKind | undefined;
  if (!options.has('robust')) return chosen ?? fallback;
  if (chosen && chosen !== 'robust') fail(RC.conflictingOptions, `robust and vce(${chosen}) may not be combined`);
  return 'robust';
}

export function vceResults(
  kind: CovarianceKind,
  robustLabel = 'Robust',
): { vce: string; vcetype: string; crittype: string } {
  return kind === 'robust'
    ? { vce: kind, vcetype: robustLabel, crittype: 'log pseudolikelihood' }
    : { vce: kind, vcetype: kind.toUpperCase(), crittype: 'log likelihood' };
}
