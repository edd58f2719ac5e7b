import { mgarchCoefficientNames } from '../../../src/models/multivariate/index.js';
import { nameOf } from './naive.js';

export const GARCH = { arch: [1], garch: [1] };

export function specOf(model, series = 3, extra = {}) {
  const matrices = model === 'dvech' || model === 'bekk';
  const equations = Array.from({ length: series }, (_, at) => ({
    depvar: `y${at + 1}`,
    ...(!matrices && { terms: GARCH }),
  }));
  return { model, equations, ...(matrices && GARCH), ...extra };
}

/** Known values for each coefficient of a model, by name. They differ from series to series. */
export function truthOf(spec) {
  const bekk = spec.model === 'bekk';
  const value = ({ equation, name }) => {
    const [i, j = i] = (`${equation} ${name}`.replace(/L\d+\.|Sigma0/g, '').match(/\d+/g) ?? []).map(
      (each) => each % 4,
    );
    const second = equation.startsWith('L2');
    if (equation === 'Adjustment') return { lambda1: 0.05, lambda2: 0.85, gamma: 0.08 }[name];
    if (name === 'df') return 7;
    if (equation === '/') return 0.35 + 0.03 * (i + j);
    if (equation === 'Sigma0') return i === j ? 0.1 : 0.04;
    if (equation === 'C') return i === j ? 0.35 : 0.12;
    if (equation.endsWith('.ARCH') || equation.endsWith('.GARCH')) {
      const root = (k) => (second ? 0.12 : equation.endsWith('.ARCH') ? 0.28 + 0.02 * k : 0.91 - 0.015 * k);
      return bekk ? (i === j ? root(i) : i < j ? 0.04 : -0.03) : root(i) * root(j);
    }
    if (!equation.startsWith('ARCH_')) return name === '_cons' ? 0.05 * i : 0.2;
    return { 'L.arch': 0.08 + 0.01 * i, 'L.tarch': -0.04, 'L.garch': 0.86 - 0.02 * i, _cons: 0.05 + 0.02 * i }[name];
  };
  return Object.fromEntries(mgarchCoefficientNames(spec).map((each) => [nameOf(each), value(each)]));
}

export function byName(spec, values) {
  return Object.fromEntries(mgarchCoefficientNames(spec).map((each, at) => [nameOf(each), values[at]]));
}

export const MODELS = {
  ccc: specOf('ccc'),
  dcc: specOf('dcc'),
  adcc: specOf('adcc'),
  vcc: specOf('vcc'),
  dvech: specOf('dvech'),
  bekk: specOf('bekk'),
  'diagonal bekk': specOf('bekk', 3, { diagonal: true }),
  'dcc with t errors': specOf('dcc', 3, { distribution: 't' }),
};
