import { isValidName } from '../../data/variable.js';
import { ArchlabError, fail, RC } from '../../errors.js';
import type { Node } from '../../language/expression/ast.js';
import { evaluateColumn, evaluateNumber } from '../../language/expression/evaluate.js';
import { parseExpression } from '../../language/expression/parse.js';
import { words } from '../../language/scan.js';
import { expandSeries, type Series } from '../../language/series.js';
import { checkLimit } from '../../limits.js';
import { checkCall } from '../../models/formula/functions.js';
import type { Term } from '../../models/formula/model.js';
import { isMissing } from '../../numeric/missing.js';
import { type Coefficient, fullName } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';

/** A parameter of `mlexp`. In a linear combination it multiplies a series, or 1 if it is the constant. */
export interface Member extends Coefficient {
  readonly series?: Series;
  start?: number;
}

const PLACEHOLDER = /^__braces(\d+)$/;

/** Stata's substitutable expression: an ordinary one, with `{b0}`, `{b0=1}` and `{xb: x1 x2 _cons}` in it. */
export class Substitution {
  /** Linear combinations first, as in Stata's table. */
  readonly members: Member[] = [];
  /** The parts that hold no parameter, evaluated in every row. */
  readonly columns: { name: string; values: Float64Array }[] = [];
  /** The members that each pair of braces stands for, and whether as a sum of products. */
  private readonly braces: { members: Member[]; combination: boolean }[] = [];
  private readonly root: Node;
  private readonly evaluated = new Map<Node, Term>();

  constructor(
    text: string,
    private readonly context: Context,
    private readonly selected: Uint8Array,
  ) {
    const plain = text.replace(
      /\{([^{}]*)\}/g,
      (_, inside: string) => `(__braces${this.braces.push(this.read(inside.trim())) - 1})`,
    );
    if (/[{}]/.test(plain)) fail(RC.unbalanced, `the braces in ${text} do not match`);
    if (this.members.length === 0)
      fail(RC.syntax, 'the expression has no parameters', 'Put them in braces, as {mu} or {xb: x _cons}.');
    this.members.sort((a, b) => Number(a.equation === '/') - Number(b.equation === '/'));
    try {
      this.root = parseExpression(plain);
    } catch (error) {
      if (!(error instanceof ArchlabError)) throw error;
      const written = text.match(/\{[^{}]*\}/g) ?? [];
      fail(
        error.code,
        error.message.replace(/\(__braces(\d+)\)/g, (_, at) => written[at]),
        error.hint,
      );
    }
    this.evaluateData(this.root);
  }

  /** The expression, with `kept` as the parameters and each of their series as given by `seriesOf`. */
  term(kept: readonly Member[], seriesOf: (series: Series) => Term, node: Node = this.root): Term {
    const known = this.evaluated.get(node);
    if (known !== undefined) return known;
    const placeholder = node.kind === 'name' && PLACEHOLDER.exec(node.name);
    if (placeholder) {
      const { members, combination } = this.braces[Number(placeholder[1])];
      const args = members.flatMap((member): Term[] => {
        const parameter = kept.indexOf(member);
        if (parameter < 0) return [];
        return [
          combination && member.series ? { call: '*', args: [{ parameter }, seriesOf(member.series)] } : { parameter },
        ];
      });
      return { call: '+', args };
    }
    const call =
      'operator' in node
        ? node.kind === 'unary' && node.operator === '-'
          ? 'neg'
          : node.operator
        : node.kind === 'call' && node.name;
    if (!call) fail(RC.syntax, 'a parameter may not take a subscript or be one');
    const args = children(node).map((child) => this.term(kept, seriesOf, child));
    checkCall(call, args.length);
    return { call, args };
  }

  private read(inside: string): { members: Member[]; combination: boolean } {
    const colon = inside.indexOf(':');
    if (colon < 0) {
      const [name, start] = inside.replace(/^\//, '').split(/\s*=\s*(.*)/s);
      return { members: [this.declare({ equation: '/', name: validName(name) }, start)], combination: false };
    }
    const equation = validName(inside.slice(0, colon).trim());
    const known = this.members.filter((member) => member.equation === equation);
    const items = words(inside.slice(colon + 1).replace(/\s*=\s*/g, '='));
    if (items.length === 0 && known.length === 0)
      fail(RC.notFound, `{${equation}:} is used before its variables are listed`);
    if (items.length === 0) return { members: known, combination: true };
    // A range or a group such as L(1/2).x is one word, so each word can be read on its own.
    const members = items.flatMap((item) => {
      const [varlist, start] = item.split(/=(.*)/s);
      if (varlist === '_cons') return [this.declare({ equation, name: '_cons' }, start)];
      const expanded = expandSeries(varlist, this.context.data, { factors: true, among: this.selected });
      return expanded.map((series) => this.declare({ equation, name: series.name, series }, start));
    });
    if (new Set(members).size < members.length) fail(RC.syntax, `{${inside}} lists a variable twice`);
    if (known.length === 0) return { members, combination: true };
    if (members.length === known.length && members.every((member) => known.includes(member)))
      return { members, combination: true };
    if (members.length === 1 && known.includes(members[0])) return { members, combination: false };
    return fail(
      RC.syntax,
      `{${equation}: ...} is given two lists of variables`,
      `To use it again, write {${equation}:}.`,
    );
  }

  private declare(wanted: Member, start: string | undefined): Member {
    const member = this.members.find((each) => fullName(each) === fullName(wanted)) ?? wanted;
    if (member === wanted) checkLimit('parameters', this.members.push(member));
    if (start === undefined) return member;
    const value = evaluateNumber(start, this.context);
    if (isMissing(value)) fail(RC.missingValues, `the starting value of ${fullName(member)} is missing`);
    if ((member.start ?? value) !== value) fail(RC.syntax, `${fullName(member)} is given two starting values`);
    member.start = value;
    return member;
  }

  /** Evaluates each largest part that has no parameter as ordinary Stata, so that any function may be used there. */
  private evaluateData(node: Node): void {
    if (hasParameter(node)) {
      for (const child of children(node)) this.evaluateData(child);
      return;
    }
    const values = evaluateColumn(node, this.context);
    if (!(values instanceof Float64Array))
      fail(RC.typeMismatch, 'type mismatch: a parameter is combined with a string');
    const isNumber = !isMissing(values[0]) && values.every((value) => value === values[0]);
    const name = node.kind === 'name' ? node.name : 'a part of the expression';
    this.evaluated.set(node, isNumber ? values[0] : { series: this.columns.push({ name, values }) - 1, lag: 0 });
  }
}

function validName(name: string): string {
  return isValidName(name) ? name : fail(RC.syntax, `{${name}} is not a valid name for a parameter`);
}

function children(node: Node): readonly Node[] {
  if (node.kind === 'unary') return [node.operand];
  if (node.kind === 'binary') return [node.left, node.right];
  if (node.kind === 'subscript') return [node.target, ...node.indices.map(({ from }) => from)];
  return node.kind === 'call' ? node.args : [];
}

function hasParameter(node: Node): boolean {
  return node.kind === 'name' ? PLACEHOLDER.test(node.name) : children(node).some(hasParameter);
}
