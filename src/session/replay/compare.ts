import { matchesWildcard } from '../../language/scan.js';
import type { Figure, PrintedFit, PrintedRow } from './fits.js';

export interface Difference {
  /** The line of the log. */
  readonly line: number;
  /** `N`, `log likelihood`, `_b[ARCH:L.arch]` or `_se[ARCH:L.arch]`. */
  readonly figure: string;
  readonly logged: number;
  /** NaN if we have no such number. */
  readonly ours: number;
  readonly allowance: number;
}

export interface Omission {
  readonly line: number;
  readonly reason: string;
}

/** Stata stops up to about a hundredth of a standard error short of a maximum. These allow for twice that. */
const ALLOWANCE = { ll: 0.001, coefficient: 0.02, standardError: 0.01 };

const rowLabel = ({ equation, name }: PrintedRow): string => (equation ? `${equation}:${name}` : name);

/** Holds our printed estimates against those of a log. */
export class Comparison {
  tables = 0;
  figures = 0;
  /** The differences that are past their allowance. */
  readonly differences: Difference[] = [];
  readonly omissions: Omission[] = [];

  omit(fits: readonly PrintedFit[], why: string): void {
    for (const { line } of fits) this.omissions.push({ line, reason: `the table, because ${why}` });
  }

  /** Pairs the tables of one command in order. */
  add(logged: readonly PrintedFit[], ours: readonly PrintedFit[]): void {
    if (logged.length !== ours.length) {
      this.omit(logged, `the command printed ${logged.length} there and ${ours.length} here`);
    } else for (const [at, fit] of logged.entries()) this.addFit(fit, ours[at]);
  }

  private addFit(logged: PrintedFit, ours: PrintedFit): void {
    this.tables++;
    const slack = logged.leastSquares ? 0 : 1;
    if (logged.N) this.hold('N', logged.N, ours.N, 0);
    if (logged.ll) this.hold('log likelihood', logged.ll, ours.ll, ALLOWANCE.ll);
    for (const line of logged.unread) this.omissions.push({ line, reason: 'a row whose figures cannot be read' });
    const pairs = pairRows(logged.rows, ours.rows);
    for (const row of logged.rows) {
      const own = pairs.get(row);
      if (!own) {
        this.omissions.push({ line: row.b.line, reason: `${rowLabel(row)}, which our table does not have` });
        continue;
      }
      const error = slack * Math.abs(row.se?.value ?? 0);
      this.hold(`_b[${rowLabel(own)}]`, row.b, own.b, ALLOWANCE.coefficient * error);
      if (row.se) this.hold(`_se[${rowLabel(own)}]`, row.se, own.se, ALLOWANCE.standardError * error);
    }
    const paired = new Set(pairs.values());
    for (const row of ours.rows.filter((each) => !paired.has(each))) {
      this.omissions.push({ line: logged.line, reason: `our ${rowLabel(row)}, which the logged table does not have` });
    }
  }

  private hold(figure: string, logged: Figure, ours: Figure | undefined, slack: number): void {
    this.figures++;
    const allowance = slack + logged.rounding + (ours?.rounding ?? 0);
    const value = ours?.value ?? Number.NaN;
    // The subtraction itself rounds.
    if (Math.abs(value - logged.value) <= allowance * (1 + 1e-6)) return;
    this.differences.push({ line: logged.line, figure, logged: logged.value, ours: value, allowance });
  }
}

function alike(one: string, other: string): boolean {
  const [a, b] = [one, other].map((name) => name.replace(/^\//, ''));
  return matchesWildcard(a, b.replaceAll('~', '*')) || matchesWildcard(b, a.replaceAll('~', '*'));
}

/** By equation and name, and then by name alone, since versions of Stata label their equations differently. */
function pairRows(logged: readonly PrintedRow[], ours: readonly PrintedRow[]): Map<PrintedRow, PrintedRow> {
  const pairs = new Map<PrintedRow, PrintedRow>();
  const free = new Set(ours);
  for (const byEquation of [true, false]) {
    for (const row of logged.filter((each) => !pairs.has(each))) {
      const found = [...free].filter(
        (own) => alike(own.name, row.name) && (!byEquation || alike(own.equation, row.equation)),
      );
      if (found.length === 0 || (found.length > 1 && !byEquation)) continue;
      pairs.set(row, found[0]);
      free.delete(found[0]);
    }
  }
  return pairs;
}
