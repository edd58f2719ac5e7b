/** Fits of one model to a run of windows, each started from the last. */
import { isRecoverable } from '../../errors.js';
import type { MaximizeSettings } from '../../estimation/types.js';
import { checkInterrupt } from '../../interrupt.js';
import {
  type ArchData,
  type ArchFit,
  type ArchOptions,
  type ArchSpec,
  archFitter,
} from '../../models/univariate/index.js';

/** The first position in the data, and one past the last. */
export type Window = readonly [start: number, end: number];

/** One thread's piece of work. It is plain data, and its results depend on nothing else. */
export interface Batch {
  readonly spec: ArchSpec;
  readonly options: Omit<ArchOptions, 'from'>;
  readonly windows: readonly Window[];
  /** The window before the first, whose fit from a cold start gives the first its warm one. */
  readonly before?: Window;
  /** Starts every window as `arch` would. Only then does `options.maximize` hold for all of them. */
  readonly cold?: boolean;
}

/** A fit, converged or not, or the reason that there is none. */
export type Attempt = ArchFit | { readonly converged: false; readonly refused: true; readonly problem: string };

/** Fixed, because a batch sets out from a cold fit: sizing it by the threads would move the last digits. */
const WINDOWS_IN_BATCH = 100;
/** Cold fits are slower and independent, so they are shared out more finely. */
const WINDOWS_IN_COLD_BATCH = 4;
/** On daily returns, windows of 250 and 500 often have several maxima. */
const SHORTEST_WARM = 1000;
/**
 * From near the maximum, two of Newton's steps nearly always arrive. The scores can confirm that for less than a
 * third Hessian, and the standard errors need them anyway.
 */
const WARM: MaximizeSettings = {
  techniques: [
    { technique: 'nr', iterations: 2 },
    { technique: 'bhhh', iterations: 1 },
  ],
  iterate: 30,
};
/** With other terms, warm starts often end on another maximum, if only a ripple that |e| leaves in the likelihood. */
const WARM_TERMS = ['arch', 'garch', 'tarch'];
/** Log likelihoods closer than this belong to the same maximum. */
const SAME_HILL = 1e-5;

export function inBatches(all: Batch): Batch[] {
  const cold =
    all.cold || !suitsWarmStarts(all.spec) || all.windows.every(([start, end]) => end - start < SHORTEST_WARM);
  const size = cold ? WINDOWS_IN_COLD_BATCH : WINDOWS_IN_BATCH;
  return Array.from({ length: Math.ceil(all.windows.length / size) }, (_, at) => ({
    ...all,
    cold,
    before: all.windows[at * size - 1],
    windows: all.windows.slice(at * size, (at + 1) * size),
  }));
}

export function sliceData({ y, x, het, vreg, weights, restart }: ArchData, [start, end]: Window): ArchData {
  const cut = (column: Float64Array) => column.subarray(start, end);
  return {
    y: cut(y),
    x: x?.map(cut),
    het: het?.map(cut),
    vreg: vreg?.map(cut),
    weights: weights && cut(weights),
    restart: restart?.subarray(start, end),
  };
}

function attempt(fitter: ReturnType<typeof archFitter>, data: ArchData, options: ArchOptions): Attempt {
  try {
    return fitter(data, options);
  } catch (error) {
    if (!isRecoverable(error)) throw error;
    return { converged: false, refused: true, problem: error.message };
  }
}

function suitsWarmStarts({ terms = {}, figarch, component, distribution }: ArchSpec): boolean {
  const quadratic = Object.keys(terms).every((name) => WARM_TERMS.includes(name));
  return quadratic && !figarch && !component && distribution !== 'ged';
}

function isSettled(fit: Attempt | undefined): fit is ArchFit {
  return fit?.converged === true && !fit.ambiguous && fit.N >= SHORTEST_WARM;
}

/**
 * Runs the batches of one job. A warm start climbs the nearest hill, which need not be the highest. So a window gets
 * `arch`'s own search if it is short or its model may have several maxima. A batch's last window gets both, and if they
 * disagree the batch is done again.
 */
export function batchRunner(data: ArchData): (batch: Batch) => Attempt[] {
  // The search that checks one batch also starts the next. Another thread repeats it, with the same result.
  let latest: { window: Window; check: Attempt } | undefined;
  return function run(batch: Batch): Attempt[] {
    const { spec, options, windows, before, cold } = batch;
    const fitter = archFitter(spec);
    const search = (window: Window, settings: ArchOptions) => {
      checkInterrupt();
      return attempt(fitter, sliceData(data, window), settings);
    };
    if (cold) return windows.map((window) => search(window, options));
    const attempts: Attempt[] = [];
    let last = before && (latest?.window === before ? latest.check : search(before, options));
    let warm: Attempt | undefined;
    for (const window of windows) {
      warm = isSettled(last) ? search(window, Object.assign({}, options, { maximize: WARM, from: last.b })) : undefined;
      last = isSettled(warm) ? warm : search(window, options);
      attempts.push(last);
    }
    if (!isSettled(warm)) return attempts;
    const window = windows[windows.length - 1];
    const check = search(window, options);
    latest = { window, check };
    return check.converged && Math.abs(check.ll - warm.ll) < SAME_HILL ? attempts : run({ ...batch, cold: true });
  };
}
