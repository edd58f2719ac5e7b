/** The bridge to danfojs-node, which is an optional peer: install it yourself to use this entry point. */
import { DataFrame } from 'danfojs-node';
import { fail, RC } from './errors.js';
import { expandVariables } from './language/varlist.js';
import type { ArchResult } from './library/arch.js';
import { type CoefficientEstimate, coefficientEstimates, type FitSummary } from './library/summary.js';
import { studentTail } from './numeric/student.js';
import type { Session } from './session/session.js';

/** Declared types keep danfo from guessing one from the first rows. `float32` is only its name for a number. */
function frameOf(
  columns: Readonly<Record<string, ArrayLike<number> | readonly string[]>>,
  index?: string[],
): DataFrame {
  const lists = Object.entries(columns).map(([name, values]) => [name, Array.from<number | string>(values)] as const);
  const dtypes = lists.map(([, values]) => (typeof values[0] === 'string' ? 'string' : 'float32'));
  return new DataFrame(Object.fromEntries(lists), { dtypes, ...(index && { index }) });
}

/** The columns of a DataFrame as plain arrays, for `fitArch`, `fitMgarch` or `Session.setData`. */
export function fromDataFrame<Value = number>(frame: DataFrame): Record<string, Value[]> {
  const rows = frame.values as Value[][];
  return Object.fromEntries(frame.columns.map((name, at) => [name, rows.map((row) => row[at])]));
}

/** A session's variables, predictions included, as a DataFrame. A missing number is NaN. */
export function toDataFrame(session: Session, varlist = '_all'): DataFrame {
  const variables = expandVariables(varlist, session.context.data);
  return frameOf(Object.fromEntries(variables.map(({ name }) => [name, session.column(name)])));
}

/** The conditional mean, residual and conditional variance of each observation of a `fitArch` result. */
export function predictionFrame(fit: ArchResult): DataFrame {
  return frameOf(fit.predict());
}

function activeCoefficients({ context }: Session): CoefficientEstimate[] {
  const { coefficients, b, V, results } = context.estimates ?? fail(RC.noEstimates, 'last estimates not found');
  const { df_r: degrees } = results;
  return coefficientEstimates(
    coefficients,
    b,
    V,
    typeof degrees === 'number' ? (t) => studentTail(t, degrees) : undefined,
  );
}

/** The coefficient table of a fit, or of a session's active estimates, indexed by name. After `regress`, z is t. */
export function coefficientFrame(source: FitSummary | Session): DataFrame {
  const rows = 'coefficients' in source ? source.coefficients : activeCoefficients(source);
  const fields = ['estimate', 'standardError', 'z', 'p'] as const;
  return frameOf(
    Object.fromEntries(fields.map((field) => [field, rows.map((row) => row[field])])),
    rows.map(({ name }) => name),
  );
}

/** The inverse of `coefficientFrame`: its estimates as the `from()` option of `arch` or `mgarch`. */
export function startingValues(frame: DataFrame): string {
  const estimates = fromDataFrame(frame).estimate ?? fail(RC.notFound, 'the DataFrame has no column named estimate');
  return `from(${frame.index.map((name, at) => `${name}=${estimates[at]}`).join(' ')})`;
}
