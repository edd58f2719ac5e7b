import { Dataset, pickRows } from '../../../data/dataset.js';
import { numericVariable } from '../../../data/variable.js';
import { fail, RC } from '../../../errors.js';
import { evaluateColumn } from '../../../language/expression/evaluate.js';
import { ols } from '../../../models/linear/ols.js';
import { studentQuantile } from '../../../numeric/student.js';
import { mean } from '../../../numeric/summary.js';
import { layer } from '../../../output/chart/chart.js';
import { axisOf, completeRows, type PlotType, plotSyntax } from './plot-type.js';
import { CURVE_OPTIONS, curvePoints, spanOf } from './range.js';

const BAND_OPTIONS = {
  Level: { takes: 'number', min: 10, max: 99.99, help: 'confidence level of the band' },
  stdp: { help: 'a band for the mean of y, which is the default' },
  stdf: { help: 'a band for a new value of y' },
} as const;

/** The least-squares polynomial of this degree, with its confidence band if asked. */
export function fitPlot(degree: 1 | 2, band: boolean): PlotType {
  return {
    syntax: plotSyntax(
      { kind: 'series', label: 'y x', min: 2, max: 2 },
      { ...CURVE_OPTIONS, ...(band ? BAND_OPTIONS : {}) },
    ),
    build(input) {
      const { series, options } = input.args;
      const rows = completeRows(input.selected, series[0].values, series[1].values);
      const [y, x] = series.map(({ values }) => pickRows(values, rows));
      const axes = { x: axisOf(series[1]), y: {} };
      if (rows.length <= degree + Number(band)) {
        return { ...axes, layers: (band ? ['band', 'fit'] : ['fit']).map(() => layer('line', [], [])) };
      }
      // Centring keeps the square of a date from swamping the fit.
      const centre = mean(x);
      const powers = degree === 1 ? [1] : [1, 2];
      const fit = ols(
        y,
        powers.map((power) => x.map((value) => (value - centre) ** power)),
      );
      const termsAt = (value: number): number[] => [...powers.map((power) => (value - centre) ** power), 1];
      const dot = (terms: number[], other: ArrayLike<number>): number =>
        terms.reduce((sum, term, at) => sum + term * other[at], 0);
      const grid = curvePoints(input, spanOf(x));
      const fitted = grid.map((value) => dot(termsAt(value), fit.coefficients));
      const line = layer('line', grid, fitted, { label: 'Fitted values', ...input.style(0) });
      if (!band) return { ...axes, layers: [line] };

      const level = options.number('level') ?? input.context.settings.level;
      const critical = studentQuantile(0.5 + level / 200, fit.residualDf);
      const margins = grid.map((value) => {
        const terms = termsAt(value);
        const leverage = dot(
          terms,
          fit.inverseCrossProduct.map((row) => dot(terms, row)),
        );
        return critical * Math.sqrt(fit.variance * (leverage + Number(options.has('stdf'))));
      });
      const area = layer(
        'area',
        grid,
        fitted.map((value, at) => value + margins[at]),
        {
          base: fitted.map((value, at) => value - margins[at]),
          label: `${level}% CI`,
          color: '#6b6b6b',
          ...input.style(0, true),
        },
      );
      return { ...axes, layers: [area, line] };
    },
  };
}

export const functionPlot: PlotType = {
  syntax: plotSyntax(
    { kind: 'text', label: '[y =] f(x)', min: 1 },
    {
      ...CURVE_OPTIONS,
      recast: { takes: 'choice', choices: ['line', 'area'], help: 'area fills under the curve' },
    },
  ),
  build(input) {
    const [, name = 'y', expression] = /^(?:([\p{L}\d_]+)\s*=(?!=))?(.*)$/su.exec(input.args.main.trim()) ?? [];
    const x = curvePoints(input, [0, 1]);
    const { estimates, returned, returnCode, locals, globals, scalars, matrices, random } = input.context;
    const y = evaluateColumn(expression, {
      ...{ estimates, returned, returnCode, locals, globals, scalars, matrices, random },
      data: Dataset.of([numericVariable('x', 'double', x)]),
      systemValue: (setting) => input.context.systemValue(setting),
    });
    if (!(y instanceof Float64Array)) fail(RC.typeMismatch, `type mismatch: ${expression.trim()} is a string`);
    const filled = input.args.options.choice('recast') === 'area';
    const curve = layer(filled ? 'area' : 'line', x, y, { label: name, gaps: true, ...input.style(0, filled) });
    return { layers: [curve], x: { title: 'x' }, y: { title: name } };
  },
};
