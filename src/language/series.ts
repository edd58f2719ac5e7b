import { Dataset } from '../data/dataset.js';
import type { NumericVariable } from '../data/variable.js';
import { fail, RC } from '../errors.js';
import { checkLimit } from '../limits.js';
import { isMissing, MISSING } from '../numeric/missing.js';
import {
  applyOperator,
  expandOperators,
  NO_OPERATOR,
  type Operator,
  operatedName,
  operatorText,
  parseOperator,
} from './operators.js';
import { indexOfTop, splitTop } from './scan.js';
import { expandVariables, varlistWords } from './varlist.js';

/** One column of a varlist with operators. Its name reads back through `expandSeries` on any data. */
export interface Series {
  /** `x`, `LD.x`, `2.day` or `2.day#c.x`. */
  readonly name: string;
  readonly variable: NumericVariable;
  /** The time-series operator, such as `LD`, or empty. */
  readonly operator: string;
  readonly values: Float64Array;
  /** Set on a factor's base level, whose values are all 0. */
  readonly base?: true;
}

export interface SeriesOptions {
  /** Allows `i.x`, `ib2.x`, `2.x`, `c.x` and their interactions with `#` and `##`. */
  readonly factors?: boolean;
  /** The rows whose values decide a factor's levels. All rows, unless given. */
  readonly among?: Uint8Array;
}

interface Scope extends SeriesOptions {
  readonly data: Dataset;
  readonly depth: number;
}

const FACTOR_PREFIX = /^(?:c|i?(\d+)(?:bn?|o)?|i(?:b(n|\d+|\((?:first|last)\)))?|b(n|\d+))$/;

export function expandSeries(text: string, data: Dataset, options: SeriesOptions = {}): Series[] {
  return expandList(text, NO_OPERATOR, { data, depth: 0, ...options });
}

/** How many periods back `series` is just `leader` itself: 1 for LD.y and D.y. It is 0 if it is no such lag. */
export function periodsBehind(series: Series, leader: Series): number {
  // An indicator or an interaction is made from the variable, but is not the variable.
  if (series.variable.name !== leader.variable.name || /^\d|#/.test(series.name)) return 0;
  const [from, to] = [parseOperator(series.operator), parseOperator(leader.operator)];
  const alike = from.difference === to.difference && from.seasonal.join() === to.seasonal.join();
  return alike ? Math.max(0, from.lag - to.lag) : 0;
}

function expandList(text: string, applied: Operator, scope: Scope): Series[] {
  checkLimit('nesting', scope.depth);
  const found: Series[] = [];
  for (const word of varlistWords(text)) {
    const expanded = indexOfTop(word, '#') < 0 ? expandWord(word, applied, scope) : interact(word, applied, scope);
    for (const series of expanded) found.push(series);
    Dataset.checkSize(scope.data.rows, found.length);
  }
  return found;
}

function expandWord(word: string, applied: Operator, scope: Scope): Series[] {
  if (!word.includes('.') && !word.includes('(')) return operate(word, applied, scope.data);
  const prefixes = splitTop(word, '.');
  const target = prefixes.pop() ?? '';
  if (target === '') fail(RC.syntax, `${word}: a variable must follow the operator`);
  // Stata also joins the two kinds of operator, as in iL.day and 2L.day.
  const parts = prefixes.flatMap((prefix) => /^([ic]|\d+b?)([LFDS].*)$/.exec(prefix)?.slice(1) ?? [prefix]);
  const factor = parts.find((prefix) => FACTOR_PREFIX.test(prefix));
  if (factor && !scope.factors) fail(RC.notAllowed, `${word}: factor variables not allowed here`);
  const operators = expandOperators(parts.filter((prefix) => prefix !== factor).join('.'), applied);
  Dataset.checkSize(scope.data.rows, operators.length);
  const group = /^\((.*)\)$/s.exec(target)?.[1];
  const byOperator = operators.map((operator) =>
    group === undefined
      ? operate(target, operator, scope.data)
      : expandList(group, operator, { ...scope, depth: scope.depth + 1 }),
  );
  // Each variable's lags stay together: L(1/2).(a b) is L.a L2.a L.b L2.b.
  const series = byOperator[0].flatMap((_, at) => byOperator.flatMap((list) => list[at] ?? []));
  return factor && factor !== 'c' ? series.flatMap((each) => indicators(each, factor, scope)) : series;
}

function operate(names: string, operator: Operator, data: Dataset): Series[] {
  return expandVariables(names, data).map((variable) => {
    if (variable.type === 'string') {
      fail(
        RC.typeMismatch,
        `${variable.name} is a string variable`,
        'Use destring, encode or date() to make it numeric.',
      );
    }
    const values = applyOperator(variable.values, operator, data);
    return { name: operatedName(operator, variable.name), variable, operator: operatorText(operator), values };
  });
}

function indicators(series: Series, prefix: string, { among, data }: Scope): Series[] {
  const [, single, chosenBase = FACTOR_PREFIX.exec(prefix)?.[3]] = FACTOR_PREFIX.exec(prefix) ?? [];
  const indicator = (level: number, base: boolean): Series => ({
    ...series,
    name: `${level}${series.operator}.${series.variable.name}`,
    values: series.values.map((value) => (isMissing(value) ? MISSING : Number(value === level && !base))),
    ...(base ? { base } : {}),
  });
  if (single !== undefined) return [indicator(Number(single), false)];
  const levels = [...new Set(series.values.filter((value, row) => !isMissing(value) && (!among || among[row])))];
  levels.sort((a, b) => a - b);
  if (levels.some((level) => level < 0 || !Number.isInteger(level))) {
    fail(452, `${series.name}: factor variables may not contain negative or noninteger values`);
  }
  checkLimit('parameters', levels.length);
  Dataset.checkSize(data.rows, levels.length);
  const numbered = chosenBase !== undefined && /^\d/.test(chosenBase);
  const base = numbered ? Number(chosenBase) : chosenBase === '(last)' ? levels.at(-1) : levels[0];
  if (numbered && !levels.includes(Number(chosenBase))) fail(RC.notFound, `${series.name} has no level ${base}`);
  return levels.map((level) => indicator(level, chosenBase !== 'n' && level === base));
}

/** `a#b` and `a##b`. A bare name in an interaction is a factor, as in Stata; `c.` marks a continuous one. */
function interact(word: string, applied: Operator, scope: Scope): Series[] {
  if (!scope.factors) fail(RC.notAllowed, `${word}: interactions not allowed here`);
  const full = word.includes('##');
  const parts = splitTop(word, full ? '##' : '#');
  if (parts.some((part) => part === '' || indexOfTop(part, '#') >= 0)) {
    fail(RC.syntax, `${word}: write an interaction with # alone or with ## alone`);
  }
  const marked = parts.map((part) => (/^(c|i|i?\d+|i?b(n|\d+))[LFDS\d]*\./.test(part) ? part : `i.${part}`));
  const expand = (part: string): Series[] => expandWord(part, applied, scope);
  const multiply = (left: Series[], right: Series[]): Series[] => {
    checkLimit('parameters', left.length * right.length);
    return left.flatMap((a) => right.map((b) => product(a, b)));
  };
  if (full) return marked.map(expand).reduce((left, right) => left.concat(right, multiply(left, right)));
  // Without the main effects every cell is needed, but for the one in which each part is at its base level.
  const cells = marked.map((part) => expand(part.replace(/^i(b\d+)?\.|^b\d+\./, 'ibn.'))).reduce(multiply);
  const [base] = marked.map((part) => expand(part).filter((series) => series.base)).reduce(multiply);
  return cells.map((cell) => (cell.name === base?.name ? base : cell));
}

function product(a: Series, b: Series): Series {
  const marked = ({ name, operator }: Series): string =>
    /^\d|#/.test(name) ? name : operator === '' ? `c.${name}` : `c${name}`;
  const values = a.values.map((value, row) =>
    isMissing(value) || isMissing(b.values[row]) ? MISSING : value * b.values[row],
  );
  const base = a.base ?? b.base;
  return { name: `${marked(a)}#${marked(b)}`, variable: a.variable, operator: '', values, ...(base ? { base } : {}) };
}
