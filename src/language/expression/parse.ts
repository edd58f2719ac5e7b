import { fail, RC } from '../../errors.js';
import { checkLimit } from '../../limits.js';
import { MISSING, orMissing, parseMissing } from '../../numeric/missing.js';
import { readCoefficientName } from '../coefficients.js';
import { skipQuoted, skipUnit, unquote } from '../scan.js';
import type { BinaryOperator, Index, Node } from './ast.js';

// Any character beyond ASCII but a space may be part of a name; the lookup decides whether it is one.
const LETTER = String.raw`[A-Za-z_\u00a1-\uffff]`;
const WORD = String.raw`${LETTER}[\w\u00a1-\uffff]*`;
const NAME = new RegExp(String.raw`(?:\d+[bLF]?\d*\.(?![eE][+-]?\d))?${WORD}(?:\.${WORD})*`, 'y');
const NUMBERED_OPERATOR = new RegExp(String.raw`\(-?\d+\)(?:\.${WORD})+`, 'y');
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const MISSING_VALUE = /\.[a-z]?(?![\w.])/y;
const OPERATOR = /[=!~<>]=|[-+*/<>&|#,\\]/y;
const LITERAL_CALLS = new Set('tc tC td tw tm tq th ty d w m q h y tin twithin predict xb'.split(' '));

// biome-ignore format: one line for each level
const PRECEDENCE: Readonly<Record<BinaryOperator, number>> = {
  '\\': 1,
  ',': 2,
  '|': 3,
  '&': 4,
  '==': 5, '!=': 5, '<': 5, '<=': 5, '>': 5, '>=': 5,
  '+': 6, '-': 6,
  '*': 7, '/': 7, '#': 7,
  '^': 8,
};
const ARGUMENT = PRECEDENCE['|'];

export function parseExpression(text: string): Node {
  return new Parser(text, 0, false).whole();
}

/** The same with `'`, `#`, `,` and `\`. */
export function parseMatrixExpression(text: string): Node {
  return new Parser(text, 0, true).whole();
}

/** The longest expression that starts at `start`, and where it ends. */
export function parseLeadingExpression(text: string, start: number): { node: Node; end: number } {
  const parser = new Parser(text, start, false);
  return { node: parser.expression(ARGUMENT), end: parser.at };
}

class Parser {
  private depth = 0;
  private operators = 0;

  constructor(
    private readonly text: string,
    public at: number,
    private readonly matrices: boolean,
  ) {}

  whole(): Node {
    const node = this.expression(0);
    if (this.peek() !== '') this.unexpected();
    return node;
  }

  expression(least: number): Node {
    let left = this.signed(() => this.power());
    for (;;) {
      this.peek();
      const start = this.at;
      const operator = this.match(OPERATOR)?.replace('~', '!') as BinaryOperator | undefined;
      if (!operator || PRECEDENCE[operator] < least || (!this.matrices && '#,\\'.includes(operator))) {
        this.at = start;
        return left;
      }
      left = this.binary(operator, left, this.expression(PRECEDENCE[operator] + 1));
    }
  }

  private binary(operator: BinaryOperator, left: Node, right: Node): Node {
    checkLimit('operators', ++this.operators);
    return { kind: 'binary', operator, left, right };
  }

  /** Negation binds more loosely than a power, so -2^2 is -4; yet 2^-1 is allowed. */
  private signed(operand: () => Node): Node {
    checkLimit('expressionDepth', ++this.depth);
    let node: Node;
    if (this.take('-')) node = { kind: 'unary', operator: '-', operand: this.signed(operand) };
    else node = this.take('+') ? this.signed(operand) : operand();
    this.depth--;
    return node;
  }

  /** Powers group from the left, as in Stata: 2^3^2 is 64. */
  private power(): Node {
    let left = this.negated();
    while (this.take('^'))
      left = this.binary(
        '^',
        left,
        this.signed(() => this.negated()),
      );
    return left;
  }

  private negated(): Node {
    if (this.take('!') || this.take('~'))
      return { kind: 'unary', operator: '!', operand: this.signed(() => this.negated()) };
    let node = this.primary();
    for (;;) {
      if (this.matrices && this.take("'")) {
        node = { kind: 'unary', operator: "'", operand: node };
        // A'B is short for A'*B.
        if (/[\w(]/.test(this.text[this.at] ?? ''))
          node = this.binary(
            '*',
            node,
            this.signed(() => this.negated()),
          );
      } else if (this.text[this.at] === '[' && node.kind !== 'string') {
        this.at++;
        node = { kind: 'subscript', target: node, indices: this.list(']', () => this.index()) };
      } else return node;
      checkLimit('operators', ++this.operators);
    }
  }

  private index(): Index {
    const from = this.expression(ARGUMENT);
    if (this.take('...')) return { from, to: 'end' };
    return this.take('..') ? { from, to: this.expression(ARGUMENT) } : { from };
  }

  private primary(): Node {
    const next = this.peek();
    if (this.take('(')) {
      const inner = this.expression(0);
      this.close(')');
      return inner;
    }
    const quoteEnd = skipQuoted(this.text, this.at);
    if (quoteEnd > this.at) return this.quoted(quoteEnd);
    if (next === '[') return this.coefficient(this.at, `[${this.enclosed()}]`);
    const start = this.at;
    if (this.take('/'))
      return { kind: 'coefficient', statistic: 'b', equation: '/', name: this.coefficientWord(start) };
    const name = this.match(NAME);
    if (name) return this.named(name, start);
    const digits = this.match(NUMBER);
    if (digits) return { kind: 'number', value: orMissing(Number(digits)) };
    const missing = this.match(MISSING_VALUE);
    return missing ? { kind: 'number', value: parseMissing(missing) ?? MISSING } : this.unexpected();
  }

  private quoted(end: number): Node {
    const written = this.text.slice(this.at, end);
    const value = unquote(written);
    if (value === written.trim()) fail(RC.unbalanced, `the quote in ${written} is not closed`);
    this.at = end;
    return { kind: 'string', value };
  }

  private named(name: string, start: number): Node {
    if (/^_(b|se|coef)$/.test(name) && this.peek() === '[') {
      this.at = start;
      return this.coefficient(start, '');
    }
    if (this.text[this.at] !== '(') {
      // People write `ln (x)`. A space is forgiven only after a function that no one would name a variable after.
      if (!/^(ln|log|exp|sqrt|abs)$/.test(name) || this.peek() !== '(') return { kind: 'name', name };
    }
    const lagged = /^[LFDS]$/i.test(name) && this.match(NUMBERED_OPERATOR);
    if (lagged) return { kind: 'name', name: name + lagged };
    if (name === 'r' || name === 'e' || name === 'c')
      return { kind: 'result', store: name, name: this.enclosed().trim() };
    if (LITERAL_CALLS.has(name))
      return { kind: 'call', name, args: [{ kind: 'string', value: this.enclosed().trim() }] };
    this.at++;
    return { kind: 'call', name, args: this.list(')', () => this.expression(ARGUMENT)) };
  }

  /** After an optional `[equation]`: `_b[name]`, `_se[name]` or a bare name. */
  private coefficient(start: number, equation: string): Node {
    this.take(':');
    const word = this.coefficientWord(start);
    const wrapped = /^_(b|se|coef)$/.test(word) && this.peek() === '[';
    const wanted = readCoefficientName(equation + (wrapped ? `_b[${this.enclosed()}]` : word));
    return { kind: 'coefficient', statistic: wrapped && word === '_se' ? 'se' : 'b', ...wanted };
  }

  private coefficientWord(start: number): string {
    this.peek();
    const word = this.match(NAME) ?? this.match(/\d+_\d+/y);
    if (word === undefined) {
      this.at = start;
      this.unexpected();
    }
    return this.text[this.at] === '(' ? `${word}(${this.enclosed().replace(/\s/g, '')})` : word;
  }

  /** The raw text inside the bracket that starts here. */
  private enclosed(): string {
    const end = skipUnit(this.text, this.at);
    const closer = this.text[this.at] === '(' ? ')' : ']';
    if (this.text[end - 1] !== closer) fail(RC.unbalanced, `a closing '${closer}' is missing in ${this.text.trim()}`);
    const inner = this.text.slice(this.at + 1, end - 1);
    this.at = end;
    return inner;
  }

  private list<Item>(closer: string, item: () => Item): Item[] {
    if (this.take(closer)) return [];
    const items = [item()];
    while (this.take(',')) {
      checkLimit('operators', ++this.operators);
      items.push(item());
    }
    this.close(closer);
    return items;
  }

  private close(closer: string): void {
    if (this.take(closer)) return;
    if (this.peek() === '') fail(RC.unbalanced, `a closing '${closer}' is missing in ${this.text.trim()}`);
    this.unexpected();
  }

  /** Skips spaces, and returns the next character or '' at the end. */
  private peek(): string {
    while (/\s/.test(this.text[this.at] ?? '')) this.at++;
    return this.text[this.at] ?? '';
  }

  private take(mark: string): boolean {
    const start = this.at;
    this.peek();
    const found = this.text.startsWith(mark, this.at);
    this.at = found ? this.at + mark.length : start;
    return found;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    if (found) this.at += found.length;
    return found;
  }

  private unexpected(): never {
    const next = this.peek();
    const whole = this.text.trim();
    if (next === '')
      fail(RC.syntax, whole === '' ? 'an expression is needed' : `the expression ${whole} is incomplete`);
    if (next === ')' || next === ']') fail(RC.unbalanced, `unexpected '${next}' in ${whole}`);
    const hint =
      next === '='
        ? 'To compare, write ==.'
        : this.text[this.at - 1] === '*' && next === '*'
          ? 'A power is ^.'
          : undefined;
    return fail(RC.syntax, `invalid syntax at '${this.text.slice(this.at, this.at + 20).trim()}' in ${whole}`, hint);
  }
}
