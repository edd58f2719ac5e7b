import { Direction } from '../../../kernel/derivatives.js';
import { constant, type Expr, parameter, square } from '../../../kernel/expression.js';
import { evaluate } from '../../../kernel/rewrite.js';
import type { ArchSpec, DistributionName } from '../spec.js';
import type { Distribution, Innovations, ShapeParameter } from './distribution.js';
import { gaussian } from './gaussian.js';
import { ged } from './ged.js';
import { skewedStudent } from './skewed-student.js';
import { student } from './student.js';

export const DISTRIBUTIONS: Record<DistributionName, Distribution> = {
  gaussian,
  t: student,
  ged,
  skewt: skewedStudent,
};

export function distributionOf(spec: ArchSpec): Distribution {
  return DISTRIBUTIONS[spec.distribution ?? 'gaussian'];
}

/** The shape parameters that are estimated: all but the first, if the spec fixes it. */
export function freeShapes(spec: ArchSpec): ShapeParameter[] {
  return distributionOf(spec).parameters.slice(spec.shape === undefined ? 0 : 1);
}

/** The distribution's natural parameters, given the coefficients of the estimated ones. */
export function naturalShapes(spec: ArchSpec, coefficients: readonly Expr[]): Expr[] {
  const estimated = freeShapes(spec).map((shape, index) => shape.natural(coefficients[index]));
  return spec.shape === undefined ? estimated : [constant(spec.shape), ...estimated];
}

export interface DistributionRow {
  label: string;
  coefficient: string;
  /** The natural parameter at a value of the coefficient, and its derivative. */
  transform(coefficient: number): number;
  slope(coefficient: number): number;
}

/** How to show each estimated shape parameter on its natural scale. */
export function distributionRows(spec: ArchSpec): DistributionRow[] {
  return freeShapes(spec).map(({ label, coefficient, natural }) => {
    const transform = natural(parameter(0));
    const slope = Direction.along(0).derivative(transform);
    return {
      label,
      coefficient,
      transform: (value) => evaluate(transform, () => value),
      slope: (value) => evaluate(slope, () => value),
    };
  });
}

/** The distribution of a model's standardized shocks. Its shape parameters are the last coefficients. */
export function innovationsOf({ spec, b }: { spec: ArchSpec; b: ArrayLike<number> }): Innovations {
  const rows = distributionRows(spec);
  const estimated = rows.map((row, index) => row.transform(b[b.length - rows.length + index]));
  const natural = spec.shape === undefined ? estimated : [spec.shape, ...estimated];
  const distribution = distributionOf(spec);
  const law = distribution.law(natural);
  let logDensity: Expr | undefined;
  return {
    density(z) {
      logDensity ??= distribution.logDensity(
        { value: parameter(0), squared: square(parameter(0)) },
        natural.map(constant),
      );
      return Math.exp(evaluate(logDensity, () => z));
    },
    draw: (uniform) => law.quantile(uniform()),
    ...law,
  };
}
