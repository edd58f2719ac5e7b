import { fail, RC } from '../../../errors.js';
import type { Column } from './column.js';
import type { Mark } from './numeral.js';
import { excerpt } from './rows.js';

export interface MarkRules {
  /** The decimal mark that the user named. */
  readonly declared?: Mark;
  /** What 1.234 and 1,234 are taken to use when no other number in the file tells. */
  readonly usual: Partial<Record<Mark, Mark>>;
  /** The way out of a doubt. */
  readonly hint: string;
}

/** A number that cannot share a column with the rest, or that goes against the declared mark. */
export function contradiction({ point, comma }: Column, declared: Mark | undefined): Column['point'] {
  if (declared) return declared === '.' ? comma : point;
  return point && comma && (point.line > comma.line ? point : comma);
}

/** A column's decimal mark: as declared, or as its own numbers show, or as the other columns do. */
export function decimalMark(column: Column, name: string, evidence: ReadonlySet<Mark>, rules: MarkRules): Mark {
  if (rules.declared) return rules.declared;
  if (column.point || column.comma) return column.point ? '.' : ',';
  const doubts = (['.', ','] as const).filter((mark) => column.unsure[mark]);
  const example = column.unsure[doubts[0]];
  if (!example) return '.';
  if (evidence.size === 1) return [...evidence][0];
  const usual = evidence.size === 0 && doubts.length === 1 ? rules.usual[doubts[0]] : undefined;
  const doubt = `${excerpt(example.text)} on line ${example.line} may have a decimal mark or a thousands separator`;
  return usual ?? fail(RC.badData, `${name} is ambiguous: ${doubt}`, rules.hint);
}
