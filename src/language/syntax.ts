/**
 * A command's syntax, as data. It is the one source for the parser, Tab completion, help and the manual.
 *
 * Names of commands and options are patterns: everything up to the last capital is the shortest form, so
 * `TArch` takes `ta` to `tarch` and `noCONStant` takes `nocons`. A pattern with no capital is spelled in full.
 */
export interface Syntax {
  readonly main?: MainSyntax;
  readonly if?: boolean;
  readonly in?: boolean;
  readonly using?: 'required' | 'optional';
  readonly weights?: readonly WeightKind[];
  readonly options?: OptionTable;
  /** Collects options that are not declared in `options.unknown`, instead of refusing them. */
  readonly otherOptions?: boolean;
}

export type WeightKind = 'aweight' | 'fweight' | 'iweight' | 'pweight';

/** What stands between the command's name and its `if`, `in`, `using`, weight or options. */
export interface MainSyntax {
  /**
   * `variables`: existing variables of any type. `series`: numeric variables with time-series operators.
   * `text`: anything, for the command to read. `raw`: the whole rest of the line, commas and `if` included.
   */
  readonly kind: 'variables' | 'series' | 'text' | 'raw';
  /** How the syntax diagram shows it, such as `depvar [indepvars]`. */
  readonly label: string;
  /** The fewest variables, or for text 1 if something is required. 0 unless given. */
  readonly min?: number;
  readonly max?: number;
  /** With no variable named, all of them are meant (for `series`, all numeric ones). */
  readonly allByDefault?: boolean;
  /** Allows factor variables such as `i.day` among `series`. */
  readonly factors?: boolean;
  /** What Tab offers for `text` and `raw`. Variables, unless given. */
  readonly completes?: 'paths' | 'estimates' | 'coefficients' | 'commands' | 'datasets' | 'graphs' | 'nothing';
}

export interface OptionSyntax {
  /** What goes in its parentheses. A flag has none. `varlist` and `text` are read by the command. */
  readonly takes?: 'integer' | 'number' | 'numlist' | 'varlist' | 'choice' | 'text';
  /** The patterns that a `choice` allows. For `text`, what Tab offers. */
  readonly choices?: readonly string[];
  /** Inclusive bounds on a number, an integer or each member of a numlist. */
  readonly min?: number;
  readonly max?: number;
  /** Whether a numlist must hold whole numbers. */
  readonly integers?: boolean;
  /** Allows the option without its parentheses too, as in `bounded` and `bounded(relax)`. */
  readonly bare?: boolean;
  readonly required?: boolean;
  /** Allows the option several times. Otherwise a second use with another value is refused. */
  readonly repeats?: boolean;
  /** Other patterns that mean the same option. */
  readonly aliases?: readonly string[];
  /** How the syntax diagram shows the argument, such as `gaussian|t [#]`. */
  readonly label?: string;
  /** One line for help. */
  readonly help: string;
}

/** Options by pattern. A command reads one by its full name in lower case. */
export type OptionTable = Readonly<Record<string, OptionSyntax>>;

/** Whether a word is the pattern's full name, or an allowed abbreviation of it. */
export function abbreviates(word: string, pattern: string): boolean {
  return (
    pattern.toLowerCase().startsWith(word) &&
    (word.length === pattern.length || word.length >= shortestForm(pattern).length)
  );
}

export function shortestForm(pattern: string): string {
  return (/^.*[A-Z]/.exec(pattern)?.[0] ?? pattern).toLowerCase();
}
