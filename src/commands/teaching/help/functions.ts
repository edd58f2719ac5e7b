/** The functions of expressions. The table says which exist; the notes here only name their arguments. */
import { FUNCTIONS } from '../../../language/expression/calls.js';
import type { ExpressionFunction } from '../../../language/expression/functions/definition.js';
import { links, list, type Page, prose, section } from './page.js';

/** Functions that take the same arguments, those arguments, and what the functions give. */
type Note = readonly [names: string, parameters: string, meaning: string];

const MATHS: readonly Note[] = [
  ['abs sign sqrt exp', 'x', 'absolute value, sign, square root and exponential'],
  ['ln log log10', 'x', 'natural logarithm (both ln and log), and that to base 10'],
  ['expm1 ln1p log1p ln1m', 'x', 'exp(x) - 1, ln(1 + x) under two names, and ln(1 - x), accurate near 0'],
  ['logit invlogit', 'x', 'ln(x/(1 - x)) and its inverse'],
  ['sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh', 'x', 'circular and hyperbolic, in radians'],
  ['atan2', 'y, x', 'the angle of the point (x, y)'],
  ['int trunc floor ceil', 'x', 'x rounded towards 0 (int and trunc), down or up'],
  ['round', 'x [, unit]', 'the nearest multiple of unit, which is 1 unless given'],
  ['float', 'x', 'x as a float variable would hold it'],
  ['mod', 'x, y', 'the remainder, from 0 up to y'],
  ['min max', 'x, y, ...', 'the least and the greatest, leaving out missing values'],
  ['clip', 'x, low, high', 'x, held within the limits'],
  ['reldif', 'x, y', '|x - y| / (|y| + 1)'],
  ['lngamma digamma trigamma lnfactorial', 'x', 'the log gamma function, its two derivatives, and ln x!'],
  ['comb', 'n, k', 'the ways to choose k from n'],
  ['missing mi', 'x, ...', '1 if any argument is missing'],
  ['cond', 'test, a, b [, c]', 'a if the test is true, b if it is false, and c if it is missing'],
  ['inlist', 'x, a, ...', '1 if x equals one of the others'],
  ['inrange', 'x, low, high', '1 if x is within the limits'],
];

const PROBABILITY: readonly Note[] = [
  ['normal norm normprob lnnormal', 'z', 'P(Z <= z) for a standard normal; lnnormal is its log'],
  ['invnormal invnorm', 'p', 'the standard normal quantile'],
  ['normalden normden lnnormalden', 'x [[, mean], sd]', 'the normal density; lnnormalden is its log'],
  ['t ttail tprob tden', 'df, x', "Student's t: lower tail, upper tail, both tails and density"],
  ['invt invttail', 'df, p', 'its quantile, from the lower or the upper tail'],
  ['chi2 chi2tail chiprob chi2den', 'df, x', 'chi-squared: lower tail, upper tail under two names, and density'],
  ['invchi2 invchi2tail', 'df, p', 'its quantile, from the lower or the upper tail'],
  ['F Ftail fprob Fden', 'df1, df2, x', 'F: lower tail, upper tail under two names, and density'],
  ['invF invFtail', 'df1, df2, p', 'its quantile, from the lower or the upper tail'],
  ['ibeta ibetatail betaden invibeta', 'a, b, x', 'beta: lower tail, upper tail, density and quantile'],
  ['gammap gammaptail invgammap', 'shape, x', 'gamma: lower tail, upper tail and quantile'],
  ['gammaden', 'shape, scale, location, x', 'the gamma density'],
  ['binomial binomialtail binomialp', 'n, k, p', 'the chance of at most, at least and exactly k successes'],
  ['poisson poissontail poissonp', 'mean, k', 'the chance of at most, at least and exactly k events'],
];

const RANDOM: readonly Note[] = [
  ['runiform', '[low, high]', 'uniform, from 0 to 1 unless given'],
  ['uniform', '', 'the old name of runiform()'],
  ['runiformint', 'low, high', 'a whole number, each as likely'],
  ['rnormal', '[mean [, sd]]', 'normal'],
  ['rt rchi2', 'df', "Student's t and chi-squared"],
  ['rgamma', 'shape, scale', 'gamma'],
  ['rbeta', 'a, b', 'beta'],
  ['rexponential rpoisson', 'mean', 'exponential and Poisson'],
  ['rbinomial', 'n, p', 'successes in n trials'],
];

const DATES: readonly Note[] = [
  ['td tw tm tq th ty tc tC d w m q h y', 'date', 'a date written out, as in td(31jan2000), tm(2000m1) or tq(2000q1)'],
  ['date daily clock Clock', 's, mask [, topyear]', 'a day or a time read from text, as in date("2000-01-31", "YMD")'],
  ['weekly monthly quarterly halfyearly yearly', 's, mask [, topyear]', 'a longer period read from text'],
  ['mdy', 'month, day, year', 'a day from its parts'],
  ['dmy', 'day, month, year', 'the same'],
  ['yw ym yq yh', 'year, part', 'a week, month, quarter or half-year from its parts'],
  ['year halfyear quarter month week day doy dow', 'd', 'parts of a day; dow is 0 on Sunday'],
  ['wofd mofd qofd hofd yofd cofd Cofd', 'd', 'the week, month, quarter, half, year or clock time of a day'],
  ['dofw dofd dofm dofq dofh dofy dofc dofC', 'period', 'the day on which it starts'],
  ['daysinmonth firstdayofmonth lastdayofmonth', 'd', "the length and the ends of the day's month"],
  ['isleapyear', 'year', '1 in a leap year'],
  ['bofd', 'calendar, d', 'the business date of a day'],
  ['dofb', 'b, calendar', 'the day of a business date'],
  ['hms Chms', 'h, m, s', 'a clock time, in milliseconds; the names with a capital C count leap seconds'],
  ['dhms Cdhms', 'd, h, m, s', 'a clock time on a day'],
  ['mdyhms Cmdyhms', 'month, day, year, h, m, s', 'the same from all its parts'],
  ['hh mm ss hhC mmC ssC', 'time', 'its hour, minute and second'],
  ['hours minutes seconds', 'ms', 'milliseconds in larger units'],
  ['msofhours msofminutes msofseconds', 'x', 'the reverse'],
  ['Cofc cofC', 'time', 'a clock time with leap seconds added or removed'],
];

const STRINGS: readonly Note[] = [
  ['lower upper proper strlower strupper strproper ustrlower ustrupper', 's', 's in another letter case'],
  ['trim ltrim rtrim itrim strtrim strltrim strrtrim stritrim ustrtrim', 's', 's without outer or repeated spaces'],
  ['length strlen ustrlen', 's', 'its length in bytes; the names in u count characters'],
  ['substr usubstr', 's, start, length', 'a part of s; a negative start counts from the end'],
  ['strpos index ustrpos strrpos', 's, part', 'where the part first starts, or 0; strrpos finds the last'],
  ['subinstr usubinstr subinword', 's, old, new, n', 's with the first n replaced; . replaces all'],
  ['word', 's, n', 'its nth word'],
  ['wordcount', 's', 'how many words it has'],
  ['reverse strreverse', 's', 's backwards'],
  ['strmatch match', 's, pattern', '1 if s fits a pattern with * and ?'],
  ['regexm ustrregexm', 's, re [, nocase]', '1 if s matches a regular expression'],
  ['regexs ustrregexs', 'n', 'the nth group of the last match'],
  ['regexr', 's, re, new', 's with the first match replaced'],
  ['ustrregexrf ustrregexra', 's, re, new [, nocase]', 's with the first match replaced, or all of them'],
  ['string strofreal', 'x [, format]', 'a number as text'],
  ['real', 's', 'text as a number'],
  ['abbrev', 's, n', 'a name shortened to n characters'],
  ['strtoname', 's', 's made into a valid name'],
  ['char uchar', 'code', 'the character with that code'],
];

const MATRICES: readonly Note[] = [
  ['rowsof colsof', 'M', 'its size'],
  ['rownumb colnumb', 'M, name', 'the position of a named row or column'],
  ['el', 'M, i, j', 'one element, like M[i,j]'],
  ['trace det', 'M', 'its trace and determinant'],
  ['issymmetric matmissing', 'M', '1 if it is symmetric, and 1 if it has a missing value'],
];

const NOTED: Readonly<Record<string, readonly Note[]>> = {
  Mathematics: MATHS,
  Probability: PROBABILITY,
  'Random numbers, which set seed makes repeatable': RANDOM,
  'Dates and times': DATES,
  Strings: STRINGS,
  Matrices: MATRICES,
};

const PARAMETER_NAMES: Readonly<Record<string, string>> = { n: 'number', s: 'string', m: 'matrix', '*': '...' };

/** A function without a note is still listed, by the types that it declares. */
function declaredNote(name: string, { takes, gives }: ExpressionFunction): Note {
  const parameters = [...takes].map((letter) => {
    const parameter = PARAMETER_NAMES[letter.toLowerCase()] ?? 'value';
    return /[A-Z]/.test(letter) ? `[${parameter}]` : parameter;
  });
  return [name, parameters.join(', '), `a ${PARAMETER_NAMES[gives] ?? 'value'}`];
}

const noted = new Set(Object.values(NOTED).flatMap((notes) => notes.flatMap(([names]) => names.split(' '))));

/** Every function, by its family's title. */
export const FUNCTION_NOTES: typeof NOTED = {
  ...NOTED,
  Others: Object.entries(FUNCTIONS).flatMap(([name, definition]) =>
    noted.has(name) ? [] : [declaredNote(name, definition)],
  ),
};

function noteList(notes: readonly Note[]) {
  const rows = notes.map(([names, parameters, meaning]) => {
    const [first, ...others] = names.split(' ');
    return [[`${first}(${parameters})`, ...others].join(' '), meaning];
  });
  return list(['Functions', 'Result'], rows);
}

const HOW_TO_READ =
  'Names that follow a function take the same arguments. A missing argument mostly gives a missing result.';

export const FUNCTIONS_PAGE: Page = {
  name: 'functions',
  summary: 'What can be called in an expression',
  sections: [
    ...section(undefined, prose(HOW_TO_READ)),
    ...Object.entries(FUNCTION_NOTES).flatMap(([title, notes]) => section(title, noteList(notes))),
    ...section(
      'Over the data',
      list(
        ['Functions', 'Result'],
        [
          ['sum(x)', 'the running sum down the rows'],
          ['tin(from, to) twithin', '1 if the time is in the range, with or without its ends'],
          ['e(sample)', '1 in the rows that the last fit used'],
        ],
      ),
    ),
    ...section(undefined, links('See also:', ['expressions', 'egen', 'matrix'])),
  ],
};

export function functionPage(name: string): Page | undefined {
  const notes = Object.values(FUNCTION_NOTES)
    .flat()
    .filter(([names]) => names.split(' ').includes(name));
  if (notes.length === 0) return undefined;
  const sections = section(undefined, noteList(notes), prose(HOW_TO_READ), links('See also:', ['functions']));
  return { name: `${name}()`, summary: 'A function for use in expressions', sections };
}
