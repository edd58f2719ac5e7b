import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { type DelimitedOptions, readDelimited } from '../../../src/data/formats/delimited/read.js';
import { delimitedRows } from '../../../src/data/formats/delimited/split.js';
import { writeDelimited } from '../../../src/data/formats/delimited/write.js';
import { memoryChunks } from '../../../src/data/formats/disk.js';
import { decodeText } from '../../../src/data/formats/encoding.js';
import { withoutFormula } from '../../../src/data/formats/formula-guard.js';
import { withParsedDates } from '../../../src/data/formats/table/dates.js';
import { Numeral } from '../../../src/data/formats/table/numeral.js';
import { TextRow } from '../../../src/data/formats/table/rows.js';
import { storedAs, stringVariable } from '../../../src/data/variable.js';
import { ArchlabError } from '../../../src/errors.js';
import { MISSING, missingCode } from '../../../src/numeric/missing.js';
import { anyDataset, anyText } from './arbitraries.js';

function read(file: string | Buffer, options: DelimitedOptions = {}) {
  const { data, notes } = readDelimited(memoryChunks(Buffer.from(file)), 'x', { real: 'double', ...options });
  const columns = Object.fromEntries(data.variables.map(({ name, values }) => [name, [...values]]));
  return { data, columns, notes: notes.join('\n') };
}

const CLEAN = 'Date,Café,Ret\n2020-01-02,1234.5,-0.25\n2020-01-03,2000,\n2020-01-06,987.25,1.125\n';
const COLUMNS = {
  date: ['2020-01-02', '2020-01-03', '2020-01-06'],
  café: [1234.5, 2000, 987.25],
  ret: [-0.25, MISSING, 1.125],
};
const GERMAN = CLEAN.replaceAll(',', ';').replaceAll('.', ',');
const utf16 = Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le');

describe('a file as people save it', () => {
  it.each<[string, string | Buffer, string]>([
    ['clean', CLEAN, ''],
    ['with a byte-order mark and CRLF', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`, ''],
    ['with CR, and none at the end', CLEAN.trim().replaceAll('\n', '\r'), ''],
    ['with every field quoted', CLEAN.replace(/[^,\n]+/g, '"$&"'), ''],
    ['with spaces after the commas', CLEAN.replaceAll(',', ', '), ''],
    ['with empty columns around it', CLEAN.replace(/.+/g, ',$&,,'), ''],
    ['in UTF-16', utf16, 'utf-16le'],
    ['in big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16(), 'utf-16be'],
    ['in a code page', Buffer.from(CLEAN, 'latin1'), 'windows-1252'],
    ['with semicolons and decimal commas', GERMAN, 'decimal commas in café, ret'],
    ['with points between thousands', GERMAN.replace('1234', '1.234').replace('2000', '2.000'), 'thousands separators'],
    ['with spaces between thousands', GERMAN.replace('1234', '1\u202f234').replace('2000', '2 000'), 'thousands'],
    ['with commas between thousands', CLEAN.replace('1234.5', '"1,234.5"').replace('2000', '"2,000"'), 'thousands'],
    ['in accounting style', CLEAN.replace('1234.5', '"$1,234.50"').replace('-0.25', '(0.25)'), 'parentheses'],
    ['with a sep= line', `sep=|\n${CLEAN.replaceAll(',', '|')}`, 'bars'],
    ['lined up with spaces', CLEAN.replace('2000,', '2000,.').replaceAll(',', '   '), 'spaces'],
    ...['NA', 'null', '#N/A', '.', 'NaN'].map((word): [string, string, string] => [
      `with ${word}`,
      CLEAN.replace('2000,', `2000,${word}`),
      `"${word}" as missing`,
    ]),
    ['with blank rows', `\n${CLEAN.replace('\n2020-01-03', '\n\n,,\n2020-01-03')},,\n\n`, '2 blank rows'],
    ['under a title', `Prices, daily\nSource:,FRED,\n\n${CLEAN}`, '2 lines above the header (line 1: "Prices daily")'],
    ['with a row of units', CLEAN.replace('Ret\n', 'Ret\n,(USD),(%)\n'), '1 line under the header'],
    ['with dashes for units', CLEAN.replace('Ret\n', 'Ret\n,-,-\n'), '1 line under the header'],
    ['with full-width digits', CLEAN.replace('2000', '２０００'), ''],
    ['with a total and a remark', `${CLEAN}Total,4221.75,0.875\n\nSource: FRED, 2020\n`, '2 lines below the data'],
    ['with its header repeated', CLEAN.replace('\n2020-01-06', '\nDate,Café,Ret\n2020-01-06'), 'repeat of the header'],
  ])('%s gives the clean result', (_how, file, noted) => {
    const { columns, notes } = read(file);
    expect(columns).toEqual(COLUMNS);
    if (noted) expect(notes).toContain(noted);
    else expect(notes).toBe('');
  });

  it.each([
    ['y\n0,125\n-1,5\n2\n', { y: [0.125, -1.5, 2] }],
    ['Daily returns\ny\n0.5\n1\n2\n', { y: [0.5, 1, 2] }],
    ['y\n1\n""\n3\n', { y: [1, MISSING, 3] }],
    ['1,2\n3,4\n', { v1: [1, 3], v2: [2, 4] }],
    ['a,b\n1,2\n3,4\n', { a: [1, 3], b: [2, 4] }],
    ['Returns, daily\na,b\n1,2\n3,4\n', { a: [1, 3], b: [2, 4] }],
    ['"","y"\n"1",0.5\n"2",.a\n', { v1: [1, 2], y: [0.5, missingCode(1)] }],
    ['"a" "b"\n"1" 0.5 7\n"2" 1.5 8\n', { v1: [1, 2], a: [0.5, 1.5], b: [7, 8] }],
    ['date,1,5\n2020-01-02,1.5,2\n', { date: ['2020-01-02'], v2: [1.5], v3: [2] }],
    [
      'Price,Close,Open\nTicker,SPY,SPY\nDate,,\n2020-01-02,1,2\n2020-01-03,3,4\n2020-01-06,5,6\n',
      { date: COLUMNS.date, close: [1, 3, 5], open: [2, 4, 6] },
    ],
    [',0\n0,0.5\n1,2\n', { v1: [0, 1], v2: [0.5, 2] }],
    ['country,x\nNA,1\nZA,2\n', { country: ['NA', 'ZA'], x: [1, 2] }],
    ['name,x\nBob,oops\nAl,1\nCy,2\nDi,\n', { name: ['Bob', 'Al', 'Cy', 'Di'], x: ['oops', '1', '2', ''] }],
    ['size,x\n"5" nails,1\n', { size: ['"5" nails'], x: [1] }],
  ])('reads %j', (file, columns) => expect(read(file).columns).toEqual(columns));

  it('keeps a column with one bad cell as text, exactly as written, and points at the cell', () => {
    const { columns, notes } = read('t,y\n1,1.50\n2,NA\n3,1O.5\n4,2\n');
    expect(columns.y).toEqual(['1.50', 'NA', '1O.5', '2']);
    expect(notes).toContain('y is a string variable: "1O.5" on line 4');
  });

  it('stays in UTF-8 despite a stray byte', () => {
    const { columns, notes } = read(Buffer.concat([Buffer.from('é,x\n1,a'), Buffer.of(0xff)]));
    expect(columns).toEqual({ é: [1], x: ['a\uFFFD'] });
    expect(notes).toContain('stray bytes');
  });

  it('keeps long text columns whole across chunks', () => {
    const stamps = Array.from({ length: 5000 }, (_, row) => (row < 2 ? '' : `observation no. ${row}`));
    expect(read(`t,stamp\n${stamps.map((stamp, row) => `${row},${stamp}`).join('\n')}`).columns.stamp).toEqual(stamps);
  });

  it('does not mix decimal marks in a column, or guess the scale of a percentage', () => {
    expect(read('t;y\n1;1.5\n2;2,5\n').notes).toContain('"2,5" on line 3 has another decimal mark');
    expect(read('t,y\n1,1.5%\n').notes).toContain('destring y, replace percent');
  });

  it('stops where a number could be read in two ways, until told', () => {
    const file = 't;y\n1;1.234\n2;5.678\n';
    expect(() => read(file)).toThrow('y is ambiguous: "1.234" on line 2');
    expect(read(file, { decimalMark: '.' }).columns.y).toEqual([1.234, 5.678]);
    expect(read(file, { decimalMark: ',' }).columns.y).toEqual([1234, 5678]);
    expect(read('x;y\n0,5;1.234\n').columns.y).toEqual([1234]);
  });

  it.each([
    ['t,y\n1,2.5\n2,1,234.5\n3,4\n', 'line 3 has 3 fields, and the header has 2'],
    ['t,y\n1,"2\n3,4\n', 'quote on line 2 is never closed'],
    ['', 'is empty'],
    ['<!DOCTYPE html><html>', 'it is a web page'],
    [`${'x,'.repeat(40_000)}\n1,2\n`, 'too many variables'],
  ])('refuses bad file %#', (file, message) => expect(() => read(file)).toThrow(message));
});

describe("Stata's rules", () => {
  it('names variables, and keeps a changed heading as the label', () => {
    const { data } = read('Adj Close,S&P 500,2020,x,X,in\na,1,2,3,4,5\n', { namesLine: 1 });
    expect(data.names).toEqual(['adjclose', 'sp500', 'v3', 'x', 'v5', 'v6']);
    expect(data.variables.map(({ label }) => label)).toEqual(['Adj Close', 'S&P 500', '2020', '', 'X', 'in']);
  });

  it('picks the smallest type, and float for reals', () => {
    const { data, columns } = read('a,b,c,d,e,f\n100,101,32741,11456230001,0.1,1e-50\n', { real: 'float' });
    expect(data.variables.map(({ type }) => type)).toEqual(['byte', 'int', 'long', 'double', 'float', 'double']);
    expect(columns.e).toEqual([Math.fround(0.1)]);
  });
});

describe('parsedates', () => {
  const parse = (texts: string[], order?: 'DMY' | 'MDY') => withParsedDates(stringVariable('d', texts), order, []);

  // 1 January 2020 is 60 * 365 + 15 = 21915 days after 1 January 1960.
  it.each([
    [['2020-01-02', 'NA'], '%td', [21_916, MISSING]],
    [['1/2/2020', '1/13/2020'], '%td', [21_916, 21_927]],
    [['2/1/2020', '13/1/2020'], '%td', [21_916, 21_927]],
    [['02.01.2020'], '%td', [21_916]],
    [['02-Jan-20'], '%td', [21_916]],
    [['Jan 2, 2020'], '%td', [21_916]],
    [['2020-01-02 00:00:00-05:00'], '%td', [21_916]],
    [['1960-01-01T00:01:02Z'], '%tc', [62_000]],
    [['1961Q2'], '%tq', [5]],
    [['1961-02'], '%tm', [13]],
  ])('reads %j', (texts, format, values) =>
    expect(parse(texts)).toMatchObject({ format, values: Float64Array.from(values) }),
  );

  it('asks when the day and the month could be swapped, and refuses a false date', () => {
    expect(() => parse(['01/02/2020'])).toThrow('ambiguous');
    expect(parse(['01/02/2020'], 'DMY').values[0]).toBe(21_946);
    expect(() => parse(['2020-01-02', '2020-02-30'])).toThrow('observation 2');
  });
});

describe('properties', () => {
  it('splits rows as Papa Parse does, wherever the pieces break', () => {
    const table = fc.array(fc.array(anyText(5), { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(table, fc.integer({ min: 1, max: 9 }), fc.constantFrom('\n', '\r\n'), (rows, size, newline) => {
        const file = rows.map((row) => Papa.unparse([row], { quotes: (cell) => /\t/.test(cell) })).join(newline);
        const pieces = () =>
          Array.from({ length: Math.ceil(file.length / size) }, (_, at) => file.slice(at * size, (at + 1) * size));
        const found: unknown[] = [];
        delimitedRows(pieces, { delimiters: [','] })((row) => found.push(TextRow.of(row).cells) > 0);
        expect(found).toEqual(Papa.parse(file, { delimiter: ',', newline }).data);
      }),
      { seed: 3, numRuns: 400 },
    );
  });

  it('reads a decimal to the same double as Number()', () => {
    const numeral = new Numeral();
    fc.assert(
      fc.property(fc.stringMatching(/^-?\d{1,10}\.\d{0,12}(e-?\d{1,2})?$/), (text) => {
        expect(numeral.read(text) && numeral.value + 0).toBe(Number(text) + 0);
      }),
      { seed: 4, numRuns: 1000 },
    );
  });

  it('reads back what it exports', () => {
    const text = anyText().map((each) => `w${each}`);
    fc.assert(
      fc.property(anyDataset({ text, minRows: 1 }), fc.constantFrom(',', '\t', ';'), (data, delimiter) => {
        const style = { delimiter, names: true, valueLabels: true, quoteText: false, displayFormats: false };
        const options = { delimiters: [delimiter], namesLine: 1, decimalMark: '.', keepBlankRows: true } as const;
        const { columns } = read([...writeDelimited(data, style)].join(''), options);
        for (const { name, type, values } of data.variables) {
          expect(columns[name].map((cell) => (type === 'string' ? cell : storedAs(type, cell as number)))).toEqual([
            ...values,
          ]);
        }
      }),
      { seed: 5, numRuns: 200 },
    );
  });

  it('reads any text or refuses it with an error of ours', () => {
    const junk = fc.string({
      unit: fc.constantFrom(...'12.,,;"\n\n\r\t a-(=', 'NA', '2020-01-02'),
      maxLength: 40,
      size: 'max',
    });
    fc.assert(
      fc.property(junk, (file) => {
        try {
          read(file);
        } catch (error) {
          if (!(error instanceof ArchlabError) || error.code === 503) throw error;
        }
      }),
      { seed: 6, numRuns: 1500 },
    );
  });

  it('decodes characters that straddle chunks, and finds a code page late in a file', () => {
    const long = '€'.repeat(50_000);
    expect(decodeText(Buffer.from(long))).toEqual({ text: long, encoding: 'utf-8' });
    expect(decodeText(Buffer.from(`${'a'.repeat(70_000)}\x80`, 'latin1')).text.at(-1)).toBe('€');
  });
});

it('disarms formulas and leaves numbers alone', () => {
  for (const text of ['=1+1', '+A1', '-2+3', '@SUM(A1)', ' =A1', '\tx']) expect(withoutFormula(text)).toBe(`'${text}`);
  for (const text of ['-1.5', '-.5e-3', '-0.25***', '-', 'a=b']) expect(withoutFormula(text)).toBe(text);
});
