export { checkMgarchModel, checkMgarchSpec } from './checks.js';
export { fitMgarch } from './fit.js';
export { type MgarchPrediction, predictMgarch, predictPortfolio } from './predict.js';
export * from './spec.js';
export { mgarchCoefficientNames } from './structure.js';
