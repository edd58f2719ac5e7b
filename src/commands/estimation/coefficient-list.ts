import type { Dataset } from '../../data/dataset.js';
import { fail, isRecoverable } from '../../errors.js';
import { findCoefficient, readCoefficientName } from '../../language/coefficients.js';
import { expandOperators, isOperatorText, operatedName } from '../../language/operators.js';
import { matchesWildcard } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import { didYouMean } from '../../language/suggest.js';
import { varlistWords } from '../../language/varlist.js';
import type { Coefficient } from '../../postestimation/estimates.js';

/** An equation's name, from its name or its number, as in `#2`. */
export function findEquation(written: string, coefficients: readonly Coefficient[]): string {
  const equations = [...new Set(coefficients.map(({ equation }) => equation))];
  const name = written.trim();
  const found = /^#\d+$/.test(name) ? equations[Number(name.slice(1)) - 1] : equations.find((each) => each === name);
  return found ?? fail(303, `equation ${name} not found`, didYouMean(name, equations));
}

/**
 * The positions of the coefficients that a list names. It may hold wildcards, `L(1/2).x`, `i.day` and `eq:`.
 * A name without its equation means that name in every equation, or in `within` if that is given.
 */
export function matchCoefficients(
  written: string,
  coefficients: readonly Coefficient[],
  data: Dataset,
  within?: string,
): number[] {
  const found = varlistWords(written.replace(/\]\s+(?=[^[/])/g, ']')).flatMap((word) => {
    const wanted = readCoefficientName(word);
    const given = wanted.equation ?? within;
    const equation = given?.startsWith('#') ? findEquation(given, coefficients) : given;
    const named = (patterns: string[]): number[] =>
      coefficients.flatMap((each, at) => {
        const fits = equation === undefined || matchesWildcard(each.equation, equation);
        return fits && patterns.some((pattern) => matchesWildcard(each.name, pattern)) ? [at] : [];
      });
    const byName = named(namePatterns(wanted.name));
    const matched = byName.length > 0 ? byName : named(seriesNames(wanted.name, data));
    return matched.length > 0 ? matched : [findCoefficient(coefficients, { equation, name: wanted.name })];
  });
  return [...new Set(found)];
}

function namePatterns(name: string): string[] {
  const dot = name.lastIndexOf('.');
  const [prefix, target] = [name.slice(0, Math.max(0, dot)), name.slice(dot + 1)];
  if (isOperatorText(prefix)) return expandOperators(prefix).map((operator) => operatedName(operator, target));
  return [name || '*'];
}

/** What the word means as a varlist, if it is one: that covers ranges, groups and factors. */
function seriesNames(word: string, data: Dataset): string[] {
  try {
    return expandSeries(word, data, { factors: true }).map(({ name }) => name);
  } catch (error) {
    if (isRecoverable(error)) return [];
    throw error;
  }
}
