import { abarch, atarch, sdgarch } from './deviation.js';
import { earch, egarch } from './logarithmic.js';
import { aparch, nparch, nparchk, parch, pgarch, tparch } from './power.js';
import type { VarianceTerm } from './term.js';
import { aarch, arch, garch, narch, narchk, saarch, tarch } from './variance.js';

/** Every variance term, in the order of the coefficient table: shocks first, then past variances. */
export const TERMS: readonly VarianceTerm[] = [
  arch,
  saarch,
  tarch,
  aarch,
  narch,
  narchk,
  abarch,
  atarch,
  earch,
  parch,
  tparch,
  aparch,
  nparch,
  nparchk,
  garch,
  sdgarch,
  egarch,
  pgarch,
];
