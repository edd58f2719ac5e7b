import { betaCdf, betaDensity, betaQuantile, betaTail } from '../../../numeric/beta.js';
import { binomialAtLeast } from '../../../numeric/binomial.js';
import {
  chiSquaredCdf,
  chiSquaredDensity,
  chiSquaredQuantile,
  chiSquaredTail,
  chiSquaredTailQuantile,
} from '../../../numeric/chi-squared.js';
import { fisherCdf, fisherDensity, fisherQuantile, fisherTail, fisherTailQuantile } from '../../../numeric/fisher.js';
import { gammaCdf, gammaDensity, gammaQuantile, gammaTail } from '../../../numeric/gamma.js';
import { logGamma } from '../../../numeric/gamma-function.js';
import { logNormalCdf, normalCdf, normalDensity, normalQuantile } from '../../../numeric/normal.js';
import { studentCdf, studentDensity, studentQuantile, studentTail } from '../../../numeric/student.js';
import { type FunctionTable, numeric } from './definition.js';

/** Stata puts the parameters first and the argument last. */
const oneParameter = (of: (x: number, a: number) => number) => numeric('nn', (a, x) => of(x, a));
const twoParameters = (of: (x: number, a: number, b: number) => number) => numeric('nnn', (a, b, x) => of(x, a, b));

/** `(x)`, `(x, sd)` or `(x, mean, sd)`. */
const scaledNormal = (of: (z: number, deviation: number) => number) =>
  numeric('nNN', (x: number, ...rest: number[]) => {
    const [mean, deviation] = rest.length === 2 ? rest : [0, rest[0] ?? 1];
    return deviation > 0 ? of((x - mean) / deviation, deviation) : Number.NaN;
  });

function binomialProbability(n: number, k: number, p: number): number {
  if (!Number.isInteger(k) || k < 0 || k > n) return 0;
  if (p === 0 || p === 1) return Number(k === n * p);
  return Math.exp(logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1) + k * Math.log(p) + (n - k) * Math.log1p(-p));
}

const normal = numeric('n', normalCdf);
const invnormal = numeric('n', normalQuantile);
const normalden = scaledNormal((z, deviation) => normalDensity(z) / deviation);
const chi2tail = oneParameter(chiSquaredTail);
const Ftail = twoParameters(fisherTail);

export const probabilityFunctions: FunctionTable = {
  ...{ normal, invnormal, normalden, chi2tail, Ftail },
  // The names of old Stata releases, which course material still uses.
  ...{ norm: normal, normprob: normal, invnorm: invnormal, normden: normalden, chiprob: chi2tail, fprob: Ftail },
  tprob: oneParameter((t, df) => 2 * studentTail(Math.abs(t), df)),
  lnnormal: numeric('n', logNormalCdf),
  lnnormalden: scaledNormal((z, deviation) => -0.5 * (z * z + Math.log(2 * Math.PI)) - Math.log(deviation)),
  t: oneParameter(studentCdf),
  ttail: oneParameter(studentTail),
  tden: oneParameter(studentDensity),
  invt: oneParameter(studentQuantile),
  invttail: oneParameter((p, df) => 0 - studentQuantile(p, df)),
  chi2: oneParameter(chiSquaredCdf),
  chi2den: oneParameter(chiSquaredDensity),
  invchi2: oneParameter(chiSquaredQuantile),
  invchi2tail: oneParameter(chiSquaredTailQuantile),
  F: twoParameters(fisherCdf),
  Fden: twoParameters(fisherDensity),
  invF: twoParameters(fisherQuantile),
  invFtail: twoParameters(fisherTailQuantile),
  ibeta: twoParameters(betaCdf),
  ibetatail: twoParameters(betaTail),
  betaden: twoParameters(betaDensity),
  invibeta: twoParameters(betaQuantile),
  gammap: oneParameter(gammaCdf),
  gammaptail: oneParameter(gammaTail),
  invgammap: oneParameter(gammaQuantile),
  gammaden: numeric('nnnn', (shape, scale, location, x) => gammaDensity((x - location) / scale, shape) / scale),
  binomial: numeric('nnn', (n, k, p) => (k < 0 ? 0 : k >= n ? 1 : betaTail(p, Math.floor(k) + 1, n - Math.floor(k)))),
  binomialtail: numeric('nnn', (n, k, p) => binomialAtLeast(n, Math.floor(k), p)),
  binomialp: numeric('nnn', binomialProbability),
  poisson: numeric('nn', (mean, k) => (k < 0 ? 0 : gammaTail(mean, Math.floor(k) + 1))),
  poissontail: numeric('nn', (mean, k) => (k < 1 ? 1 : gammaCdf(mean, Math.floor(k)))),
  poissonp: numeric('nn', (mean, k) => (k < 0 ? 0 : gammaDensity(mean, Math.floor(k) + 1))),
};
