import { egenFunctionName } from '../../commands/data/egen.js';
import { cosmeticOptions } from '../../commands/graphics/graph-options.js';
import { SHARED_SYNTAX, splitOverlay } from '../../commands/graphics/plots/parse.js';
import { equationOptions } from '../../commands/mgarch/syntax.js';
import { checkSettingName } from '../../commands/programming/settings.js';
import { ArchlabError, fail, RC } from '../../errors.js';
import { type Clauses, splitClauses } from '../../language/clauses.js';
import { FUNCTIONS } from '../../language/expression/calls.js';
import { isMatrixFunction } from '../../language/expression/matrix.js';
import { findOption, parseOptions, refuseOption, splitOptions } from '../../language/options.js';
import { firstWord, indexOfTop, parenthesised } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import type { Syntax } from '../../language/syntax.js';
import { MGARCH_MODELS } from '../../models/multivariate/spec.js';
import { UNKNOWN } from './macros.js';

const PLOTS = new Set(['tsline', 'tsrline', 'line', 'scatter']);
/** Commands whose whole text is expressions, and those with one after an equals sign. */
const EXPRESSIONS = new Set(['display', 'assert', 'while', 'post']);
const ASSIGNMENTS = new Set(['generate', 'replace', 'scalar', 'matrix', 'return', 'ereturn', 'estadd']);
/** Stored results, and functions that the expression compiler reads itself. */
const BUILT_IN = /^([rec]|sum|scalar|tin|twithin)$/;

/** Finds what is wrong with one command's arguments, as far as that needs no data. */
export class ArgumentCheck {
  readonly errors: ArchlabError[] = [];

  /** Runs one test, so that its failure does not hide those of the others. */
  attempt<Result>(test: () => Result): Result | undefined {
    try {
      return test();
    } catch (thrown) {
      if (!(thrown instanceof ArchlabError)) throw thrown;
      if (!thrown.message.includes(UNKNOWN)) this.errors.push(thrown);
      return undefined;
    }
  }

  command(name: string, rest: string, syntax: Syntax): void {
    if (name === 'twoway' || PLOTS.has(name)) {
      const overlay = this.attempt(() => splitOverlay(name === 'twoway' ? rest : `${name} ${rest}`));
      for (const [type, text] of overlay?.plots ?? []) this.clauses(text, type.syntax);
      for (const text of overlay?.shared ?? []) this.clauses(text, SHARED_SYNTAX);
      return;
    }
    // These two take any option, to refuse or accept it themselves.
    const own = name === 'mgarch' || name === 'exit';
    const main = this.clauses(rest, syntax, own)?.main ?? '';
    const [word] = firstWord(main);
    const model = MGARCH_MODELS.find((each) => name === `mgarch ${each}`);
    if (EXPRESSIONS.has(name)) this.functions(name === 'post' ? main.replace(/^[^\s(]*/, '') : main);
    else if (ASSIGNMENTS.has(name) || /^(local|global)$/.test(name)) this.assignment(name, main);
    else if (name === 'egen') this.egen(main);
    else if (name === 'set' && word) this.attempt(() => checkSettingName(word));
    else if (name === 'mgarch' && word)
      this.attempt(() => fail(RC.syntax, `mgarch has no model ${word}`, didYouMean(word, MGARCH_MODELS)));
    else if (model) {
      for (const equation of parenthesised(main) ?? []) {
        const comma = indexOfTop(equation, ',');
        if (comma >= 0) this.options(equation.slice(comma + 1), { options: equationOptions(model) });
      }
    }
  }

  clauses(text: string, syntax: Syntax, anyOption = false): Clauses | undefined {
    const clauses = this.attempt(() =>
      splitClauses(text, syntax.main?.kind === 'raw' ? syntax : lenient(syntax, text)),
    );
    if (clauses?.ifText) this.functions(clauses.ifText);
    if (clauses && !anyOption) this.options(clauses.options, syntax);
    return clauses;
  }

  functions(text: string): void {
    const bare = text.replace(/`".*?"'|"[^"]*"|_(b|se|coef)\[[^\]]*\]|\b[rec]\([^()]*\)|%\S+/g, ' ');
    for (const [, name] of bare.matchAll(/(?<![\w.\]\u00a1-\uffff])([A-Za-z]\w*)\(/g)) {
      if (Object.hasOwn(FUNCTIONS, name) || isMatrixFunction(name) || BUILT_IN.test(name)) continue;
      this.attempt(() =>
        fail(RC.unknownFunction, `unknown function ${name}()`, didYouMean(name, Object.keys(FUNCTIONS))),
      );
    }
  }

  private assignment(name: string, main: string): void {
    const macro = name === 'local' || name === 'global';
    const expression = (macro ? /^[^\s=:"]+\s*=(.*)$/s : /=(.*)$/s).exec(main)?.[1];
    if (expression) this.functions(expression);
  }

  private egen(main: string): void {
    const [, name, inside] = /=\s*(\w+)\s*\((.*)\)\s*$/s.exec(main) ?? [];
    if (!name) return;
    this.attempt(() => egenFunctionName(name));
    this.functions(inside);
  }

  private options(text: string, { options: table = {}, otherOptions }: Syntax): void {
    for (const written of this.attempt(() => splitOptions(text)) ?? []) {
      const { name, value } = written;
      const [full, declared] = findOption(name, table, value !== undefined) ?? [];
      this.attempt(() => {
        if (!full || !declared)
          return otherOptions ? cosmeticOptions({ unknown: [written] }, table) : refuseOption(written, table);
        if (value?.includes(UNKNOWN)) return undefined;
        return parseOptions(value === undefined ? full : `${full}(${value})`, { [full]: declared });
      });
    }
  }
}

/** An unknown macro may hold the `using`. */
function lenient(syntax: Syntax, text: string): Syntax {
  return text.includes(UNKNOWN) && syntax.using ? { ...syntax, using: 'optional' } : syntax;
}
