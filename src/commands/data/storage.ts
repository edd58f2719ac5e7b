import {
  NUMERIC_TYPES,
  type NumericType,
  type NumericVariable,
  numericVariable,
  smallestIntegerType,
  storageBytes,
  storageName,
  storedAs,
  stringVariable,
  TYPE_RANGE,
  type Variable,
} from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import { expandVariables } from '../../language/varlist.js';
import { isMissing } from '../../numeric/missing.js';
import { text } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import type { Command } from '../command.js';

/** The type that a variable must become to take a value. As in Stata, a float only grows if the value overflows it. */
export function promoted(type: NumericType, value: number): NumericType {
  if (type === 'double' || isMissing(value)) return type;
  if (type !== 'float' && !Number.isInteger(value)) return type === 'long' ? 'double' : promoted('float', value);
  if (value >= TYPE_RANGE[type][0] && value <= TYPE_RANGE[type][1]) return type;
  return promoted(type === 'byte' ? 'int' : type === 'int' ? 'long' : 'double', value);
}

/** The narrowest type that holds everything that either type does. */
export function widerType(a: NumericType, b: NumericType): NumericType {
  if ((a === 'long' && b === 'float') || (a === 'float' && b === 'long')) return 'double';
  return NUMERIC_TYPES[Math.max(NUMERIC_TYPES.indexOf(a), NUMERIC_TYPES.indexOf(b))];
}

function defaultFormat(variable: Variable): string {
  const { name, type } = variable;
  return (
    type === 'string'
      ? stringVariable(name, [], { width: variable.width })
      : numericVariable(name, type, new Float64Array())
  ).format;
}

/** The variable with new values, which it takes over, and a new type. A default format follows the type. */
export function withNumbers(old: NumericVariable, values: Float64Array, type = old.type): NumericVariable {
  const format = old.format === defaultFormat(old) ? undefined : old.format;
  return numericVariable(old.name, type, values, { ...old, format });
}

/** The same for strings. The width is at least `width`. */
export function withStrings(old: Variable, values: readonly string[], width = 1): Variable {
  const format = old.type !== 'string' || old.format === defaultFormat(old) ? undefined : old.format;
  return stringVariable(old.name, values, { label: old.label, format, width });
}

/** Like `withNumbers`, with the type widened as far as it takes to hold every value exactly. */
export function withExactNumbers(old: NumericVariable, values: Float64Array): NumericVariable {
  let { type } = old;
  for (let row = 0; row < values.length; row++) {
    type = promoted(type, values[row]);
    if (type === 'float' && !isMissing(values[row]) && Math.fround(values[row]) !== values[row]) type = 'double';
  }
  return withNumbers(old, values, type);
}

/** A variable in the narrowest integer type that holds its values, or else in `otherwise`. */
export function compactVariable(
  name: string,
  values: Float64Array,
  otherwise: NumericType = 'double',
): NumericVariable {
  return numericVariable(name, smallestIntegerType(values) ?? otherwise, values);
}

/** The width that `str12`, `strL` or a bare `str` asks for; undefined for any other word. */
export function stringWidth(type: string): number | undefined {
  if (type === 'strL') return Number.POSITIVE_INFINITY;
  return /^str([1-9]\d*)?$/.test(type) ? Number(type.slice(3) || 1) : undefined;
}

/** Cuts a string to so many UTF-8 bytes, between characters. */
export function truncated(value: string, width: number): string {
  if (value.length * 3 <= width) return value;
  return value.slice(0, new TextEncoder().encodeInto(value, new Uint8Array(width)).read);
}

export const compress: Command = {
  syntax: { main: { kind: 'variables', label: '[varlist]', allByDefault: true } },
  help: {
    summary: 'Give variables the smallest storage type that loses nothing',
    details: ['It makes a saved file smaller. In memory every number takes the same room.'],
    examples: ['sysuse dem2gbp', 'generate up = y > 0', 'compress'],
    seeAlso: ['recast'],
  },
  run(args, context) {
    let saved = 0;
    for (const old of new Set(args.variables)) {
      const narrow: Variable =
        old.type === 'string'
          ? withStrings(old, old.values)
          : { ...old, type: smallestIntegerType(old.values) ?? old.type };
      if (storageBytes(narrow) >= storageBytes(old)) continue;
      saved += (storageBytes(old) - storageBytes(narrow)) * context.data.rows;
      context.data = context.data.replace(narrow);
      context.print(text(`  variable ${old.name} was ${storageName(old)} now ${storageName(narrow)}`));
    }
    context.print(text(`  (${plural(saved, 'byte')} saved)`));
  },
};

function recastTo(old: Variable, type: string): Variable {
  const width = stringWidth(type);
  const numeric = NUMERIC_TYPES.find((each) => each === type);
  if (!numeric && width === undefined) fail(RC.syntax, `${type} is not a storage type`);
  if (old.type === 'string' && width !== undefined) {
    return withStrings(
      old,
      old.values.map((value) => truncated(value, width)),
      width,
    );
  }
  if (old.type === 'string' || !numeric)
    fail(RC.typeMismatch, `${old.name} cannot become ${type}`, 'See destring and tostring.');
  return withNumbers(
    old,
    old.values.map((value) => storedAs(numeric, value)),
    numeric,
  );
}

export const recast: Command = {
  syntax: {
    main: { kind: 'text', label: 'type varlist', min: 1 },
    options: { force: { help: 'change the type even if values change' } },
  },
  help: {
    summary: 'Change the storage type of variables',
    examples: ['sysuse dem2gbp', 'recast double t'],
    seeAlso: ['compress'],
  },
  run(args, context) {
    const [type, ...list] = words(args.main);
    if (list.length === 0) fail(RC.required, 'varlist required');
    for (const old of expandVariables(list.join(' '), context.data)) {
      const made = recastTo(old, type);
      let changes = 0;
      for (let row = 0; row < old.values.length; row++) if (made.values[row] !== old.values[row]) changes++;
      const refused = changes > 0 && !args.options.has('force');
      if (!refused) context.data = context.data.replace(made);
      if (changes === 0) continue;
      context.print(
        text(`${old.name}: ${plural(changes, 'value')} ${refused ? 'would be changed; not changed' : 'changed'}`),
      );
    }
  },
};
