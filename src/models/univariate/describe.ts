/** A model's name, and its fitted equations as text. The terms print from the formulas that the fit used. */
import { type Expr, isConstant, isOperation } from '../../kernel/expression.js';
import { evaluate } from '../../kernel/rewrite.js';
import { distributionOf, distributionRows } from './distributions/index.js';
import { type Lagged, type Layout, lagsOfTerm, layoutOf, longestLag, perLayout, type TermLag } from './layout.js';
import { contributionOf, fieldOf, PAST, powerAt } from './news.js';
import { modelLayout } from './projection.js';
import { applyFormula, FIGARCH_TRUNCATION } from './recursion.js';
import type { ArchModel, ArchSpec } from './spec.js';

/** By the shock terms, in the registry's order: the name with the usual memory term, and the name without it. */
const FAMILIES: Record<string, [memory: string, withMemory: string, without: string]> = {
  arch: ['garch', 'GARCH', 'ARCH'],
  'arch saarch': ['garch', 'SAARCH', 'SAARCH'],
  'arch tarch': ['garch', 'GJR-GARCH', 'GJR-ARCH'],
  aarch: ['garch', 'AARCH', 'AARCH'],
  narch: ['garch', 'NARCH', 'NARCH'],
  narchk: ['garch', 'NARCHK', 'NARCHK'],
  abarch: ['sdgarch', 'Absolute-value GARCH', 'Absolute-value ARCH'],
  'abarch atarch': ['sdgarch', "Zakoian's TARCH", "Zakoian's TARCH"],
  earch: ['egarch', 'EGARCH', 'EARCH'],
  parch: ['pgarch', 'PARCH', 'PARCH'],
  'parch tparch': ['pgarch', 'Threshold PARCH', 'Threshold PARCH'],
  aparch: ['pgarch', 'A-PARCH', 'A-PARCH'],
  nparch: ['pgarch', 'NPARCH', 'NPARCH'],
  nparchk: ['pgarch', 'NPARCHK', 'NPARCHK'],
};

const isMemory = ({ term }: TermLag) => term.coefficients[0].role === 'memory';

/** Whether the variance depends on nothing but its own past, and so follows the same path whatever the data. */
export function hasOnlyMemory(spec: ArchSpec): boolean {
  const { terms, het, vreg } = layoutOf(spec);
  return terms.length > 0 && terms.every(isMemory) && het.length + vreg.length === 0 && !spec.figarch;
}

function varianceName(layout: Layout): string {
  const { spec, terms } = layout;
  if (terms.length === 0)
    return layout.het.length + layout.vreg.length > 0 ? 'Heteroskedastic regression' : 'Regression';
  const [news, memory] = [terms.filter((term) => !isMemory(term)), terms.filter(isMemory)];
  const namesOf = (some: TermLag[]) => [...new Set(some.map(({ term }) => term.name))].join(' ');
  const [p, q] = [longestLag(news), longestLag(memory)];
  if (spec.figarch) return `FIGARCH(${p},d,${q})`;
  const family = FAMILIES[namesOf(news)];
  const prefix = spec.component ? 'Component ' : spec.integrated ? 'Integrated ' : '';
  if (!family || (q > 0 && namesOf(memory) !== family[0])) return `${prefix}ARCH-family model (${namesOf(terms)})`;
  return `${prefix}${q > 0 ? `${family[1]}(${p},${q})` : `${family[2]}(${p})`}`.replace('Integrated GARCH', 'IGARCH');
}

/** Such as "AR(1)-GJR-GARCH(1,1) with t errors". The orders are the longest lags of shocks and of variances. */
export function modelName(spec: ArchSpec): string {
  return nameOf(layoutOf(spec));
}

const nameOf = perLayout((layout) => {
  const { spec } = layout;
  const [p, q] = [longestLag(layout.ar), longestLag(layout.ma)];
  const arma = p > 0 && q > 0 ? `ARMA(${p},${q})-` : p > 0 ? `AR(${p})-` : q > 0 ? `MA(${q})-` : '';
  const extras = [`${distributionOf(spec).label} errors`];
  if (layout.terms.length > 0 && layout.het.length + layout.vreg.length > 0) extras.unshift('variance regressors');
  if (layout.terms.length + layout.het.length + layout.vreg.length === 0) extras.unshift('a constant variance');
  if (spec.target) extras.unshift('variance targeting');
  const family =
    layout.terms.length > 0 || !arma
      ? arma + varianceName(layout)
      : `${arma.slice(0, -1)} ${varianceName(layout).toLowerCase()}`;
  return `${family}${layout.archm.length > 0 ? ' in mean' : ''} with ${extras.join(' and ')}`;
});

const number = (value: number) => `${+value.toPrecision(5)}`;
const at = (symbol: string, lag: number) => `${symbol}[t${lag > 0 ? `-${lag}` : ''}]`;
const added = (parts: readonly string[]) => parts.join(' + ').replaceAll('+ -', '- ') || '0';

/** `tight` asks for brackets round anything that is not a single symbol. */
function print(expr: Expr, b: ArrayLike<number>, lag: number, power: number, tight = false): string {
  if (!expr.varies) return number(evaluate(expr, (leaf) => (leaf.kind === 'parameter' ? b[leaf.index] : Number.NaN)));
  const inner = (arg: Expr, brackets = false) => print(arg, b, lag, power, brackets);
  const wrap = (text: string) => (tight ? `(${text})` : text);
  const factor = (arg: Expr) => inner(arg, isOperation(arg, 'plus') && arg.varies);
  if (expr.kind !== 'operation') {
    const [e, z, h, s] = ['e', 'z', 'h', 's'].map((symbol) => at(symbol, lag));
    return {
      shock: e,
      standardized: z,
      variance: h,
      sd: s,
      logVariance: `ln ${h}`,
      poweredSd: `${s}^${number(power)}`,
    }[fieldOf(expr) ?? 'shock'];
  }
  const [first, second, third] = expr.args;
  switch (expr.operator) {
    case 'plus':
      return wrap(added((first.varies ? expr.args : [second, first]).map((arg) => inner(arg))));
    case 'times':
      if (isConstant(first, -1)) return wrap(`-${factor(second)}`);
      return wrap((isOperation(first, 'less') ? [second, first] : expr.args).map(factor).join(' '));
    case 'divide':
      return wrap(`${factor(first)} / ${inner(second, true)}`);
    case 'square':
      return `${inner(first, true)}^2`;
    case 'pow':
      return `${inner(first, true)}^${inner(second, true)}`;
    case 'abs':
      return `|${inner(first)}|`;
    case 'less':
      return `(${inner(second)} > ${inner(first)})`;
    case 'log':
      return `ln(${inner(first)})`;
    default:
      // magnitudePower builds choose(base = 0, 0, exp(p ln base)).
      if (
        expr.operator === 'choose' &&
        isOperation(first, 'equal') &&
        isConstant(second, 0) &&
        isOperation(third, 'exp')
      ) {
        return `${inner(first.args[0], true)}^${inner(third.args[0].args[0])}`;
      }
      return `${expr.operator}(${expr.args.map((arg) => inner(arg)).join(', ')})`;
  }
}

function meanEquations(layout: Layout, b: ArrayLike<number>): string[] {
  const { spec, intercept } = layout;
  const lagged = (lags: readonly Lagged[], symbol: string) =>
    lags.map(({ lag, index }) => `${number(b[index])} ${at(symbol, lag)}`);
  const hasArma = layout.ar.length + layout.ma.length > 0;
  const inMean = applyFormula(spec.archmexp ?? 'X', PAST.variance);
  const parts = [
    ...(intercept === undefined ? [] : [number(b[intercept])]),
    ...layout.slopes.map((index) => `${number(b[index])} ${at(layout.names[index].name, 0)}`),
    ...layout.archm.map(({ lag, index }) => `${number(b[index])} ${print(inMean, b, lag, 2, true)}`),
    at(hasArma ? 'u' : 'e', 0),
  ];
  const equation = `${at(spec.depvar ?? 'y', 0)} = ${added(parts)}`;
  return hasArma
    ? [equation, `u[t] = ${added([...lagged(layout.ar, 'u'), ...lagged(layout.ma, 'e'), 'e[t]'])}`]
    : [equation];
}

function varianceEquations(layout: Layout, b: ArrayLike<number>): string[] {
  const regressors = (indices: number[]) =>
    indices.map((index) => `${number(b[index])} ${at(layout.names[index].name, 0)}`);
  const index = added([number(b[layout.varianceConstant]), ...regressors(layout.het)]);
  const baseline = [
    layout.het.length > 0 && layout.scale !== 'log' ? `exp(${index})` : index,
    ...regressors(layout.vreg),
  ];
  const each = (name: string, text: (value: number, lag: number) => string) =>
    lagsOfTerm(layout, name).map(({ lag, index }) => text(b[index], lag));
  if (layout.fraction !== undefined) {
    const polynomial = (name: string) =>
      `(${added(['1', ...each(name, (value, lag) => `${number(-value)} L${lag > 1 ? `^${lag}` : ''}`)])})`;
    return [
      `${polynomial('garch')} h[t] = ${added(baseline)} + [${polynomial('garch')} - ${polynomial('arch')} (1 - L)^${number(b[layout.fraction])}] e[t]^2`,
      `where L is the lag operator, and the fractional difference stops at lag ${layout.spec.figarch?.truncation ?? FIGARCH_TRUNCATION}`,
    ];
  }
  if (layout.component) {
    const { rho, phi } = layout.component;
    const excess = (name: string, symbol: (lag: number) => string) =>
      each(name, (value, lag) => `${number(value)} (${symbol(lag)} - ${at('q', lag)})`);
    return [
      `h[t] = ${added(['q[t]', ...excess('arch', (lag) => `${at('e', lag)}^2`), ...excess('garch', (lag) => at('h', lag))])}`,
      `q[t] = ${added([...baseline, `${number(b[rho])} q[t-1]`, `${number(b[phi])} (e[t-1]^2 - h[t-1])`])}`,
    ];
  }
  const power = powerAt(layout, b);
  const printed = (inDeviation: boolean) =>
    layout.terms
      .filter(({ term }) => (term.addsTo === 'deviation') === inDeviation)
      .map((term) => print(contributionOf(layout, term), b, term.lag, power));
  const squared = printed(true).length > 0 ? [`(${added(printed(true))})^2`] : [];
  const level = { variance: 'h[t]', log: 'ln h[t]', power: `s[t]^${number(power)}` }[layout.scale];
  return [`${level} = ${added([...baseline, ...printed(false), ...squared])}`];
}

export function modelEquations(model: ArchModel): string[] {
  const layout = modelLayout(model);
  const { spec, b } = model;
  const { label, parameters } = distributionOf(spec);
  const shapes = distributionRows(spec).map(
    (row, position) => `${row.label} = ${number(row.transform(b[layout.shapes[position]]))}`,
  );
  if (spec.shape !== undefined) shapes.unshift(`${parameters[0].label} = ${number(spec.shape)}`);
  const law = `${label}${shapes.length > 0 ? ` (${shapes.join(', ')})` : ''}`;
  return [
    ...meanEquations(layout, b),
    ...varianceEquations(layout, b),
    `e[t] = s[t] z[t], where s[t] = sqrt(h[t]) and z[t] is ${law} with variance 1`,
  ];
}
