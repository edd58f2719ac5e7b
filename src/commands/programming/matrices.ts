import { pickRows } from '../../data/dataset.js';
import { checkName, isNumericType, numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { evaluate } from '../../language/expression/evaluate.js';
import { isSymmetric } from '../../language/expression/functions/matrices.js';
import { checkMatrixSize, evaluateMatrix, named } from '../../language/expression/matrix.js';
import { parseExpression } from '../../language/expression/parse.js';
import { matrixPosition, needMatrix } from '../../language/expression/references.js';
import { listItems, splitTop, words } from '../../language/scan.js';
import { MISSING } from '../../numeric/missing.js';
import { blank, type Cell, number, type Table, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import type { NamedMatrix } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { chosenNames, splitAssignment } from './scalars.js';

export const stored = (name: string, context: Context): NamedMatrix => needMatrix(parseExpression(name), context);

export function store(name: string, matrix: NamedMatrix, context: Context): void {
  context.matrices.set(checkName(name), matrix);
  context.scalars.delete(name);
}

/** `A[i,j] = B` writes B into A, with its top left corner there. */
function overwrite(name: string, position: string, part: NamedMatrix, context: Context): NamedMatrix {
  const whole = stored(name, context);
  const indices = splitTop(position, ',');
  if (indices.length !== 2) fail(RC.syntax, `write matrix ${name}[ROW,COLUMN] = EXPRESSION`);
  const [top, left] = [whole.rowNames, whole.columnNames].map((names, at) =>
    matrixPosition(names, evaluate(indices[at], context)),
  );
  if (
    !(
      top >= 0 &&
      left >= 0 &&
      top + part.rowNames.length <= whole.rowNames.length &&
      left + part.columnNames.length <= whole.columnNames.length
    )
  ) {
    fail(RC.conformability, `conformability error: ${name} is ${whole.rowNames.length} x ${whole.columnNames.length}`);
  }
  const values = whole.values.map((row, i) =>
    part.values[i - top] ? row.map((value, j) => part.values[i - top][j - left] ?? value) : row,
  );
  return { ...whole, values };
}

export const matrixDefine: Command = {
  syntax: { main: { kind: 'raw', label: 'name = expression | name[row,column] = expression', min: 1 } },
  help: {
    summary: 'Store a matrix',
    details: [
      "The operators are + - * /, ' to transpose, # for the Kronecker product, a comma to join side by side and \\ to stack. A[1..2, 3...] takes a part, by number or by name. The functions are I, J, inv, invsym, cholesky, corr, diag, vecdiag, vec, hadamard and nullmat. Any expression can use A[1,2], rowsof, colsof, rownumb, colnumb, el, trace and det.",
    ],
    examples: ['matrix A = (2, 1 \\ 1, 3)', "matrix B = inv(A) * A'", 'matrix list B'],
    seeAlso: ['matrix list', 'mkmat', 'svmat'],
  },
  run({ main }, context) {
    const [target, expression] = splitAssignment(main, 'matrix');
    const [, name = target, position] = /^([^[]+)\[(.*)\]$/s.exec(target) ?? [];
    const [subcommand, more] = words(name);
    if (more) fail(RC.syntax, `matrix ${subcommand} is not supported`);
    const matrix = evaluateMatrix(expression, context);
    store(name.trim(), position === undefined ? matrix : overwrite(name.trim(), position, matrix, context), context);
  },
};

/** As many tables as the page needs. Equations get a heading row of their own. */
function matrixTables(
  { values, rowNames, columnNames }: NamedMatrix,
  format: string,
  half: boolean,
  pageWidth: number,
): Table[] {
  const headings = columnNames.map((name) =>
    name.includes(':') ? [name.replace(/:.*/, ':'), name.replace(/^[^:]*:/, '')] : ['', name],
  );
  let width = 0;
  for (const heading of headings.flat()) width = Math.max(width, heading.length + 2);
  for (const row of values) for (const value of row) width = Math.max(width, numberText(value, format).length + 2);
  const stub = rowNames.reduce((widest, name) => Math.max(widest, name.length), 0);
  const perTable = Math.max(1, Math.floor((pageWidth - 1 - stub) / width));
  return Array.from({ length: Math.ceil(columnNames.length / perTable) }, (_, page): Table => {
    const columns = [...columnNames.keys()].slice(page * perTable, (page + 1) * perTable);
    const head = [0, 1]
      .map((level) => ['', ...columns.map((at) => headings[at][level])])
      .filter((row) => row.some(Boolean));
    const rows = values.map((row, i): Cell[] => [
      rowNames[i],
      ...columns.filter((j) => !half || j <= i).map((j) => number(row[j], format)),
    ]);
    return {
      kind: 'table',
      plain: true,
      columns: [{ width: stub }, ...columns.map(() => ({ width }))],
      head,
      rows: rows.filter((row) => row.length > 1),
    };
  });
}

export const matrixList: Command = {
  syntax: {
    main: { kind: 'text', label: 'matrix', min: 1, completes: 'nothing' },
    options: {
      Format: { takes: 'text', label: '%fmt', help: 'the display format' },
      TItle: { takes: 'text', help: 'a title' },
      noHAlf: { help: 'show all of a symmetric matrix' },
      noHeader: { help: 'leave out the name and the size' },
    },
  },
  help: {
    summary: 'Show a matrix',
    examples: ['sysuse dem2gbp', 'quietly arch y, arch(1) garch(1)', 'matrix list e(V)'],
  },
  run({ main, options }, context) {
    const matrix = evaluateMatrix(main, context);
    const symmetric = isSymmetric(matrix);
    const title = options.has('title') ? `:  ${options.string('title')}` : '';
    const tables = matrixTables(
      matrix,
      options.string('format') ?? '%10.0g',
      symmetric && !options.has('nohalf'),
      context.settings.width,
    );
    context.print(blank);
    if (!options.has('noheader'))
      context.print(
        text(`${symmetric ? 'symmetric ' : ''}${main}[${matrix.rowNames.length},${matrix.columnNames.length}]${title}`),
      );
    context.print(...tables.flatMap((table, at) => (at === 0 ? [table] : [blank, table])));
  },
};

export const matrixDir: Command = {
  syntax: {},
  help: { summary: 'Show the names and sizes of the matrices', examples: ['matrix A = I(2)', 'matrix dir'] },
  run(_args, context) {
    for (const [name, { rowNames, columnNames }] of context.matrices)
      context.print(text(`${name.padStart(14)}[${rowNames.length},${columnNames.length}]`));
  },
};

export const matrixDrop: Command = {
  syntax: { main: { kind: 'text', label: 'names | _all', min: 1, completes: 'nothing' } },
  help: { summary: 'Remove matrices', examples: ['matrix A = I(2)', 'matrix drop A'] },
  run({ main }, { matrices }) {
    for (const name of chosenNames(main, matrices, 'matrix')) matrices.delete(name);
  },
};

type Renaming = (old: string, given: string) => string;

const equationOf = (name: string): string => name.slice(0, name.indexOf(':') + 1);

/** As in Stata, a name without an equation keeps the one that it had. `_:` and `:` stand for none. */
const newName: Renaming = (old, given) => (given.includes(':') ? given.replace(/^_?:/, '') : equationOf(old) + given);
const newEquation: Renaming = (old, given) =>
  newName(old, `${given.replace(/:$/, '')}:${old.slice(equationOf(old).length)}`);

function naming(side: 'rowNames' | 'columnNames', command: string, what: string, rename: Renaming): Command {
  return {
    syntax: { main: { kind: 'raw', label: 'matrix = names', min: 1, completes: 'nothing' } },
    help: {
      summary: `Name the ${what} of a matrix`,
      examples: ['matrix A = I(2)', `matrix ${command} A = first second`],
    },
    run({ main }, context) {
      const [name, list] = splitAssignment(main, `matrix ${command}`);
      const matrix = stored(name, context);
      const names = listItems(list);
      if (names.length === 0 || names.length > matrix[side].length) {
        fail(RC.conformability, `conformability error: ${names.length} names for ${matrix[side].length} ${what}`);
      }
      // As in Stata, the last name serves for any that are left.
      store(
        name,
        { ...matrix, [side]: matrix[side].map((old, at) => rename(old, names[Math.min(at, names.length - 1)])) },
        context,
      );
    },
  };
}

export const matrixRownames = naming('rowNames', 'rownames', 'rows', newName);
export const matrixColnames = naming('columnNames', 'colnames', 'columns', newName);
export const matrixRoweq = naming('rowNames', 'roweq', 'row equations', newEquation);
export const matrixColeq = naming('columnNames', 'coleq', 'column equations', newEquation);

export const mkmat: Command = {
  syntax: {
    main: { kind: 'series', label: 'varlist', min: 1 },
    if: true,
    in: true,
    options: {
      MATrix: { takes: 'text', help: 'make one matrix, not a column for each variable' },
      NOMISsing: { help: 'leave out rows with a missing value' },
    },
  },
  help: {
    summary: 'Make a matrix from variables',
    examples: ['sysuse eustocks', 'mkmat dax smi in 1/3, matrix(P)', 'matrix list P'],
    seeAlso: ['svmat'],
  },
  run(args, context) {
    const rows = args.options.has('nomissing') ? args.rows(...args.series.map(({ values }) => values)) : args.rows();
    if (rows.length === 0) fail(RC.noObservations, 'no observations');
    checkMatrixSize(rows.length, args.series.length);
    const whole = args.options.string('matrix');
    for (const group of whole === undefined ? args.series.map((series) => [series]) : [args.series]) {
      const columns = group.map(({ values }) => pickRows(values, rows));
      const values = Array.from(rows, (_, at) => columns.map((column) => column[at]));
      store(whole ?? group[0].name, named({ values, columnNames: group.map(({ name }) => name) }), context);
    }
  },
};

export const svmat: Command = {
  syntax: {
    main: { kind: 'text', label: '[type] matrix', min: 1, completes: 'nothing' },
    options: { Names: { takes: 'text', label: 'col|stub', help: "the columns' own names, or a stub to number" } },
  },
  help: {
    summary: 'Make variables from the columns of a matrix',
    examples: ['matrix A = (1, 2 \\ 3, 4)', 'svmat A', 'list'],
    seeAlso: ['mkmat'],
  },
  run({ main, options }, context) {
    const [name, type = context.settings.type, ...extra] = words(main).reverse();
    if (!isNumericType(type) || extra.length > 0) fail(RC.syntax, 'write svmat [TYPE] MATRIX');
    const { values, columnNames } = stored(name, context);
    const stub = options.string('names') ?? name;
    const { rows } = context.data;
    const data =
      values.length > rows ? context.data.takeRows(values.map((_, row) => (row < rows ? row : -1))) : context.data;
    const variables = columnNames.map((column, at) =>
      numericVariable(
        stub === 'col' ? column.replace(/^[^:]*:/, '') : stub + (at + 1),
        type,
        Float64Array.from({ length: data.rows }, (_, row) => values[row]?.[at] ?? MISSING),
      ),
    );
    context.data = data.add(...variables);
  },
};
