export { checkSpec } from './check-spec.js';
export { hasOnlyMemory, modelEquations, modelName } from './describe.js';
export type { Innovations } from './distributions/distribution.js';
export { type DistributionRow, distributionRows, innovationsOf } from './distributions/index.js';
export { type ArchFit, type ArchOptions, fitArch, logLikelihoodArch, scoresArch } from './fit.js';
export {
  type Forecast,
  type Future,
  forecastArch,
  type Simulation,
  type SimulationOptions,
  simulateArch,
} from './forecast.js';
export { coefficientNames } from './layout.js';
export { createMargin, type Margin } from './margin.js';
export { newsImpact, type Persistence, persistenceOf } from './persistence.js';
export { type Prediction, type PredictOptions, predictArch } from './predict.js';
export type * from './spec.js';
export { TERMS } from './terms/index.js';
