import { marginLayouts } from '../../../models/multivariate/margins.js';
import { hasMargins } from '../../../models/multivariate/spec.js';
import { eigenvalues } from '../../../numeric/decompositions.js';
import { tabulate } from '../../../numeric/matrix.js';
import { listed } from '../../../output/format.js';
import type { SavedMgarch } from '../../mgarch/results.js';
import { figure, pValue } from '../wording.js';
import { regressionSentences } from './mean.js';
import { type Estimate, halfLife, type Passage, type Reading } from './reading.js';
import { normalSentences, studentExtremes, studentSentences } from './tails.js';
import { otherVarianceSentences, persistenceSentences, reactionSentences, Variance } from './variance.js';

type MgarchReading = Reading<SavedMgarch>;

/** More series, or more pairs, are left to the table. */
const MOST_READ = 4;

export async function mgarchPassages(reading: MgarchReading): Promise<Passage[]> {
  const { spec } = reading.estimates.model;
  const names = spec.equations.map(({ depvar }) => depvar);
  const passages: Passage[] = [];
  for (const [series, name] of names.slice(0, MOST_READ).entries()) {
    const variance = hasMargins(spec.model) ? await marginSentences(reading, series) : cellSentences(reading, series);
    passages.push([name, [...regressionSentences(reading, name, name), ...variance]]);
  }
  const together = hasMargins(spec.model)
    ? [...levelSentences(reading), ...adjustmentSentences(reading)]
    : [...(await spilloverSentences(reading, names)), ...systemSentences(reading, names.length)];
  return [
    ...passages,
    ['The other series', names.length > MOST_READ ? [`The table has ${names.length - MOST_READ} more.`] : []],
    ['How they move together', together],
    ['The tails', tailSentences(reading)],
    ['Next', ['predict R*, correlation saves the correlations, and predict with weights() describes a portfolio.']],
  ];
}

async function marginSentences(reading: MgarchReading, series: number): Promise<string[]> {
  const { spec, priming } = reading.estimates.model;
  const layout = marginLayouts(spec)[series];
  const { depvar, terms = {} } = spec.equations[series];
  const df = reading.find('/df');
  const coefficients = [...reading.in(`ARCH_${depvar}`), ...reading.in(`POWER_${depvar}`), ...(df ? [df] : [])];
  const variance = new Variance(reading, coefficients, (b) => ({
    // Each margin of a multivariate t is a t with the same degrees of freedom.
    spec: { ...layout.spec, distribution: spec.distribution, shape: df ? b[df.at] : spec.degrees },
    b: layout.univariate(reading.all.map(({ at }) => b[at])),
    priming: priming.variances[series],
  }));
  const others = otherVarianceSentences(reading, variance);
  if (Object.keys(terms).length === 0) return ['Its variance does not depend on past shocks.', ...others];
  return [...(await reactionSentences(reading, variance)), ...others, ...persistenceSentences(reading, variance)];
}

function levelSentences(reading: MgarchReading): string[] {
  const pairs = reading.all.filter(({ name }) => name.startsWith('corr(')).sort((a, b) => b.value - a.value);
  const stated = (pair: Estimate): string =>
    `${figure(pair.value)} for ${pair.name.slice('corr('.length, -1).replace(',', ' and ')}${pair.se > 0 ? ` (${reading.status(pair)})` : ''}`;
  if (pairs.length === 0) return [];
  const values =
    pairs.length <= MOST_READ
      ? `is ${listed(pairs.map(stated))}`
      : `runs from ${stated(pairs[pairs.length - 1])} to ${stated(pairs[0])}`;
  if (reading.estimates.model.spec.model === 'ccc') {
    return [
      `The correlation of the standardized shocks ${values}.`,
      'It is assumed to be constant; mgarch dcc lets it move.',
    ];
  }
  return [`The correlation moves round a base level, which ${values}.`];
}

function adjustmentSentences(reading: MgarchReading): string[] {
  const [reaction, memory, falls] = ['lambda1', 'lambda2', 'gamma'].map((name) => reading.find(`Adjustment:${name}`));
  if (!reaction || !memory) return [];
  const sentences = [`Its reaction to recent shocks, lambda1, is ${reading.stated(reaction)}.`];
  if (falls) {
    const matters = falls.value > 0 && reading.rejects(reading.p(falls));
    const finding = matters ? ', so joint falls raise the correlation more than joint rises' : '';
    sentences.push(`The extra reaction to joint falls, gamma, is ${reading.stated(falls)}${finding}.`);
  }
  const moves = [reaction, ...(falls ? [falls] : [])].some(
    (each) => each.value > 1e-6 && (Number.isNaN(each.se) || reading.rejects(reading.p(each))),
  );
  if (!moves) {
    return [
      ...sentences,
      'So there is no clear evidence that the correlation moves at all, and lambda2 means little. mgarch ccc may do.',
    ];
  }
  const persistence = reaction.value + memory.value;
  const fades =
    persistence < 1 - 1e-6
      ? `so a departure from the base level halves in ${halfLife(persistence)}`
      : 'so departures do not fade';
  return [
    ...sentences,
    `Its memory, lambda2, is ${figure(memory.value)}.`,
    ...(falls ? [] : [`The two add up to ${figure(persistence)}, ${fades}.`]),
    'A test of no reaction is only a rough guide, since lambda2 then has no meaning.',
  ];
}

/** The coefficients i_j of every lag of A and B, counting from 0. */
function cells(reading: MgarchReading, row: number, column: number): Estimate[] {
  return reading.all.filter(
    ({ equation, name }) => /^L\d*\.G?ARCH$/.test(equation) && name === `${row + 1}_${column + 1}`,
  );
}

/** In dvech and diagonal bekk, each element of H follows only its own past. */
function ownPersistence(reading: MgarchReading, row: number, column: number): number {
  if (reading.estimates.model.spec.model === 'dvech') {
    return cells(reading, row, column).reduce((total, { value }) => total + value, 0);
  }
  const others = cells(reading, column, column);
  return cells(reading, row, row).reduce((total, { value }, at) => total + value * others[at].value, 0);
}

function isFullBekk({ estimates }: MgarchReading): boolean {
  return estimates.model.spec.model === 'bekk' && !estimates.model.spec.diagonal;
}

function cellSentences(reading: MgarchReading, series: number): string[] {
  const { arch = [], garch = [] } = reading.estimates.model.spec;
  if (isFullBekk(reading) || arch.length + garch.length === 0) return [];
  const persistence = ownPersistence(reading, series, series);
  const isFirstOrder = Math.max(...arch, ...garch) === 1;
  const fading =
    persistence > 0 && isFirstOrder ? `, so half of a shock to it is gone after ${halfLife(persistence)}` : '';
  return [
    `Its variance has a persistence of ${figure(persistence)}${persistence < 1 ? fading : ', so shocks to it do not fade'}.`,
  ];
}

async function spilloverSentences(reading: MgarchReading, names: readonly string[]): Promise<string[]> {
  if (!isFullBekk(reading)) return ['In this model a shock to one series cannot move the variance of another.'];
  const found: Record<'yes' | 'no', string[]> = { yes: [], no: [] };
  for (const [row, from] of names.entries()) {
    for (const [column, to] of names.entries()) {
      const p = row === column ? Number.NaN : await reading.jointP(cells(reading, row, column));
      if (!Number.isNaN(p)) found[reading.rejects(p) ? 'yes' : 'no'].push(`from ${from} to ${to} (${pValue(p)})`);
    }
  }
  const absent = found.no.length > MOST_READ ? `in ${found.no.length} directions` : found.no.join(', or ');
  return [
    ...(found.yes.length > 0 ? [`Volatility spills over ${listed(found.yes)}.`] : []),
    ...(found.no.length > 0 ? [`There is no clear evidence of a spillover ${absent}.`] : []),
    'The coefficients enter as squares and products, so read their tests rather than their signs.',
  ];
}

function systemSentences(reading: MgarchReading, count: number): string[] {
  if (!isFullBekk(reading)) {
    const pairs = tabulate(count, count, (row, column) =>
      column < row ? ownPersistence(reading, row, column) : Number.NaN,
    );
    const values = pairs.flat().filter(Number.isFinite);
    if (values.length === 0) return [];
    const [low, high] = [figure(Math.min(...values)), figure(Math.max(...values))];
    return [
      values.length === 1
        ? `The covariance has a persistence of ${low}.`
        : `The covariances have persistences from ${low} to ${high}.`,
    ];
  }
  // Engle and Kroner (1995): stationary if the eigenvalues of the sum of A (x) A and B (x) B are inside the unit circle.
  const byCell = Array.from({ length: count ** 2 }, (_, at) => cells(reading, Math.floor(at / count), at % count));
  const kronecker = tabulate(count ** 2, count ** 2, (row, column) => {
    const inner = byCell[(row % count) * count + (column % count)];
    const outer = byCell[Math.floor(row / count) * count + Math.floor(column / count)];
    return outer.reduce((total, { value }, at) => total + value * inner[at].value, 0);
  });
  const { real, imaginary } = eigenvalues(kronecker);
  const largest = Math.max(...real.map((part, at) => Math.hypot(part, imaginary[at])));
  const verdict = largest < 1 ? 'the covariances return to a long-run level' : 'the covariances have no long-run level';
  return [`The system's persistence, its largest eigenvalue, is ${figure(largest)}, so ${verdict}.`];
}

function tailSentences(reading: MgarchReading): string[] {
  const { distribution, degrees } = reading.estimates.model.spec;
  const estimate = reading.find('/df');
  const df = degrees ?? estimate?.value;
  if (distribution !== 't' || df === undefined) return normalSentences(reading);
  return [
    ...studentSentences(reading, df, degrees !== undefined, estimate && reading.interval(estimate)),
    studentExtremes(df),
  ];
}
