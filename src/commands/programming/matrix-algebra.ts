import { pickRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { checkMatrixSize, evaluateMatrix, named, square } from '../../language/expression/matrix.js';
import { words } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import { eigenvalues, symmetricEigen } from '../../numeric/decompositions.js';
import { dot, transpose } from '../../numeric/matrix.js';
import { text } from '../../output/blocks.js';
import { countText } from '../../output/format.js';
import type { NamedMatrix } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { store, stored } from './matrices.js';
import { splitAssignment } from './scalars.js';

export const matrixInput: Command = {
  syntax: { main: { kind: 'raw', label: 'name = (numbers \\ numbers ...)', min: 1, completes: 'nothing' } },
  help: { summary: 'Store a matrix of numbers, with or without commas', examples: ['matrix input A = (1 -2 \\ 3 4)'] },
  run({ main }, context) {
    const [name, written] = splitAssignment(main, 'matrix input');
    const rows = written
      .trim()
      .replace(/^\((.*)\)$/s, '$1')
      .split('\\');
    const joined = rows.map((row) => words(row.replaceAll(',', ' ')).join(',')).join('\\');
    store(name, evaluateMatrix(joined, context), context);
  },
};

export const matrixRename: Command = {
  syntax: {
    main: { kind: 'text', label: 'old new', min: 1, completes: 'nothing' },
    options: { replace: { help: 'overwrite a matrix with the new name' } },
  },
  help: { summary: 'Rename a matrix', examples: ['matrix A = I(2)', 'matrix rename A B'] },
  run({ main, options }, context) {
    const [old, name, ...extra] = words(main);
    if (!name || extra.length > 0) fail(RC.syntax, 'write matrix rename OLD NEW');
    if (context.matrices.has(name) && !options.has('replace'))
      fail(RC.alreadyDefined, `matrix ${name} already defined`);
    store(name, stored(old, context), context);
    if (old !== name) context.matrices.delete(old);
  },
};

/** Reads `first second = matrix`. */
function twoTargets(main: string, command: string, context: Context): [string, string, NamedMatrix] {
  const [targets, expression] = splitAssignment(main, command);
  const [first, second, ...extra] = words(targets);
  if (!second || extra.length > 0) fail(RC.syntax, `${command} needs two names before the =`);
  return [first, second, evaluateMatrix(expression, context)];
}

export const matrixSymeigen: Command = {
  syntax: { main: { kind: 'raw', label: 'vectors values = matrix', min: 1, completes: 'nothing' } },
  help: {
    summary: 'Find the eigenvectors and eigenvalues of a symmetric matrix, the largest first',
    details: ['The sign of an eigenvector is arbitrary. Here its elements never sum to less than 0.'],
    examples: ['matrix A = (2, 1 \\ 1, 2)', 'matrix symeigen X v = A', 'matrix list v'],
  },
  run({ main }, context) {
    const [vectorsName, valuesName, matrix] = twoTargets(main, 'matrix symeigen', context);
    const { values, vectors } = symmetricEigen(square(matrix, 'symeigen', true));
    const signed = vectors.map((vector) =>
      vector.reduce((sum, value) => sum + value) < 0 ? vector.map((value) => 0 - value) : vector,
    );
    const columnNames = values.map((_, at) => `e${at + 1}`);
    store(vectorsName, named({ values: transpose(signed), rowNames: matrix.rowNames, columnNames }), context);
    store(valuesName, named({ values: [values], columnNames }), context);
  },
};

export const matrixEigenvalues: Command = {
  syntax: { main: { kind: 'raw', label: 'real imaginary = matrix', min: 1, completes: 'nothing' } },
  help: {
    summary: 'Find the eigenvalues of a square matrix, the largest modulus first',
    examples: ['matrix A = (.5, .3 \\ 1, 0)', 'matrix eigenvalues re im = A', 'matrix list re'],
  },
  run({ main }, context) {
    const [realName, imaginaryName, matrix] = twoTargets(main, 'matrix eigenvalues', context);
    const { real, imaginary } = eigenvalues(square(matrix, 'eigenvalues'));
    const modulus = (at: number): number => Math.hypot(real[at], imaginary[at]);
    const order = [...real.keys()].sort((a, b) => modulus(b) - modulus(a));
    store(realName, named({ values: [order.map((at) => real[at])], rowNames: ['real'] }), context);
    store(imaginaryName, named({ values: [order.map((at) => imaginary[at])], rowNames: ['complex'] }), context);
  },
};

export const matrixAccum: Command = {
  syntax: {
    main: { kind: 'text', label: 'name = varlist', min: 1 },
    if: true,
    in: true,
    options: {
      noCONstant: { help: 'leave out the column of ones' },
      Deviations: { help: 'subtract the means first' },
    },
  },
  help: {
    summary: "Store X'X, the cross products of variables and a constant",
    stores: { 'r(N)': 'observations' },
    examples: ['sysuse eustocks', 'matrix accum S = r_dax r_smi, deviations noconstant', 'matrix V = S / (r(N) - 1)'],
  },
  run(args, context) {
    const [name, list] = splitAssignment(args.main, 'matrix accum');
    const series = expandSeries(list, context.data);
    if (series.length === 0) fail(RC.required, 'varlist required');
    checkMatrixSize(series.length + 1, series.length + 1);
    const rows = args.rows(...series.map(({ values }) => values));
    if (rows.length === 0) fail(RC.noObservations, 'no observations');
    const names = series.map((each) => each.name);
    const columns = series.map(({ values }) => {
      const column = pickRows(values, rows);
      const centre = args.options.has('deviations') ? column.reduce((sum, value) => sum + value) / rows.length : 0;
      return column.map((value) => value - centre);
    });
    if (!args.options.has('noconstant')) {
      names.push('_cons');
      columns.push(new Float64Array(rows.length).fill(1));
    }
    const values = columns.map((left) => {
      checkInterrupt();
      return columns.map((right) => dot(left, right));
    });
    store(name, named({ values, rowNames: names, columnNames: names }), context);
    context.print(text(`(obs=${countText(rows.length)})`));
    return { N: rows.length };
  },
};
