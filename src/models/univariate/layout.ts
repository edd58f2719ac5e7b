/** Where each coefficient of a model sits in the coefficient vector, and what it is called. */
import { constant, type Expr, parameter } from '../../kernel/expression.js';
import { checkLimit } from '../../limits.js';
import { checkSpec } from './check-spec.js';
import { freeShapes } from './distributions/index.js';
import type { ArchSpec, CoefficientName } from './spec.js';
import { TERMS } from './terms/index.js';
import type { VarianceTerm } from './terms/term.js';

export interface Lagged {
  lag: number;
  index: number;
}

/** One lag of one term, with the position of each of the term's coefficients. */
export interface TermLag {
  term: VarianceTerm;
  lag: number;
  indices: number[];
}

export interface Layout {
  spec: ArchSpec;
  names: CoefficientName[];
  /** What the variance equation is written in: h, ln h or s^p. The engine calls that quantity the level. */
  scale: 'variance' | 'log' | 'power';
  slopes: number[];
  intercept?: number;
  archm: Lagged[];
  ar: Lagged[];
  ma: Lagged[];
  /** How many coefficients, from the first, belong to the mean. */
  meanCount: number;
  het: number[];
  terms: TermLag[];
  /** FIGARCH's d. */
  fraction?: number;
  /** The permanent component's persistence and its response to news. */
  component?: { rho: number; phi: number };
  vreg: number[];
  varianceConstant: number;
  /** Absent if the model has no power, or a fixed one. */
  power?: number;
  presample: number[];
  shapes: number[];
}

export function lagName(lag: number, name: string): string {
  return lag === 0 ? name : `L${lag === 1 ? '' : lag}.${name}`;
}

export function longestLag(lags: readonly { lag: number }[]): number {
  return lags.reduce((longest, { lag }) => Math.max(longest, lag), 0);
}

export function lagsOfTerm(layout: Pick<Layout, 'terms'>, name: string): Lagged[] {
  return layout.terms.filter(({ term }) => term.name === name).map(({ lag, indices }) => ({ lag, index: indices[0] }));
}

/** The model's power p, which is 2 where it has none. */
export function powerOf(layout: Layout): Expr {
  return layout.power === undefined ? constant(layout.spec.power ?? 2) : parameter(layout.power);
}

const ascending = (lags: readonly number[] = []) => (lags.length > 1 ? [...new Set(lags)].sort((a, b) => a - b) : lags);

function layTerms(spec: ArchSpec, add: (name: string) => number): TermLag[] {
  const given = Object.values(spec.terms ?? {}).some((lags) => lags?.length);
  const terms: ArchSpec['terms'] = !given && (spec.figarch || spec.component) ? { arch: [1], garch: [1] } : spec.terms;
  return TERMS.filter(({ name }) => terms?.[name]?.length).flatMap((term) => {
    const lags = ascending(terms?.[term.name]);
    const positions = term.coefficients.map(({ name, shared }) => {
      if (shared) return new Array<number>(lags.length).fill(add(name));
      // In FIGARCH the lags of e^2 carry phi, which at d = 0 is GARCH's alpha + beta, not alpha.
      return lags.map((lag) => add(lagName(lag, spec.figarch && name === 'arch' ? 'phi' : name)));
    });
    return lags.map((lag, position) => ({ term, lag, indices: positions.map((indices) => indices[position]) }));
  });
}

let latest: { key: string; layout: Layout } | undefined;

/** Checks a spec and lays it out. One fit asks several times, and a loop of fits asks for the same model again. */
export function layoutOf(spec: ArchSpec): Layout {
  const key = JSON.stringify(spec);
  if (latest?.key !== key) {
    checkSpec(spec);
    // The copy is safe from a caller who changes the spec for the next fit.
    latest = { key, layout: layOut(structuredClone(spec)) };
  }
  return latest.layout;
}

/** Keeps what follows from a layout alone, which a loop of fits would otherwise work out every time. */
export function perLayout<Fact extends object | string>(find: (layout: Layout) => Fact): (layout: Layout) => Fact {
  const known = new WeakMap<Layout, Fact>();
  return (layout) => {
    let fact = known.get(layout);
    if (fact === undefined) {
      fact = find(layout);
      known.set(layout, fact);
    }
    return fact;
  };
}

function layOut(spec: ArchSpec): Layout {
  const names: CoefficientName[] = [];
  const into = (equation: string) => (name: string) => {
    checkLimit('parameters', names.length + 1);
    return names.push({ equation, name }) - 1;
  };
  const lagged = (equation: string, name: string, lags?: number[]) =>
    ascending(lags).map((lag) => ({ lag, index: into(equation)(lagName(lag, name)) }));
  const [inMean, inVariance] = [into(spec.depvar ?? 'y'), into('ARCH')];

  const slopes = (spec.regressors ?? []).map(inMean);
  const intercept = spec.noconstant ? undefined : inMean('_cons');
  const archm = lagged('ARCHM', spec.archmexp === undefined ? 'sigma2' : 'sigma2ex', spec.archm);
  const ar = lagged('ARMA', 'ar', spec.ar);
  const ma = lagged('ARMA', 'ma', spec.ma);
  const meanCount = names.length;

  const het = (spec.het ?? []).map(into('HET'));
  const hetConstant = het.length > 0 ? into('HET')('_cons') : undefined;
  const terms = layTerms(spec, inVariance);
  const fraction = spec.figarch ? inVariance('d') : undefined;
  const component = spec.component ? { rho: inVariance('rho'), phi: inVariance('phi') } : undefined;
  const vreg = (spec.vreg ?? []).map(inVariance);
  const varianceConstant = hetConstant ?? into(terms.length + vreg.length > 0 ? 'ARCH' : 'SIGMA2')('_cons');
  const scale = (['log', 'power'] as const).find((sum) => terms.some(({ term }) => term.addsTo === sum)) ?? 'variance';
  const power = scale === 'power' && spec.power === undefined ? into('POWER')('power') : undefined;

  const primedTerms = (spec.e2init ?? 'hinit') === 'hinit' ? terms : lagsOfTerm({ terms }, 'garch');
  const presample = Array.from({ length: spec.arch0 === 'estimate' ? longestLag(primedTerms) : 0 }, (_, back) =>
    into('PRESAMPLE')(lagName(back, 'h0')),
  );
  const shapes = freeShapes(spec).map(({ coefficient }) => into('/')(coefficient));
  return {
    spec,
    names,
    scale,
    slopes,
    intercept,
    archm,
    ar,
    ma,
    meanCount,
    het,
    terms,
    fraction,
    component,
    vreg,
    varianceConstant,
    power,
    presample,
    shapes,
  };
}

/** The model's coefficients, in Stata's order. */
export function coefficientNames(spec: ArchSpec): CoefficientName[] {
  return [...layoutOf(spec).names];
}

export function fullName({ equation, name }: CoefficientName): string {
  return equation === '/' ? `/${name}` : `[${equation}]${name}`;
}
