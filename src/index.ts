export { ArchlabError } from './errors.js';
export { type ArchForecast, type ArchOptions, type ArchResult, fitArch } from './library/arch.js';
export type { NamedColumns } from './library/input.js';
export { fitMgarch, type MgarchOptions, type MgarchPaths, type MgarchResult } from './library/mgarch.js';
export type { CoefficientEstimate, FitSummary } from './library/summary.js';
export type { Block, Failure } from './output/blocks.js';
export type { Columns } from './session/columns.js';
export { type RunOptions, type RunResult, Session, type SessionOptions } from './session/session.js';
