/**
 * The model's recursion at given coefficients, over rows whose shock is observed, drawn or still unknown. Prediction,
 * forecasting and simulation are all runs of it.
 */
import { fail, RC } from '../../errors.js';
import {
  choose,
  type Expr,
  external,
  input,
  lagOf,
  magnitudePower,
  operation,
  plus,
  series,
  times,
} from '../../kernel/expression.js';
import type { Memory } from '../../kernel/loop-writer.js';
import { compilePaths, type Paths } from '../../kernel/paths.js';
import { type Frame, State } from '../../kernel/recursion.js';
import { Expectations } from './expectation.js';
import { type Layout, layoutOf, powerOf } from './layout.js';
import { dependsOnShock, fillIn, type News, pastAtVariance, piecesOf } from './news.js';
import { buildRecursion, COLUMN, columnsOf, firstFreeColumn, INPUT, inputsOf } from './recursion.js';
import { checkColumns } from './sample.js';
import { ShapeCache } from './shape-cache.js';
import type { ArchData, ArchModel } from './spec.js';

/** How a row gets its shock. From `forecast` up, the row's y also feeds the regressors that are its lags. */
export const ROW = { observed: 0, missing: 1, forecast: 2, drawn: 3 };

const PRESAMPLE_Y = INPUT.next;
const FIRST_EXPECTATION = INPUT.next + 1;

export interface Rows {
  data: ArchData;
  /** A value of `ROW` for each row. */
  kinds: Float64Array;
  segments: number[];
  /** The standardized shocks of the drawn rows. */
  draws?: Float64Array;
  /** Shocks and variances that the variance equation sees in place of the real ones. */
  at?: { shock?: Float64Array; variance?: Float64Array };
  /** The first row that has data, for e2init(). Infinity when the run continues another. */
  firstRow?: number;
  /** What y was before the first row, for its own lags. */
  presampleY?: number;
}

export interface Projected {
  mean: Float64Array;
  structural: Float64Array;
  shock: Float64Array;
  variance: Float64Array;
  baseline: Float64Array;
}

const OUTPUTS = ['mean', 'structural', 'shock', 'variance', 'baseline'] as const;
const cache = new ShapeCache<{ paths: Paths; expected: News[] }>();

function compile(layout: Layout, givenShock: boolean, givenVariance: boolean): { paths: Paths; expected: News[] } {
  const { regressors = [], ownLags = {} } = layout.spec;
  const [kind, draw, atShock, atVariance] = [0, 1, 2, 3].map((offset) => series(firstFreeColumn(layout) + offset));
  const isDrawn = operation('equal', kind, ROW.drawn);
  const isUnknown = choose(isDrawn, 0, kind);
  const feeds = new State(operation('atMost', ROW.forecast, kind));
  const y = new State(undefined, [input(PRESAMPLE_Y)]);
  const power = powerOf(layout);
  const expected: News[] = [];

  const { now, mean, structural, baseline } = buildRecursion(layout, {
    priming: input(INPUT.priming),
    regressor(position, column) {
      if (!Object.hasOwn(ownLags, regressors[position])) return column;
      const lag = ownLags[regressors[position]];
      const isBlank = choose(operation('equal', column, column), 0, lagOf(feeds, 0));
      return choose(plus(lagOf(feeds, lag), isBlank), lagOf(y, lag), column);
    },
    shock: (observed, sd) => choose(kind, choose(isDrawn, times(sd, draw), 0), observed),
    news(news, real) {
      const seen =
        givenShock || givenVariance
          ? pastAtVariance(givenShock ? atShock : real.shock, givenVariance ? atVariance : real.variance, power)
          : real;
      const value = fillIn(news.formula, seen);
      if (givenShock || !dependsOnShock(news)) return value;
      const position = expected.push(news) - 1;
      if (news.shift !== undefined) return choose(isUnknown, external(position, isUnknown, seen.variance), value);
      // Without a shift, news of degree m is s^m times a function of z alone, whose mean is one number.
      const size: Expr =
        news.degree === 'power'
          ? seen.poweredSd
          : news.degree === 2
            ? seen.variance
            : magnitudePower(seen.sd, news.degree);
      const mean = input(FIRST_EXPECTATION + position);
      return choose(isUnknown, news.degree === 0 ? mean : times(mean, size), value);
    },
  });
  y.value = choose(lagOf(feeds, 0), plus(mean, now.shock), series(COLUMN.y));
  return { paths: compilePaths([mean, structural, now.shock, now.variance, baseline]), expected };
}

export function modelLayout({ spec, b }: Pick<ArchModel, 'spec' | 'b'>): Layout {
  const layout = layoutOf(spec);
  if (b.length !== layout.names.length)
    fail(RC.conformability, `the model has ${layout.names.length} coefficients, not ${b.length}`);
  return layout;
}

/** Whether the variance equation is linear in past variances once shocks are averaged out, so that it carries E[h]. */
export function carriesExpectedVariance(layout: Layout): boolean {
  if (layout.scale === 'log' || layout.power !== undefined || (layout.spec.power ?? 2) !== 2) return false;
  return !piecesOf(layout).some(({ inDeviation }) => inDeviation);
}

export class Projection {
  readonly layout: Layout;

  constructor(private readonly model: ArchModel) {
    this.layout = modelLayout(model);
  }

  /** Binds the recursion to some rows. The function that it returns runs them, afresh or on from an earlier run. */
  prepare({ data, kinds, segments, draws, at = {}, firstRow, presampleY = Number.NaN }: Rows): {
    values: Projected;
    run(from?: Memory): Memory;
  } {
    const { layout, model } = this;
    checkColumns(layout, data);
    const [givenShock, givenVariance] = [!!at.shock, !!at.variance];
    const { paths, expected } = cache.get(layout, `${givenShock}${givenVariance}`, () =>
      compile(layout, givenShock, givenVariance),
    );
    // The last row's news reaches no later row, so a one-step forecast needs no quadrature.
    const needed = kinds.subarray(0, -1).some((kind) => kind === ROW.missing || kind === ROW.forecast);
    const expectations = needed ? new Expectations(layout, model.b) : undefined;
    const mean = (news: News, variance?: number) => expectations?.ofNews(news, variance) ?? Number.NaN;
    const frame: Frame = {
      series: [...columnsOf(layout, data, firstRow), kinds, draws ?? kinds, at.shock ?? kinds, at.variance ?? kinds],
      segments,
      inputs: [...inputsOf(layout, model.priming), presampleY, ...expected.map((news) => mean(news))],
      externals: expected.map((news) => rememberLast((variance) => mean(news, variance))),
    };
    const columns = OUTPUTS.map(() => new Float64Array(kinds.length));
    const values = Object.fromEntries(OUTPUTS.map((name, index) => [name, columns[index]])) as unknown as Projected;
    return { values, run: (from) => paths.run(model.b, frame, columns, from) };
  }
}

/** A long forecast settles on one variance, and then needs no more integrals. */
function rememberLast(f: (x: number) => number): (x: number) => number {
  let [lastArgument, lastValue] = [Number.NaN, Number.NaN];
  return (x) => {
    if (!(Math.abs(x - lastArgument) <= 1e-13 * x)) [lastArgument, lastValue] = [x, f(x)];
    return lastValue;
  };
}
