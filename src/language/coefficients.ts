import { fail, RC } from '../errors.js';
import { type Coefficient, fullName } from '../postestimation/estimates.js';
import { canonicalName } from './operators.js';
import { didYouMean } from './suggest.js';

export interface CoefficientName {
  readonly equation?: string;
  readonly name: string;
}

/** Reads `[ARCH]L.arch`, `ARCH:L.arch`, `/lndfm2`, `x`, or any of them inside `_b[]`. */
export function readCoefficientName(text: string): CoefficientName {
  const compact = text.replace(/[\s"]/g, '');
  const [, bracketed, rest = compact] = /^\[([^\]]*)\]:?(.+)$/.exec(compact) ?? [];
  const inner = /^_(?:b|se|coef)\[(.*)\]$/.exec(rest)?.[1] ?? rest;
  const colon = inner.indexOf(':');
  // Stata 15 and later write an equation of free parameters with a slash, as in /Adjustment:lambda1.
  const unslashed = (equation: string): string => equation.replace(/^\/(?=.)/, '');
  if (colon >= 0) return { equation: unslashed(inner.slice(0, colon)), name: inner.slice(colon + 1) };
  if (inner.startsWith('/')) return { equation: '/', name: inner.slice(1) };
  return bracketed === undefined ? { name: inner } : { equation: unslashed(bracketed), name: inner };
}

/** The index of a coefficient, or -1. Without an equation the first is meant, or else the only one with that name. */
export function coefficientIndex(coefficients: readonly Coefficient[], wanted: CoefficientName): number {
  const equations = [...new Set(coefficients.map((each) => each.equation))];
  const name = canonicalName(wanted.name).replace(/^i?(\d+)[bo]?n?\./, '$1.');
  const numbered = /^#(\d+)$/.exec(wanted.equation ?? '');
  const equation = numbered ? (equations[Number(numbered[1]) - 1] ?? wanted.equation) : wanted.equation;
  const only = (test: (coefficient: Coefficient) => boolean): number => {
    const first = coefficients.findIndex(test);
    return first === coefficients.findLastIndex(test) ? first : -1;
  };
  const inEquation = (each: Coefficient): boolean =>
    each.equation === (equation ?? equations[0]) || (each.equation === '' && numbered?.[1] === '1');
  const attempts = [
    () => coefficients.findIndex((each) => inEquation(each) && each.name === name),
    // Before Stata 15 a free parameter was the constant of an equation of its own, and /name reads both.
    () => only((each) => name === '_cons' && each.equation === '/' && each.name === equation),
    () => only((each) => equation === '/' && each.equation === name && each.name === '_cons'),
    () => only((each) => equation === undefined && name !== '_cons' && each.name === name),
    () => only((each) => inEquation(each) && name !== '' && abbreviatesVariable(name, each.name)),
  ];
  for (const attempt of attempts) {
    const index = attempt();
    if (index >= 0) return index;
  }
  return -1;
}

/** A regressor's name may be shortened as in a varlist, with its operator in full. */
function abbreviatesVariable(typed: string, name: string): boolean {
  return name.startsWith(typed) && !/[.#]/.test(name.slice(typed.length)) && !typed.endsWith('.');
}

export function findCoefficient(coefficients: readonly Coefficient[], wanted: CoefficientName): number {
  const index = coefficientIndex(coefficients, wanted);
  if (index >= 0) return index;
  const typed = fullName({ equation: wanted.equation ?? '', name: wanted.name });
  const names = coefficients.map(fullName);
  const listed = `The coefficients are ${names.slice(0, 12).join(', ')}${names.length > 12 ? ', ...' : '.'}`;
  return fail(RC.notFound, `coefficient ${typed} not found`, didYouMean(typed, names) ?? listed);
}
