import type { Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { listItems, readNumber } from '../../language/scan.js';
import { parseNewVariables } from '../../language/varlist.js';
import { MISSING, parseMissing } from '../../numeric/missing.js';
import { plural } from '../../output/format.js';
import type { Command } from '../command.js';
import { assignedVariable } from './generate.js';
import { withEmptyRows } from './periods.js';
import { promoted, stringWidth, withNumbers, withStrings } from './storage.js';

function numberIn(cell: string, name: string): number {
  const value = readNumber(cell) ?? parseMissing(cell);
  return (
    value ?? fail(RC.syntax, `'${cell}' cannot be read as a number`, `For text, declare a string: input str20 ${name}.`)
  );
}

/** The variable with `cells` written into it from row `start` on. */
function written(old: Variable, cells: readonly string[], start: number): Variable {
  if (old.type === 'string') {
    return withStrings(
      old,
      old.values.map((value, row) => cells[row - start] ?? value),
      old.width,
    );
  }
  const numbers = cells.map((cell) => numberIn(cell, old.name));
  const values = old.values.slice();
  values.set(numbers, start);
  return withNumbers(old, values, numbers.reduce(promoted, old.type));
}

export const input: Command = {
  syntax: { main: { kind: 'text', label: '[[type] newvar ...]' } },
  help: {
    summary: 'Type data in, one observation a line, up to end',
    details: [
      'New variables are filled from the first observation. Without names, the lines are added after the last. A type too narrow for a value is widened.',
    ],
    examples: ['input str8 name weight\n"DAX" .6\n"FTSE 100" .4\nend', 'list'],
  },
  run(args, context) {
    const { data } = context;
    const fresh = parseNewVariables(args.main, data);
    const names = fresh.length > 0 ? fresh.map(({ name }) => name) : data.names;
    if (names.length === 0) fail(RC.required, 'varlist required');
    // Commas separate values too, outside quotes.
    const lines = args.body.map((line) => listItems(line.replace(/("[^"]*")|,/g, (_, quoted) => quoted ?? ' ')));
    const records = lines.filter((cells) => cells.length > 0);
    for (const [at, cells] of records.entries()) {
      if (cells.length === names.length) continue;
      fail(
        RC.syntax,
        `input line ${at + 1} has ${plural(cells.length, 'value')} for ${plural(names.length, 'variable')}`,
      );
    }
    const start = fresh.length > 0 ? 0 : data.rows;
    let result = start + records.length > data.rows ? withEmptyRows(data, start + records.length - data.rows) : data;
    for (const target of fresh) {
      const isString = stringWidth(target.type ?? '') !== undefined;
      const empty = isString ? new Array<string>(result.rows).fill('') : new Float64Array(result.rows).fill(MISSING);
      result = result.add(assignedVariable(target, empty, context.settings.type));
    }
    for (const [column, name] of names.entries()) {
      result = result.replace(
        written(
          result.get(name),
          records.map((cells) => cells[column]),
          start,
        ),
      );
    }
    context.data = result;
  },
};
