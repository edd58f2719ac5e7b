import { fail, RC } from '../../errors.js';
import { checkLimit } from '../../limits.js';

/** A formula in RATS's syntax, before its names are looked up. */
export type Written =
  | number
  /** `x`, or with a lag `x{1}`. */
  | { readonly name: string; readonly lag?: Written }
  /** `log(x)` or `x(t-1)`. Only the name can tell a function from a subscript. */
  | { readonly name: string; readonly args: readonly Written[] }
  /** An operator, by its name in the kernel. A sum may have any number of operands. */
  | { readonly operator: string; readonly args: readonly Written[] };

/** One item of a list such as `u(t) = e(t), h(t) = v(t), log(h)`. */
export interface Item {
  /** The names that it assigns to. `a = b = 0` has two. */
  readonly targets: readonly string[];
  readonly value: Written;
}

const NAME = /[%\p{L}_][\p{L}\p{M}\d_]*/uy;
/** The point in `1.and.x` belongs to the operator. */
const NUMBER = /(?:\d+(?:\.(?![a-z]{2,3}\.)\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const TARGET = /([\p{L}_][\p{L}\p{M}\d_]*)\s*(?:\(\s*[tT]\s*\)\s*)?=(?!=)/uy;
const COMPARISON = /==|<>|<=|>=|<|>|\.(?:eq|ne|le|ge|lt|gt)\./iy;
const COMPARISONS: Readonly<Record<string, string>> = {
  '<>': '!=',
  '.eq.': '==',
  '.ne.': '!=',
  '.le.': '<=',
  '.ge.': '>=',
  '.lt.': '<',
  '.gt.': '>',
};

/** Reads expressions and assignments, separated by commas. */
export function parseItems(text: string): Item[] {
  return new Parser(text).items();
}

export function parseFormula(text: string): Written {
  const [{ targets, value }, ...others] = parseItems(text);
  if (targets.length > 0 || others.length > 0) fail(RC.syntax, `${text.trim()} is not a single expression`);
  return value;
}

class Parser {
  private at = 0;
  private depth = 0;
  private size = 0;

  constructor(private readonly text: string) {}

  items(): Item[] {
    const items = [this.item()];
    while (this.take(/,/y)) items.push(this.item());
    if (this.text.slice(this.at).trim() !== '') this.unexpected();
    return items;
  }

  /** An assignment may stand in parentheses. */
  private item(): Item {
    const start = this.at;
    const bracketed = this.take(/\(/y);
    const targets: string[] = [];
    for (let found = this.take(TARGET); found; found = this.take(TARGET))
      checkLimit('operators', targets.push(found[1]));
    if (targets.length === 0) this.at = start;
    const value = this.expression();
    if (bracketed && targets.length > 0) this.close(')');
    return { targets, value };
  }

  private expression(): Written {
    return this.chain(
      /\.or\./iy,
      () => '|',
      () =>
        this.chain(
          /\.and\./iy,
          () => '&',
          () => this.negation(),
        ),
    );
  }

  private negation(): Written {
    if (this.take(/\.not\./iy))
      return this.node(
        '!',
        this.nested(() => this.negation()),
      );
    return this.chain(
      COMPARISON,
      (mark) => COMPARISONS[mark.toLowerCase()] ?? mark,
      () => this.sum(),
    );
  }

  private sum(): Written {
    const product = (): Written =>
      this.chain(
        /[*/]/y,
        (mark) => mark,
        () => this.signed(),
      );
    const terms = [product()];
    for (let sign = this.take(/[-+]/y); sign; sign = this.take(/[-+]/y)) {
      terms.push(sign[0] === '-' ? this.node('neg', product()) : product());
    }
    return terms.length === 1 ? terms[0] : this.node('+', ...terms);
  }

  /** Operators that group from the left. Each link makes the tree one level deeper. */
  private chain(pattern: RegExp, operator: (mark: string) => string, operand: () => Written): Written {
    const { depth } = this;
    let left = operand();
    for (let mark = this.take(pattern); mark; mark = this.take(pattern)) {
      checkLimit('expressionDepth', ++this.depth);
      left = this.node(operator(mark[0]), left, operand());
    }
    this.depth = depth;
    return left;
  }

  /** A sign binds more loosely than a power, and powers group from the right: -2**2 is -4, and 2**3**2 is 512. */
  private signed(): Written {
    return this.nested(() => {
      const sign = this.take(/[-+]/y)?.[0];
      if (sign) return sign === '-' ? this.node('neg', this.signed()) : this.signed();
      const base = this.primary();
      return this.take(/\*\*|\^/y) ? this.node('^', base, this.signed()) : base;
    });
  }

  private primary(): Written {
    checkLimit('operators', ++this.size);
    if (this.take(/\(/y)) return this.closedBy(')');
    const digits = this.take(NUMBER)?.[0];
    if (digits) return Number.isFinite(Number(digits)) ? Number(digits) : fail(RC.syntax, `${digits} is too large`);
    const name = this.take(NAME)?.[0] ?? this.unexpected();
    if (this.take(/\{/y)) return { name, lag: this.closedBy('}') };
    if (!this.take(/\(/y)) return { name };
    const args = [this.expression()];
    while (this.take(/,/y)) args.push(this.expression());
    this.close(')');
    return { name, args };
  }

  private node(operator: string, ...args: Written[]): Written {
    return { operator, args };
  }

  private nested(read: () => Written): Written {
    checkLimit('expressionDepth', ++this.depth);
    const result = read();
    this.depth--;
    return result;
  }

  private closedBy(closer: ')' | '}'): Written {
    const inner = this.expression();
    this.close(closer);
    return inner;
  }

  private close(closer: ')' | '}'): void {
    if (this.take(closer === ')' ? /\)/y : /\}/y)) return;
    if (this.at >= this.text.length) fail(RC.unbalanced, `a closing '${closer}' is missing in ${this.text.trim()}`);
    this.unexpected();
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    while (/\s/.test(this.text[this.at] ?? '')) this.at++;
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text) ?? undefined;
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private unexpected(): never {
    const [whole, rest] = [this.text.trim(), this.text.slice(this.at).trim()];
    if (rest === '')
      fail(RC.syntax, whole === '' ? 'an expression is needed' : `the expression ${whole} is incomplete`);
    const stataLag = rest[0] === '[' || /^\.[\p{L}_]/u.test(rest);
    const hint = stataLag ? 'Here a lag is x{1} or x(t-1).' : rest[0] === '=' ? 'To compare, write ==.' : undefined;
    return fail(RC.syntax, `invalid syntax at '${rest.slice(0, 20)}' in ${whole}`, hint);
  }
}
