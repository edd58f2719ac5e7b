/** Starting values, in the user's units, and the simpler models that can supply more of them. */
import { mean } from '../../numeric/summary.js';
import { distributionOf, freeShapes } from './distributions/index.js';
import { fullName, type Layout, lagsOfTerm, perLayout } from './layout.js';
import { sumOfPieces, valueAt } from './news.js';
import type { Sample } from './sample.js';
import type { ArchSpec, TermName } from './spec.js';
import { TERMS } from './terms/index.js';
import type { TermCoefficient, VarianceTerm } from './terms/term.js';

/** How much of the variance comes from the latest shocks, and how much from past variances. */
export interface Mix {
  news: number;
  memory: number;
  /** The first AR coefficient, which the first MA one then cancels. */
  commonRoot?: number;
}

export const USUAL_MIX: Mix = { news: 0.09, memory: 0.88 };

export function otherMixes(layout: Layout): Mix[] {
  const mixes: Mix[] = [
    { news: 0.25, memory: 0.5 },
    { news: 0.02, memory: 0.97 },
    { news: 0.1, memory: 0 },
    { news: 0.8, memory: 0.15 },
  ];
  if (layout.ar.length === 0 || layout.ma.length === 0) return mixes;
  return [...mixes, { ...USUAL_MIX, commonRoot: 0.8 }, { ...USUAL_MIX, commonRoot: -0.8 }];
}

type Role = TermCoefficient['role'];
type Positions = readonly { index: number; term: VarianceTerm }[];

const positionsByRole = perLayout(({ terms }) => {
  const byRole = new Map<Role, Positions>();
  for (const { term, indices } of terms) {
    for (const [position, { role }] of term.coefficients.entries())
      byRole.set(role, [...(byRole.get(role) ?? []), { index: indices[position], term }]);
  }
  return byRole;
});

export function positionsWithRole(layout: Layout, role: Role): Positions {
  return positionsByRole(layout).get(role) ?? [];
}

function startTerms(layout: Layout, scales: readonly number[], mix: Mix, b: number[]): void {
  const memory = positionsWithRole(layout, 'memory');
  const sized = positionsWithRole(layout, 'news');
  // With no term for a shock's size, the one for its sign must start away from 0, or the memory would have no effect.
  const news = sized.length > 0 ? sized : positionsWithRole(layout, 'asymmetry');
  const newsShare = memory.length > 0 ? mix.news : Math.min(0.9, 3 * mix.news);
  for (const [positions, share] of [
    [news, newsShare],
    [memory, mix.memory],
  ] as const) {
    for (const { index, term } of positions) {
      // In a log model, a term in e or h acts exponentially, and a large one explodes on the first outlier.
      const foreign = layout.scale === 'log' && term.addsTo !== 'log';
      const strength = foreign ? 0.1 : term.degree === 0 && positions === news ? 1.5 : 1;
      // A term in e itself is negative half the time, and nothing else here would keep the variance positive.
      const caution = term.degree === 1 && term.addsTo === 'variance' ? 0.01 : 1;
      b[index] = (scales[index] * strength * caution * share) / positions.length;
    }
  }
}

/** The constant at which a variance of `variance` reproduces itself. */
function balancingConstant(layout: Layout, b: number[], variance: number): number {
  if (layout.fraction !== undefined) return 0.03 * variance;
  if (layout.component) return (1 - b[layout.component.rho]) * variance;
  const sd = Math.sqrt(variance);
  const fromTerms = sumOfPieces(layout, b, ({ news }) =>
    news.primedAtZero ? 0 : mean([sd, -sd].map((shock) => valueAt(news.formula, layout, b, shock, variance))),
  );
  if (layout.scale === 'log') return Math.log(variance) - fromTerms;
  const level = sd ** (layout.spec.power ?? 2);
  return Math.max(level - fromTerms, 0.005 * level);
}

/** Least squares for the mean, and a variance process that is steady at the residuals' variance. */
export function startingValues(layout: Layout, sample: Sample, scales: readonly number[], mix: Mix): number[] {
  const b = layout.names.map((_, index) => sample.regression[index] ?? 0);
  if (mix.commonRoot) [b[layout.ar[0].index], b[layout.ma[0].index]] = [mix.commonRoot, -0.95 * mix.commonRoot];
  if (layout.power !== undefined) b[layout.power] = 2;
  startTerms(layout, scales, mix, b);
  if (layout.fraction !== undefined) {
    // The weight on the latest shock, d + phi - beta, is then about the mix's share of news.
    const [phi, beta] = [lagsOfTerm(layout, 'arch'), lagsOfTerm(layout, 'garch')];
    b[layout.fraction] = beta.length > 0 ? 0.1 + mix.memory / 2.5 : 0.1 + mix.news / 2;
    for (const { index } of phi) b[index] = beta.length > 0 ? mix.news / phi.length : 0;
    for (const { index } of beta) b[index] = mix.memory / 2.5 / beta.length;
  }
  if (layout.component) {
    [b[layout.component.rho], b[layout.component.phi]] = [0.99, 0.03];
    for (const { indices } of layout.terms) b[indices[0]] *= 0.8;
  }
  const constant = balancingConstant(layout, b, sample.variance);
  b[layout.varianceConstant] = layout.het.length > 0 && layout.scale !== 'log' ? Math.log(constant) : constant;
  for (const index of layout.presample) b[index] = sample.variance;
  for (const [position, { start }] of freeShapes(layout.spec).entries()) b[layout.shapes[position]] = start;
  return b;
}

/** The terms with each replaced by the one it reduces to, or undefined if that changes nothing or merges two. */
function reducedTerms(layout: Layout, pick: (addsTo: string) => boolean): ArchSpec['terms'] {
  const terms: Partial<Record<TermName, number[]>> = {};
  let changed = false;
  for (const { name, reducesTo, addsTo } of TERMS) {
    const lags = layout.spec.terms?.[name];
    if (!lags?.length) continue;
    const simpler = reducesTo && pick(addsTo) ? reducesTo : name;
    if (terms[simpler]) return undefined;
    changed ||= simpler !== name;
    terms[simpler] = lags;
  }
  return changed ? terms : undefined;
}

/** Models that this one nests, each one step simpler. Some may be meaningless; `checkSpec` says which. */
export function simplerSpecs(layout: Layout): ArchSpec[] {
  const { spec } = layout;
  const changes: Partial<ArchSpec>[] = [];
  const { nests } = distributionOf(spec);
  if (nests && (spec.shape === undefined || nests !== 'gaussian')) changes.push({ distribution: nests });
  if (spec.archm?.length) changes.push({ archm: undefined, archmexp: undefined });
  if (typeof spec.arma0 !== 'string') {
    if (spec.ar?.length) changes.push({ ar: undefined });
    if (spec.ma?.length) changes.push({ ma: undefined });
  }
  if (spec.het?.length) changes.push({ het: undefined });
  if (spec.vreg?.length) changes.push({ vreg: undefined });
  if (spec.arch0 === 'estimate') changes.push({ arch0: undefined });

  if (layout.power !== undefined) changes.push({ power: 2 });
  const isPower = layout.scale === 'power';
  const reduced = (spec.power ?? 2) === 2 && reducedTerms(layout, (addsTo) => !isPower || addsTo === 'power');
  if (reduced) changes.push({ terms: reduced, power: undefined });
  const used = TERMS.filter(({ name }) => spec.terms?.[name]?.length);
  for (const { name, addsTo, coefficients } of used) {
    const lags = spec.terms?.[name] ?? [];
    // With no tilt or shift, a power term is parch().
    if (addsTo === 'power' && coefficients.length > 1 && !spec.terms?.parch?.length)
      changes.push({ terms: { ...spec.terms, [name]: undefined, parch: lags } });
    const optional = coefficients.every(({ role }) => role !== 'news') && used.length > 1;
    // A long list drops to its first lag at once, since every step costs a fit.
    const kept = lags.length > 3 ? [Math.min(...lags)] : lags.filter((lag) => lag < Math.max(...lags));
    if ((kept.length > 0 || optional) && (spec.e2init ?? 'hinit') === 'hinit')
      changes.push({ terms: { ...spec.terms, [name]: kept } });
  }
  return changes.map((change) => ({ ...spec, ...change }));
}

/** The coefficients at which this model is the simpler one. */
export function embed(layout: Layout, simpler: Layout, simplerB: readonly number[], priming: number): number[] {
  const byName = new Map(simpler.names.map((name, index) => [fullName(name), simplerB[index]]));
  const b = layout.names.map((name) => byName.get(fullName(name)) ?? 0);
  for (const { term, lag, indices } of layout.terms) {
    if (simpler.spec.terms?.[term.name]?.length) continue;
    const isSource = ({ name }: VarianceTerm) =>
      name === term.reducesTo || (name === 'parch' && indices.length > 1 && term.addsTo === 'power');
    const source = simpler.terms.find((other) => isSource(other.term) && other.lag === lag);
    for (const [position, index] of source?.indices.entries() ?? []) b[indices[position]] = simplerB[index];
  }
  const constant = simplerB[simpler.varianceConstant];
  const gainsHet = layout.het.length > 0 && simpler.het.length === 0 && layout.scale !== 'log';
  b[layout.varianceConstant] = gainsHet ? Math.log(constant) : constant;
  if (layout.power !== undefined && simpler.power === undefined) b[layout.power] = 2;
  if (simpler.presample.length === 0) for (const index of layout.presample) b[index] = priming;
  freeShapes(layout.spec).forEach(({ neutral }, position) => {
    if (position >= simpler.shapes.length) b[layout.shapes[position]] = neutral;
  });
  return b;
}
