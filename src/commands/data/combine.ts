import { Dataset, type DatasetDetails } from '../../data/dataset.js';
import { storageName, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { expandVariables } from '../../language/varlist.js';
import { type Text, text } from '../../output/blocks.js';
import { widerType, withNumbers, withStrings } from './storage.js';

/** One of two variables of the same name must not be a string and the other a number, unless `force` drops `other`. */
function comparable(own: Variable, other: Variable, force: boolean): boolean {
  if ((own.type === 'string') === (other.type === 'string')) return true;
  if (force) return false;
  const message = `variable ${own.name} is ${storageName(own)} in master but ${storageName(other)} in using data`;
  return fail(106, message, 'Convert one with destring or tostring.');
}

/** `own`, with the value of `other` at row `from[row]` wherever that is not -1, in a type that holds both. */
function overlaid(own: Variable, other: Variable, from: Int32Array): Variable {
  if (own.type === 'string' && other.type === 'string') {
    const values = own.values.map((value, row) => (from[row] < 0 ? value : other.values[from[row]]));
    return withStrings(own, values, Math.max(own.width, other.width));
  }
  if (own.type === 'string' || other.type === 'string') return fail(RC.typeMismatch, `type mismatch in ${own.name}`);
  const values = own.values.map((value, row) => (from[row] < 0 ? value : other.values[from[row]]));
  return withNumbers(own, values, widerType(own.type, other.type));
}

export function widenings(before: Dataset, after: Dataset): Text[] {
  return before.variables.flatMap((old) => {
    const [was, now] = [storageName(old), storageName(after.get(old.name))];
    return was === now
      ? []
      : [text(`(variable ${old.name} was ${was}, now ${now} to accommodate using data's values)`)];
  });
}

/** The value labels and notes of both. Where both have one, the master's stands. */
export function joinedDetails(master: Dataset, using: Dataset, labels: boolean): Partial<DatasetDetails> {
  const notes = [...using.details.characteristics].filter(([owner]) => using.find(owner));
  return {
    valueLabels: new Map([...(labels ? using.details.valueLabels : []), ...master.details.valueLabels]),
    characteristics: new Map([...notes, ...master.details.characteristics]),
  };
}

/** Only the variables of `list`, if there is one, and those named in `always`. */
export function narrowed(data: Dataset, list: string | undefined, always: readonly string[] = []): Dataset {
  if (!list) return data;
  const kept = new Set(expandVariables(list, data));
  return data.withVariables(data.variables.filter((variable) => kept.has(variable) || always.includes(variable.name)));
}

/** Puts the rows of `using` beside those of `master`: row `r` of the result is `masterRows[r]` with `usingRows[r]`. */
export function joined(
  master: Dataset,
  masterRows: Int32Array,
  using: Dataset,
  usingRows: Int32Array,
  { force, overrides }: { force: boolean; overrides?: (own: Variable, other: Variable, row: number) => boolean },
): Dataset {
  Dataset.checkSize(masterRows.length, new Set([...master.names, ...using.names]).size);
  const base = master.takeRows(masterRows);
  const shared = base.variables.map((own) => {
    const other = using.find(own.name);
    if (!other || !comparable(own, other, force)) return own;
    const from = usingRows.map((source, row) =>
      source >= 0 && (masterRows[row] < 0 || overrides?.(own, other, row)) ? source : -1,
    );
    return overlaid(own, other, from);
  });
  const added = using.drop(master.names).takeRows(usingRows).variables;
  return base.withVariables([...shared, ...added]);
}

/** The rows of `using` below those of `master`. */
export function stacked(master: Dataset, using: Dataset, force: boolean): Dataset {
  Dataset.checkSize(master.rows + using.rows, master.variables.length);
  const rows = new Int32Array(master.rows + using.rows);
  const masterRows = rows.map((_, row) => (row < master.rows ? row : -1));
  const usingRows = rows.map((_, row) => Math.max(-1, row - master.rows));
  return joined(master, masterRows, using, usingRows, { force });
}
