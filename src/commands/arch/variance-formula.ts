import { fail, RC } from '../../errors.js';
import type { Environment } from '../../language/environment.js';
import type { Node } from '../../language/expression/ast.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { parseExpression } from '../../language/expression/parse.js';
import type { VarianceFormula } from '../../models/univariate/spec.js';
import { isMissing } from '../../numeric/missing.js';
import { nodesIn } from '../estimation/syntax-tree.js';

const isVariance = (node: Node): boolean => node.kind === 'name' && node.name === 'X';

/** Reads `archmexp()`: an expression in X, the variance. Whatever does not depend on X becomes its value. */
export function readVarianceFormula(written: string, environment: Environment): VarianceFormula {
  const convert = (node: Node): VarianceFormula => {
    if (isVariance(node)) return 'X';
    if ([...nodesIn(node)].some(isVariance)) {
      if (node.kind === 'binary') return { call: node.operator, args: [convert(node.left), convert(node.right)] };
      if (node.kind === 'call') return { call: node.name, args: node.args.map(convert) };
      if (node.kind === 'unary')
        return { call: node.operator === '-' ? 'neg' : node.operator, args: [convert(node.operand)] };
    }
    const value = evaluateNumber(node, environment);
    return isMissing(value) ? fail(RC.missingValues, `archmexp(${written}) has a missing value in it`) : value;
  };
  const root = parseExpression(written);
  for (const node of nodesIn(root)) {
    if (node.kind === 'name' && !['X', '_pi'].includes(node.name) && !environment.scalars.has(node.name)) {
      fail(
        RC.syntax,
        `archmexp() may not use ${node.name}`,
        'It is a function of the variance, written as a capital X.',
      );
    }
  }
  const formula = convert(root);
  return typeof formula === 'number'
    ? fail(RC.syntax, 'archmexp() must use X, which stands for the variance')
    : formula;
}
