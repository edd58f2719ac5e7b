import { type Layout, perLayout } from './layout.js';

const MOST_SHAPES = 256;

/** A spec without what generated code does not depend on, so that models which differ only in that share it. */
const shapeKey = perLayout(({ spec }) => {
  const {
    regressors = [],
    het,
    vreg,
    ownLags,
    arch0,
    arma0,
    depvar,
    condobs,
    integrated,
    target,
    bounded,
    ...shape
  } = spec;
  const lags = regressors.map((name) => (ownLags && Object.hasOwn(ownLags, name) ? ownLags[name] : 0));
  return JSON.stringify([shape, lags, het?.length, vreg?.length, typeof arch0 === 'number' ? 'given' : arch0]);
});

/** Keeps what was compiled for the most recently used shapes. */
export class ShapeCache<Compiled> {
  private readonly entries = new Map<string, Compiled>();

  get(layout: Layout, variant: string, compile: () => Compiled): Compiled {
    const key = variant + shapeKey(layout);
    const compiled = this.entries.get(key) ?? compile();
    this.entries.delete(key);
    this.entries.set(key, compiled);
    if (this.entries.size > MOST_SHAPES) this.entries.delete([...this.entries.keys()][0]);
    return compiled;
  }
}
