import { fail, RC } from '../../errors.js';
import { coefficientIndex, findCoefficient } from '../../language/coefficients.js';
import type { Environment } from '../../language/environment.js';
import type { Node } from '../../language/expression/ast.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { parseExpression } from '../../language/expression/parse.js';
import { splitTop, words } from '../../language/scan.js';
import { addScaled } from '../../numeric/matrix.js';
import { isMissing, orNaN } from '../../numeric/missing.js';
import type { Coefficient } from '../../postestimation/estimates.js';
import { findEquation, matchCoefficients } from './coefficient-list.js';
import { asScalar, nodesIn } from './syntax-tree.js';

/** weights . b = value */
export interface Restriction {
  readonly weights: number[];
  readonly value: number;
}

/** weights . b + constant */
export interface LinearForm {
  readonly weights: number[];
  readonly constant: number;
}

/** How `[eq]` and `[eq1 = eq2]` are read. */
export interface EquationRules {
  /** Takes in `_cons` too. */
  readonly constant?: boolean;
  /** Compares only the coefficients that all the equations have. */
  readonly common?: boolean;
}

const NOT_LINEAR = 131;

/** Such as `2.day#c.x`, which an ordinary expression takes only inside `_b[]`. */
const BARE_INTERACTION = /(?<![\p{L}\w.#:[])[\p{L}\w.]+(#[\p{L}\w.]+)+/gu;

/** Reads `exp = exp [= ...]`, a list of coefficients, `[eq] [: list]` or `[eq1 = eq2] [: list]`. */
export function readRestrictions(
  written: string,
  coefficients: readonly Coefficient[],
  environment: Environment,
  rules: EquationRules = {},
): Restriction[] {
  const [, equations, list] = /^\s*\[([^\]]*)\]\s*(?::([^=]*))?$/.exec(written) ?? [];
  if (equations !== undefined) return equationRestrictions(equations, list, coefficients, environment, rules);
  const sides = equalSides(written);
  if (sides.length === 1 && isList(written)) {
    return matchCoefficients(written, coefficients, environment.data)
      .filter((at) => coefficients[at].omitted !== 'base')
      .map((at) => equalityOf(coefficients.length, at));
  }
  const [first, ...others] = (sides.length > 1 ? sides : [written, '0']).map((side) =>
    readLinearForm(side, coefficients, environment),
  );
  return others.map((other) => {
    const weights = addScaled(first.weights, -1, other.weights);
    if (weights.every((weight) => weight === 0)) fail(RC.syntax, `${written.trim()} restricts no coefficient`);
    return { weights, value: other.constant - first.constant };
  });
}

/** The parts between each `=` or `==`. */
export function equalSides(written: string): string[] {
  return splitTop(written, '==').flatMap((side) => splitTop(side, '='));
}

/** b[index] = b[other], or 0 if there is no other. */
export function equalityOf(count: number, index: number, other?: number): Restriction {
  return { weights: Array.from({ length: count }, (_, at) => Number(at === index) - Number(at === other)), value: 0 };
}

/** Without `=`, text is a list unless it has arithmetic in it. A `*` that ends a word is a wildcard. */
function isList(written: string): boolean {
  return words(written).every(
    (word) => !/^[(*]|^\/$|[-+^]|.[*/]./.test(word.replace(/(?<=.)(\(.*?\)|\[.*?\])|^\[.*?\]/g, '_')),
  );
}

function equationRestrictions(
  written: string,
  list: string | undefined,
  coefficients: readonly Coefficient[],
  { data }: Environment,
  { constant, common }: EquationRules,
): Restriction[] {
  const [first, ...others] = equalSides(written).map((name) => findEquation(name, coefficients));
  const members = (equation: string): number[] =>
    coefficients.flatMap((each, at) => (each.equation === equation && (constant || each.name !== '_cons') ? [at] : []));
  const chosen = (list ? matchCoefficients(list, coefficients, data, first) : members(first)).filter(
    (at) => coefficients[at].omitted !== 'base',
  );
  if (chosen.length === 0)
    fail(RC.notFound, `[${written}] has no coefficient to test but its constant`, 'Add the option constant.');
  if (others.length === 0) return chosen.map((at) => equalityOf(coefficients.length, at));
  const counterpart = (equation: string, at: number): number =>
    coefficients.findIndex((each) => each.equation === equation && each.name === coefficients[at].name);
  const shared = chosen.filter((at) => others.every((other) => counterpart(other, at) >= 0));
  const differ =
    shared.length < chosen.length || (!list && others.some((each) => members(each).length !== members(first).length));
  if (shared.length === 0 || (differ && !common)) {
    fail(
      RC.notFound,
      `the equations in [${written}] have different coefficients`,
      'The option common compares those they share.',
    );
  }
  return others.flatMap((other) => shared.map((at) => equalityOf(coefficients.length, at, counterpart(other, at))));
}

/** Reads an expression that is linear in the coefficients. A bare name is a coefficient, or else a scalar. */
export function readLinearForm(
  written: string,
  coefficients: readonly Coefficient[],
  environment: Environment,
): LinearForm {
  const indexOf = (node: Node): number => {
    if (node.kind === 'coefficient') return node.statistic === 'b' ? findCoefficient(coefficients, node) : -1;
    if (node.kind !== 'name') return -1;
    const otherwise = environment.scalars.has(node.name) || environment.matrices.has(node.name) || node.name === '_pi';
    if (!otherwise) return findCoefficient(coefficients, node);
    const index = coefficientIndex(coefficients, node);
    return coefficients[index]?.name === node.name ? index : -1;
  };
  const notLinear = (): never =>
    fail(
      NOT_LINEAR,
      `${written.trim()} is not linear in the coefficients`,
      'nlcom and testnl take nonlinear expressions.',
    );
  const isConstant = ({ weights }: LinearForm): boolean => weights.every((weight) => weight === 0);
  const scaled = ({ weights, constant }: LinearForm, factor: number): LinearForm => ({
    weights: weights.map((weight) => weight * factor),
    constant: constant * factor,
  });
  const formOf = (node: Node): LinearForm => {
    if (node.kind === 'unary' && node.operator === '-') return scaled(formOf(node.operand), -1);
    if (node.kind === 'binary' && ['+', '-', '*', '/'].includes(node.operator)) {
      const [left, right] = [formOf(node.left), formOf(node.right)];
      if (node.operator === '*' && isConstant(left)) return scaled(right, left.constant);
      if (node.operator === '*' || node.operator === '/') {
        return isConstant(right)
          ? scaled(left, node.operator === '*' ? right.constant : 1 / right.constant)
          : notLinear();
      }
      const sign = node.operator === '+' ? 1 : -1;
      return { weights: addScaled(left.weights, sign, right.weights), constant: left.constant + sign * right.constant };
    }
    const index = indexOf(node);
    if (index < 0 && [...nodesIn(node)].some((inner) => indexOf(inner) >= 0)) notLinear();
    const constant = index < 0 ? evaluateNumber(asScalar(node) ?? node, environment) : 0;
    return {
      weights: equalityOf(coefficients.length, index).weights,
      constant: orNaN(constant),
    };
  };
  const form = formOf(parseExpression(written.replace(BARE_INTERACTION, '_b[$&]')));
  if ([form.constant, ...form.weights].some(isMissing))
    fail(RC.missingValues, `${written.trim()} has a missing value in it`);
  return form;
}
