// Each @stdlib package takes about 5 ms to initialise. The bundler inlines a `require` but runs it only when
// it is reached, so a fit that needs none of these does not pay for them.
type Special = (x: number) => number;

let libraryLogGamma: Special | undefined;
let libraryDigamma: Special | undefined;
let libraryTrigamma: Special | undefined;

/** ln |Gamma(x)| */
export function logGamma(x: number): number {
  libraryLogGamma ??= require('@stdlib/math-base-special-gammaln') as Special;
  return libraryLogGamma(x);
}

export function digamma(x: number): number {
  libraryDigamma ??= require('@stdlib/math-base-special-digamma') as Special;
  return libraryDigamma(x);
}

export function trigamma(x: number): number {
  libraryTrigamma ??= require('@stdlib/math-base-special-trigamma') as Special;
  return libraryTrigamma(x);
}
