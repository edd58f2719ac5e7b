// Every fit loads these, and @stdlib's versions add about 7 ms to start-up, so they serve as the tests' oracle instead.
// Each function steps up by its recurrence to where its asymptotic series is exact, and reflects negative arguments.

const SERIES_FROM = 16;

/** ln Gamma(a + 1) less Stirling's approximation to it, (a + 1/2) ln a - a + ln(2 pi) / 2. */
export function stirlingError(shape: number): number {
  let a = shape;
  let shift = 0;
  for (; a < SERIES_FROM; a++) shift += (a + 0.5) * Math.log1p(1 / a) - 1;
  const s = 1 / (a * a);
  return shift + (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s * (1 / 1680 - s / 1188)))) / a;
}

/** ln |Gamma(x)| */
export function logGamma(x: number): number {
  if (x === Number.POSITIVE_INFINITY || (x <= 0 && Number.isInteger(x))) return Number.POSITIVE_INFINITY;
  if (x < 0) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * (x % 1)))) - logGamma(1 - x);
  if (x < SERIES_FROM && Number.isInteger(x)) {
    let factorial = 1;
    for (let factor = 2; factor < x; factor++) factorial *= factor;
    return Math.log(factorial);
  }
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + stirlingError(x);
}

export function digamma(x: number): number {
  if (x <= 0) return Number.isInteger(x) ? Number.NaN : digamma(1 - x) - Math.PI / Math.tan(Math.PI * (x % 1));
  let a = x;
  let shift = 0;
  for (; a < SERIES_FROM; a++) shift -= 1 / a;
  const s = 1 / (a * a);
  return shift + Math.log(a) - 0.5 / a - s * (1 / 12 - s * (1 / 120 - s * (1 / 252 - s * (1 / 240 - s / 132))));
}

export function trigamma(x: number): number {
  if (x <= 0) return Number.isInteger(x) ? Number.NaN : (Math.PI / Math.sin(Math.PI * (x % 1))) ** 2 - trigamma(1 - x);
  let a = x;
  let shift = 0;
  for (; a < SERIES_FROM; a++) shift += 1 / (a * a);
  const s = 1 / (a * a);
  return shift + s / 2 + (1 + s * (1 / 6 - s * (1 / 30 - s * (1 / 42 - s * (1 / 30 - (s * 5) / 66))))) / a;
}
