/** `rolling` over `arch` without running the command for each window: it is read once, and the fits share threads. */

import { pickRows } from '../../data/dataset.js';
import { timeText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { isRecoverable } from '../../errors.js';
import type { ArchFit } from '../../models/univariate/index.js';
import { countBelow } from '../../numeric/summary.js';
import type { Estimates } from '../../postestimation/estimates.js';
import { inBatches, sliceData, type Window } from '../../postestimation/risk/batch.js';
import { runBatches } from '../../postestimation/risk/pool.js';
import { type BoundArch, bindArch } from '../arch/bind.js';
import { archEstimates, type FitRecord } from '../arch/results.js';
import { readSpecification } from '../arch/specification.js';
import { ARCH_SYNTAX } from '../arch/syntax.js';
import { bindArguments } from '../arguments.js';
import type { Context } from '../context.js';
import { readConstraints } from '../estimation/constraints.js';
import { readMaximize } from '../estimation/maximize-options.js';
import { readDisplay, readVce } from '../estimation/options.js';
import type { Span } from './rolling-windows.js';

/** A window's estimates, or why it did not converge. Undefined means that only `arch` itself can settle it. */
export type WindowResult = { estimates: Estimates; restriction?: string } | string | undefined;

/** Results that describe the search or the printed table, which only the command itself has. */
const COMMAND_ONLY = /\br\(|\be\(\s*(ic|ilog|gradient|technique|archmexp|wtype|wexp|cmdline)\s*\)/;

/**
 * Gives the result of each window in turn, or nothing if the line is not an `arch` that can go this way. `line`
 * selects every row that any window has.
 */
export function rollArch(
  line: string,
  expressions: string,
  spans: readonly Span[],
  cold: boolean,
  context: Context,
): AsyncGenerator<WindowResult> | undefined {
  const found = context.registry.find(line);
  if (found?.entry.name !== 'arch' || COMMAND_ONLY.test(expressions)) return undefined;
  try {
    const args = bindArguments(found.rest, ARCH_SYNTAX, context, { command: 'arch', line });
    const { options } = args;
    const request = readSpecification(args, context);
    // A factor's levels, and the rows before the sample, are found afresh in each window.
    const hasFactors = [...request.regressors, ...request.het, ...request.vreg].some(({ name }) => /^\d|#/.test(name));
    if (hasFactors || request.spec.e2init === 'predata' || options.has('from')) return undefined;
    readDisplay(options, context);
    const unheard: Context = Object.create(context, { print: { value: () => {} } });
    const bound = bindArch(request, args.selected(), unheard, args.weights());
    if (bound.coefficients.some(({ omitted }) => omitted)) return undefined;
    const record = {
      line,
      vce: readVce(options, 'opg'),
      constraints: readConstraints(options, bound.coefficients, context),
    };
    const { onIteration, ...maximize } = readMaximize(options, context, { names: [] });
    // Under the user's own stopping rule, where the search ends depends on where it began.
    const steered = Object.values(maximize).some((setting) => setting !== undefined && setting !== false);
    return fitWindows(bound, spans, record, { maximize, cold: cold || steered }, context);
  } catch (error) {
    // The command itself will say what is wrong with it.
    if (isRecoverable(error)) return undefined;
    throw error;
  }
}

async function* fitWindows(
  bound: BoundArch,
  spans: readonly Span[],
  record: FitRecord,
  { maximize, cold }: { maximize: ReturnType<typeof readMaximize>; cold: boolean },
  context: Context,
): AsyncGenerator<WindowResult> {
  const { rows, results } = bound.sample;
  const times = pickRows(context.data.numeric(results.timevar).values, rows);
  const windows = spans.map(([start, end]): Window => [countBelow(times, start), countBelow(times, end, true)]);
  const options = { vce: record.vce, constraints: record.constraints, maximize };
  const batches = inBatches({ spec: bound.spec, options, windows, cold });
  let done = 0;
  for await (const attempts of runBatches(bound.data, batches, context.settings.processors)) {
    for (const fit of attempts) {
      const window = windows[done++];
      // A regressor that is collinear in this window alone is refused by the engine, but omitted by the command.
      if ('refused' in fit) yield undefined;
      else if (fit.converged) {
        const build = () => windowEstimates(bound, window, times, fit, record, context);
        const unidentified = fit.missing.includes('unidentified');
        const estimates = unidentified ? build() : new EstimatesOnDemand(bound.coefficients, fit.b, fit.V, build);
        yield { estimates, restriction: fit.restricted };
      } else yield fit.problem ?? 'convergence not achieved';
    }
  }
}

/** Filling in all of `e()` takes a third as long as a warm fit, and most expressions read only `_b` and `_se`. */
class EstimatesOnDemand implements Estimates {
  readonly estimator = 'arch';
  private built: Estimates | undefined;

  constructor(
    readonly coefficients: Estimates['coefficients'],
    readonly b: Estimates['b'],
    readonly V: Estimates['V'],
    private readonly build: () => Estimates,
  ) {}

  private get whole(): Estimates {
    this.built ??= this.build();
    return this.built;
  }

  get results(): Estimates['results'] {
    return this.whole.results;
  }

  get sample(): Estimates['sample'] {
    return this.whole.sample;
  }

  get model(): Estimates['model'] {
    return this.whole.model;
  }
}

function windowEstimates(
  bound: BoundArch,
  window: Window,
  times: Float64Array,
  fit: ArchFit,
  record: FitRecord,
  context: Context,
): Estimates {
  const [start, end] = window;
  const data = sliceData(bound.data, window);
  const rows = bound.sample.rows.subarray(start, end);
  const [tmins, tmaxs] = [rows[0], rows[rows.length - 1]].map((row) =>
    timeText(context.data, row, calendarsOf(context)),
  );
  const results = { ...bound.sample.results, tmin: times[start], tmax: times[end - 1], tmins, tmaxs, N_gaps: fit.gaps };
  const sample = { rows, restart: data.restart, gaps: fit.gaps, results };
  return archEstimates({ ...bound, data, sample }, fit, record, context);
}
