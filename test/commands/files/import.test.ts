import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { Dataset } from '../../../src/data/dataset.js';
import { readParquet } from '../../../src/data/formats/parquet/read.js';
import { writeParquet } from '../../../src/data/formats/parquet/write.js';
import { numericVariable, stringVariable } from '../../../src/data/variable.js';
import { MISSING } from '../../../src/numeric/missing.js';
import { anyDataset } from '../../data/formats/arbitraries.js';
import { Lab } from '../../support/session.js';
import { hasShared, sharedPath } from '../../support/shared.js';

function labWith(name: string, content: string | Uint8Array) {
  const lab = new Lab();
  writeFileSync(join(lab.folder, name), content);
  return lab;
}

const columnsOf = (lab: Lab) => Object.fromEntries(lab.context.data.names.map((name) => [name, lab.column(name)]));

function labWithSample() {
  const lab = new Lab();
  lab.context.data = Dataset.of(
    [
      numericVariable('day', 'long', Float64Array.of(21_916, MISSING), { format: '%td' }),
      numericVariable('at', 'double', Float64Array.of(1_893_542_461_000, 0), { format: '%tc' }),
      numericVariable('y', 'float', Float64Array.of(0.1, -2)),
      numericVariable('up', 'byte', Float64Array.of(1, 0), { valueLabel: 'up' }),
      stringVariable('remark', ['=1+1', 'é, "x"']),
    ],
    {
      valueLabels: new Map([
        [
          'up',
          new Map([
            [1, 'yes'],
            [0, 'no'],
          ]),
        ],
      ]),
    },
  );
  return lab;
}

describe('delimited text', () => {
  const FILE = 'A,B,C\n1,x,007\n2,5,8\n3,6,9\n';
  it.each([
    ['import delimited a.csv, rowrange(3:3) colrange(2) case(preserve)', FILE, { B: [5], C: [8] }],
    [
      'import delim a.csv, stringcols(3) numericcols(_all)',
      FILE,
      { a: [1, 2, 3], b: [NaN, 5, 6], c: ['007', '8', '9'] },
    ],
    ['import delimited p q using a.csv, varnames(nonames) rowrange(4) colrange(:2)', FILE, { p: [3], q: [6] }],
    ['import delimited a.csv, varnames(2)', 'x,y\n1,b\n3,4\n', { v1: [3], b: [4] }],
    ['import delimited a.csv, delimiters("::", asstring)', 'a::b\nx:y::2\n', { a: ['x:y'], b: [2] }],
    ['import delimited a.csv, delimiters(" ;", collapse)', 'a  b\n1; 2\n', { a: [1], b: [2] }],
    ['import delimited a.csv, delimiters("\\t") parselocale(de_DE)', 'a\tb\n1.234\t1,500\n', { a: [1234], b: [1.5] }],
    ['import delimited a.csv, bindquotes(nobind) stripquotes(yes)', 'a,b\n"x,1\n', { a: ['x'], b: [1] }],
    ['import delimited a.csv, emptylines(include)', 'y\n1\n\n2\n', { y: [1, NaN, 2] }],
    ['import delimited a.csv, encoding(cp1251)', Buffer.from('\xf6\xe5\xed\xe0\n1\n', 'latin1'), { цена: [1] }],
    ['import delimited a.csv, parsedates(dmy)', 'date,d2\n20200102,1/2/2020\n', { date: [21_916], d2: [21_946] }],
    ['import delimited a.csv, parsedates', 'date,close\n43832,43832\n', { date: [21_916], close: [43_832] }],
    ['insheet using a.csv, comma names case double', 'Y,z\n0.1,1\n', { Y: [0.1], z: [1] }],
  ])('%s', async (command, file, columns) => {
    const lab = labWith('a.csv', file);
    await lab.run(command);
    expect(columnsOf(lab)).toEqual(columns);
  });

  it('exports dates, labels and safe text', async () => {
    const lab = labWithSample();
    expect(await lab.run('export delimited a\noutsheet up remark using b in 2, nolabel nonames')).toContain(
      'apostrophe',
    );
    expect(readFileSync(join(lab.folder, 'a.csv'), 'utf8')).toBe(
      `day,at,y,up,remark\n02jan2020,02jan2020 00:01:01,0.1,yes,'=1+1\n,01jan1960 00:00:00,-2,no,"é, ""x"""\n`,
    );
    expect(readFileSync(join(lab.folder, 'b.out'), 'utf8')).toBe('0\t"é, ""x"""\n');
  });
});

describe('Excel', () => {
  // Excel's day 43832 is 2 January 2020, which is Stata's day 21916.
  const date = (v: number) => ({ t: 'n', v, z: 'm/d/yy' });
  const MESSY = [
    ['Prices'],
    [],
    ['Date', 'Adj Close'],
    [date(43_832), 1.5],
    [],
    [date(43_833), { t: 'e', v: 42 }],
    [date(43_836), '2.5'],
    ['Source: FRED'],
  ];

  function workbook(rows: unknown[][], bookType: XLSX.BookType = 'xlsx', date1904 = false) {
    const book = XLSX.utils.book_new();
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), 'Data');
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet([[7, 8]]), 'Other');
    book.Workbook = { WBProps: { date1904 } };
    return XLSX.write(book, { type: 'buffer', bookType, compression: true }) as Buffer;
  }

  it.each(['xlsx', 'xls'] as const)('reads a messy .%s', async (type) => {
    const lab = labWith(`a.${type}`, workbook(MESSY, type));
    expect(await lab.run('import excel a, firstrow')).toMatch(
      /sheet "Data"[\s\S]*above the header[\s\S]*below the data/,
    );
    expect(columnsOf(lab)).toEqual({ Date: [21_916, 21_917, 21_920], AdjClose: [1.5, NaN, 2.5] });
    await lab.run('import excel a, cellrange(B4:B6) clear');
    expect(columnsOf(lab)).toEqual({ B: [1.5, NaN, NaN] });
    await lab.run('import excel a, clear');
    expect(lab.column('A').slice(0, 4)).toEqual(['Prices', '', 'Date', '2020-01-02']);
    await lab.run('import excel last=B using a, sheet("other") clear');
    expect(columnsOf(lab)).toEqual({ last: [8] });
    await lab.run('import excel a, describe');
    expect(lab.value('r(range_1)')).toBe('A1:B8');
    expect((await lab.fails('import excel a, sheet(None) clear')).hint).toContain('"Data", "Other"');
  });

  it('reads the 1904 date system, and never takes a date among numbers for a number', async () => {
    const lab = labWith(
      'a.xlsx',
      workbook(
        [
          [date(43_832 - 1462), 1.5],
          [date(43_833 - 1462), date(0)],
        ],
        'xlsx',
        true,
      ),
    );
    await lab.run('import excel a');
    expect(columnsOf(lab)).toEqual({ A: [21_916, 21_917], B: ['1.5', '1904-01-01'] });
  });

  it.each(['xlsx', 'xls'])('reads back the .%s that it writes, with no formula', async (type) => {
    const lab = labWithSample();
    const before = columnsOf(lab);
    await lab.run(
      `export excel a.${type}, firstrow(variables) nolabel\nexport excel up using a.${type}, sheet(More) cell(B2)`,
    );
    await lab.run(`import excel a.${type}, firstrow`);
    expect(columnsOf(lab)).toEqual({ ...before, y: [0.1, -2] });
    const { Sheets } = XLSX.read(readFileSync(join(lab.folder, `a.${type}`)));
    expect([Sheets.Sheet1.E2.t, Sheets.Sheet1.E2.f, Sheets.More.B2.v]).toEqual(['s', undefined, 'yes']);
    expect((await lab.fails(`export excel a.${type}, sheet(More)`)).code).toBe(602);
  });

  it("changes someone else's workbook only when told to", async () => {
    const lab = labWith('a.xlsx', workbook(MESSY));
    await lab.run('sysuse dem2gbp');
    expect((await lab.fails('export excel a in 1, sheet(New)')).code).toBe(602);
    await lab.run('export excel t using a in 1, sheet(Other, modify)\nimport excel a, sheet(Other)');
    expect(columnsOf(lab)).toEqual({ A: [1], B: [8] });
  });

  it.each([
    [2_000_000_000, 1000],
    [10, 610],
  ])('refuses a workbook whose part claims %i bytes', async (size, code) => {
    const bytes = workbook(MESSY);
    bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 46 + 24);
    expect((await labWith('a.xlsx', bytes).fails('import excel a')).code).toBe(code);
  });

  it('sends a file of the wrong kind to the right command', async () => {
    expect((await labWith('a.xls', 't,y\n1,2\n').fails('import excel a')).hint).toContain('import delimited');
    expect((await labWith('a.csv', workbook(MESSY)).fails('import delimited a')).hint).toContain('import excel');
  });
});

describe('Parquet', () => {
  it('reads back any values', async () => {
    await fc.assert(
      fc.asyncProperty(anyDataset({ codes: 0 }), async (data) => {
        const back = await readParquet(Buffer.from(await writeParquet(data, { valueLabels: true })), 'x');
        expect(back.data.variables.map(({ values }) => values)).toEqual(data.variables.map(({ values }) => values));
      }),
      { seed: 7, numRuns: 60 },
    );
  });

  it('keeps dates and times, and picks columns', async () => {
    const lab = labWithSample();
    const { day, at } = columnsOf(lab);
    await lab.run('export parquet a\nimport parquet day a* up using a');
    expect(columnsOf(lab)).toEqual({ day, at, up: ['yes', 'no'] });
    expect(lab.context.data.variables.map(({ format }) => format)).toEqual(['%td', '%tc', '%9s']);
  });

  /** A Zstandard frame of one raw block (RFC 8878, section 3.1.1). */
  const zstd = (bytes: Uint8Array) =>
    Buffer.concat([
      Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, bytes.length, ((bytes.length << 3) | 1) & 255, bytes.length >> 5, 0),
      bytes,
    ]);

  it.each(['GZIP', 'BROTLI', 'ZSTD'] as const)('reads %s, 64-bit integers and several row groups', async (codec) => {
    const columnData = [
      { name: 'Big Volume', data: [5_000_000_000n, null, 1n], type: 'INT64' as const },
      { name: 'open', data: [true, false, true], type: 'BOOLEAN' as const },
    ];
    const compressors = { GZIP: gzipSync, BROTLI: brotliCompressSync, ZSTD: zstd };
    const bytes = new Uint8Array(parquetWriteBuffer({ columnData, codec, compressors, rowGroupSize: 2 }));
    const lab = labWith('a.parquet', bytes);
    await lab.run('import parquet a');
    expect(columnsOf(lab)).toEqual({ BigVolume: [5e9, NaN, 1], open: [1, 0, 1] });
    expect((await labWith('a.parquet', bytes.subarray(0, -20)).fails('import parquet a')).code).toBe(610);
  });
});

describe.skipIf(!hasShared)('real downloads', () => {
  it.each(['sp500_yahoo', 'wti', 'nikkei', 'rates_levels', 'sp500_close', 'sp500ret', 'dem2gbp'])(
    '%s.csv equals a plain split of its lines',
    async (name) => {
      const path = sharedPath('data', `${name}.csv`);
      const lab = new Lab();
      await lab.run(`import delimited "${path}", asdouble`);
      const [headings, ...rows] = readFileSync(path, 'utf8')
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(','));
      const cell = (text: string, heading: string) => (/date/i.test(heading) ? text : Number(text || '.'));
      const expected = headings.map((heading, at) => [
        heading.toLowerCase().replace(' ', ''),
        rows.map((row) => cell(row[at], heading)),
      ]);
      expect(columnsOf(lab)).toEqual(Object.fromEntries(expected));
    },
  );

  it('dowjones.xlsx equals the .dta that was made from it', async () => {
    const lab = new Lab();
    await lab.run(`use "${sharedPath('data', 'dowjones.dta')}"`);
    const converted = columnsOf(lab);
    await lab.run(`import excel "${sharedPath('data', 'dowjones.xlsx')}", firstrow`);
    expect(Object.values(columnsOf(lab))).toEqual(Object.values(converted));
  });
});
