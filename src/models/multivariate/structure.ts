import type { CoefficientName } from '../univariate/spec.js';
import { type MarginLayout, marginLayouts } from './margins.js';
import { bekk } from './processes/bekk.js';
import { ccc, correlationCount } from './processes/ccc.js';
import { dcc } from './processes/dcc.js';
import { dvech } from './processes/dvech.js';
import type { Parameter, Process } from './processes/process.js';
import { vcc } from './processes/vcc.js';
import type { MgarchSpec } from './spec.js';

/** Past this the t is the Gaussian for every purpose, and a search would only drift. A fit that ends here says so. */
export const MOST_DEGREES = 1000;

const DEGREES: Parameter = { equation: '/', name: 'df', scale: () => 10, upper: MOST_DEGREES };

/** The coefficients are each series' own in turn, and then the shared ones: the process's, and the t's degrees. */
export interface Structure {
  readonly layouts: readonly MarginLayout[];
  readonly process: Process;
  readonly shared: readonly Parameter[];
  readonly firstShared: number;
  readonly names: CoefficientName[];
  readonly estimatesDegrees: boolean;
  /** Infinite for the Gaussian. */
  degrees(b: ArrayLike<number>): number;
}

export function structureOf(spec: MgarchSpec): Structure {
  const layouts = marginLayouts(spec);
  const process = processOf(spec);
  const estimatesDegrees = spec.distribution === 't' && spec.degrees === undefined;
  const shared = estimatesDegrees ? [...process.parameters, DEGREES] : process.parameters;
  const own = layouts.flatMap((layout) => layout.names);
  const names = [...own, ...shared.map(({ equation, name }) => ({ equation, name }))];
  const degrees = (b: ArrayLike<number>) =>
    estimatesDegrees ? b[names.length - 1] : (spec.degrees ?? Number.POSITIVE_INFINITY);
  return { layouts, process, shared, firstShared: own.length, names, estimatesDegrees, degrees };
}

/** Where lambda1 stands; lambda2 and any gamma follow it. */
export function firstAdjustment({ firstShared, layouts }: Structure): number {
  return firstShared + correlationCount(layouts.length);
}

export function adjustmentCount({ process, layouts }: Structure): number {
  return process.yields === 'correlation' ? process.parameters.length - correlationCount(layouts.length) : 0;
}

export function mgarchCoefficientNames(spec: MgarchSpec): CoefficientName[] {
  return structureOf(spec).names;
}

function processOf({
  model,
  equations,
  arch = [],
  garch = [],
  diagonal = false,
  qstart = 'stata',
}: MgarchSpec): Process {
  const names = equations.map(({ depvar }) => depvar);
  switch (model) {
    case 'ccc':
      return ccc(names);
    case 'dcc':
    case 'adcc':
      return dcc(names, qstart, model === 'adcc');
    case 'vcc':
      return vcc(names);
    case 'dvech':
      return dvech(names.length, arch, garch);
    case 'bekk':
      return bekk(names.length, arch, garch, diagonal);
  }
}

/** How many rows come before each one since the last restart. */
export function agesOf(rows: number, restart: Uint8Array | undefined): Int32Array {
  const age = new Int32Array(rows);
  for (let t = 1; t < rows; t++) age[t] = restart?.[t] ? 0 : age[t - 1] + 1;
  return age;
}
