import { pickRows } from '../../data/dataset.js';
import { sortOrder } from '../../data/sort.js';
import type { WeightKind } from '../../language/syntax.js';

export interface Weights {
  readonly kind: WeightKind;
  readonly values: Float64Array;
}

/** Descriptive statistics of values that are not missing, by Stata's definitions. What is undefined is NaN. */
export class Sample {
  /** The observations, in which a frequency weight counts as that many. */
  readonly count: number;
  readonly sumOfWeights: number;
  readonly sum: number;
  readonly mean: number;
  readonly min: number;
  readonly max: number;
  private ordered?: { values: Float64Array; weights?: Float64Array };

  constructor(
    readonly values: Float64Array,
    readonly weights?: Weights,
  ) {
    let [total, sum, min, max] = [0, 0, values[0] ?? Number.NaN, values[0] ?? Number.NaN];
    for (let at = 0; at < values.length; at++) {
      const weight = weights ? weights.values[at] : 1;
      total += weight;
      sum += weight * values[at];
      if (values[at] < min) min = values[at];
      if (values[at] > max) max = values[at];
    }
    this.count = weights?.kind === 'fweight' ? total : values.length;
    this.sumOfWeights = total;
    this.sum = sum;
    // Rounding must not give a constant a variance.
    this.mean = min === max ? min : sum / total;
    this.min = min;
    this.max = max;
  }

  /** The values of a column at `rows`, with the weights of those rows. */
  static at(column: Float64Array, rows: ArrayLike<number>, weights?: Weights): Sample {
    return new Sample(pickRows(column, rows), weights && { ...weights, values: pickRows(weights.values, rows) });
  }

  /** Analytic and sampling weights are scaled to sum to the observations. */
  get variance(): number {
    const size = this.weights?.kind === 'iweight' ? this.sumOfWeights : this.count;
    return size > 1 ? (this.centralMoment(2) * size) / (size - 1) : Number.NaN;
  }

  get sd(): number {
    return Math.sqrt(this.variance);
  }

  get skewness(): number {
    return this.centralMoment(3) / this.centralMoment(2) ** 1.5;
  }

  /** 3 for a normal distribution. */
  get kurtosis(): number {
    return this.centralMoment(4) / this.centralMoment(2) ** 2;
  }

  get sorted(): Float64Array {
    return this.inOrder().values;
  }

  /** The first value whose cumulative weight passes the share, or the mean of two if it falls just between them. */
  percentile(percent: number): number {
    const { values, weights } = this.inOrder();
    const target = (this.sumOfWeights * percent) / 100;
    const slack = this.sumOfWeights * 1e-14;
    let cumulative = 0;
    for (let at = 0; at < values.length - 1; at++) {
      cumulative += weights ? weights[at] : 1;
      if (cumulative > target + slack) return values[at];
      if (cumulative >= target - slack) return (values[at] + values[at + 1]) / 2;
    }
    return this.max;
  }

  private centralMoment(order: 2 | 3 | 4): number {
    const { values, mean } = this;
    const weights = this.weights?.values;
    let sum = 0;
    for (let at = 0; at < values.length; at++) {
      const deviation = values[at] - mean;
      const square = deviation * deviation;
      sum += (weights ? weights[at] : 1) * square * (order === 2 ? 1 : order === 3 ? deviation : square);
    }
    return sum / this.sumOfWeights;
  }

  private inOrder(): { values: Float64Array; weights?: Float64Array } {
    if (!this.ordered) {
      const order = sortOrder([this.values], this.values.length);
      this.ordered = {
        values: pickRows(this.values, order),
        weights: this.weights && pickRows(this.weights.values, order),
      };
    }
    return this.ordered;
  }
}
