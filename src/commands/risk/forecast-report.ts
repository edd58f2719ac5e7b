/** The table and the fan chart of `archforecast`. */
import { predictArch } from '../../models/univariate/index.js';
import { type Block, blank, type NumberCell, note, number, type Row, warning } from '../../output/blocks.js';
import { type Axis, type Chart, layer, type Panel } from '../../output/chart/chart.js';
import { PALETTE } from '../../output/chart/palette.js';
import { countText, exactText, numberText } from '../../output/format.js';
import type { NamedMatrix } from '../../postestimation/estimates.js';
import type { Fan } from '../../postestimation/risk/fan.js';
import type { Context } from '../context.js';
import { tradingDayHint } from '../estimation/time-sample.js';
import type { Origin } from './forecast-origin.js';

export type Method = 'exact' | 'simulation' | 'bootstrap';

export interface Forecasts extends Omit<Fan, 'quantiles'> {
  /** The interval that was asked for, then narrower ones for the chart. */
  readonly bands: readonly { level: number; lower: Float64Array; upper: Float64Array }[];
  /** What came from a formula. */
  readonly exact: { mean: boolean; variance: boolean; errorVariance: boolean; firstInterval: boolean };
  /** How the rest was found. */
  readonly drawn: Method;
  /** Whether the variance is exponential in shocks whose tails are too heavy for it to have a mean. */
  readonly unbounded: boolean;
  readonly longRun: number | undefined;
  readonly reps: number;
  readonly seed: number;
}

/** A longer table shows its first rows and a few of the rest. */
const LONGEST_TABLE = 30;
const GREY = PALETTE[7];

function stepValues({ mean, variance, errorVariance, bands }: Forecasts, step: number): number[] {
  const [{ lower, upper }] = bands;
  return [
    mean[step],
    variance[step],
    Math.sqrt(variance[step]),
    Math.sqrt(errorVariance[step]),
    lower[step],
    upper[step],
  ];
}

export function forecastMatrix(forecasts: Forecasts, { fitted, position, horizon }: Origin): NamedMatrix {
  const steps = Array.from({ length: horizon }, (_, step) => step);
  return {
    values: steps.map((step) => [fitted.times[position + 1 + step], ...stepValues(forecasts, step)]),
    rowNames: steps.map((step) => `h${step + 1}`),
    columnNames: ['time', 'mean', 'variance', 'sd', 'se', 'll', 'ul'],
  };
}

/** A simulated figure is shown to four digits of its `scale`, since any more would be noise. */
function cell(value: number, exact: boolean, scale = value): NumberCell {
  const decimals = 3 - Math.floor(Math.log10(Math.abs(scale)));
  return number(value, exact ? '%9.0g' : decimals >= 0 && decimals <= 7 ? `%10.${decimals}f` : '%10.4g');
}

export function printForecasts(forecasts: Forecasts, origin: Origin, context: Context): void {
  const { fitted, position, horizon } = origin;
  const { model, results } = fitted.estimates;
  const stride = horizon > LONGEST_TABLE ? 5 * Math.ceil(horizon / 50) : 1;
  const { exact } = forecasts;
  const rows: Row[] = [];
  for (let step = 1; step <= horizon; step++) {
    if (step > 10 && step % stride !== 0 && step < horizon) continue;
    const [mean, variance, , error, ...limits] = stepValues(forecasts, step - 1);
    const moments = [cell(mean, exact.mean, error), cell(variance, exact.variance), cell(error, exact.errorVariance)];
    const interval = limits.map((limit) => cell(limit, exact.firstInterval && horizon === 1, error));
    rows.push([String(step), fitted.when(position + step), ...moments, ...interval]);
  }
  const { longRun, bands } = forecasts;
  const right: [string, string | NumberCell][] = [['Horizon', countText(horizon)]];
  if (longRun !== undefined) right.push(['Long-run variance', number(longRun)]);
  const interval = { content: `[${exactText(bands[0].level)}% interval]`, span: 2, align: 'center' } as const;
  context.print(
    blank,
    {
      kind: 'facts',
      left: [
        `Forecasts of ${model.dependent}`,
        `Origin: ${fitted.when(position)} (the last data used)`,
        `Fitted to: ${results.tmins} thru ${results.tmaxs}`,
        `Model: ${results.model}`,
      ],
      right,
    },
    blank,
    {
      kind: 'table',
      framed: true,
      columns: [{ width: 5 }, { width: 11, divider: true }, ...Array.from({ length: 5 }, () => ({ width: 12 }))],
      head: [['Step', String(results.timevar), 'Mean', 'Variance', 'Std. err.', interval]],
      rows,
      footnotes: [...(stride > 1 ? ['r(table) holds every step.'] : []), ...methodNotes(forecasts, horizon)],
    },
    ...cautions(forecasts, origin),
  );
  const remedy = Number(results.N_gaps) > 0 ? tradingDayHint(context.data) : undefined;
  if (remedy)
    context.print(warning(`the variance restarts after each gap, and every date counts as a step. ${remedy}`));
}

function methodNotes(forecasts: Forecasts, horizon: number): string[] {
  const { exact, drawn, reps, seed, variance, varianceError } = forecasts;
  const source = drawn === 'bootstrap' ? 'the standardized residuals' : 'the fitted distribution';
  const how = (isExact: boolean) => (isExact ? 'exact' : 'simulated');
  const notes = [`Mean: ${how(exact.mean)}. Variance: ${how(exact.variance)}. Std. err.: ${how(exact.errorVariance)}.`];
  if (exact.firstInterval && horizon === 1) notes.push('Interval: exact.');
  else {
    notes.push(
      `Intervals: ${exact.firstInterval ? 'exact at step 1, then ' : ''}quantiles of the simulated paths.`,
      `Paths: ${countText(reps)}, drawn from ${source} with seed(${seed}).`,
    );
  }
  if (!exact.variance && horizon > 1) {
    const share = numberText((100 * varianceError[horizon - 1]) / variance[horizon - 1], '%9.1f');
    notes.push(`The simulation leaves a standard error of ${share}% in the last variance.`);
  }
  return [...notes, 'The coefficients are taken as known.'];
}

function cautions({ lost, reps, unbounded }: Forecasts, { fitted, position, horizon }: Origin): Block[] {
  const { results, model } = fitted.estimates;
  const { regressors = [], het = [], vreg = [], ownLags = {}, depvar } = fitted.model.spec;
  const unforecast = [...regressors.filter((name) => !Object.hasOwn(ownLags, name)), ...het, ...vreg].filter(
    (name) => name.split('.').at(-1) === depvar,
  );
  const blocks: Block[] = [];
  if (model.dependent !== depvar) blocks.push(note(`these are forecasts of ${model.dependent}, not of ${depvar}.`));
  if (fitted.times[position] < Number(results.tmax)) {
    blocks.push(
      note('the coefficients were fitted to data after the origin, so these forecasts are not out of sample.'),
    );
  }
  if (horizon > 1 && unforecast.length > 0) {
    blocks.push(note(`the data, not the forecasts, supply ${unforecast.join(' and ')}.`));
  }
  if (horizon > 1 && unbounded) {
    const why = 'a variance that is exponential in shocks with tails this heavy has no finite mean beyond one step';
    blocks.push(
      warning(`${why}, so more paths need not settle it. The intervals hold. method(bootstrap) avoids this.`),
    );
  }
  if (lost > 0) {
    const count = `${countText(lost)} of the ${countText(reps)} paths`;
    blocks.push(warning(`in ${count} the variance stopped being positive and finite. Each is left out from there on.`));
  }
  return blocks;
}

/** The latest data with the fan of intervals, above the conditional standard deviation and its forecast. */
export function fanChart(forecasts: Forecasts, { fitted, position, horizon, history }: Origin, x: Axis): Chart {
  const { dependent } = fitted.estimates.model;
  const first = Math.max(0, position - Math.max(40, 2 * horizon));
  const [past, ahead, all] = [
    [first, position + 1],
    [position + 1, position + 1 + horizon],
    [first, position + 1 + horizon],
  ].map(([start, end]) => fitted.times.subarray(start, end));
  // A band of one period has no width, so it is drawn as a bar.
  const mark = horizon > 1 ? 'area' : 'bar';
  const barWidth = ahead[0] - past[past.length - 1];
  const marked = { ...x, lines: [{ value: fitted.times[position], color: GREY, pattern: 'dot' } as const] };
  const levels: Panel = {
    kind: 'panel',
    x: { ...marked, title: undefined },
    y: { title: dependent },
    layers: [
      ...forecasts.bands.map(({ level, lower, upper }, at) =>
        layer(mark, ahead, upper, { base: lower, barWidth, label: `${exactText(level)}%`, color: shade(at) }),
      ),
      layer('line', all, fitted.data.y.subarray(first), { label: 'Observed', color: GREY, gaps: true }),
      layer(horizon > 1 ? 'line' : 'scatter', ahead, forecasts.mean, { label: 'Mean', color: PALETTE[1] }),
    ],
  };
  const deviation = predictArch(fitted.model, history).variance.subarray(first).map(Math.sqrt);
  const longRun = Math.sqrt(forecasts.longRun ?? Number.NaN);
  const joined = [deviation[deviation.length - 1], ...forecasts.variance.map(Math.sqrt)];
  const volatility: Panel = {
    kind: 'panel',
    x: marked,
    y: { title: 'Conditional std. dev.' },
    layers: [
      layer('line', past, deviation, { label: 'Fitted', color: GREY, gaps: true }),
      layer('line', all.subarray(past.length - 1), joined, { label: 'Forecast', color: PALETTE[1] }),
      layer('line', [all[0], all[all.length - 1]], [longRun, longRun], {
        label: 'Long run',
        color: PALETTE[0],
        pattern: 'dash',
      }),
    ].filter(({ y }) => y.length > 0),
  };
  return {
    kind: 'grid',
    columns: 1,
    title: `Forecasts of ${dependent} from ${fitted.when(position)}`,
    charts: [levels, volatility],
  };
}

/** Darker towards the middle of the fan. */
function shade(band: number): string {
  return ['#8fbbe0', '#5595cb', PALETTE[0]][band];
}
