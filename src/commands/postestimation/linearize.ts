import { fail, RC } from '../../errors.js';
import { findCoefficient } from '../../language/coefficients.js';
import type { Node } from '../../language/expression/ast.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { parseExpression } from '../../language/expression/parse.js';
import { orNaN } from '../../numeric/missing.js';
import type { Estimates } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';
import { asScalar, nodesIn, rewrite } from '../estimation/syntax-tree.js';
import { partialDerivatives } from './derivatives.js';

/** Evaluates an expression under the session's estimates: once, or for each row. */
export type Evaluator = (expression: Node) => Promise<Float64Array> | Float64Array;

export interface Linearized {
  /** NaN where it is missing. */
  readonly value: Float64Array;
  /** The derivative with respect to each coefficient that the expression depends on, by position. */
  readonly slopes: ReadonlyMap<number, Float64Array>;
}

/** A central difference of this many standard errors has an error near 1e-9 of the slope. */
const STEP = 1e-4;

/**
 * An expression's value and gradient at the estimates. Derivatives are symbolic, and the chain rule joins them
 * to central differences of any part that has no formula, such as `normal()` or `predict()`.
 */
export async function linearize(
  expression: Node,
  estimates: Estimates,
  context: Context,
  evaluate: Evaluator,
): Promise<Linearized> {
  const numbers = async (node: Node) => (await evaluate(node)).map(orNaN);
  const movedBy = async (node: Node, index: number, step: number): Promise<Float64Array> => {
    context.estimates = { ...estimates, b: estimates.b.with(index, estimates.b[index] + step) };
    try {
      return await numbers(node);
    } finally {
      context.estimates = estimates;
    }
  };
  const differenced = async (node: Node, index: number): Promise<Float64Array> => {
    const step = STEP * (Math.sqrt(estimates.V[index][index]) || Math.abs(estimates.b[index]) || 1);
    const [above, below] = [await movedBy(node, index, step), await movedBy(node, index, -step)];
    return above.map((value, row) => (value - below[row]) / (2 * step));
  };
  const value = await numbers(expression);
  const slopes = new Map<number, Float64Array>();
  for (const { operand, derivative } of partialDerivatives(
    expression,
    (node) => dependence(node, estimates).length > 0,
  )) {
    const outer = await numbers(derivative);
    for (const index of dependence(operand, estimates)) {
      const inner = operand.kind === 'coefficient' ? undefined : await differenced(operand, index);
      const earlier = slopes.get(index);
      slopes.set(
        index,
        outer.map((slope, row) => (earlier?.[row] ?? 0) + slope * (inner?.[row] ?? 1)),
      );
    }
  }
  return { value, slopes };
}

/** The positions of the coefficients that an expression depends on. */
function dependence(expression: Node, { coefficients }: Estimates): number[] {
  const indices = [...nodesIn(expression)].flatMap((node) => {
    if (node.kind === 'call' && node.name === 'predict')
      return coefficients.flatMap(({ omitted }, at) => (omitted ? [] : [at]));
    return node.kind === 'coefficient' && node.statistic === 'b' ? [findCoefficient(coefficients, node)] : [];
  });
  return [...new Set(indices)];
}

/** The value and the gradient of a function of the coefficients alone, for `nlcom` and `testnl`. */
export async function linearizeFunction(
  written: string,
  estimates: Estimates,
  context: Context,
): Promise<{ value: number; gradient: number[] }> {
  const parsed = parseExpression(written);
  for (const node of nodesIn(parsed)) {
    if (node.kind === 'name' && node.name !== '_pi' && !context.scalars.has(node.name)) {
      fail(
        RC.syntax,
        `${node.name} is neither a coefficient nor a scalar`,
        `A coefficient is written _b[${node.name}] here.`,
      );
    }
  }
  const expression = rewrite(parsed, asScalar);
  const { value, slopes } = await linearize(expression, estimates, context, (node) =>
    Float64Array.of(evaluateNumber(node, context)),
  );
  const gradient = estimates.b.map((_, at) => slopes.get(at)?.[0] ?? 0);
  if (Number.isNaN(value[0])) fail(RC.invalid, `${written.trim()} is missing at the estimates`);
  if (gradient.some(Number.isNaN)) fail(RC.invalid, `${written.trim()} has no derivative at the estimates`);
  return { value: value[0], gradient };
}
