import {
  meanOuterProduct,
  packedSize,
  pullBackMeanOuterProduct,
  pullBackOuterProduct,
  toCorrelation,
} from '../packed.js';
import type { QStart } from '../spec.js';
import {
  adjustmentParameters,
  areAdmissible,
  correlationCount,
  correlationMatrix,
  correlationParameters,
  pullBackCorrelationMatrix,
} from './ccc.js';
import type { Adjoints, Pass, Process } from './process.js';

/**
 * Engle's dynamic conditional correlation, and with `asymmetric` that of Cappiello, Engle and Sheppard:
 *
 *     Q[t] = w R + l1 z z'[t-1] + l2 Q[t-1] + g (n n'[t-1] - N)        w = 1 - l1 - l2,  n = min(z, 0)
 *
 * N is the sample mean of n n', and also its presample value. With M the sample mean of z z' over T observations:
 *
 *     stata    Q[0] = (w R + l1 T M) / (1 - l2), and the presample z is a vector of ones
 *     mean     Q[0] and the presample z z' are both M
 *
 * The priming holds M, then N, then T.
 */
export function dcc(names: readonly string[], start: QStart, asymmetric: boolean): Process {
  const series = names.length;
  const size = packedSize(series);
  const adjustments = asymmetric ? ['lambda1', 'lambda2', 'gamma'] : ['lambda1', 'lambda2'];
  return {
    yields: 'correlation',
    parameters: [...correlationParameters(names), ...adjustmentParameters(...adjustments)],
    prime(shocks) {
      const priming = new Float64Array(2 * size + 1);
      priming.set(meanOuterProduct(shocks, series));
      if (asymmetric) priming.set(meanOuterProduct(negativeParts(shocks), series), size);
      priming[2 * size] = shocks.length / series;
      return priming;
    },
    forward: (pass) => forward(pass, start, asymmetric),
    backward: (pass, adjoints) => backward(pass, adjoints, start, asymmetric),
  };
}

function negativeParts(shocks: Float64Array): Float64Array {
  const parts = new Float64Array(shocks.length);
  for (let at = 0; at < shocks.length; at++) parts[at] = Math.min(shocks[at], 0);
  return parts;
}

function read({ parameters, priming, series }: Pass, asymmetric: boolean) {
  const size = packedSize(series);
  const first = correlationCount(series);
  return {
    size,
    first,
    lambda1: parameters[first],
    lambda2: parameters[first + 1],
    gamma: asymmetric ? parameters[first + 2] : 0,
    weight: 1 - parameters[first] - parameters[first + 1],
    target: correlationMatrix(parameters, series),
    meanNews: priming.subarray(0, size),
    meanBadNews: priming.subarray(size, 2 * size),
    count: priming[2 * size],
  };
}

function forward(pass: Pass, start: QStart, asymmetric: boolean): boolean {
  const { series, age, shocks, matrices } = pass;
  const { size, lambda1, lambda2, gamma, weight, target, meanNews, meanBadNews, count } = read(pass, asymmetric);
  if (!areAdmissible(lambda1, lambda2)) return false;
  const intercept = target.map((value) => weight * value);
  const opening = intercept.map((value, cell) =>
    start === 'mean'
      ? value + (lambda1 + lambda2) * meanNews[cell]
      : value + lambda1 + (lambda2 * (value + lambda1 * count * meanNews[cell])) / (1 - lambda2),
  );
  const expectedNews = new Float64Array(size);
  for (let t = 0; t < age.length; t++) {
    const at = t * size;
    const last = (t - 1) * series;
    if (age[t] === 0) {
      matrices.set(opening, at);
    } else if (Number.isNaN(shocks[last])) {
      // E z z' is R[t-1]. E n n' has no closed form and is taken as N, so that its term drops out.
      toCorrelation(matrices, at - size, series, expectedNews, 0);
      for (let cell = 0; cell < size; cell++) {
        matrices[at + cell] = intercept[cell] + lambda1 * expectedNews[cell] + lambda2 * matrices[at - size + cell];
      }
    } else {
      for (let i = 0, cell = 0; i < series; i++) {
        const scaled = lambda1 * shocks[last + i];
        for (let j = 0; j <= i; j++, cell++) {
          matrices[at + cell] = intercept[cell] + scaled * shocks[last + j] + lambda2 * matrices[at - size + cell];
        }
      }
      if (!asymmetric) continue;
      for (let i = 0, cell = 0; i < series; i++) {
        const negative = Math.min(shocks[last + i], 0);
        for (let j = 0; j <= i; j++, cell++) {
          matrices[at + cell] += gamma * (negative * Math.min(shocks[last + j], 0) - meanBadNews[cell]);
        }
      }
    }
  }
  return true;
}

/** The adjoints of what the recursion starts from and adds at each step, and of the lambdas in its steps. */
interface Unwound {
  readonly byIntercept: Float64Array;
  readonly byOpening: Float64Array;
  readonly byLambdas: Float64Array;
  /** Of the negative parts, for each unit of gamma. */
  readonly byNegatives: Float64Array;
}

/** Runs the recursion backwards. `negatives` is empty in the symmetric model. */
function unwind(pass: Pass, adjoints: Adjoints, negatives: Float64Array, into: Unwound): void {
  const { series, age, shocks, matrices, parameters } = pass;
  const { byIntercept, byOpening, byLambdas, byNegatives } = into;
  const { matrices: byMatrices, shocks: byShocks } = adjoints;
  const size = byIntercept.length;
  const lambda1 = parameters[size - series];
  const lambda2 = parameters[size - series + 1];
  const current = new Float64Array(size);
  for (let t = age.length - 1; t >= 0; t--) {
    const at = t * size;
    const last = (t - 1) * series;
    const opens = age[t] === 0;
    const byConstant = opens ? byOpening : byIntercept;
    for (let cell = 0; cell < size; cell++) {
      const adjoint = byMatrices[at + cell] + lambda2 * current[cell];
      current[cell] = opens ? 0 : adjoint;
      byConstant[cell] += adjoint;
    }
    if (opens) continue;
    let byLambda1 = 0;
    let byLambda2 = 0;
    for (let i = 0, cell = 0; i < series; i++) {
      const scaled = lambda1 * shocks[last + i];
      let sum = 0;
      for (let j = 0; j <= i; j++, cell++) {
        const adjoint = current[cell];
        sum += adjoint * shocks[last + j];
        byShocks[last + j] += adjoint * scaled;
        byLambda2 += adjoint * matrices[at - size + cell];
      }
      byShocks[last + i] += lambda1 * sum;
      byLambda1 += sum * shocks[last + i];
    }
    byLambdas[0] += byLambda1;
    byLambdas[1] += byLambda2;
    if (negatives.length > 0) pullBackOuterProduct(current, 1, negatives, last, series, byNegatives);
  }
}

function backward(pass: Pass, adjoints: Adjoints, start: QStart, asymmetric: boolean): void {
  const { series, shocks } = pass;
  const { size, first, lambda1, lambda2, gamma, weight, target, meanNews, count } = read(pass, asymmetric);
  const negatives = asymmetric ? negativeParts(shocks) : new Float64Array(0);
  const [byIntercept, byOpening, byLambdas, byNegatives] = [size, size, 2, negatives.length].map(
    (length) => new Float64Array(length),
  );
  unwind(pass, adjoints, negatives, { byIntercept, byOpening, byLambdas, byNegatives });
  let [byLambda1, byLambda2] = byLambdas;

  if (asymmetric) {
    pullBackMeanOuterProduct(
      byIntercept.map((value) => -value),
      negatives,
      series,
      byNegatives,
    );
    let byGamma = 0;
    // The term is quadratic in the negative parts, so by Euler's theorem their adjoints give gamma's as well.
    for (let at = 0; at < shocks.length; at++) {
      byGamma += 0.5 * byNegatives[at] * negatives[at];
      if (shocks[at] < 0) adjoints.shocks[at] += gamma * byNegatives[at];
    }
    adjoints.parameters[first + 2] += byGamma;
  }

  const byMeanNews = new Float64Array(size);
  const carried = lambda2 / (1 - lambda2);
  let byWeight = 0;
  for (let cell = 0; cell < size; cell++) {
    const adjoint = byOpening[cell];
    if (start === 'mean') {
      byIntercept[cell] += adjoint;
      byLambda1 += adjoint * meanNews[cell];
      byLambda2 += adjoint * meanNews[cell];
      byMeanNews[cell] = adjoint * (lambda1 + lambda2);
    } else {
      byIntercept[cell] += adjoint * (1 + carried);
      byLambda1 += adjoint * (1 + carried * count * meanNews[cell]);
      byLambda2 += (adjoint * (weight * target[cell] + lambda1 * count * meanNews[cell])) / (1 - lambda2) ** 2;
      byMeanNews[cell] = adjoint * carried * lambda1 * count;
    }
    byWeight += byIntercept[cell] * target[cell];
  }
  pullBackMeanOuterProduct(byMeanNews, shocks, series, adjoints.shocks);
  pullBackCorrelationMatrix(byIntercept, weight, series, adjoints.parameters);
  adjoints.parameters[first] += byLambda1 - byWeight;
  adjoints.parameters[first + 1] += byLambda2 - byWeight;
}
