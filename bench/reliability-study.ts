/** Seeded series across families, distributions, sizes and scales, each fitted with no tuning. */
import {
  type ArchSpec,
  fitArch,
  innovationsOf,
  logLikelihoodArch,
  simulateArch,
} from '../src/models/univariate/index.js';
import { Random } from '../src/numeric/random.js';

interface Family {
  name: string;
  spec: ArchSpec;
  /** The coefficients after the mean's constant, given the weight of news and the persistence. */
  coefficients(news: number, persistence: number): number[];
}

const GARCH = { arch: [1], garch: [1] };

const FAMILIES: Family[] = [
  { name: 'ARCH(2)', spec: { terms: { arch: [1, 2] } }, coefficients: (a) => [3 * a, a, 1 - 4 * a] },
  { name: 'GARCH', spec: { terms: GARCH }, coefficients: (a, p) => [a, p - a, 1 - p] },
  {
    name: 'GARCH(1,2)',
    spec: { terms: { arch: [1], garch: [1, 2] } },
    coefficients: (a, p) => [a, 0.6 * (p - a), 0.4 * (p - a), 1 - p],
  },
  { name: 'GJR', spec: { terms: { ...GARCH, tarch: [1] } }, coefficients: (a, p) => [1.5 * a, -a, p - a, 1 - p] },
  { name: 'AR-GARCH', spec: { terms: GARCH, ar: [1] }, coefficients: (a, p) => [0.3, a, p - a, 1 - p] },
  {
    name: 'ARMA-GARCH',
    spec: { terms: GARCH, ar: [1], ma: [1] },
    coefficients: (a, p) => [0.6, -0.2, a, p - a, 1 - p],
  },
  { name: 'GARCH in mean', spec: { terms: GARCH, archm: [0] }, coefficients: (a, p) => [0.1, a, p - a, 1 - p] },
  { name: 'EGARCH', spec: { terms: { earch: [1], egarch: [1] } }, coefficients: (a, p) => [-0.7 * a, 1.6 * a, p, 0] },
  {
    name: 'TARCH',
    spec: { terms: { abarch: [1], atarch: [1], sdgarch: [1] } },
    coefficients: (a, p) => [1.4 * a, -0.8 * a, Math.sqrt(p) - a, 1 - p],
  },
  { name: 'NARCH', spec: { terms: { narch: [1], garch: [1] } }, coefficients: (a, p) => [a, 0.4, p - a, 1 - p] },
  {
    name: 'A-PARCH',
    spec: { terms: { aparch: [1], pgarch: [1] } },
    coefficients: (a, p) => [a, -0.3, p - a, 1 - p, 1.5],
  },
];

const DISTRIBUTIONS = [
  { distribution: 'gaussian', shapes: () => [] },
  { distribution: 't', shapes: (u: number) => [Math.log(2 + 8 * u)] },
  { distribution: 'ged', shapes: (u: number) => [Math.log(1.1 + 0.7 * u)] },
  { distribution: 'skewt', shapes: (u: number) => [Math.log(3 + 7 * u), -0.15] },
] as const;

const SIZES = [250, 500, 1000, 2500, 5000];

export interface Trial {
  seed: number;
  family: string;
  distribution: string;
  size: number;
  kind: 'plain' | 'near-integrated' | 'outlier';
  converged: boolean;
  /** It converged only within the model's natural region. */
  restricted: boolean;
  problem?: string;
  /** The fitted log likelihood less the one at the true coefficients. */
  excess: number;
}

export function simulateTrial(seed: number) {
  const random = new Random(seed);
  const family = FAMILIES[seed % FAMILIES.length];
  const { distribution, shapes } = DISTRIBUTIONS[seed % DISTRIBUTIONS.length];
  const size = SIZES[seed % SIZES.length];
  const kind = (['plain', 'plain', 'plain', 'near-integrated', 'outlier'] as const)[random.integer(5)];
  const persistence = kind === 'near-integrated' ? 0.999 : 0.85 + 0.14 * random.uniform();
  const b = [0.05, ...family.coefficients(0.05 + 0.12 * random.uniform(), persistence), ...shapes(random.uniform())];
  const truth = { spec: { ...family.spec, distribution }, b, priming: 1 };
  const { draw } = innovationsOf(truth);
  const { y, variance } = simulateArch(truth, { length: size, draw: () => draw(() => random.uniform()) });
  if (kind === 'outlier') {
    // A bad tick of 8 to 15 standard deviations, which the variance process never saw.
    const row = random.integer(size);
    y[row] += (random.uniform() < 0.5 ? -1 : 1) * (8 + 7 * random.uniform()) * Math.sqrt(variance[row]);
  }
  return { family: family.name, distribution, size, kind, truth, y, scale: 10 ** (12 * random.uniform() - 6) };
}

export function runTrial(seed: number): Trial {
  const { truth, y, scale, ...design } = simulateTrial(seed);
  const { converged, restricted, problem, ll } = fitArch(truth.spec, { y: y.map((value) => value * scale) });
  const atTruth = logLikelihoodArch(truth, { y }) - y.length * Math.log(scale);
  return { seed, ...design, converged, restricted: restricted !== undefined, problem, excess: ll - atTruth };
}
