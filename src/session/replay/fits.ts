import type { OutputLine } from './transcript.js';

/** A number as it was printed. */
export interface Figure {
  readonly text: string;
  readonly value: number;
  /** Half a unit of its last digit. */
  readonly rounding: number;
  readonly line: number;
}

export interface PrintedRow {
  readonly equation: string;
  /** In the form of `_b[]`: `x`, `L.arch`, `2.day`. Stata may have shortened it with `~`. */
  readonly name: string;
  readonly b: Figure;
  readonly se?: Figure;
}

/** A coefficient table and the header above it. */
export interface PrintedFit {
  readonly line: number;
  readonly leastSquares: boolean;
  readonly N?: Figure;
  readonly ll?: Figure;
  readonly rows: PrintedRow[];
  /** The lines with figures that could not be read. */
  readonly unread: number[];
}

const HEADING = /^[^|]*\|\s*Coef(\.|ficient)\s+std\. err\.\s+([tz])\s/i;
const OPERATOR = /^(?:[LDFS]\d*)+\.?$|^--\.?$/;
const NUMBER = /^[-+]?(?=\.?\d)\d*(?:\.(\d*))?(?:e([-+]?\d+))?$/i;

function figure(written: string | undefined, line: number): Figure | undefined {
  // `set dp comma` prints a decimal comma.
  const text = written?.replace(',', '.') ?? '';
  const [whole, decimals = '', exponent = '0'] = NUMBER.exec(text) ?? [];
  if (whole === undefined || !Number.isFinite(Number(text))) return undefined;
  let place = Number(exponent) - decimals.length;
  // The general format drops trailing zeros, so that .3 stands for .3000000 and 1.5 for 1.500000.
  if (/^-?\.\d+$/.test(text)) place = Math.min(place, -7);
  else if (/^-?\d+(\.\d)?$/.test(text)) place = Math.min(place, text.replace(/^-|\..*/g, '').length - 6);
  return { text, value: Number(text), rounding: 10 ** place / 2, line };
}

/** Every coefficient table in some output, in the layouts of Stata 8 to 19 and in ours. */
export function readFits(output: readonly OutputLine[]): PrintedFit[] {
  const fits: PrintedFit[] = [];
  let header: Pick<PrintedFit, 'N' | 'll'> = {};
  for (let at = 0; at < output.length; at++) {
    const { text, number } = output[at];
    const count = /(?:Number of obs|No\. of obs)\s*=\s*([\d,.]+)/.exec(text)?.[1].replace(/\D/g, '');
    const ll = figure(/^Log (?:pseudo-?)?likelihood\s*=\s*(\S+)/.exec(text)?.[1], number);
    if (count) header = { ...header, N: { text: count, value: Number(count), rounding: 0, line: number } };
    if (ll) header = { ...header, ll };
    const statistic = HEADING.exec(text)?.[2];
    if (!statistic) continue;
    const first = at + 1;
    while (at + 1 < output.length && /\||^-+\+-+$|^$/.test(output[at + 1].text)) at++;
    const leastSquares = statistic === 't' && !header.ll;
    fits.push({ line: number, leastSquares, ...header, ...readRows(output.slice(first, at + 1)) });
    header = {};
  }
  return fits;
}

function readRows(lines: readonly OutputLine[]): Pick<PrintedFit, 'rows' | 'unread'> {
  const rows: PrintedRow[] = [];
  const unread: number[] = [];
  const shown = lines.filter(({ text }) => text !== '');
  let [equation, group, afterRule] = ['', '', false];
  for (const [at, { text, number }] of shown.entries()) {
    const [stub, figures = ''] = text.split('|');
    const label = stub.trim();
    const [first, second] = figures.trim().split(/\s+/);
    const rule = !text.includes('|');
    if (rule) [equation, group] = ['', ''];
    else if (first === '') {
      const next = shown[at + 1]?.text.split('|')[0].trim() ?? '';
      const headsRows = OPERATOR.test(next) || /^\d+$/.test(next);
      if (afterRule && /^\S/.test(stub) && !headsRows) equation = label.replace(/^\//, '');
      else group = label;
    } else if (!/^\((omitted|dropped|base|empty)\)$/.test(first) && !/^\((omitted|base|empty)\)$/.test(second)) {
      const b = figure(first, number);
      if (b) rows.push({ ...rowName(equation, group, label), b, se: figure(second, number) });
      else unread.push(number);
    }
    afterRule = rule;
  }
  return { rows, unread };
}

function rowName(equation: string, group: string, label: string): Pick<PrintedRow, 'equation' | 'name'> {
  if (group && OPERATOR.test(label)) {
    const operator = label.replace(/\.$/, '').replace(/([LDFS])1(?!\d)/g, '$1');
    return { equation, name: operator === '--' ? group : `${operator}.${group}` };
  }
  // Stata 12 lists correlations under their first variable.
  if (equation === 'Correlation' && group) return { equation: '', name: `corr(${group},${label})` };
  if (group && /^\d+$/.test(label)) {
    return { equation, name: `${label}.${group}` };
  }
  // Older versions print a free parameter as the constant of an equation of its own.
  if (label === '_cons' && /^(df|lndfm2|lnshape|sigma|SIGMA2)$/.test(equation))
    return { equation: '', name: `/${equation}` };
  return { equation, name: label };
}
