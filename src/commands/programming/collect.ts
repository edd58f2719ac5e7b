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
import { type Estimates, fullName } from '../../postestimation/estimates.js';
import type { Context } from '../context.js';

/** The options of a prefix that makes a data set of a command's results. */
export const COLLECTING_OPTIONS = {
  clear: { help: 'replace the data in memory even if it is not saved' },
  SAving: { takes: 'text', label: 'filename [, replace]', help: 'save the results, and keep the data in memory' },
  double: { help: 'store the results as doubles' },
  nodots: { help: 'accepted; progress shows only at the prompt' },
  NOIsily: { help: "show the command's output" },
} as const;

interface Statistic {
  readonly name: string;
  readonly label: string;
  readonly value: number;
}

/** Every coefficient or standard error, under Stata's variable names: `_b_x`, `ARCH_b_cons`, or else `_stat_#`. */
function coefficientStatistics(kind: string, estimates: Estimates | undefined, before: number): Statistic[] {
  if (!estimates) fail(RC.noEstimates, `${kind} needs an estimation command`);
  return estimates.coefficients.map((coefficient, at) => {
    const { equation, name } = coefficient;
    const plain = `${equation}${kind}_${name.replace(/^_/, '')}`;
    const value = kind === '_b' ? estimates.b[at] : Math.sqrt(estimates.V[at][at]);
    return {
      name: /^[A-Za-z_]\w{0,31}$/.test(plain) ? plain : `_stat_${before + at + 1}`,
      label: `${kind}[${fullName(coefficient)}]`,
      value,
    };
  });
}

/** Gathers one row of results from each run of a command. */
export class Collector {
  private readonly items: string[];
  private readonly columns = new Map<string, { name: string; label: string; values: Map<number, number> }>();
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
    const scalars = Object.entries(environment.returned).filter(([, value]) => typeof value === 'number');
    const items =
      this.items.length > 0 ? this.items : estimated ? ['_b'] : scalars.map(([name]) => `${name}=r(${name})`);
    const found: Statistic[] = [];
    for (const item of items) {
      if (item === '_b' || item === '_se')
        found.push(...coefficientStatistics(item, environment.estimates, found.length));
      else {
        const [, name = `_stat_${found.length + 1}`, label = item] =
          /^\(?([^\s=()[]+)=(?!=)(.*)$/s.exec(item.replace(/^\((\w+=.*)\)$/s, '$1')) ?? [];
        found.push({ name: checkName(name), label, value: evaluateNumber(label, environment) });
      }
    }
    // A column is known by its expression, so a run with other coefficients cannot shift a value into the wrong one.
    for (const { name, label, value } of found) {
      const key = name.startsWith('_stat_') ? label : `${name}=${label}`;
      const taken = name.startsWith('_stat_') && [...this.columns.values()].some((column) => column.name === name);
      const column = this.columns.get(key) ?? {
        name: taken ? `_stat_${this.columns.size + 1}` : name,
        label,
        values: new Map(),
      };
      this.columns.set(key, column);
      column.values.set(this.rows, value);
    }
    this.rows++;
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
        Float64Array.from({ length: this.rows }, (_, row) => values.get(row) ?? MISSING),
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
