export { checkSpec } from './check-spec.js';
export { hasOnlyMemory, modelEquations, modelName } from './describe.js';
export { distributionRows, innovationsOf } from './distributions/index.js';
export { type ArchFit, type ArchOptions, archFitter, fitArch, logLikelihoodArch, scoresArch } from './fit.js';
export {
  type Future,
  forecastArch,
  simulateArch,
} from './forecast.js';
export { coefficientNames } from './layout.js';
export { createMargin } from './margin.js';
export { newsImpact, type Persistence, persistenceOf } from './persistence.js';
export { predictArch } from './predict.js';
export * from './spec.js';
export { TERMS } from './terms/index.js';
