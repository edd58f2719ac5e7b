import type { Dataset } from '../data/dataset.js';
import type { Random } from '../numeric/random.js';
import type { Estimates, NamedMatrix, Results } from '../postestimation/estimates.js';

/** Everything that a name in an expression or a macro can refer to. */
export interface Environment {
  readonly data: Dataset;
  readonly estimates: Estimates | undefined;
  /** `r()`. */
  readonly returned: Results;
  /** `_rc`. */
  readonly returnCode: number;
  readonly locals: Map<string, string>;
  readonly globals: Map<string, string>;
  readonly scalars: Map<string, number | string>;
  readonly matrices: Map<string, NamedMatrix>;
  /** The generator that `set seed` seeds. */
  readonly random: Random;
  /** `c(NAME)`. */
  systemValue(name: string): number | string | undefined;
}
