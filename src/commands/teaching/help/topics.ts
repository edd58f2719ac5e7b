/** Pages that are about no one command. */
import { FUNCTIONS_PAGE } from './functions.js';
import { MODELS_PAGE } from './models.js';
import { SHARED_OPTION_PAGES } from './option-sets.js';
import { code, links, list, type Page, prose, section } from './page.js';
import { RETURN_CODES_PAGE } from './return-codes.js';

const HEAD = ['Write', 'Meaning'];

const LANGUAGE: Page = {
  name: 'language',
  summary: 'How a command is written',
  sections: [
    ...section(
      'Syntax',
      code('[prefix:] command [varlist] [if exp] [in range] [weight] [, options]'),
      prose(
        'In a syntax line, square brackets mark what may be left out, | separates choices and # stands for a number. Letter case matters. Most commands and options can be shortened, and help shows how far.',
      ),
      list(HEAD, [
        ['if y < 0', 'use only the rows where the expression is true'],
        ['in 1/100', 'use only rows 1 to 100; in -5/l is the last five'],
        [', nolog level(90)', 'options follow one comma, with spaces between them'],
        ['1 2 5   1/4   0(5)20', 'a numlist: numbers, a run, and a run in steps of 5'],
        ['* note   // note', 'a comment that is a whole line, and one that ends a line'],
        ['/* note */', 'a comment anywhere'],
        ['///', 'the command goes on in the next line'],
        ["`name'   $name", 'the text of a local or a global macro'],
      ]),
    ),
    ...section('Examples', code('sysuse dem2gbp', 'su y if monday == 1, d', 'list in -5/l')),
    ...section(undefined, links('See also:', ['varlists', 'expressions', 'by', 'local', 'do'])),
  ],
};

const VARLISTS: Page = {
  name: 'varlists',
  summary: 'Name variables, and their lags and differences',
  sections: [
    ...section(
      'Variables',
      list(HEAD, [
        ['r_dax r_cac', 'these variables; the start of a name will do if only one variable has it'],
        ['r_*   r_?ax', '* stands for any characters, and ? for one'],
        ['dax-ftse', 'these two and all between them'],
        ['_all', 'every variable'],
        ['i.day', 'among regressors, a 0/1 variable for each value of day but the first'],
      ]),
    ),
    ...section(
      'Time-series operators',
      list(HEAD, [
        ['L.y   L2.y', 'y one period earlier, and two'],
        ['F.y', 'y one period later'],
        ['D.y   D2.y', 'the difference y - L.y, and the difference of that'],
        ['S4.y', 'the seasonal difference y - L4.y'],
        ['LD.y', 'operators combine, in upper or lower case'],
        ['L(1/3).y   L.(x y)', 'in a varlist, several lags or several variables at once'],
      ]),
      prose(
        'They need tsset, and they follow the time variable, not the row: after a gap in time the lag is missing. For daily data without weekends, use tsset date, tradingdays.',
      ),
    ),
    ...section('Examples', code('sysuse eustocks', 'summarize r_*', 'regress r_dax L(1/2).r_dax L.(r_cac r_ftse)')),
    ...section(undefined, links('See also:', ['tsset', 'expressions'])),
  ],
};

const EXPRESSIONS: Page = {
  name: 'expressions',
  summary: 'Compute with numbers, strings, variables and results',
  sections: [
    ...section(
      'Operators, from the first applied to the last',
      list(HEAD, [
        ['!  ~', 'not'],
        ['^', 'power; -2^2 is -4'],
        ['*  /', 'multiply and divide'],
        ['+  -', 'add and subtract; + also joins strings'],
        ['==  !=  <  <=  >  >=', 'compare, giving 1 or 0; equality takes two signs'],
        ['&', 'and'],
        ['|', 'or'],
      ]),
    ),
    ...section(
      'Values',
      list(HEAD, [
        ['y   L.y   y[3]   y[_n-1]', 'a variable in this row, a period ago, in row 3 and in the row above'],
        ['_n   _N   _pi', 'the row number, the number of rows, and pi'],
        ['_b[x]   _se[x]', 'a coefficient of the last fit and its standard error'],
        ['_b[ARCH:L.arch]', "the same with its equation; the option coeflegend shows a fit's names"],
        ['e(ll)   r(mean)', 'stored results, which ereturn list and return list show'],
        ['M[1,2]', 'an element of a matrix'],
      ]),
    ),
    ...section(
      'Missing values',
      prose(
        'A missing number is written as a dot, and arithmetic on it gives another. It counts as larger than every number, so y > 2 is true where y is missing. Write y > 2 & !missing(y).',
      ),
    ),
    ...section(
      'Examples',
      code(
        'sysuse sp500',
        'generate r = 100*ln(close/L.close)',
        'count if r > 2 & !missing(r)',
        'arch r, arch(1) garch(1) nolog',
        'display _b[ARCH:L.arch] + _b[ARCH:L.garch]',
      ),
    ),
    ...section(undefined, links('See also:', ['functions', 'varlists', 'display', 'generate'])),
  ],
};

const FORECASTS: Page = {
  name: 'forecasts',
  summary: 'Look past the end of the data',
  sections: [
    ...section(
      undefined,
      list(HEAD, [
        ['archforecast, horizon(20)', 'after arch: the mean, the variance and intervals, as a table and a chart'],
        ['tsappend, add(20)', 'after arch, mgarch or arima: add empty periods, and then'],
        ['predict f, dynamic(time)', 'fill them from that time on; add the option variance for the variance'],
        ['tutorial forecasting', 'a lab that works a forecast out by hand'],
      ]),
    ),
    ...section(
      'Examples',
      code(
        'sysuse dem2gbp',
        'arch y, arch(1) garch(1) nolog',
        'tsappend, add(20)',
        'predict h, variance dynamic(1975)',
      ),
    ),
    ...section(undefined, links('See also:', ['archforecast', 'predict', 'tsappend'])),
  ],
};

const VALUE_AT_RISK: Page = {
  name: 'value at risk',
  summary: 'Compute and test the return that is undershot only # percent of the time',
  sections: [
    ...section(
      undefined,
      prose(
        'Value at risk (VaR) and expected shortfall are given as returns, so a loss is negative. archlab has no var command for vector autoregressions.',
      ),
      list(HEAD, [
        ['predict v, valueatrisk(1)', 'the 1% VaR for each period, after arch; after mgarch, add weights()'],
        ['predict s, shortfall(1)', 'the mean return when it is below that VaR'],
        ['archbacktest', 'count the exceedances, and test them'],
        ['tutorial risk', 'a lab that teaches all of this'],
      ]),
    ),
    ...section(
      'Examples',
      code('sysuse dem2gbp', 'arch y, arch(1) garch(1) nolog', 'predict v, valueatrisk(1)', 'count if y < v'),
    ),
    ...section(undefined, links('See also:', ['archbacktest', 'arch postestimation'])),
  ],
};

export const TOPICS: readonly Page[] = [
  MODELS_PAGE,
  FORECASTS,
  VALUE_AT_RISK,
  LANGUAGE,
  VARLISTS,
  EXPRESSIONS,
  FUNCTIONS_PAGE,
  RETURN_CODES_PAGE,
  ...SHARED_OPTION_PAGES,
];

/** Other words that lead to each topic. A command of the same name comes first. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  forecasts: ['forecasting'],
  'value at risk': ['var', 'expected shortfall'],
  language: ['in', 'comments', 'numlists', 'weights', 'abbreviations', 'options', 'macros'],
  varlists: ['operators', 'tsvarlist', 'fvvarlist', 'lags', 'differences'],
  expressions: ['exp', 'missing', 'subscripts', '_b', '_se', '_n'],
  functions: ['dates', 'datetime', 'strings', 'math functions', 'string functions', 'density functions'],
  'return codes': ['rc', '_rc', 'errors'],
  'graph options': ['twoway options', 'axis options', 'title options', 'legend options'],
};

/** A topic by any of its names, singular or plural, with underscores for spaces if need be. */
export function findTopic(asked: string): Page | undefined {
  const wanted = asked.replace(/(?<=.)_/g, ' ');
  return TOPICS.find(({ name }) =>
    [name, ...(OTHER_NAMES[name] ?? [])].some((each) => each === wanted || each === `${wanted}s`),
  );
}
