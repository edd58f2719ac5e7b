import type { Vector } from '../../numeric/matrix.js';
import type { Evaluator } from './evaluator.js';
import type { Term } from './model.js';

/** A term as it stands `lag` rows before `row`, inside a formula. */
interface Place {
  readonly term: Term;
  readonly lag: number;
  readonly row: number;
  readonly formula: string;
}

/** Each step compiles a loop, so a very long trail is cut short. */
const MOST_STEPS = 300;

/**
 * Says where and why a term is first missing in the range, or has no derivative; undefined if all is well.
 * `rowNumber` turns a position in the series into the user's number for that row.
 */
export function explainMissing(
  evaluator: Evaluator,
  term: Term,
  title: string,
  parameters: Vector,
  rowNumber: (row: number) => number,
): string | undefined {
  const { model, range, translator } = evaluator;
  const firstBad = (values: Float64Array): number =>
    values.findIndex((value, at) => at >= range[0] && !Number.isFinite(value));
  const row = firstBad(evaluator.values(translator.expr(term), parameters));
  if (row >= 0) {
    const cause = trace(evaluator, { term, lag: 0, row, formula: title }, parameters, rowNumber);
    return `${title} is missing in row ${rowNumber(row)} at the starting values: ${cause}`;
  }
  const rows = evaluator.scores(term, parameters).map(firstBad);
  const culprit = rows.findIndex((bad) => bad >= 0);
  if (culprit < 0) return undefined;
  const where = `row ${rowNumber(rows[culprit])} at the starting values`;
  return `${title} has no derivative in ${model.parameters[culprit]} in ${where}`;
}

/** Follows the missing value down to the operation or the cell that first produced it. */
function trace(evaluator: Evaluator, start: Place, parameters: Vector, rowNumber: (row: number) => number): string {
  const { model, range, translator } = evaluator;
  let place = start;
  for (let step = 0; step < MOST_STEPS; step++) {
    const { term, lag, row, formula } = place;
    const within = formula === start.formula ? '' : ` in ${formula}`;
    if (typeof term === 'number' || 'parameter' in term || 'mean' in term) return `a value${within} is missing`;
    if ('series' in term) {
      const { name, values } = model.series[term.series];
      const read = row - lag - term.lag;
      if (read >= 0 && read < values.length) return `${name}${within} is missing in row ${rowNumber(read)}`;
      return `${name}${within} is needed from ${read < 0 ? 'before the first' : 'after the last'} row`;
    }
    if ('formula' in term) {
      const { name, body } = model.formulas[term.formula];
      const back = lag + term.lag;
      const inner = { term: body, formula: `formula ${name}` };
      if (!translator.states[term.formula]) place = { ...inner, lag: back, row };
      else if (row - back >= range[0]) place = { ...inner, lag: 0, row: row - back };
      else return `the presample value of formula ${name} is missing`;
      continue;
    }
    const values = term.args.map((arg) => evaluator.values(translator.expr(arg, lag), parameters, row + 1)[row]);
    const passedBy = term.call === 'cond' ? (values[0] === 0 ? 1 : 2) : -1;
    const bad = values.findIndex((value, at) => at !== passedBy && !Number.isFinite(value));
    if (bad < 0) return `${operationText(term.call, values)}${within} cannot be computed`;
    place = { ...place, term: term.args[bad] };
  }
  return `${place.formula} cannot be computed`;
}

function operationText(call: string, values: number[]): string {
  const shown = values.map((value) => Number(value.toPrecision(6)));
  return /^[%a-z]/.test(call) ? `${call}(${shown.join(', ')})` : shown.join(` ${call} `);
}
