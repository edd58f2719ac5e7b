import { unitOf } from '../../data/time/format.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { splitTop } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import { type NewVariable, parseNewVariables } from '../../language/varlist.js';
import { isMissing, MISSING } from '../../numeric/missing.js';
import { hodrickPrescottCycle } from '../../postestimation/statistics/smoothing.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { byPanel, storeSeries } from './by-panel.js';
import { requireObservations } from './sample.js';

/** Ravn and Uhlig's (2002) rule is 1600 times the fourth power of the periods in a quarter. */
const PERIODS_A_QUARTER: Readonly<Record<string, number>> = { y: 1 / 4, h: 1 / 2, m: 3, w: 12, d: 365 / 4 };

function newNames(written: string, count: number, { data }: Context): NewVariable[] {
  const names = parseNewVariables(written, data);
  const [first] = names;
  if (names.length === 1 && first.name.endsWith('*')) {
    return Array.from({ length: count }, (_, at) => ({ ...first, name: first.name.slice(0, -1) + (at + 1) }));
  }
  return names.length === count ? names : fail(RC.syntax, `${names.length} new names for ${count} variables`);
}

export const tsfilterHp: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] newvars = varlist', min: 1 },
    if: true,
    in: true,
    options: {
      Smooth: { takes: 'number', min: 1e-6, help: 'lambda; 1600 for quarters, 129600 for months, 6.25 for years' },
      Trend: { takes: 'text', label: 'newvars', help: 'save the trend too' },
    },
  },
  help: {
    summary: 'Split a series into trend and cycle with the Hodrick-Prescott filter',
    details: [
      "The new variable is the cycle. Unless given, lambda follows the time variable's format, and is 1600 where that shows no frequency.",
    ],
    equation: ['minimise sum (y - trend)^2 + lambda sum (D2.trend)^2'],
    stores: { 'r(smooth)': 'lambda' },
    examples: [
      'sysuse usmacro',
      'generate lgdp = ln(realgdp)',
      'tsfilter hp cycle = lgdp, trend(potential)',
      'tsline cycle',
    ],
    seeAlso: ['tssmooth ma'],
  },
  run(args: Arguments, context) {
    const { data } = context;
    const [left, right = '', extra] = splitTop(args.main, '=');
    if (right.trim() === '' || extra !== undefined) fail(RC.syntax, 'write tsfilter hp NEWVAR = VARIABLE');
    const inputs = expandSeries(right, data);
    const cycles = newNames(left, inputs.length, context);
    const trend = args.options.text('trend');
    const trends = trend === undefined ? [] : newNames(trend, inputs.length, context);
    const unit = unitOf(data.get(timeIndex(data).settings.time).format) ?? '';
    const smooth = args.options.number('smooth') ?? 1600 * (PERIODS_A_QUARTER[unit] ?? 1) ** 4;
    const selected = args.selected();
    for (const [at, { name, values }] of inputs.entries()) {
      const cycle = byPanel(
        values,
        (row) => selected[row] === 1 && !isMissing(values[row]),
        1,
        context,
        (series, { gaps }) => {
          if (gaps > 0)
            fail(
              RC.invalid,
              `${name} has gaps, which the filter does not allow`,
              'For trading days, use tsset with tradingdays.',
            );
          requireObservations(series.length, 3);
          return hodrickPrescottCycle(series, smooth);
        },
      );
      const rest = cycle.map((value, row) => (isMissing(value) ? MISSING : values[row] - value));
      storeSeries(cycles[at], cycle, `${name} cyclical component from hp filter`, context);
      if (trends[at])
        storeSeries({ type: cycles[at].type, ...trends[at] }, rest, `${name} trend component from hp filter`, context);
    }
    return { smooth };
  },
};
