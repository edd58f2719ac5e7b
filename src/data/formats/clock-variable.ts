import { isMissing } from '../../numeric/missing.js';
import { MILLISECONDS_A_DAY } from '../time/civil.js';
import { type NumericVariable, numericVariable } from '../variable.js';

/** Takes over milliseconds since 1960. They become %td days if all are midnights, and otherwise stay %tc. */
export function clockVariable(name: string, clocks: Float64Array, label: string): NumericVariable {
  if (clocks.some((clock) => !isMissing(clock) && clock % MILLISECONDS_A_DAY !== 0)) {
    return numericVariable(name, 'double', clocks, { label, format: '%tc' });
  }
  for (let row = 0; row < clocks.length; row++) if (!isMissing(clocks[row])) clocks[row] /= MILLISECONDS_A_DAY;
  return numericVariable(name, 'long', clocks, { label, format: '%td' });
}
