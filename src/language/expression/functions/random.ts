import type { Random } from '../../../numeric/random.js';
import type { ExpressionFunction, FunctionTable } from './definition.js';

function draw(takes: string, from: (random: Random, ...parameters: number[]) => number): ExpressionFunction {
  return { takes, gives: 'n', bind: ({ random }) => from.bind(undefined, random) };
}

/** Large counts are halved through the beta distribution of the middle order statistic (Devroye, 1986). */
function binomial(random: Random, trials: number, chance: number): number {
  if (trials > 32) {
    const middle = Math.ceil(trials / 2);
    const value = random.beta(middle, trials + 1 - middle);
    return value <= chance
      ? middle + binomial(random, trials - middle, (chance - value) / (1 - value))
      : binomial(random, middle - 1, chance / value);
  }
  let successes = 0;
  for (let trial = 0; trial < trials; trial++) if (random.uniform() < chance) successes++;
  return successes;
}

/** Counts the arrivals of a unit-rate process, skipping most of them with one gamma draw when the mean is large. */
function poisson(random: Random, mean: number): number {
  if (mean > 32) {
    const arrivals = Math.floor(mean * 0.875);
    const time = random.gamma(arrivals);
    return time < mean ? arrivals + poisson(random, mean - time) : binomial(random, arrivals - 1, mean / time);
  }
  let count = 0;
  const wait = (): number => -Math.log(random.uniform());
  for (let time = wait(); time < mean; time += wait()) count++;
  return count;
}

const INVALID = Number.NaN;
const MOST_EVENTS = 1e11;

export const randomFunctions: FunctionTable = {
  runiform: draw('NN', (random, low = 0, high = 1) => low + (high - low) * random.uniform()),
  uniform: draw('', (random) => random.uniform()),
  runiformint: draw('nn', (random, low, high) =>
    high >= low ? Math.floor(low + (high - low + 1) * random.uniform()) : INVALID,
  ),
  rnormal: draw('NN', (random, mean = 0, deviation = 1) =>
    deviation >= 0 ? mean + deviation * random.normal() : INVALID,
  ),
  rt: draw('n', (random, df) => (df > 0 ? random.student(df) : INVALID)),
  rchi2: draw('n', (random, df) => (df > 0 ? random.chiSquared(df) : INVALID)),
  rgamma: draw('nn', (random, shape, scale) => (shape > 0 && scale > 0 ? scale * random.gamma(shape) : INVALID)),
  rbeta: draw('nn', (random, a, b) => (a > 0 && b > 0 ? random.beta(a, b) : INVALID)),
  rexponential: draw('n', (random, scale) => (scale > 0 ? -scale * Math.log(random.uniform()) : INVALID)),
  rbinomial: draw('nn', (random, trials, chance) =>
    trials >= 1 && trials <= MOST_EVENTS && chance >= 0 && chance <= 1
      ? binomial(random, Math.floor(trials), chance)
      : INVALID,
  ),
  rpoisson: draw('n', (random, mean) => (mean > 0 && mean <= MOST_EVENTS ? poisson(random, mean) : INVALID)),
};
