import fc from 'fast-check';
import { expect, test } from 'vitest';
import { missingCode } from '../../src/numeric/missing.js';
import { number } from '../../src/output/blocks.js';
import { exactText, formatNumber, numberText } from '../../src/output/format.js';
import { renderText } from '../../src/output/text.js';

// The first five are figures as Stata printed them in coefficient tables.
test.each([
  [0.21295284, '%9.0g', ' .2129528'],
  [-0.01558091, '%9.0g', '-.0155809'],
  [127.41719, '%9.0g', ' 127.4172'],
  [11602.6123, '%9.0g', ' 11602.61'],
  [0.00001771, '%9.0g', ' .0000177'],
  [4.5e-6, '%9.0g', ' 4.50e-06'],
  [12345678, '%9.0g', ' 1.23e+07'],
  [9999999.6, '%9.0g', ' 1.00e+07'],
  [1200, '%9.0g', '     1200'],
  [0.99999999, '%9.0g', '        1'],
  [1 / 3, '%10.0g', ' .33333333'],
  [0.5, '%6.3f', ' 0.500'],
  [-1234567.891, '%14.2fc', ' -1,234,567.89'],
  [7, '%03.0f', '007'],
  [1234.5, '%10.2e', '  1.23e+03'],
  [1.5, '%-6,2f', '1,50  '],
  [missingCode(2), '%5.2f', '   .b'],
])('%s in %s', (value, format, expected) => {
  expect(formatNumber(value, format)).toBe(expected);
});

test('%21.0g keeps 14 digits and exactText keeps all', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-300, max: 1e300, noNaN: true }), (value) => {
      expect(Math.abs(Number(numberText(value, '%21.0g')) / value - 1)).toBeLessThan(1e-14);
      expect(Number(exactText(-value))).toBe(-value);
    }),
  );
});

test('a table grows to fit its cells, and shows control characters as symbols', () => {
  const columns = [{ width: 4, divider: true }, { width: 3 }];
  const lines = renderText({
    kind: 'table',
    framed: true,
    columns,
    head: [['a', 'b']],
    rows: [['\u001b[2J', number(0.125)]],
  });
  expect(lines).toEqual(['-----------', '   a |    b', '-----+-----', '␛[2J | .125', '-----------']);
});
