export { ArchlabError } from './errors.js';
export type { Block } from './output/blocks.js';
export { type RunOptions, type RunResult, Session, type SessionOptions } from './session/session.js';
