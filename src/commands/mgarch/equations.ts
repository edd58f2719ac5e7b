import type { Dataset } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { type Options, parseOptions } from '../../language/options.js';
import { indexOfTop, parenthesised, splitTop } from '../../language/scan.js';
import { expandSeries, periodsBehind, type Series } from '../../language/series.js';
import { type EquationSpec, hasMargins, type MgarchModelName } from '../../models/multivariate/spec.js';
import { readTerms } from '../estimation/variance-options.js';
import { equationOptions } from './syntax.js';

/** One dependent variable as the command describes it, before the sample is known. */
export interface Equation extends Pick<EquationSpec, 'noconstant' | 'terms' | 'power'> {
  readonly depvar: Series;
  readonly regressors: Series[];
  readonly het: Series[];
}

const EXAMPLE = 'Write each equation in parentheses, as in (a b = L.a L.b) (c, noconstant).';

/** Reads `(a b = x, options) (c)`. A lone equation may go without its parentheses. */
export function readEquations(text: string, model: MgarchModelName, shared: Options, data: Dataset): Equation[] {
  const groups = text.trim().startsWith('(') ? parenthesised(text) : [text];
  if (!groups) fail(RC.syntax, `cannot read the equations in ${text.trim()}`, EXAMPLE);
  return groups.flatMap((group) => readGroup(group, model, shared, data));
}

function readGroup(text: string, model: MgarchModelName, shared: Options, data: Dataset): Equation[] {
  const comma = indexOfTop(text, ',');
  const [left = '', right = '', ...extra] = splitTop(comma < 0 ? text : text.slice(0, comma), '=');
  if (extra.length > 0) fail(RC.syntax, `(${text.trim()}) has more than one =`, EXAMPLE);
  if (left.trim() === '') fail(RC.required, `(${text.trim()}) has no dependent variable`, EXAMPLE);
  const table = equationOptions(model);
  const own = parseOptions(comma < 0 ? '' : text.slice(comma + 1), table);
  for (const name of Object.keys(table).map((pattern) => pattern.toLowerCase())) {
    if (name !== 'noconstant' && own.has(name) && shared.has(name)) {
      fail(RC.conflictingOptions, `${name}() may be given for the model or for an equation, but not for both`);
    }
  }
  const expand = (list = '') => (list.trim() === '' ? [] : expandSeries(list, data, { factors: true }));
  const variance = hasMargins(model) && {
    terms: { ...readTerms(shared), ...readTerms(own) },
    power: own.number('power') ?? shared.number('power'),
    het: expand(own.text('het') ?? shared.text('het')),
  };
  const common = { regressors: expand(right), noconstant: own.has('noconstant') || shared.has('noconstant') };
  return expandSeries(left, data).map((depvar) => ({ depvar, het: [], ...common, ...variance }));
}

/** The regressors that are just a dependent variable some periods back, such as LD.y when D.y is one. */
export function feedbackOf(regressors: readonly Series[], depvars: readonly Series[]): EquationSpec['feedback'] {
  const links = regressors.flatMap((regressor) =>
    depvars.flatMap((depvar) => {
      const lag = periodsBehind(regressor, depvar);
      return lag > 0 ? [[regressor.name, { depvar: depvar.name, lag }]] : [];
    }),
  );
  return Object.fromEntries(links);
}
