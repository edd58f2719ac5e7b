import fc from 'fast-check';
import { Dataset } from '../../../src/data/dataset.js';
import { NUMERIC_TYPES, numericVariable, stringVariable, TYPE_RANGE } from '../../../src/data/variable.js';
import { missingCode } from '../../../src/numeric/missing.js';

export const anyText = (maxLength = 12) => fc.string({ unit: fc.constantFrom(...'ab Z09",;\t\n\'=é€日😀'), maxLength });

function numbers(type, rows: number, codes: number) {
  const [min, max] = TYPE_RANGE[type];
  const value =
    type === 'double'
      ? fc.double({ min: -1e300, max: 1e300, noNaN: true })
      : type === 'float'
        ? fc.float({ min, max, noNaN: true })
        : fc.integer({ min, max });
  const cell = fc.oneof({ arbitrary: value.map((each) => each + 0), weight: 4 }, fc.nat(codes).map(missingCode));
  return fc.array(cell, { minLength: rows, maxLength: rows }).map((values) => Float64Array.from(values));
}

/** Small data sets of every storage type. `codes` is how many of .a to .z may appear. */
export function anyDataset({ text = anyText(), codes = 26, minRows = 0 } = {}) {
  return fc.integer({ min: minRows, max: 6 }).chain((rows) => {
    const numeric = fc
      .constantFrom(...NUMERIC_TYPES)
      .chain((type) => numbers(type, rows, codes).map((values) => numericVariable('x', type, values)));
    const string = fc.array(text, { minLength: rows, maxLength: rows }).map((values) => stringVariable('x', values));
    return fc
      .array(fc.tuple(fc.oneof(numeric, numeric, string), anyText()), { minLength: 1, maxLength: 5 })
      .map((columns) => Dataset.of(columns.map(([variable, label], at) => ({ ...variable, name: `x${at}`, label }))));
  });
}
