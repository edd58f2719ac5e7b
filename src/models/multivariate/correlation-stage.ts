import { searchToBoundary } from './boundaries.js';
import type { Surface } from './search.js';
import type { MgarchOptions } from './spec.js';
import { adjustmentCount } from './structure.js';

export const STARTING_DEGREES = 8;

/** Pairs of lambda1 and lambda2. The likelihood often has a slow peak and a quick one, so both kinds are tried. */
const LAMBDA_GRID = [
  [0.003, 0.99],
  [0.01, 0.98],
  [0.01, 0.9],
  [0.03, 0.95],
  [0.04, 0.85],
  [0.03, 0.5],
  [0.1, 0.8],
  [0.2, 0.4],
];

/** Whole starting vectors that extend `targeted`, best first. */
export function correlationStarts({ likelihood }: Surface, targeted: readonly number[]): number[][] {
  const { structure } = likelihood;
  const count = adjustmentCount(structure);
  const degrees = structure.estimatesDegrees ? [STARTING_DEGREES] : [];
  if (count === 0) return [[...targeted, ...degrees]];
  return LAMBDA_GRID.map((lambdas) => [...targeted, ...[...lambdas, 0].slice(0, count), ...degrees])
    .map((b) => ({ b, value: likelihood.evaluate(b) || Number.NEGATIVE_INFINITY }))
    .sort((one, other) => other.value - one.value)
    .slice(0, 3)
    .map(({ b }) => b);
}

/** Maximises over the adjustment parameters and the degrees of freedom, with the margins and R held. */
export function searchCorrelationStage(surface: Surface, targeted: readonly number[], options: MgarchOptions = {}) {
  const starts = correlationStarts(surface, targeted).map((b) =>
    b.map((value, at) => (at < targeted.length ? value : (options.from?.[at] ?? value))),
  );
  const free = starts[0].map((_, at) => at).slice(targeted.length);
  return searchToBoundary(surface, { starts, free, held: starts[0], settings: options.maximize });
}
