import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { onDisk } from '../data/formats/disk.js';
import { storageName, type Variable } from '../data/variable.js';
import { fail, RC } from '../errors.js';
import { displayText } from './display.js';
import type { Environment } from './environment.js';
import { evaluateNumber } from './expression/evaluate.js';
import { substitute, substituteWords } from './expression/functions/strings.js';
import { parseExpression } from './expression/parse.js';
import { needMatrix } from './expression/references.js';
import { firstWord, listItems, matchesWildcard, splitTop, unquote, words } from './scan.js';
import { didYouMean } from './suggest.js';
import { abbreviates } from './syntax.js';
import { findVariable } from './varlist.js';

type MacroFunction = (rest: string, environment: Environment) => string | number;

const ofVariable =
  (property: (variable: Variable) => string): MacroFunction =>
  (name, { data }) =>
    property(findVariable(name, data));

/** The part of each row or column name that `pick` takes from its equation and its name. */
const matrixNames =
  (side: 'rowNames' | 'columnNames', pick: (equation: string | undefined, name: string) => string): MacroFunction =>
  (matrix, environment) =>
    needMatrix(parseExpression(matrix), environment)
      [side].map((full) => {
        const [, equation, name = full] = /^(?:([^:]*):|(?=\/))\/?(.*)$/.exec(full) ?? [];
        return pick(full.startsWith('/') ? '/' : equation, name);
      })
      .join(' ');

const bareName = (_equation: string | undefined, name: string): string => name;
const equationName = (equation: string | undefined): string => equation ?? '_';
const wholeName = (equation: string | undefined, name: string): string => (equation ? `${equation}:${name}` : name);

/** By pattern. A two-word function is tried before a one-word one. */
const MACRO_FUNCTIONS: Readonly<Record<string, MacroFunction>> = {
  'word count': (list) => listItems(list).length,
  'VARiable Label': ofVariable((variable) => variable.label),
  'VALue Label': ofVariable((variable) => (variable.type === 'string' ? '' : (variable.valueLabel ?? ''))),
  'data Label': (_rest, { data }) => data.details.label,
  word: (rest, environment) => {
    const [, position, list] = /^(\S+)\s+of(.*)$/s.exec(rest) ?? fail(RC.syntax, 'write word # of LIST');
    return listItems(list)[evaluateNumber(position, environment) - 1] ?? '';
  },
  Type: ofVariable(storageName),
  Format: ofVariable((variable) => variable.format),
  SORTedby: (_rest, { data }) => data.details.sortedBy.join(' '),
  LABel: valueLabel,
  DIsplay: (directives, environment) => displayText(directives, environment).text,
  length: (rest, environment) => Buffer.byteLength(namedMacro(words(rest), environment)),
  strlen: (rest, environment) => Buffer.byteLength(namedMacro(words(rest), environment)),
  copy: (rest, environment) => namedMacro(words(rest), environment),
  subinstr: substituteInMacro,
  list: listFunction,
  rownames: matrixNames('rowNames', bareName),
  colnames: matrixNames('columnNames', bareName),
  roweq: matrixNames('rowNames', equationName),
  coleq: matrixNames('columnNames', equationName),
  rowfullnames: matrixNames('rowNames', wholeName),
  colfullnames: matrixNames('columnNames', wholeName),
  rowsof: (matrix, environment) => evaluateNumber(`rowsof(${matrix})`, environment),
  colsof: (matrix, environment) => evaluateNumber(`colsof(${matrix})`, environment),
  dir: folderEntries,
  pwd: (_rest, environment) => environment.systemValue('pwd') ?? '',
};

/** What follows the colon in `local name : function`. */
export function macroFunction(text: string, environment: Environment): string {
  for (const [pattern, run] of Object.entries(MACRO_FUNCTIONS)) {
    let rest = text;
    const matches = pattern.split(' ').every((part) => {
      const [word, after] = firstWord(rest);
      rest = after;
      return abbreviates(word, part);
    });
    if (matches) return String(run(rest, environment));
  }
  const [word] = firstWord(text);
  const names = Object.keys(MACRO_FUNCTIONS).map((pattern) => pattern.toLowerCase());
  return fail(RC.syntax, `macro function ${word} is not supported`, didYouMean(word, names));
}

function namedMacro([scope = '', name = '']: readonly string[], { locals, globals }: Environment): string {
  if (abbreviates(scope, 'LOCal')) return locals.get(name) ?? '';
  if (abbreviates(scope, 'GLobal')) return globals.get(name) ?? '';
  return fail(RC.syntax, 'write local NAME or global NAME');
}

function valueLabel(rest: string, environment: Environment): string {
  const { data } = environment;
  const [, variableName, labelName, value] =
    /^(?:\(([^)]*)\)|(\S+))\s*(\S+)$/.exec(rest) ?? fail(RC.syntax, 'write label LABELNAME # or label (VARIABLE) #');
  const variable = variableName === undefined ? undefined : findVariable(variableName.trim(), data);
  const name = variable && variable.type !== 'string' ? variable.valueLabel : labelName;
  return data.details.valueLabels.get(name ?? '')?.get(evaluateNumber(value, environment)) ?? value;
}

function substituteInMacro(rest: string, environment: Environment): string {
  const [main, optionText = ''] = splitTop(rest, ',');
  const parts = words(main);
  const options = words(optionText);
  if (parts.length !== 4 || options.some((option) => option !== 'all' && option !== 'word')) {
    fail(RC.syntax, 'write subinstr local NAME "from" "to" [, all word]');
  }
  const replace = options.includes('word') ? substituteWords : substitute;
  return replace(
    namedMacro(parts, environment),
    unquote(parts[2]),
    unquote(parts[3]),
    options.includes('all') ? Infinity : 1,
  );
}

/** `dir FOLDER files|dirs PATTERN`: the names, each in quotes. */
function folderEntries(rest: string, environment: Environment): string {
  const [main, options = ''] = splitTop(rest, ',');
  const [folder, kind, pattern, ...extra] = words(main).map(unquote);
  if (!/^(files?|dirs?)$/.test(kind) || !pattern || extra.length > 0 || !/^\s*(respectcase\s*)?$/.test(options)) {
    fail(RC.syntax, 'write dir "FOLDER" files "PATTERN", or dirs for files');
  }
  const path = resolve(String(environment.systemValue('pwd')), folder.replaceAll('\\', '/'));
  return onDisk(folder, 'read', () => readdirSync(path, { withFileTypes: true }))
    .filter((entry) => entry.isDirectory() === kind.startsWith('d') && matchesWildcard(entry.name, pattern))
    .map(({ name }) => `"${name}"`)
    .sort()
    .join(' ');
}

function listFunction(rest: string, { locals }: Environment): string | number {
  const items = (name: string): string[] => listItems(locals.get(name) ?? '');
  const joined = (list: string[]): string => list.map((item) => (/\s/.test(item) ? `"${item}"` : item)).join(' ');
  const [first, second, third, fourth] = words(rest.replace(/([|&-]|={2,3})(?=[^"]*$)/, ' $1 '));
  if (first === 'posof' && fourth) return items(fourth).indexOf(unquote(second)) + 1;
  if (third === undefined && second !== undefined) {
    const list = items(second);
    if (first === 'sizeof') return list.length;
    if (first === 'uniq') return joined([...new Set(list)]);
    const unseen = new Set(list);
    if (first === 'dups') return joined(list.filter((item) => !unseen.delete(item)));
    if (first === 'sort') return joined(list.sort());
    if (first === 'clean' || first === 'retokenize') return joined(list);
  } else if (third !== undefined && fourth === undefined) {
    const [left, right] = [items(first), items(third)];
    const [inLeft, inRight] = [new Set(left), new Set(right)];
    if (second === '|') return joined([...left, ...right.filter((item) => !inLeft.has(item))]);
    if (second === '&') return joined(left.filter((item) => inRight.has(item)));
    if (second === '-') return joined(left.filter((item) => !inRight.has(item)));
    if (second === 'in') return Number(left.every((item) => inRight.has(item)));
    if (second === '==') return Number(joined(left) === joined(right));
    if (second === '===') return Number(joined(left.sort()) === joined(right.sort()));
  }
  return fail(RC.syntax, `list ${rest} is not a list function`);
}
