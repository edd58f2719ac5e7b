import { fail, RC } from '../errors.js';
import { checkInterrupt } from '../interrupt.js';
import { checkLimit } from '../limits.js';
import { MISSING } from '../numeric/missing.js';
import { checkName, type NumericVariable, type Variable } from './variable.js';

/** What `tsset` declares. */
export interface TimeSettings {
  readonly time: string;
  readonly panel?: string;
  /** The length of one period, in the units of the time variable. */
  readonly delta: number;
  /** Consecutive dates in the data count as consecutive periods, however far apart they are. */
  readonly tradingDays?: boolean;
}

/** What an import tidied away that Stata's would have kept, so that a do-file's own tidying does no harm. */
interface Tidied {
  /** For each skipped row, how many observations come before it. Forgotten once the rows change. */
  readonly rows: readonly number[];
  /** The variables read as numbers that Stata would have left as text. */
  readonly numbers: readonly string[];
}

export interface DatasetDetails {
  readonly label: string;
  readonly valueLabels: ReadonlyMap<string, ReadonlyMap<number, string>>;
  /** Stata's characteristics, which hold notes too: by variable name or `_dta`, then by characteristic. */
  readonly characteristics: ReadonlyMap<string, ReadonlyMap<string, string>>;
  readonly timeSettings: TimeSettings | undefined;
  readonly sortedBy: readonly string[];
  /** The file that the data came from or was last saved to. */
  readonly source: string | undefined;
  /** The file that the prompt names data after when there is no `source`, as after `sysuse` or an import. */
  readonly origin?: string;
  readonly tidied?: Tidied;
  /** Whether clearing the data would lose something that is in no file. */
  readonly changed: boolean;
}

const BLANK: DatasetDetails = {
  label: '',
  valueLabels: new Map(),
  characteristics: new Map(),
  timeSettings: undefined,
  sortedBy: [],
  source: undefined,
  changed: false,
};

let nextRowId = 0;

/**
 * The column store. It is immutable: each change returns a new data set that shares the untouched columns.
 * That is how a failed command, Ctrl-C and `restore` get the old data back at no cost.
 */
export class Dataset {
  private readonly byName: ReadonlyMap<string, Variable>;

  private constructor(
    readonly variables: readonly Variable[],
    readonly rows: number,
    readonly details: DatasetDetails,
    /** Each row's identity, or just the first of a consecutive run. */
    private readonly identities: Float64Array | number,
  ) {
    Dataset.checkSize(rows, variables.length);
    this.byName = new Map(variables.map((variable) => [variable.name, variable]));
    for (const variable of variables) {
      const { name, values } = variable;
      if (this.byName.get(name) !== variable) fail(RC.alreadyDefined, `variable ${name} already defined`);
      if (values.length !== rows) fail(RC.conformability, `${name} has ${values.length} values for ${rows} rows`);
    }
  }

  static of(variables: readonly Variable[] = [], details: Partial<DatasetDetails> = {}, rows?: number): Dataset {
    const count = rows ?? variables[0]?.values.length ?? 0;
    nextRowId += count;
    return new Dataset(variables, count, { ...BLANK, ...details }, nextRowId - count);
  }

  /** Refuses a size past the limits. Call it before allocating columns. */
  static checkSize(rows: number, variables: number): void {
    checkLimit('observations', rows);
    checkLimit('variables', variables);
    checkLimit('cells', rows * variables);
  }

  get names(): string[] {
    return this.variables.map((variable) => variable.name);
  }

  /** A number that stays with a row through sorting and dropping, so that `e(sample)` can follow it. */
  rowId(row: number): number {
    return typeof this.identities === 'number' ? this.identities + row : this.identities[row];
  }

  /** The variable with exactly this name. Abbreviations are the language's job. */
  find(name: string): Variable | undefined {
    return this.byName.get(name);
  }

  get(name: string): Variable {
    return this.find(name) ?? fail(RC.notFound, `variable ${name} not found`);
  }

  numeric(name: string): NumericVariable {
    const variable = this.get(name);
    return variable.type === 'string' ? fail(RC.typeMismatch, `${name} is a string variable`) : variable;
  }

  /** Marks the data as changed unless `details` says otherwise. */
  withDetails(details: Partial<DatasetDetails>): Dataset {
    return new Dataset(this.variables, this.rows, { ...this.details, changed: true, ...details }, this.identities);
  }

  add(...added: Variable[]): Dataset {
    for (const { name } of added) {
      if (this.find(checkName(name))) fail(RC.alreadyDefined, `variable ${name} already defined`);
    }
    return this.withVariables([...this.variables, ...added]);
  }

  /** Puts a variable in the place of the one with its name. */
  replace(variable: Variable): Dataset {
    const old = this.get(variable.name);
    return this.withVariables(this.variables.map((each) => (each === old ? variable : each)));
  }

  drop(names: readonly string[]): Dataset {
    const dropped = new Set(names);
    return this.withVariables(this.variables.filter((variable) => !dropped.has(variable.name)));
  }

  /** The same rows with these columns. The sort order and `tsset` are forgotten as far as they no longer hold. */
  withVariables(variables: readonly Variable[]): Dataset {
    const kept = new Map(variables.map((variable) => [variable.name, variable.values]));
    const { sortedBy, timeSettings } = this.details;
    const broken = sortedBy.findIndex((name) => kept.get(name) !== this.find(name)?.values);
    const timeKept = timeSettings && kept.has(timeSettings.time) && kept.has(timeSettings.panel ?? timeSettings.time);
    const details = {
      ...this.details,
      sortedBy: broken < 0 ? sortedBy : sortedBy.slice(0, broken),
      timeSettings: timeKept ? timeSettings : undefined,
      changed: true,
    };
    return new Dataset(variables, this.rows, details, this.identities);
  }

  /** The given rows, in the given order; -1 makes a new, empty row. Serves sorting, dropping and appending. */
  takeRows(rows: ArrayLike<number>): Dataset {
    const count = rows.length;
    Dataset.checkSize(count, this.variables.length);
    const identities = new Float64Array(count);
    let inOrder = true;
    for (let at = 0; at < count; at++) {
      identities[at] = rows[at] < 0 ? nextRowId++ : this.rowId(rows[at]);
      if (rows[at] < 0 || (at > 0 && rows[at] < rows[at - 1])) inOrder = false;
    }
    const variables = this.variables.map((variable): Variable => {
      if (variable.type === 'string') {
        const values = new Array<string>(count);
        for (let at = 0; at < count; at++) values[at] = rows[at] < 0 ? '' : variable.values[rows[at]];
        return { ...variable, values };
      }
      return { ...variable, values: pickRows(variable.values, rows) };
    });
    const sortedBy = inOrder ? this.details.sortedBy : [];
    const tidied = this.details.tidied && { ...this.details.tidied, rows: [] };
    return new Dataset(variables, count, { ...this.details, sortedBy, tidied, changed: true }, identities);
  }
}

/** A new array of the values at `rows`, with `.` where a row is -1. */
export function pickRows(values: Float64Array, rows: ArrayLike<number>): Float64Array {
  checkInterrupt();
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < picked.length; at++) picked[at] = rows[at] < 0 ? MISSING : values[rows[at]];
  return picked;
}

/** The inverse of `pickRows`: a column of `length` rows that holds `values` at `rows` and `.` elsewhere. */
export function placeRows(values: ArrayLike<number>, rows: ArrayLike<number>, length: number): Float64Array {
  const placed = new Float64Array(length).fill(MISSING);
  for (let at = 0; at < rows.length; at++) placed[rows[at]] = values[at];
  return placed;
}

/** The rows, counted from 0, whose flag is set. */
export function flaggedRows(flags: Uint8Array): Int32Array {
  let count = 0;
  for (let row = 0; row < flags.length; row++) if (flags[row]) count++;
  const rows = new Int32Array(count);
  for (let row = 0, at = 0; row < flags.length; row++) if (flags[row]) rows[at++] = row;
  return rows;
}
