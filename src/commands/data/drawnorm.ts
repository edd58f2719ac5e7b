import { Dataset } from '../../data/dataset.js';
import { isNumericType, numericVariable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { evaluateMatrix } from '../../language/expression/matrix.js';
import { parseNumlist } from '../../language/numlist.js';
import type { Options } from '../../language/options.js';
import { parseNewVariables } from '../../language/varlist.js';
import { checkLimit } from '../../limits.js';
import { dot, identity, type Matrix } from '../../numeric/matrix.js';
import { Random } from '../../numeric/random.js';
import { cholesky } from '../../numeric/symmetric.js';
import { text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';

/** An option that holds numbers or the name of a matrix, read row by row. */
function numbersIn(options: Options, name: string, count: number, context: Context): number[] | undefined {
  const written = options.text(name);
  if (written === undefined) return undefined;
  const numbers = /^[-+.\d]/.test(written)
    ? parseNumlist(written.replaceAll('\\', ' '))
    : evaluateMatrix(written, context).values.flat();
  if (numbers.length !== count) fail(RC.conformability, `${name}() needs ${count} numbers, not ${numbers.length}`);
  if (numbers.some(Number.isNaN)) fail(RC.matrixHasMissing, `${name}() has missing values`);
  return numbers;
}

/** The Cholesky factor of `corr()` or `cov()`. */
function readFactor(options: Options, size: number, context: Context): Matrix {
  const name = options.has('cov') ? 'cov' : 'corr';
  const other = ['corr', 'sds'].find((each) => name === 'cov' && options.has(each));
  if (other) fail(RC.conflictingOptions, `cov() and ${other}() may not be combined`);
  const flat = numbersIn(options, name, size * size, context);
  if (!flat) return identity(size);
  const matrix = Array.from({ length: size }, (_, row) => flat.slice(row * size, (row + 1) * size));
  const close = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-8 * Math.abs(a + b);
  if (!matrix.every((row, i) => row.every((value, j) => close(value, matrix[j][i]))))
    fail(RC.notSymmetric, `${name}() is not symmetric`);
  if (name === 'corr' && !matrix.every((row, at) => close(row[at], 1)))
    fail(RC.syntax, 'corr() needs ones on its diagonal');
  return cholesky(matrix) ?? fail(RC.notPositiveDefinite, `${name}() is not positive definite`);
}

const vector = (help: string) => ({ takes: 'text', label: 'numbers|matrix', help }) as const;

export const drawnorm: Command = {
  syntax: {
    main: { kind: 'text', label: 'newvars', min: 1, completes: 'nothing' },
    options: {
      n: { takes: 'integer', min: 1, help: 'make a new data set of this many rows' },
      Means: vector('the means; 0 unless given'),
      SDs: vector('the standard deviations; 1 unless given'),
      CORr: vector('the correlation matrix'),
      COV: vector('the covariance matrix'),
      seed: { takes: 'integer', min: 0, max: 2 ** 31 - 1, help: 'set the seed first' },
      Double: { help: 'store the draws as doubles' },
      clear: { help: 'replace the data in memory' },
    },
  },
  help: {
    summary: 'Draw from a multivariate normal distribution',
    details: ["The draws repeat under a seed, but they are not Stata's."],
    examples: ['matrix C = (1, .6 \\ .6, 1)', 'drawnorm a b, n(1000) corr(C) seed(1)', 'correlate a b'],
    seeAlso: ['set', 'simulate'],
  },
  run({ main, options }, context) {
    const rows = options.number('n') ?? context.data.rows;
    if (rows === 0) fail(RC.noObservations, 'no observations', 'Give n(), or use set obs first.');
    const fresh = options.has('clear') || rows !== context.data.rows;
    if (fresh && !options.has('clear') && context.data.variables.length > 0 && context.data.details.changed) {
      fail(RC.dataWouldBeLost, 'no; the data in memory has changed since it was last saved', 'Add clear.');
    }
    const data = fresh ? Dataset.of([], {}, rows) : context.data;
    const names = parseNewVariables(main, data);
    const size = names.length;
    checkLimit('parameters', size);
    Dataset.checkSize(rows, size + data.variables.length);
    const factor = readFactor(options, size, context);
    const means = numbersIn(options, 'means', size, context);
    const sds = numbersIn(options, 'sds', size, context);
    if (sds?.some((sd) => sd < 0)) fail(RC.syntax, 'sds() may not be negative');
    const seed = options.number('seed');
    if (seed !== undefined) context.random = new Random(seed);
    const columns = names.map(() => new Float64Array(rows));
    const draws = new Float64Array(size);
    for (let row = 0; row < rows; row++) {
      checkInterrupt();
      for (let at = 0; at < size; at++) draws[at] = context.random.normal();
      for (let at = 0; at < size; at++)
        columns[at][row] = (means?.[at] ?? 0) + (sds?.[at] ?? 1) * dot(factor[at], draws);
    }
    const usual = options.has('double') ? 'double' : context.settings.type;
    context.data = data.add(
      ...names.map(({ name, type = usual }, at) =>
        numericVariable(
          name,
          isNumericType(type) ? type : fail(RC.typeMismatch, `${name} may not be a string`),
          columns[at],
        ),
      ),
    );
    if (fresh) context.print(text(`(obs ${rows})`));
  },
};
