/** One series of a multivariate model: its shocks and variances, and their derivatives, in the user's units. */
import { fail, RC } from '../../errors.js';
import { gradientOf } from '../../kernel/derivatives.js';
import { plus, series, times } from '../../kernel/expression.js';
import { type CompiledSum, compileSum } from '../../kernel/likelihood.js';
import { compilePaths, type Paths } from '../../kernel/paths.js';
import { layoutOf } from './layout.js';
import { ArchLikelihood } from './likelihood.js';
import { sampleOf } from './sample.js';
import { ShapeCache } from './shape-cache.js';
import type { ArchData, ArchModel, ArchSpec, CoefficientName } from './spec.js';
import { startingValues, USUAL_MIX } from './starts.js';
import { Units } from './units.js';

export interface Margin {
  names: CoefficientName[];
  /** The typical size of each coefficient. */
  scales: number[];
  start(): number[];
  /** Fills both arrays. False if some variance is not positive. */
  filter(b: ArrayLike<number>, shock: Float64Array, variance: Float64Array): boolean;
  /** The gradient of the sum over t of onShock[t] e[t] + onVariance[t] h[t]. */
  pullback(b: ArrayLike<number>, onShock: Float64Array, onVariance: Float64Array): Float64Array;
  /** The derivatives of e and of h, as [coefficient][row]. */
  jacobians(b: ArrayLike<number>): { shock: Float64Array[]; variance: Float64Array[] };
  model(b: ArrayLike<number>): ArchModel;
}

const paths = new ShapeCache<Paths>();
const sums = new ShapeCache<CompiledSum>();

export function createMargin(given: ArchSpec, data: ArchData): Margin {
  const spec = { ...given, distribution: undefined, shape: undefined };
  const layout = layoutOf(spec);
  if (layout.archm.length > 0) fail(RC.syntax, 'the variance cannot enter the mean of a multivariate model');
  const sample = sampleOf(layout, data);
  const likelihood = new ArchLikelihood(layout, sample);
  const { frame, kernels } = likelihood;
  const { shock, variance } = kernels.now;
  const { scales } = new Units(layout, sample);
  const size = layout.names.length;
  const withGradient = { gradient: new Float64Array(0) };
  const next = frame.series.length;
  const filter = paths.get(layout, 'filter', () => compilePaths([shock, variance]));
  const weighted = sums.get(layout, '', () =>
    compileSum(plus(times(series(next), shock), times(series(next + 1), variance)), size),
  );
  return {
    names: layout.names,
    scales,
    start: () => startingValues(layout, sample, scales, USUAL_MIX),
    filter(b, shocks, variances) {
      likelihood.prime(b, {});
      filter.run(b, frame, [shocks, variances]);
      for (let row = 0; row < data.y.length; row++)
        if (!(variances[row] > 0 && variances[row] < Infinity)) return false;
      return true;
    },
    pullback(b, onShock, onVariance) {
      const gradient = new Float64Array(size);
      likelihood.prime(b, withGradient);
      weighted.evaluate(b, { ...frame, series: [...frame.series, onShock, onVariance] }, { gradient });
      return gradient;
    },
    jacobians(b) {
      const columns = Array.from({ length: 2 * size }, () => new Float64Array(data.y.length));
      likelihood.prime(b, withGradient);
      paths
        .get(layout, 'jacobians', () => compilePaths([shock, variance].flatMap((expr) => gradientOf(expr, size))))
        .run(b, frame, columns);
      return { shock: columns.slice(0, size), variance: columns.slice(size) };
    },
    model: (b) => ({ spec, b: Array.from(b), priming: likelihood.priming(b) }),
  };
}
