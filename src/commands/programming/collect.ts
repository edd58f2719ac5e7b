import type { Dataset } from '../../data/dataset.js';
import { checkName, type NumericVariable, numericVariable } from '../../data/variable.js';
import { type ArchlabError, fail, isRecoverable, RC } from '../../errors.js';
import type { Environment } from '../../language/environment.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import type { Options } from '../../language/options.js';
import { splitTop, unquote, words } from '../../language/scan.js';
import { MISSING } from '../../numeric/missing.js';
import { type Block, warning } from '../../output/blocks.js';
import { countText, plural } from '../../output/format.js';
import { type Coefficient, fullName } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';

/** The options of a prefix that makes a data set of a command's results. */
export const COLLECTING_OPTIONS = {
  clear: { help: 'replace the data in memory even if it is not saved' },
  SAving: { takes: 'text', label: 'filename [, replace]', help: 'save the results, and keep the data in memory' },
  double: { help: 'store the results as doubles' },
  nodots: { help: 'accepted; progress shows only at the prompt' },
  NOIsily: { help: "show the command's output" },
} as const;

interface Column {
  readonly name: string;
  readonly label: string;
  /** By row, with holes where a run did not give it. */
  readonly values: number[];
}

/** Stata's variable name for a coefficient or its standard error, such as `_b_x` or `ARCH_b_cons`, if it can be one. */
function variableName(kind: string, { equation, name }: Coefficient): string | undefined {
  const plain = `${equation}${kind}_${name.replace(/^_/, '')}`;
  return /^[A-Za-z_]\w{0,31}$/.test(plain) ? plain : undefined;
}

/** Gathers one row of results from each run of a command. */
export class Collector {
  private readonly items: string[];
  private readonly columns = new Map<string, Column>();
  /** The last row's columns, and the coefficients that they were found for. */
  private latest?: { coefficients: readonly Coefficient[] | undefined; columns: Column[] };
  /** By row, the warning of each fit that was held to its model's natural region. */
  private readonly restrictions = new Map<number, string>();
  private rows = 0;

  /** `expressions` holds `name=exp`, `(exp)`, `_b` and `_se`. */
  constructor(expressions: string) {
    this.items = words(expressions.replace(/\s*(?<![=<>!~])=(?!=)\s*/g, '='));
  }

  /** Runs the command and adds its row. If it fails, the row is missing and the error is returned. */
  async run(command: string, context: Context, noisily: boolean): Promise<ArchlabError | undefined> {
    const { estimates } = context;
    try {
      await context.execute(command, { silently: !noisily, strict: true });
    } catch (thrown) {
      if (!isRecoverable(thrown) || thrown.code === RC.internal) throw thrown;
      this.skip();
      return thrown;
    }
    const estimated = context.estimates !== estimates;
    const restriction = estimated ? context.estimates?.results.restriction : undefined;
    this.add(context, estimated, typeof restriction === 'string' ? restriction : undefined);
    return undefined;
  }

  /** Adds a row of missing values. */
  skip(): void {
    this.rows++;
  }

  /** Adds a row from the present results. `estimated` says which results are meant when no expression was given. */
  add(environment: Environment, estimated: boolean, restriction?: string): void {
    if (restriction) this.restrictions.set(this.rows, restriction);
    const { estimates, returned } = environment;
    const scalars = () => Object.keys(returned).filter((name) => typeof returned[name] === 'number');
    const items =
      this.items.length > 0 ? this.items : estimated ? ['_b'] : scalars().map((name) => `${name}=r(${name})`);
    const coefficients = estimates?.coefficients;
    // The windows of one model share their list of coefficients, so their columns are looked up once.
    const known = estimated && this.latest?.coefficients === coefficients ? this.latest?.columns : undefined;
    const columns: Column[] = [];
    for (const item of items) {
      if (item === '_b' || item === '_se') {
        if (!estimates) fail(RC.noEstimates, `${item} needs an estimation command`);
        estimates.coefficients.forEach((coefficient, at) => {
          const column =
            known?.[columns.length] ??
            this.column(variableName(item, coefficient), `${item}[${fullName(coefficient)}]`, columns.length);
          column.values[this.rows] = item === '_b' ? estimates.b[at] : Math.sqrt(estimates.V[at][at]);
          columns.push(column);
        });
        continue;
      }
      const [, name, label = item] = /^\(?([^\s=()[]+)=(?!=)(.*)$/s.exec(item.replace(/^\((\w+=.*)\)$/s, '$1')) ?? [];
      const column = this.column(name && checkName(name), label, columns.length);
      column.values[this.rows] = evaluateNumber(label, environment);
      columns.push(column);
    }
    this.latest = estimated ? { coefficients, columns } : undefined;
    this.rows++;
  }

  /** A column is known by its expression, so a run with other coefficients cannot shift a value into the wrong one. */
  private column(given: string | undefined, label: string, position: number): Column {
    const name = given ?? `_stat_${position + 1}`;
    const numbered = name.startsWith('_stat_');
    const key = numbered ? label : `${name}=${label}`;
    let column = this.columns.get(key);
    if (!column) {
      const taken = numbered && [...this.columns.values()].some((other) => other.name === name);
      column = { name: taken ? `_stat_${this.columns.size + 1}` : name, label, values: [] };
      this.columns.set(key, column);
    }
    return column;
  }

  /** The runs' own warnings are silenced, so this one stands for them. `unit` is what a run is called. */
  warnings(unit: string): Block[] {
    const [first] = this.restrictions.values();
    const share = `${countText(this.restrictions.size)} of ${plural(this.rows, unit)}`;
    return first
      ? [warning(`in ${share}, marked by _restricted, the fit was restricted. In the first, ${first}.`)]
      : [];
  }

  variables(double: boolean): NumericVariable[] {
    const collected = [...this.columns.values()].map(({ name, label, values }) =>
      numericVariable(
        name,
        double ? 'double' : 'float',
        new Float64Array(this.rows).map((_, row) => values[row] ?? MISSING),
        { label },
      ),
    );
    if (this.restrictions.size === 0) return collected;
    const flags = Float64Array.from({ length: this.rows }, (_, row) => Number(this.restrictions.has(row)));
    return [
      ...collected,
      numericVariable('_restricted', 'byte', flags, { label: 'The free likelihood had no maximum' }),
    ];
  }
}

function savingTarget(options: Options): { file: string; replace: boolean } | undefined {
  const saving = options.text('saving');
  if (saving === undefined) return undefined;
  const [file, rest = ''] = splitTop(saving, ',');
  const other = words(rest).find((word) => word !== 'replace');
  if (other) fail(RC.syntax, `option ${other} not allowed in saving()`);
  return { file: unquote(file), replace: rest.trim() !== '' };
}

/** Refuses, before any work is done, to overwrite a file or to drop unsaved data. */
export function checkDestination(options: Options, context: Context): void {
  const target = savingTarget(options);
  if (target) context.outputPath(target.file, 'dta', target.replace);
  else if (context.data.details.changed && !options.has('clear')) {
    fail(
      RC.dataWouldBeLost,
      'no; the data in memory has changed since it was last saved',
      'Add clear, or saving(FILE).',
    );
  }
}

/** Puts the results in memory, or in the `saving()` file. */
export async function deliver(results: Dataset, options: Options, context: Context): Promise<void> {
  const { data } = context;
  const target = savingTarget(options);
  context.data = results;
  if (!target) return;
  await context.execute(`save \`"${target.file}"'${target.replace ? ', replace' : ''}`);
  if (!options.has('clear')) context.data = data;
}
