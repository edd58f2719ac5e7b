// Rebuilds datasets/*.dta from the packages that datasets/README.md names. That page has the command.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { Dataset } from '../src/data/dataset.js';
import { writeAtomically } from '../src/data/formats/disk.js';
import { writeDta } from '../src/data/formats/dta/write.js';
import { dayOf } from '../src/data/time/civil.js';
import { type NumericType, numericVariable, type Variable } from '../src/data/variable.js';
import { Random } from '../src/numeric/random.js';

const GRETL_FILE = '/usr/share/gretl/data/misc/b-g.gdt';
const STATSMODELS_FILE = '/usr/lib/python3/dist-packages/statsmodels/datasets/macrodata/macrodata.csv';

function variable(
  name: string,
  type: NumericType,
  label: string,
  values: readonly (string | number)[],
  format?: string,
) {
  return numericVariable(name, type, Float64Array.from(values, Number), { label, format });
}

function counter(label: string, rows: number): Variable {
  return variable(
    't',
    'int',
    label,
    Array.from({ length: rows }, (_, row) => row + 1),
  );
}

function logReturns(prices: readonly string[]): number[] {
  return prices.map((price, row) => 100 * Math.log(Number(price) / Number(prices[row - 1])));
}

/** The columns of a plain CSV file, by heading. */
function columns(csv: string): Record<string, string[]> {
  const [headings, ...rows] = csv
    .replaceAll('"', '')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return Object.fromEntries(headings.map((heading, at) => [heading, rows.map((row) => row[at])]));
}

/** Saves a data set that is tsset on its first variable, with its source as a note. */
function save(name: string, label: string, source: string, variables: Variable[]): void {
  const time = variables[0].name;
  const characteristics = new Map([
    [
      '_dta',
      new Map([
        ['note0', '1'],
        ['note1', source],
      ]),
    ],
  ]);
  const data = Dataset.of(variables, { label, characteristics, timeSettings: { time, delta: 1 }, sortedBy: [time] });
  writeAtomically(`datasets/${name}.dta`, writeDta(data));
}

function dem2gbp(): void {
  const stored = readFileSync(GRETL_FILE);
  const xml = (stored[0] === 0x1f ? gunzipSync(stored) : stored).toString();
  const rows = [...xml.matchAll(/<obs>(\S+) (\S+)/g)];
  save('dem2gbp', 'Daily Deutschmark/pound returns, 1984-1991', "Bollerslev and Ghysels (1996), from gretl's b-g.gdt", [
    counter('Trading day', rows.length),
    variable(
      'y',
      'double',
      'DEM/GBP log return, percent',
      rows.map((row) => row[1]),
    ),
    variable(
      'monday',
      'byte',
      'Monday, or another day after no trading',
      rows.map((row) => row[2]),
    ),
  ]);
}

function eustocks(): void {
  const csv = execFileSync('Rscript', ['-e', 'write.csv(datasets::EuStockMarkets, row.names = FALSE)']).toString();
  const indices = Object.entries(columns(csv));
  save('eustocks', 'Four European stock indices, daily, 1991-1998', "Erste Bank AG, from R's EuStockMarkets", [
    counter('Trading day', indices[0][1].length),
    ...indices.map(([index, closes]) => variable(index.toLowerCase(), 'double', `${index} close`, closes)),
    ...indices.map(([index, closes]) =>
      variable(`r_${index.toLowerCase()}`, 'double', `${index} log return, percent`, logReturns(closes)),
    ),
  ]);
}

function sp500(file: string): void {
  const quotes = columns(readFileSync(file, 'utf8'));
  const days = quotes.date.map((date) => dayOf(...(date.split('-').map(Number) as [number, number, number])));
  save('sp500', 'S&P 500 index, daily, 2000-2020', "Yahoo Finance, from vega-datasets' sp500-2000.csv", [
    counter('Trading day', days.length),
    variable('date', 'int', 'Date', days, '%td'),
    ...['open', 'high', 'low', 'close'].map((name) =>
      // The index is quoted to two decimals; the source's further digits are single-precision noise.
      variable(
        name,
        'double',
        `Index level: ${name}`,
        quotes[name].map((level) => Number(level).toFixed(2)),
      ),
    ),
    variable('volume', 'double', 'Shares traded', quotes.volume, '%14.0fc'),
    variable('ret', 'double', 'Log return, percent', logReturns(quotes.close.map((level) => Number(level).toFixed(2)))),
  ]);
}

const MACRO_LABELS = {
  realgdp: 'Real GDP, billions of 2005 dollars',
  realcons: 'Real consumption, billions of 2005 dollars',
  realinv: 'Real private investment, billions of 2005 dollars',
  realgovt: 'Real federal spending, billions of 2005 dollars',
  realdpi: 'Real disposable income, billions of 2005 dollars',
  cpi: 'Consumer price index, 1982-84 = 100',
  m1: 'M1 money stock',
  tbilrate: '3-month Treasury bill rate, percent',
  unemp: 'Unemployment rate, percent',
  pop: 'Population, millions',
  infl: 'CPI inflation, percent a year',
  realint: 'Real interest rate, percent',
};

function usmacro(): void {
  const series = columns(readFileSync(STATSMODELS_FILE, 'utf8'));
  const quarters = series.year.map((year, row) => (Number(year) - 1960) * 4 + Number(series.quarter[row]) - 1);
  const source = "FRED and the Bureau of Labor Statistics, from statsmodels' macrodata";
  save('usmacro', 'US macroeconomic series, quarterly, 1959-2009', source, [
    variable('quarter', 'int', 'Quarter', quarters, '%tq'),
    ...Object.entries(MACRO_LABELS).map(([name, label]) => variable(name, 'double', label, series[name])),
  ]);
}

function simgarch(): void {
  const [rows, burnIn] = [5000, 500];
  const random = new Random(1986);
  const [x, y]: number[][] = [[], []];
  let variance = 1;
  for (let row = 0; row < burnIn + rows; row++) {
    const shock = Math.sqrt(variance) * random.normal();
    x.push(random.normal());
    y.push(0.1 + 0.5 * x[row] + shock);
    variance = 0.05 + 0.1 * shock ** 2 + 0.85 * variance;
  }
  const model = 'y = 0.1 + 0.5 x + e; h = 0.05 + 0.1 L.e^2 + 0.85 L.h; normal errors';
  save('simgarch', 'Simulated GARCH(1,1): omega .05, arch .1, garch .85', model, [
    counter('Period', rows),
    variable('y', 'double', '0.1 + 0.5 x + GARCH(1,1) error', y.slice(burnIn)),
    variable('x', 'double', 'Standard normal regressor', x.slice(burnIn)),
  ]);
}

const [sp500File] = process.argv.slice(2);
if (!sp500File) throw new Error("Give the path of vega-datasets' data/sp500-2000.csv.");
dem2gbp();
eustocks();
sp500(sp500File);
usmacro();
simgarch();
