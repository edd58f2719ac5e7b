/** The models written out again with whole matrices and named coefficients, sharing no code with the product. */
import { CholeskyDecomposition, correlation, determinant, inverse, Matrix } from 'ml-matrix';
import { Random } from '../../../src/numeric/random.js';
import { range } from '../../support/numbers.js';

const square = (size, cell) => new Matrix(range(size).map((i) => range(size).map((j) => cell(i, j))));
const outer = (vector) => square(vector.length, (i, j) => vector[i] * vector[j]);
const negative = (vector) => vector.map((value) => Math.min(value, 0));
const meanOf = (matrices) => matrices.reduce((sum, each) => Matrix.add(sum, each)).div(matrices.length);
const unitDiagonal = (q) => square(q.rows, (i, j) => q.get(i, j) / Math.sqrt(q.get(i, i) * q.get(j, j)));
const pearson = (vectors) => correlation(new Matrix(vectors));
const lagged = (lag, name) => `L${lag === 1 ? '' : lag}.${name}`;

export const nameOf = ({ equation, name }) => (equation === '/' ? `/${name}` : `${equation}:${name}`);

/**
 * Returns the function that gives the next H from the rows since the last gap, each of them {e, h, z, Q, H}.
 * `start` holds the sample moments that stand in before those rows.
 */
function stepper(spec, b, start) {
  const { model } = spec;
  const names = spec.equations.map(({ depvar }) => depvar);
  const size = names.length;
  if (model === 'dvech' || model === 'bekk') {
    const cell = (equation, i, j) => b[`${equation}:${i + 1}_${j + 1}`];
    const block = (equation) =>
      square(size, (i, j) => cell(equation, i, j) ?? (model === 'dvech' ? cell(equation, j, i) : 0));
    const term = (a, x) => (model === 'dvech' ? Matrix.mul(a, x) : a.transpose().mmul(x).mmul(a));
    const intercept = model === 'dvech' ? block('Sigma0') : block('C').mmul(block('C').transpose());
    return (past) => {
      const H = intercept.clone();
      for (const lag of spec.arch ?? []) {
        H.add(term(block(lagged(lag, 'ARCH')), past.at(-lag) ? outer(past.at(-lag).e) : start.covariance));
      }
      for (const lag of spec.garch ?? [])
        H.add(term(block(lagged(lag, 'GARCH')), past.at(-lag)?.H ?? start.covariance));
      return { H, h: H.diag() };
    };
  }
  const R = square(size, (i, j) => b[`/corr(${names[Math.min(i, j)]},${names[Math.max(i, j)]})`] ?? 1);
  const [l1, l2, gamma] = ['lambda1', 'lambda2', 'gamma'].map((name) => b[`Adjustment:${name}`] ?? 0);
  const w = 1 - l1 - l2;
  return (past) => {
    const last = past.at(-1);
    const h = names.map((name, i) => garch(b, name, last?.e[i], last?.h[i], start.covariance.get(i, i)));
    let news = start.pearson;
    let previous = last?.Q ?? start.pearson;
    if (model === 'vcc') {
      if (past.length > size + 1) news = pearson(past.slice(-size - 1).map(({ z }) => z));
    } else if (spec.qstart === 'mean') {
      news = last ? outer(last.z) : start.news;
      previous = last?.Q ?? start.news;
    } else {
      news = outer(last?.z ?? names.map(() => 1));
      previous =
        last?.Q ??
        Matrix.mul(R, w)
          .add(Matrix.mul(start.news, l1 * start.count))
          .div(1 - l2);
    }
    const Q = Matrix.mul(R, w).add(Matrix.mul(news, l1)).add(Matrix.mul(previous, l2));
    if (last && gamma) Q.add(outer(negative(last.z)).sub(start.badNews).mul(gamma));
    return { Q, h, H: unitDiagonal(Q).mul(outer(h.map(Math.sqrt))) };
  };
}

/** GARCH(1,1), with Stata's threshold term if it has a coefficient. */
function garch(b, name, e, h, presample) {
  const own = (term) => b[`ARCH_${name}:${term}`] ?? 0;
  const slope = own('L.arch') + (e === undefined || e > 0 ? own('L.tarch') : 0);
  return own('_cons') + slope * (e === undefined ? presample : e * e) + own('L.garch') * (h ?? presample);
}

/** H[t] and e[t] at each row. */
export function naiveFilter(spec, b, data) {
  const rows = range(data.equations[0].y.length);
  const errors = rows.map((t) =>
    spec.equations.map(({ depvar, regressors = [] }, i) => {
      const { y, x } = data.equations[i];
      const fitted = regressors.reduce((sum, name, k) => sum + b[`${depvar}:${name}`] * x[k][t], 0);
      return y[t] - fitted - (b[`${depvar}:_cons`] ?? 0);
    }),
  );
  const covariance = meanOf(errors.map(outer));
  let h = [];
  const zs = rows.map((t) => {
    const fresh = t === 0 || data.restart?.[t];
    h = spec.equations.map(({ depvar }, i) =>
      garch(b, depvar, fresh ? undefined : errors[t - 1][i], fresh ? undefined : h[i], covariance.get(i, i)),
    );
    return errors[t].map((e, i) => e / Math.sqrt(h[i] || 1));
  });
  const step = stepper(spec, b, {
    covariance,
    count: rows.length,
    news: meanOf(zs.map(outer)),
    badNews: meanOf(zs.map((z) => outer(negative(z)))),
    pearson: pearson(zs),
  });
  let past = [];
  return rows.map((t) => {
    if (data.restart?.[t]) past = [];
    past.push({ ...step(past), e: errors[t], z: zs[t] });
    return past.at(-1);
  });
}

/** ln Gamma by the recurrence and Stirling's series. */
function logGamma(x) {
  if (x < 30) return logGamma(x + 1) - Math.log(x);
  return (
    (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5)
  );
}

export function naiveLogLikelihood(spec, b, data) {
  const df = b['/df'] ?? spec.degrees;
  const size = spec.equations.length;
  return naiveFilter(spec, b, data).reduce((sum, { H, e }) => {
    const distance = Matrix.rowVector(e).mmul(inverse(H)).mmul(Matrix.columnVector(e)).get(0, 0);
    const kernel = df
      ? logGamma((df + size) / 2) -
        logGamma(df / 2) -
        (size / 2) * Math.log(Math.PI * (df - 2)) -
        ((df + size) / 2) * Math.log(1 + distance / (df - 2))
      : -(size * Math.log(2 * Math.PI) + distance) / 2;
    return sum + kernel - Math.log(determinant(H)) / 2;
  }, 0);
}

/** Draws from a model with constant means, after a burn-in. */
export function simulate(spec, b, rows, seed) {
  const random = new Random(seed);
  const names = spec.equations.map(({ depvar }) => depvar);
  const size = names.length;
  const identity = Matrix.eye(size);
  // E min(x, 0) min(y, 0) for standard normals with correlation r (Rosenbaum, 1961).
  const badNews = square(size, (i, j) => {
    const r = b[`/corr(${names[Math.min(i, j)]},${names[Math.max(i, j)]})`] ?? 1;
    return (r * (Math.PI / 2 + Math.asin(r)) + Math.sqrt(1 - r * r)) / (2 * Math.PI);
  });
  const step = stepper({ ...spec, qstart: 'mean' }, b, {
    covariance: identity,
    news: identity,
    pearson: identity,
    badNews,
  });
  const df = b['/df'];
  const burn = 200;
  const columns = names.map(() => new Float64Array(rows));
  const past = [];
  for (let t = -burn; t < rows; t++) {
    const next = step(past);
    const mixing = df ? Math.sqrt((df - 2) / random.chiSquared(df)) : 1;
    const draws = Matrix.columnVector(names.map(() => mixing * random.normal()));
    const symmetric = Matrix.add(next.H, next.H.transpose()).div(2);
    const e = new CholeskyDecomposition(symmetric).lowerTriangularMatrix.mmul(draws).to1DArray();
    past.push({ ...next, e, z: e.map((value, i) => value / Math.sqrt(next.h[i])) });
    if (past.length > size + 3) past.shift();
    if (t >= 0) for (const [i, name] of names.entries()) columns[i][t] = e[i] + (b[`${name}:_cons`] ?? 0);
  }
  return { equations: columns.map((y) => ({ y })) };
}
