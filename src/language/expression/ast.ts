type ArithmeticOperator = '+' | '-' | '*' | '/' | '^';
type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
/** These occur only in matrix expressions: the Kronecker product, and joining side by side or one under another. */
type MatrixOperator = '#' | ',' | '\\';
export type BinaryOperator = ArithmeticOperator | Comparison | '&' | '|' | MatrixOperator;

export type Node =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'string'; readonly value: string }
  /** A variable, a scalar, a matrix or a system name, with any operator: `x`, `L2.x`, `2.day`, `_N`. */
  | { readonly kind: 'name'; readonly name: string }
  /** `'` transposes a matrix. */
  | { readonly kind: 'unary'; readonly operator: '-' | '!' | "'"; readonly operand: Node }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly left: Node; readonly right: Node }
  /** A function that takes literal text, such as `tq(1987q3)` or `predict(xb)`, gets it as one string. */
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Node[] }
  | { readonly kind: 'subscript'; readonly target: Node; readonly indices: readonly Index[] }
  | { readonly kind: 'coefficient'; readonly statistic: 'b' | 'se'; readonly equation?: string; readonly name: string }
  | { readonly kind: 'result'; readonly store: 'r' | 'e' | 'c'; readonly name: string };

/** One subscript, or in a matrix the range `from..to`; `from...` runs to the end. */
export interface Index {
  readonly from: Node;
  readonly to?: Node | 'end';
}
