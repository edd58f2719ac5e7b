import { create, derivativeDependencies, type MathNode, type OperatorNodeFn, type OperatorNodeOp } from 'mathjs/number';
import type { BinaryOperator, Node } from '../../language/expression/ast.js';

const math = create({ derivativeDependencies });

const OPERATORS: Partial<Record<BinaryOperator, OperatorNodeFn>> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '^': 'pow',
};

/** Functions of one argument that mathjs can differentiate, with derivatives that our expressions can evaluate. */
const FUNCTIONS = new Set('exp log log10 sqrt abs sin cos asin acos atan sinh cosh asinh acosh atanh'.split(' '));

/** The derivative of an expression with respect to one of its operands. */
export interface PartialDerivative {
  /** A part that mathjs does not look into: a coefficient, a variable, or a function that it lacks. */
  readonly operand: Node;
  readonly derivative: Node;
}

/** Differentiates an expression with respect to each distinct operand for which `varies` holds. */
export function partialDerivatives(expression: Node, varies: (operand: Node) => boolean): PartialDerivative[] {
  const operands: Node[] = [];
  const positions = new Map<string, number>();
  const toMath = (node: Node): MathNode => {
    if (node.kind === 'unary' && node.operator === '-')
      return new math.OperatorNode('-', 'unaryMinus', [toMath(node.operand)]);
    const operator = node.kind === 'binary' ? OPERATORS[node.operator] : undefined;
    if (node.kind === 'binary' && operator) {
      return new math.OperatorNode(node.operator as OperatorNodeOp, operator, [toMath(node.left), toMath(node.right)]);
    }
    if (node.kind === 'call' && node.args.length === 1) {
      const name = node.name === 'ln' ? 'log' : node.name;
      if (FUNCTIONS.has(name)) return new math.FunctionNode(name, [toMath(node.args[0])]);
    }
    // Numbers go in as symbols too, so that mathjs can never round them.
    const key = JSON.stringify(node);
    if (!positions.has(key)) positions.set(key, operands.push(node) - 1);
    return new math.SymbolNode(`u${positions.get(key)}`);
  };
  const whole = toMath(expression);
  return operands.flatMap((operand, at) => {
    if (!varies(operand)) return [];
    const derivative = math.derivative(whole, new math.SymbolNode(`u${at}`), { simplify: false });
    return [{ operand, derivative: fromMath(derivative, operands) }];
  });
}

/** The fields of the kinds of mathjs node that a derivative can hold. */
interface Tree {
  type: string;
  value: number;
  name: string;
  op: BinaryOperator;
  content: MathNode;
  args: MathNode[];
}

function fromMath(node: MathNode, operands: readonly Node[]): Node {
  // mathjs types each kind of node apart; `Tree` has the fields of all those that a derivative can hold.
  const tree = node as unknown as Tree;
  if (tree.type === 'ConstantNode') return { kind: 'number', value: tree.value };
  if (tree.type === 'SymbolNode') return operands[Number(tree.name.slice(1))];
  if (tree.type === 'ParenthesisNode') return fromMath(tree.content, operands);
  const args = tree.args.map((argument) => fromMath(argument, operands));
  if (tree.type === 'FunctionNode') return { kind: 'call', name: tree.name, args };
  if (args.length === 1) return tree.op === '-' ? { kind: 'unary', operator: '-', operand: args[0] } : args[0];
  return args.reduce((left, right) => ({ kind: 'binary', operator: tree.op, left, right }));
}
