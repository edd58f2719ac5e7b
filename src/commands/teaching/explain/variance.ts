/** One series' variance equation, in `arch` or as a margin of `mgarch`. */
import {
  type ArchModel,
  type ArchSpec,
  newsImpact,
  type Persistence,
  persistenceOf,
} from '../../../models/univariate/index.js';
import { figure, percent, pValue } from '../wording.js';
import { type Estimate, halfLife, type Reading, termOf } from './reading.js';

export class Variance {
  readonly model: ArchModel;
  readonly longRun: Persistence;

  constructor(
    { estimates }: Reading,
    /** Those of the variance equation, its regressors, the power and the distribution. */
    readonly coefficients: readonly Estimate[],
    /** The univariate model at any values of the whole fit's coefficients. */
    readonly modelAt: (b: readonly number[]) => ArchModel,
  ) {
    this.model = modelAt(estimates.b);
    this.longRun = persistenceOf(this.model);
  }
}

/** The coefficients that are all 0 in a symmetric model. */
const ASYMMETRIC = ['saarch', 'tarch', 'aarch_e', 'narch_k', 'atarch', 'earch', 'tparch', 'aparch_e', 'nparch_k'];
/** Those of the size of a shock. */
const SIZE = ['arch', 'aarch', 'narch', 'abarch', 'earch_a', 'parch', 'aparch', 'nparch'];
const MEMORY = ['garch', 'sdgarch', 'egarch', 'pgarch'];

/** In standard deviations: large, but seen every month or so in daily data. */
const SHOCK = 2;

function termsAmong({ coefficients }: Variance, names: readonly string[]): Estimate[] {
  return coefficients.filter((each) => each.equation.startsWith('ARCH') && names.includes(termOf(each).term));
}

function isLogModel({ terms = {} }: ArchSpec): boolean {
  return 'earch' in terms || 'egarch' in terms;
}

/** The variance from which a shock is imagined, and where a fall and a rise then take it. */
function response({ model, longRun }: Variance): { from: number; fall: number; rise: number } {
  const from = longRun.steadyVariance ?? model.priming;
  const [fall, rise] = newsImpact(model, [-SHOCK * Math.sqrt(from), SHOCK * Math.sqrt(from)], from);
  return { from, fall, rise };
}

/** How the variance answers a shock, and whether its sign matters. */
export async function reactionSentences(reading: Reading, variance: Variance): Promise<string[]> {
  const { model } = variance;
  const asymmetric = termsAmong(variance, ASYMMETRIC);
  if (termsAmong(variance, [...SIZE, ...ASYMMETRIC]).length === 0 && !model.spec.figarch && !model.spec.component) {
    return ['No term reacts to shocks, so the variance only drifts from its starting value. It cannot cluster.'];
  }
  const { from, fall, rise } = response(variance);
  const hasLagOne = termsAmong(variance, [...SIZE, ...ASYMMETRIC]).some((each) => termOf(each).lag === 1);
  const showable = (hasLagOne || model.spec.figarch) && [from, fall, rise].every((each) => each > 0);
  const raising = asymmetric.length === 0 || Math.min(fall, rise) >= from ? 'shocks' : fall > rise ? 'falls' : 'rises';
  const start = `From a variance of ${figure(from)}, a`;
  const sentences = await clusteringSentences(reading, variance, raising);
  if (asymmetric.length === 0) {
    if (showable) {
      sentences.push(`${start} shock of ${SHOCK} standard deviations takes the next variance to ${figure(fall)}.`);
    }
    return [...sentences, 'This model treats a fall like a rise, so it cannot show a leverage effect.'];
  }
  if (showable) {
    const outcome = `takes the next variance to ${figure(fall)}, and an equal rise takes it to ${figure(rise)}`;
    sentences.push(`${start} fall of ${SHOCK} standard deviations ${outcome}.`);
  }
  return [...sentences, ...(await asymmetrySentences(reading, asymmetric, showable ? fall - rise : 0))];
}

/** `raising` names the shocks that leave the variance higher than it was. */
async function clusteringSentences(reading: Reading, variance: Variance, raising: string): Promise<string[]> {
  const { spec } = variance.model;
  if (spec.figarch || spec.component) return [];
  const [arch, garch] = [termsAmong(variance, ['arch']), termsAmong(variance, ['garch'])];
  const isPlain = Object.entries(spec.terms ?? {}).every(([term, lags]) => /^g?arch$/.test(term) && `${lags}` === '1');
  const size = termsAmong(variance, SIZE).filter(({ value, se }) => se > 0 || Math.abs(value) > 1e-10);
  const p = await reading.jointP(size);
  const sentences = [];
  if (isPlain && arch.length === 1) {
    const memory = garch.map((each) => `, and the last variance a weight of ${reading.stated(each)}`);
    sentences.push(`The last squared shock has a weight of ${reading.stated(arch[0])}${memory.join('')}.`);
  }
  // With a threshold term, the size terms alone are only the reaction to falls.
  const isWhole = termsAmong(variance, ['tarch', 'atarch', 'tparch']).length === 0;
  if (Number.isNaN(p)) return sentences;
  const test = sentences.length > 0 ? '' : ` (${pValue(p)})`;
  if (reading.rejects(p) && size.reduce((total, { value }) => total + value, 0) > 0) {
    sentences.push(
      `Large ${isWhole ? raising : 'falls'} raise the variance that follows${test}, so volatility clusters.`,
    );
  } else if (!reading.rejects(p) && isWhole) {
    sentences.push(`There is no clear evidence that the size of a shock moves the variance${test}.`);
    if (termsAmong(variance, MEMORY).length > 0) {
      sentences.push('Without that reaction, the memory of the variance and its persistence are poorly determined.');
    }
  }
  return sentences;
}

/** `gap` is how much more variance a fall brings than a rise, one period later. */
async function asymmetrySentences(reading: Reading, terms: readonly Estimate[], gap: number): Promise<string[]> {
  const first = terms.filter((each) => termOf(each).lag <= 1);
  const later = terms.filter((each) => !first.includes(each));
  const sentences: string[] = [];
  if (first.length > 0) {
    const p = await reading.jointP(first);
    if (Number.isNaN(p)) {
      const untested = first.find(({ se }) => Number.isNaN(se)) ?? first[0];
      sentences.push(`The asymmetry cannot be tested: ${untested.name} is ${reading.stated(untested)}.`);
    } else if (!reading.rejects(p)) {
      sentences.push(`The asymmetry is not significant (${pValue(p)}), so there is no clear leverage effect.`);
    } else if (gap === 0) sentences.push(`The sign of a shock matters (${pValue(p)}).`);
    else if (gap > 0) sentences.push(`Falls bring more variance than rises (${pValue(p)}): the leverage effect.`);
    else sentences.push(`Rises bring more variance than falls (${pValue(p)}): the reverse of the leverage effect.`);
  }
  if (later.length > 0) {
    sentences.push(`At longer lags the asymmetry is ${reading.verdict(await reading.jointP(later))}.`);
  }
  const threshold = terms.find((each) => /^(tarch|atarch|tparch)$/.test(termOf(each).term));
  if (threshold) {
    const { term } = termOf(threshold);
    sentences.push(`Mind the sign: ${term} acts on positive shocks, so it is negative when falls matter more.`);
  }
  return sentences;
}

/** How long a shock lasts, and where the variance then settles. */
export function persistenceSentences(reading: Reading, variance: Variance): string[] {
  const { spec } = variance.model;
  const found = variance.longRun;
  const { persistence, stationary } = found;
  const sentences = spec.figarch ? fractionSentences(reading) : [];
  if (persistence !== undefined) {
    const terms = Object.keys(spec.terms ?? {});
    const isPower = terms.some((term) => term.includes('parch') || term === 'pgarch');
    const level = isLogModel(spec)
      ? 'the log variance'
      : isPower
        ? 's^p, the standard deviation to the power'
        : 'the variance';
    const isFirstOrder = !spec.component && Object.values(spec.terms ?? {}).every((lags) => `${lags}` === '1');
    sentences.push(`The persistence is ${spec.integrated ? 'held at ' : ''}${figure(persistence)}.`);
    if (stationary && persistence > 0 && isFirstOrder) {
      const lasting = `Of any excess in ${level}, ${percent(persistence)} is expected to remain a period later`;
      sentences.push(`${lasting}, so half is gone after ${halfLife(persistence)}.`);
    } else if (stationary && persistence > 0) {
      sentences.push('With several lags or components that is a summary, not an exact rate of decay.');
    }
    if (stationary) sentences.push(...doubtSentences(reading, variance, persistence));
  }
  if (found.variance !== undefined) {
    const deviation = figure(Math.sqrt(found.variance));
    const origin = spec.target ? 'is held at the sample variance,' : 'is';
    sentences.push(`The long-run variance ${origin} ${figure(found.variance)}, a standard deviation of ${deviation}.`);
  } else if (found.steadyVariance !== undefined) {
    sentences.push(
      `In the long run a typical variance is ${figure(found.steadyVariance)}, though that is not its mean.`,
    );
  }
  const caution = 'The variance is positive throughout the sample, but these coefficients do not guarantee it beyond.';
  return [...sentences, ...found.notes, ...(found.positive === false ? [caution] : [])];
}

function doubtSentences(reading: Reading, variance: Variance, value: number): string[] {
  const memory = termsAmong(variance, ['egarch']);
  // In a log model the persistence is a plain sum, and persistenceOf would integrate for the mean variance each time.
  const se = isLogModel(variance.model.spec)
    ? reading.errorOf((b) => memory.reduce((total, { at }) => total + b[at], 0), memory)
    : reading.errorOf((b) => persistenceOf(variance.modelAt(b)).persistence ?? Number.NaN, variance.coefficients);
  if (Number.isNaN(se)) return [];
  const [low, high] = reading.interval({ value, se });
  const interval = `The ${reading.level}% interval for the persistence is ${figure(low)} to ${figure(high)}`;
  return [high < 1 ? `${interval}.` : `${interval}, so the data cannot rule out shocks that never fade.`];
}

function fractionSentences(reading: Reading): string[] {
  const fraction = reading.find('ARCH:d');
  if (!fraction) return [];
  const isLong = fraction.value > 0 && reading.rejects(reading.p(fraction));
  const finding = isLong ? 'which is evidence of long memory' : 'which is no clear evidence of long memory';
  return [`The fractional order d is ${reading.stated(fraction)}${fraction.se > 0 ? `, ${finding}` : ''}.`];
}

/** het(), vreg() and the power. */
export function otherVarianceSentences(reading: Reading, variance: Variance): string[] {
  const { spec } = variance.model;
  const terms = Object.keys(spec.terms ?? {});
  const isLog = isLogModel(spec);
  const hasPast = terms.length > 0 || spec.figarch !== undefined || spec.component === true;
  return variance.coefficients.flatMap((each) => {
    const unit = `Where ${each.name} is one unit higher,`;
    const status = `(${reading.status(each)})`;
    if (each.equation.startsWith('POWER')) return powerSentence(reading, each);
    const isAdditive = each.equation !== 'HET' && spec.vreg?.includes(each.name);
    if (!isAdditive && !spec.het?.includes(each.name)) return [];
    const target = !hasPast
      ? 'the variance'
      : isLog
        ? "that period's variance"
        : 'the constant of the variance equation';
    if (isAdditive && !isLog) {
      return `${unit} ${target} is ${figure(Math.abs(each.value))} ${each.value < 0 ? 'lower' : 'higher'} ${status}.`;
    }
    return `${unit} ${target} is multiplied by ${figure(Math.exp(each.value))} ${status}.`;
  });
}

function powerSentence(reading: Reading, power: Estimate): string {
  if (Number.isNaN(power.se)) return `The power is ${reading.stated(power)}.`;
  const against = (value: number, model: string): string => {
    const p = reading.p(power, value);
    return `${reading.rejects(p) ? 'reject' : 'do not reject'} ${value}, a model of the ${model} (${pValue(p)})`;
  };
  return `The power is ${figure(power.value)}. Tests ${against(2, 'variance')}, and ${against(1, 'standard deviation')}.`;
}
