import { fail, RC } from '../../errors.js';
import { splitOptions, type WrittenOption } from '../../language/options.js';
import { indexOfTop } from '../../language/scan.js';
import { abbreviates } from '../../language/syntax.js';

/** The cosmetic requests that a graph could not meet, for one note after it. */
export type Ignored = Set<string>;

/** The options within an option, such as `legend(rows(1) off)`. Whatever is not taken counts as cosmetic. */
export class SubOptions {
  private left: readonly WrittenOption[];

  constructor(
    private readonly option: string,
    text: string,
  ) {
    this.left = splitOptions(text);
  }

  /** Splits `0(1)5, angle(0)` into what stands before the comma and the sub-options after it. */
  static after(option: string, text: string): [head: string, options: SubOptions] {
    const comma = indexOfTop(text, ',');
    if (comma < 0) return [text.trim(), new SubOptions(option, '')];
    return [text.slice(0, comma).trim(), new SubOptions(option, text.slice(comma + 1))];
  }

  /** The argument of each use, which is empty for a flag. */
  takeAll(...patterns: string[]): string[] {
    const matches = ({ name }: WrittenOption): boolean => patterns.some((pattern) => abbreviates(name, pattern));
    const values = this.left.filter(matches).map(({ value }) => value ?? '');
    this.left = this.left.filter((each) => !matches(each));
    return values;
  }

  take(...patterns: string[]): string | undefined {
    return this.takeAll(...patterns).at(-1);
  }

  flag(pattern: string): boolean {
    return this.take(pattern) !== undefined;
  }

  /** True for the first pattern, false for the second, and undefined for neither. */
  toggle(on: string, off: string): boolean | undefined {
    const [isOn, isOff] = [this.flag(on), this.flag(off)];
    return isOff ? false : isOn || undefined;
  }

  integer(pattern: string, least: number, greatest: number): number | undefined {
    const text = this.take(pattern);
    if (text === undefined) return undefined;
    const value = Number(text);
    if (text !== '' && Number.isInteger(value) && value >= least && value <= greatest) return value;
    const name = `${this.option}(${pattern.toLowerCase()}())`;
    return fail(RC.syntax, `${name} takes a whole number from ${least} to ${greatest}`);
  }

  finish(ignored: Ignored): void {
    for (const { name, value } of this.left)
      ignored.add(`${name}${value === undefined ? '' : '()'} in ${this.option}()`);
  }

  /** For an option in which the rest is not cosmetic, or only some of it is. */
  refuseRest(allowed: (name: string) => boolean = () => false): void {
    const refused = this.left.find(({ name }) => !allowed(name));
    if (refused) fail(RC.syntax, `${refused.name} is not allowed in ${this.option}()`);
  }
}

/** The same object without its undefined fields, so that spreading it overrides only what was given. */
export function defined<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<Fields>;
}
