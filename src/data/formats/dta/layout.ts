import { isMissing, missingCode, missingIndex, orMissing } from '../../../numeric/missing.js';
import { NUMERIC_TYPES, type NumericType, TYPE_RANGE } from '../../variable.js';

/** How the releases of the .dta format differ. Sizes are in bytes, and those of text include its closing zero. */
export interface Layout {
  readonly release: number;
  /** From 117 on, each section stands between tags such as `<data>` and `</data>`. */
  readonly tagged: boolean;
  readonly name: number;
  readonly format: number;
  readonly label: number;
  readonly variableCount: number;
  readonly rowCount: number;
  readonly labelLength: number;
  /** A strL cell is 8 bytes: this many for a variable's number, and the rest for a row's. */
  readonly strLVariable: number;
  readonly widestString: number;
  readonly typeCodes: Readonly<Record<NumericType, number>>;
}

export const STRL_CODE = 32_768;
export const BINARY_STRL = 129;
export const TEXT_STRL = 130;

export function layoutOf(release: number): Layout | undefined {
  if (![113, 114, 115, 117, 118, 119].includes(release)) return undefined;
  const tagged = release >= 117;
  const unicode = release >= 118;
  return {
    release,
    tagged,
    name: unicode ? 129 : 33,
    format: unicode ? 57 : release === 113 ? 12 : 49,
    label: unicode ? 321 : 81,
    variableCount: release === 119 ? 4 : 2,
    rowCount: unicode ? 8 : 4,
    labelLength: unicode ? 2 : 1,
    strLVariable: release === 119 ? 3 : unicode ? 2 : 4,
    widestString: tagged ? 2045 : 244,
    typeCodes: tagged
      ? { byte: 65_530, int: 65_529, long: 65_528, float: 65_527, double: 65_526 }
      : { byte: 251, int: 252, long: 253, float: 254, double: 255 },
  };
}

export function numericTypeOf(code: number, layout: Layout): NumericType | undefined {
  return NUMERIC_TYPES.find((type) => layout.typeCodes[type] === code);
}

const FLOAT_MISSING = 2 ** 127;
const FLOAT_STEP = 2 ** 115;

/** A stored number as a column holds it. Each type keeps its 27 missing values just above its greatest number. */
export function fromStored(type: NumericType, stored: number): number {
  if (type === 'double') return orMissing(stored);
  const greatest = TYPE_RANGE[type][1];
  if (stored <= greatest) return orMissing(stored);
  return orMissing(missingCode(type === 'float' ? (stored - FLOAT_MISSING) / FLOAT_STEP : stored - greatest - 1));
}

export function toStored(type: NumericType, value: number): number {
  if (!isMissing(value)) return value;
  const index = missingIndex(value);
  if (type === 'double') return missingCode(index);
  return type === 'float' ? FLOAT_MISSING + index * FLOAT_STEP : TYPE_RANGE[type][1] + 1 + index;
}
