import { ArchlabError, RC } from '../errors.js';
import { firstWord } from '../language/scan.js';
import { didYouMean } from '../language/suggest.js';
import { abbreviates } from '../language/syntax.js';
import { leadingWords, type Registry } from './registry.js';

const LACKED = 'it is a Stata command that archlab lacks';

/** Stata commands that we know of and do not have, with the reason to give. */
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [/^(!.*|shell|she|shel|xshell|winexec|python|java|javacall|plugin)$/, 'a do-file can never start another program'],
  [/^(s?var|var(basic|granger|lmar|norm|stable|wle)|irf|fcast|lpirf)$/, 'VAR models are out of scope'],
  [/^(vec|vec(rank|lmar|norm|stable)|egranger)$/, 'VEC and cointegration models are out of scope'],
  [/^(xt\w+|areg|reghdfe|hausman)$/, 'panel models are out of scope'],
  [/^mata$/, 'archlab has no Mata; matrix does basic algebra'],
  [/^ml$/, 'write the likelihood with mlexp, or with frml and maximize'],
  [/^(outreg2?|asdoc|estout|putexcel|putdocx|etable)$/, 'esttab writes tables as text, CSV, Markdown, LaTeX and RTF'],
  [/^estpost$/, 'tabstat makes a table of summary statistics'],
  [
    /^(arfima|arimasoc|ucm|sspace|dfactor|mswitch|threshold|prais|forecast|pergram|wntestb|cumsp|tsrevar|tsunab|ipolate)$/,
    LACKED,
  ],
  [/^(logit|probit|tobit|ivregress|gmm|nl|qreg|margins|bootstrap|mean|ci|prtest|sdtest|spearman|sfrancia)$/, LACKED],
  [
    /^(file|frames?|table|cumul|range|sample|inspect|lookfor|numlabel|type|copy|pnorm|rvfplot|for|psdensity|view|doedit)$/,
    LACKED,
  ],
];

/** The error for a line that starts with no command of ours, with the nearest valid name. */
export function unknownCommand(line: string, registry: Registry, programs: Iterable<string> = []): ArchlabError {
  const [first, second] = leadingWords(line, 2).map(({ word }) => word);
  const word = first ?? firstWord(line)[0];
  if (word === '}' || word === 'else' || word === 'end') {
    return new ArchlabError(RC.unknownCommand, `${word} has no ${word === 'else' ? 'if' : 'open block'} before it`);
  }
  const reason = UNSUPPORTED.find(([names]) => names.test(word))?.[1];
  if (reason) return new ArchlabError(RC.unknownCommand, `${word} is not supported: ${reason}`);
  // A member may be known by this word only through an alias, as twoway is by graph twoway.
  const family = registry
    .family(word)
    .flatMap(({ pattern, aliases }) => [pattern, ...aliases].map((each) => each.split(' ')))
    .filter((words) => words.length > 1 && abbreviates(word, words[0]))
    .map((words) => words.map((each) => each.toLowerCase()));
  if (family.length > 0) {
    const [[name]] = family;
    const subcommands = [...new Set(family.flatMap((words) => words[1] ?? []))];
    const hint = didYouMean(second ?? '', subcommands) ?? `${name} takes ${subcommands.join(', ')}.`;
    return new ArchlabError(
      RC.syntax,
      second ? `${name} ${second} is not supported` : `${name} needs a subcommand`,
      hint,
    );
  }
  const names = [...registry.entries.map(({ name }) => name.split(' ')[0]), ...programs];
  return new ArchlabError(RC.unknownCommand, `command ${word} is unrecognized`, didYouMean(word, names));
}
