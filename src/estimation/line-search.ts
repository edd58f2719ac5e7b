import { dot } from '../numeric/matrix.js';
import { reach, type Step } from './quadratic-step.js';
import { type Detail, type Point, type Surface, typicalSize } from './surface.js';

const MOST_FOR_CHEAP_OUTER = 20;

/** How far rounding can move a sum of many log densities. */
export function valueNoise(value: number): number {
  return 1e-13 * Math.max(Math.abs(value), 1000);
}

export interface LineResult {
  /** Absent if no step gained anything. */
  readonly point?: Point;
  /** The multiple of the direction that was taken. */
  readonly length: number;
  /** A trial point was infeasible. */
  readonly blocked: boolean;
  /** The nearest trial point that was rejected. */
  readonly overshot?: Point;
}

export interface LineOptions {
  readonly detail: Detail;
  /** Look for the top of the line, instead of taking the first step that gains enough. */
  readonly careful: boolean;
  /** Give up after this many trials. */
  readonly trials: number;
}

/** A bracketing search for the Wolfe conditions. Its trials compute the derivatives that the next iteration needs. */
export function searchLine(surface: Surface, from: Point, step: Step, options: LineOptions): LineResult {
  const { direction, decrement } = step;
  const noise = valueNoise(from.value);
  const longest = Math.max(1, reach(surface.space.walls, from.position, direction).length);
  let best: { point?: Point; length: number } = { length: 0 };
  let low: End = { length: 0, value: from.value, slope: decrement };
  let high: End | undefined;
  let blocked = false;
  // A matrix that costs many gradients is worth computing only at the first trial, and at the one that is taken.
  const costly = options.detail === 'hessian' || direction.length > MOST_FOR_CHEAP_OUTER;
  let overshot: Point | undefined;
  let refinements = options.careful ? 3 : 0;
  // A parameter that the data barely inform asks for a wild step, so the first trial at most doubles any of them.
  let length = direction.reduce(
    (most, move, index) => Math.min(most, typicalSize(from.position[index]) / Math.abs(move)),
    1,
  );

  for (let trial = 0; trial < options.trials && decrement > 0; trial++) {
    const detail = costly && trial > 0 ? 'gradient' : options.detail;
    const point = surface.at(surface.space.move(from.position, length, direction), detail);
    const end = {
      length,
      value: point?.value ?? Number.NaN,
      slope: point ? dot(point.gradient, direction) : Number.NaN,
    };
    blocked ||= !point;
    // Where the promised gain is lost in rounding, the slope decides.
    const gained =
      length * decrement < noise
        ? end.value > from.value - noise && Math.abs(end.slope) < 0.95 * decrement
        : end.value > Math.max(best.point?.value ?? from.value, from.value + 1e-4 * length * decrement);
    if (gained) {
      best = { point, length };
      const steep = end.slope > (options.careful ? 0.3 : 0.9) * decrement && !high && length < longest;
      if (end.slope < 0) high = end;
      else low = end;
      if (!steep && !(high && Math.abs(end.slope) > 0.3 * decrement && refinements-- > 0)) break;
    } else if (best.point || length * decrement < noise / 100) break;
    else [high, overshot] = [end, point];
    // Without a bracket, go to where the slope would reach zero if it kept falling as it has.
    const stretch = Math.min(8, Math.max(1.5, decrement / Math.max(decrement - low.slope, 0)));
    length = high ? interpolate(low, high) : Math.min(longest, length * stretch);
  }
  if (best.point && options.detail === 'outerProduct') surface.outerAt(best.point);
  return { point: best.point, length: best.length, blocked, overshot };
}

interface End {
  readonly length: number;
  readonly value: number;
  readonly slope: number;
}

/** The top of the cubic through both ends (Nocedal and Wright 2006, equation 3.59), kept well inside them. */
function interpolate(low: End, high: End): number {
  const width = high.length - low.length;
  const bend = (3 * (high.value - low.value)) / width - low.slope - high.slope;
  const root = Math.sqrt(bend * bend - low.slope * high.slope);
  const share = 1 - (root - bend - high.slope) / (low.slope - high.slope + 2 * root);
  return low.length + width * (Number.isFinite(share) ? Math.min(0.8, Math.max(0.1, share)) : 0.4);
}
