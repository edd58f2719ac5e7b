import { fail, RC } from '../errors.js';
import { checkBalanced, indexOfTop, readNumber, skipUnit, unquote } from './scan.js';
import { abbreviates, type Syntax, type WeightKind } from './syntax.js';

export interface Weight {
  readonly kind: WeightKind;
  readonly expression: string;
}

/** The parts of `main [if] [in] [using] [weight], options`, still as text. */
export interface Clauses {
  readonly main: string;
  readonly ifText?: string;
  readonly inText?: string;
  readonly using?: string;
  readonly weight?: Weight;
  readonly options: string;
}

const KEYWORD = /(if|in|using)(?=[\s("`!~]|$)|\[\s*([a-z]+)\s*=(?!=)/y;
const WEIGHTS = ['AWeights', 'FWeights', 'IWeights', 'PWeights'];

/** Splits a command's arguments, and refuses the parts that its syntax does not allow. It needs no data. */
export function splitClauses(text: string, syntax: Syntax): Clauses {
  if (syntax.main?.kind === 'raw') return checked({ main: text.trim(), options: '' }, syntax);
  checkBalanced(text);
  const comma = indexOfTop(text, ',');
  const head = comma < 0 ? text : text.slice(0, comma);
  const parts = new Map([['main', '']]);
  let current = 'main';
  let weight: Weight | undefined;
  for (let at = 0; at < head.length; ) {
    KEYWORD.lastIndex = at;
    const keyword = at === 0 || head[at] === '[' || /[\s)\]"]/.test(head[at - 1]) ? KEYWORD.exec(head) : null;
    let end = skipUnit(head, at);
    if (keyword?.[1]) {
      current = keyword[1];
      if (parts.has(current)) fail(RC.syntax, `${current} is given twice`);
      parts.set(current, '');
      end = at + current.length;
    } else if (keyword) {
      if (weight) fail(RC.syntax, 'a weight is given twice');
      weight = { kind: weightKind(keyword[2], syntax), expression: head.slice(KEYWORD.lastIndex, end - 1).trim() };
    } else parts.set(current, parts.get(current) + head.slice(at, end));
    at = end;
  }
  for (const [name, part] of parts) if (name !== 'main' && !part.trim()) fail(RC.syntax, `nothing follows ${name}`);
  const [main = '', ifText, inText, using] = ['main', 'if', 'in', 'using'].map((name) => parts.get(name)?.trim());
  const options = comma < 0 ? '' : text.slice(comma + 1);
  return checked({ main, ifText, inText, using: using && unquote(using), weight, options }, syntax);
}

function weightKind(word: string, { weights = [] }: Syntax): WeightKind {
  const named = WEIGHTS.find((pattern) => abbreviates(word, pattern))?.slice(0, -1);
  const kind = abbreviates(word, 'Weights') ? weights[0] : weights.find((each) => each === named?.toLowerCase());
  const hint = weights.length > 0 ? `It takes ${weights.join(', ')}.` : undefined;
  return kind ?? fail(RC.notAllowed, `${named?.toLowerCase() ?? 'weight'}s not allowed`, hint);
}

function checked(clauses: Clauses, syntax: Syntax): Clauses {
  const { main } = syntax;
  if (clauses.ifText && !syntax.if) fail(RC.notAllowed, 'if not allowed');
  if (clauses.inText && !syntax.in) fail(RC.notAllowed, 'in range not allowed');
  if (clauses.using !== undefined && !syntax.using) fail(RC.notAllowed, 'using not allowed');
  if (clauses.using === undefined && syntax.using === 'required') fail(RC.required, 'using required');
  if (clauses.main && !main) fail(RC.notAllowed, `${clauses.main} not allowed here`);
  if (!clauses.main && main?.min && !main.allByDefault) {
    fail(RC.required, `${main.kind === 'text' || main.kind === 'raw' ? main.label : 'varlist'} required`);
  }
  return clauses;
}

/** Reads `5`, `1/10`, `f/l` or `-5/l` as the first row and one past the last, counted from 0. */
export function parseRange(text: string, rows: number): [start: number, end: number] {
  const ends = text.split('/').map((end) => {
    const word = end.trim().toLowerCase();
    const number = word === 'f' ? 1 : word === 'l' ? rows : readNumber(word);
    if (number === undefined || !Number.isInteger(number))
      fail(RC.syntax, `'${end.trim()}' invalid observation number`);
    return number < 0 ? rows + 1 + number : number;
  });
  if (ends.length > 2) fail(RC.syntax, `in ${text} is not a range`);
  const [first, last = first] = ends;
  if (first < 1 || last > rows || first > last) {
    fail(RC.syntax, `observation numbers out of range: in ${text}, and the data has ${rows}`);
  }
  return [first - 1, last];
}

/** Splits `prefix-arguments : command`. */
export function splitPrefix(text: string, name: string): [head: string, command: string] {
  const colon = indexOfTop(text, ':');
  if (colon < 0 || text.slice(colon + 1).trim() === '') fail(RC.syntax, `${name} needs a colon and then a command`);
  return [text.slice(0, colon).trim(), text.slice(colon + 1).trim()];
}
