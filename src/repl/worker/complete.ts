import type { Context } from '../../commands/context.js';
import { bundledNames } from '../../commands/files/sysuse.js';
import { GRAPHS } from '../../commands/graphics/store.js';
import { STORED_ESTIMATES } from '../../commands/postestimation/stored.js';
import { programs } from '../../commands/programming/control.js';
import { FUNCTIONS } from '../../language/expression/calls.js';
import { findOption } from '../../language/options.js';
import { abbreviates, type Syntax } from '../../language/syntax.js';
import { fullName } from '../../postestimation/estimates.js';
import type { Candidate, Completion, Draft } from '../protocol.js';
import { commandsIn, wordSpans } from './lexer.js';
import { pathCandidates } from './paths.js';
import { type Place, placeAtEnd, readHeads } from './reading.js';

const NOTHING: Completion = { length: 0, candidates: [] };
const NAME = /[\p{L}\p{M}\d_]*$/u;

const lastName = (text: string): string => NAME.exec(text)?.[0] ?? '';
const plain = (names: Iterable<string>, suffix?: string): Candidate[] => [...names].map((text) => ({ text, suffix }));
const sorted = (names: Iterable<string>): string[] => [...names].sort();

/** The candidates that start with a word, each once. */
function among(word: string, candidates: readonly Candidate[]): Completion {
  const fitting = candidates.filter(({ text }) => text.startsWith(word));
  return { length: word.length, candidates: [...new Map(fitting.map((each) => [each.text, each])).values()] };
}

/** The next word of each command whose name starts with the words before it, such as `store` after `est`. */
function commandWords(typed: string, context: Context): Candidate[] {
  const earlier = typed.trimStart().split(/\s+/).slice(0, -1);
  const names = context.registry.entries.flatMap(({ pattern, aliases }) =>
    [pattern, ...(earlier.length === 0 && typed.trim() !== '' ? aliases : [])].flatMap((spelling) => {
      const words = spelling.split(' ');
      const fits = earlier.every((word, at) => abbreviates(word, words[at] ?? ''));
      return fits ? (words[earlier.length]?.toLowerCase() ?? []) : [];
    }),
  );
  const own = earlier.length === 0 ? context.read(programs).keys() : [];
  return plain(sorted([...names.filter((name) => /^\w/.test(name)), ...own]), ' ');
}

/** Macros, stored results and `_b[]`, which any command may hold. */
function completeReference(line: string, context: Context): Completion | undefined {
  const word = lastName(line);
  const before = line.slice(0, line.length - word.length);
  const { estimates } = context;
  if (before.endsWith('`')) return among(word, plain(sorted(context.locals.keys()), "'"));
  if (/\$\{?$/.test(before)) return among(word, plain(sorted(context.globals.keys()), before.endsWith('{') ? '}' : ''));
  if (/(?<!\w)r\($/.test(before)) return among(word, plain(Object.keys(context.returned), ')'));
  if (/(?<!\w)e\($/.test(before)) {
    return among(word, plain(estimates ? [...Object.keys(estimates.results), 'b', 'V', 'sample'] : [], ')'));
  }
  const inside = /(?<!\w)_(?:b|se|coef)\[([^\]]*)$/.exec(line)?.[1];
  if (inside === undefined) return undefined;
  const coefficients = estimates?.coefficients ?? [];
  const full = among(inside, plain(coefficients.map(fullName), ']'));
  return full.candidates.length > 0
    ? full
    : among(
        inside,
        plain(
          coefficients.map(({ name }) => name),
          ']',
        ),
      );
}

/** As `test` writes them: `[ARCH]L.arch`, which either its equation or its own name brings up. */
function completeCoefficient(line: string, { estimates }: Context): Completion {
  const word = /(\[[^[\]]*\]?)?[\p{L}\p{M}\d_.]*$/u.exec(line)?.[0] ?? '';
  const candidates = (estimates?.coefficients ?? []).flatMap((coefficient) => {
    const { equation, name } = coefficient;
    const text = equation === '' ? name : equation === '/' ? `_b[/${name}]` : `[${equation}]${name}`;
    return [text, name, equation].some((each) => each.startsWith(word)) ? [{ text }] : [];
  });
  return { length: word.length, candidates };
}

/** Variables, after any operator. In an expression, scalars and functions too. */
function completeName(line: string, inExpression: boolean, context: Context): Completion {
  const word = lastName(line);
  const variables = among(word, plain(context.data.names));
  if (!inExpression || word === '' || line.endsWith(`.${word}`) || variables.candidates.length > 0) return variables;
  const functions = sorted(Object.keys(FUNCTIONS)).map((name) => `${name}(`);
  return among(word, plain([...context.scalars.keys(), ...context.matrices.keys(), ...functions]));
}

function completePath(line: string, place: Place, command: string, context: Context): Completion {
  const typed = place.openString ?? /[^\s("]*$/.exec(line)?.[0] ?? '';
  return { length: typed.length, candidates: pathCandidates(typed, command, context) };
}

function completeOption(line: string, place: Place, { options = {} }: Syntax, context: Context): Completion {
  const word = lastName(line);
  if (place.part === 'option') {
    const candidates = Object.entries(options).map(([pattern, { takes, bare }]) => {
      const name = pattern.toLowerCase();
      return takes && !bare ? { text: `${name}(`, label: `${name}()` } : { text: name, suffix: bare ? '' : ' ' };
    });
    return among(
      word,
      candidates.sort((a, b) => (a.text < b.text ? -1 : 1)),
    );
  }
  const { takes, choices, label = '' } = findOption(place.option ?? '', options, true)?.[1] ?? {};
  const names = choices?.map((choice) => choice.toLowerCase());
  if (names && /\(\s*\w*$/.test(line)) return among(word, plain(names, takes === 'choice' ? ')' : ''));
  if (/file/.test(label)) return completePath(line, place, '', context);
  return takes === 'varlist' || (takes === 'text' && word !== '') ? completeName(line, false, context) : NOTHING;
}

function completeArguments(rest: string, name: string, syntax: Syntax, context: Context): Completion {
  const place = placeAtEnd(rest);
  const { main } = syntax;
  const wants = place.part === 'using' ? 'paths' : place.part === 'main' ? main?.completes : undefined;
  if (wants === 'graphs' && !place.openString) {
    const inMemory = among(/\S*$/.exec(rest)?.[0] ?? '', plain(context.read(GRAPHS).byName.keys()));
    if (inMemory.candidates.length > 0) return inMemory;
  }
  if (wants === 'paths' || (wants === 'graphs' && name === 'graph combine'))
    return completePath(rest, place, name, context);
  if (place.openString || place.part === 'in' || wants === 'nothing' || wants === 'graphs') return NOTHING;
  if (place.part === 'option' || place.part === 'argument') return completeOption(rest, place, syntax, context);
  if (wants === 'coefficients') return completeCoefficient(rest, context);
  if (wants === 'estimates') return among(lastName(rest), plain(context.read(STORED_ESTIMATES).keys()));
  if (wants === 'datasets') return among(lastName(rest), plain(bundledNames()));
  if (wants === 'commands') return among(lastName(rest), commandWords(rest, context));
  if (!main && place.part === 'main') return NOTHING;
  return completeName(rest, place.part === 'if' || main?.kind === 'raw' || /[=(]/.test(rest), context);
}

/** What Tab offers at the cursor, from the command's declaration and from what the session holds. */
export async function complete({ text, cursor }: Draft, context: Context, semicolons: boolean): Promise<Completion> {
  const before = text.slice(0, cursor);
  const last = wordSpans(before, context).at(-1);
  if (last?.style === 'faint' && last.end === cursor && !/(\*\/|\n)$/.test(before)) return NOTHING;
  const line = commandsIn(before, semicolons).at(-1)?.text ?? '';
  const reference = completeReference(line, context);
  if (reference) return reference;
  const heads = await readHeads(line, context);
  const { start, end, command } = heads[heads.length - 1];
  const word = lastName(line);
  const typed = line.slice(start);
  const names = among(word, commandWords(typed, context));
  if (end === line.length) return names;
  if (command?.entry.name === 'twoway' && /(^|\s\(|\)\(|^\(|\|\|)\s*\w*$/.test(line.slice(end))) {
    const { PLOT_TYPES } = await import('../../commands/graphics/plots/parse.js');
    return among(word, plain(sorted(Object.keys(PLOT_TYPES).map((type) => type.toLowerCase())), ' '));
  }
  if (!command)
    return context.registry.family(line.slice(start, end)).length > 0 ? names : completeName(line, false, context);
  const own = completeArguments(line.slice(end), command.entry.name, command.syntax, context);
  const mixes = own.candidates.length === 0 || own.length === word.length;
  if (!mixes || names.candidates.length === 0) return own;
  return { length: word.length, candidates: [...own.candidates, ...names.candidates] };
}
