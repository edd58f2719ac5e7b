import type { Node } from '../../language/expression/ast.js';

/** A node and everything inside it, apart from the names in `scalar(name)` and subscripts. */
export function* nodesIn(root: Node): Generator<Node> {
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    yield node;
    if (node.kind === 'unary') waiting.push(node.operand);
    else if (node.kind === 'binary') waiting.push(node.right, node.left);
    else if (node.kind === 'call' && node.name !== 'scalar') waiting.push(...node.args);
  }
}

/** A copy in which each node is replaced by what `replace` gives for it, if it gives anything. */
export function rewrite(node: Node, replace: (node: Node) => Node | undefined): Node {
  const replaced = replace(node);
  if (replaced) return replaced;
  switch (node.kind) {
    case 'unary':
      return { ...node, operand: rewrite(node.operand, replace) };
    case 'binary':
      return { ...node, left: rewrite(node.left, replace), right: rewrite(node.right, replace) };
    case 'call':
      return { ...node, args: node.args.map((argument) => rewrite(argument, replace)) };
    default:
      return node;
  }
}

/** A bare name as `scalar(name)`, since a variable that the name abbreviates would otherwise hide the scalar. */
export function asScalar(node: Node): Node | undefined {
  return node.kind === 'name' && node.name !== '_pi' ? { kind: 'call', name: 'scalar', args: [node] } : undefined;
}
