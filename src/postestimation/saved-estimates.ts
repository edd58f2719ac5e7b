import { fail, RC } from '../errors.js';
import { LIMITS } from '../limits.js';
import { either, isNumber, isText, listOf, oneOf, optional, recordOf, type Shape, shapeOf } from '../shapes.js';
import type { Estimates, NamedMatrix } from './estimates.js';

const FORMAT = 'archlab estimates';
const VERSION = 1;

/** JSON has no NaN and no infinities. They are written as `{"nonfinite": "NaN"}`. */
const NONFINITE = 'nonfinite';

const isGrid = (values: readonly (readonly number[])[], rows: number, columns: number): boolean =>
  values.length === rows && values.every((row) => row.length === columns);

const isMatrix: Shape = (value) => {
  if (!shapeOf({ values: listOf(listOf(isNumber)), rowNames: listOf(isText), columnNames: listOf(isText) })(value))
    return false;
  const { values, rowNames, columnNames } = value as NamedMatrix;
  return isGrid(values, rowNames.length, columnNames.length);
};

const hasFields = shapeOf({
  estimator: isText,
  coefficients: listOf(shapeOf({ equation: isText, name: isText, omitted: optional(oneOf(['collinear', 'base'])) })),
  b: listOf(isNumber),
  V: listOf(listOf(isNumber)),
  results: recordOf(either(isNumber, isText, isMatrix)),
  model: () => true,
});

const isEstimates: Shape = (value) => {
  if (!hasFields(value)) return false;
  const { coefficients, b, V } = value as Estimates;
  const count = coefficients.length;
  return count > 0 && count <= LIMITS.parameters.most && b.length === count && isGrid(V, count, count);
};

/** The text of a file of estimates. The sample is left out, since it means nothing in another session. */
export function encodeEstimates(saved: readonly Estimates[]): string {
  const estimates = saved.map((each) => ({ ...each, sample: undefined }));
  const replacer = (_: string, value: unknown) =>
    typeof value === 'number' && !Number.isFinite(value) ? { [NONFINITE]: String(value) } : value;
  return `${JSON.stringify({ format: FORMAT, version: VERSION, estimates }, replacer)}\n`;
}

/** Reads and checks all of a file but each `model`, which only its estimator can judge. */
export function decodeEstimates(content: string, file: string): Estimates[] {
  const { format, version, estimates } = parse(content);
  if (format !== FORMAT) {
    const hint = "Stata's own .ster files cannot be read: fit the model again here, and save that.";
    fail(RC.badFile, `${file} is not a file of archlab estimates, or is damaged`, hint);
  }
  if (typeof version === 'number' && version > VERSION) {
    fail(
      RC.badFile,
      `${file} is in version ${version} of the format, and this archlab reads up to ${VERSION}`,
      'Update archlab.',
    );
  }
  const sound = version === VERSION && Array.isArray(estimates) && estimates.length > 0 && estimates.every(isEstimates);
  return sound ? estimates : fail(RC.badFile, `${file} is damaged`);
}

function parse(content: string): Record<string, unknown> {
  const reviver = (_: string, value: unknown) =>
    typeof value === 'object' && value !== null && NONFINITE in value ? Number(String(value[NONFINITE])) : value;
  try {
    return JSON.parse(content.replace(/^\ufeff/, ''), reviver) ?? {};
  } catch {
    return {};
  }
}
