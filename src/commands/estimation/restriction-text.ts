import { numberText } from '../../output/format.js';
import type { Coefficient } from '../../postestimation/estimates.js';

/** A coefficient as a hypothesis names it: `[ARCH]L.arch`, `[/]lndfm2` or `x`. */
function hypothesisName({ equation, name }: Coefficient): string {
  return equation === '' ? name : `[${equation}]${name}`;
}

/** `( 1)  [ARCH]L.arch + [ARCH]L.garch = 1`, for the restriction at this position from 0. */
export function restrictionLine(
  position: number,
  weights: ArrayLike<number>,
  value: number,
  coefficients: readonly Coefficient[],
): string {
  const terms = coefficients.flatMap((coefficient, at) => {
    const size = Math.abs(weights[at]);
    if (size === 0) return [];
    return `${weights[at] < 0 ? '-' : '+'} ${size === 1 ? '' : `${numberText(size)}*`}${hypothesisName(coefficient)}`;
  });
  const sum = terms.join(' ').replace(/^\+ /, '') || '0';
  return ` (${String(position + 1).padStart(2)})  ${sum} = ${numberText(value)}`;
}
