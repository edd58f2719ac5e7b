import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Dataset } from '../../src/data/dataset.js';
import { eachGroup, groupRows, groupStarts, sortDataset } from '../../src/data/sort.js';
import { numericVariable, stringVariable } from '../../src/data/variable.js';
import { MISSING, missingCode } from '../../src/numeric/missing.js';

const numbers = (name, values) => numericVariable(name, 'double', Float64Array.from(values));
const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const value = fc.oneof(
  fc.constantFrom(0, -0, MISSING, missingCode(1), missingCode(26)),
  fc.integer({ min: -3, max: 3 }),
  fc.double({ min: -1e300, max: 1e300, noNaN: true }),
);

it.each([1, 150])('sorts as a stable comparison sort does, with each row %d times', (repeats) => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom('', 'a', 'B', 'é'), value), { minLength: 14 }), (drawn) => {
      const rows = Array.from({ length: repeats }, () => drawn).flat();
      const places = rows.map((_, row) => row);
      const data = Dataset.of([
        stringVariable(
          's',
          rows.map(([s]) => s),
        ),
        numbers(
          'x',
          rows.map(([, x]) => x),
        ),
        numbers('place', places),
      ]);
      places.sort((a, b) => compare(rows[a][0], rows[b][0]) || compare(rows[a][1], rows[b][1]));
      expect(sortDataset(data, ['s', 'x']).get('place').values.join()).toBe(places.join());
    }),
    { seed: 3, numRuns: 40 },
  );
});

it('moves nothing when the rows are in order, and does not count as a change', () => {
  const data = Dataset.of([numbers('x', [1, 2, 2])]);
  const sorted = sortDataset(data, ['x']);
  expect(sorted.get('x')).toBe(data.get('x'));
  expect(sorted.details).toMatchObject({ sortedBy: ['x'], changed: false });
});

it('finds runs and groups', () => {
  const data = Dataset.of([numbers('x', [2, 2, 1, MISSING, 1]), stringVariable('s', ['a', 'b', 'b', 'b', 'b'])]);
  expect([...groupStarts(data, ['x'])]).toEqual([0, 2, 3, 4, 5]);
  expect([...groupStarts(data.takeRows([]), ['x'])]).toEqual([0]);
  const groups = eachGroup(groupRows([data.get('x')], 5, Uint8Array.of(0, 1, 1, 1, 1)));
  expect([...groups].map((rows) => [...rows])).toEqual([[2, 4], [1], [3]]);
});
