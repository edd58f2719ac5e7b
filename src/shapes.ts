/** Checks on data read from a saved file, which may hold anything. */
export type Shape = (value: unknown) => boolean;

export const isText: Shape = (value) => typeof value === 'string';
export const isFlag: Shape = (value) => typeof value === 'boolean';
export const isNumber: Shape = (value) => typeof value === 'number';
export const isFiniteNumber: Shape = (value) => Number.isFinite(value);

export function optional(shape: Shape): Shape {
  return (value) => value === undefined || shape(value);
}

export function either(...shapes: Shape[]): Shape {
  return (value) => shapes.some((shape) => shape(value));
}

export function oneOf(allowed: readonly unknown[]): Shape {
  return (value) => allowed.includes(value);
}

export function listOf(shape: Shape, longest = Number.POSITIVE_INFINITY): Shape {
  return (value) => Array.isArray(value) && value.length <= longest && value.every((member) => shape(member));
}

/** An object with any keys. */
export function recordOf(shape: Shape): Shape {
  return (value) => isObject(value) && Object.values(value).every((member) => shape(member));
}

/** An object with these fields and no others: one that we do not know could change a number. */
export function shapeOf(fields: Readonly<Record<string, Shape>>): Shape {
  return (value) =>
    isObject(value) &&
    Object.keys(value).every((key) => Object.hasOwn(fields, key)) &&
    Object.entries(fields).every(([key, shape]) => shape(value[key]));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
