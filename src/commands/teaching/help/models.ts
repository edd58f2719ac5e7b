import { code, links, list, type Page, prose, section } from './page.js';

export interface Recipe {
  /** What a student might ask `help` for, the usual name first. */
  readonly names: readonly string[];
  readonly options: string;
  readonly idea: string;
  /** In the names of the coefficients. */
  readonly equation: readonly string[];
}

/** The named models, as options of `arch`. */
export const RECIPES: readonly Recipe[] = [
  {
    names: ['ARCH'],
    options: 'arch(1/2)',
    idea: 'the variance follows the last few squared shocks',
    equation: ['h[t] = _cons + L1.arch*e[t-1]^2 + L2.arch*e[t-2]^2'],
  },
  {
    names: ['GARCH'],
    options: 'arch(1) garch(1)',
    idea: 'the variance follows the last squared shock and its own past',
    equation: ['h[t] = _cons + arch*e[t-1]^2 + garch*h[t-1]'],
  },
  {
    names: ['GJR', 'GJR-GARCH', 'leverage'],
    options: 'arch(1) tarch(1) garch(1)',
    idea: 'rises get an extra coefficient, so tarch is negative when falls matter more',
    equation: ['h[t] = _cons + arch*e[t-1]^2 + tarch*e[t-1]^2*(e[t-1] > 0) + garch*h[t-1]'],
  },
  {
    names: ['EGARCH', 'earch'],
    options: 'earch(1) egarch(1)',
    idea: 'the equation is for the log of the variance, which keeps it positive; earch is negative when falls matter more',
    equation: ['ln h[t] = _cons + earch*z[t-1] + earch_a*(|z[t-1]| - sqrt(2/pi))', '          + egarch*ln h[t-1]'],
  },
  {
    names: ['TGARCH', 'TARCH', 'Zakoian', 'abarch', 'atarch', 'sdgarch'],
    options: 'abarch(1) atarch(1) sdgarch(1)',
    idea: 'the threshold acts on absolute shocks and standard deviations (Zakoian)',
    equation: ['h[t] = _cons + B^2', 'B    = abarch*|e[t-1]| + atarch*|e[t-1]|*(e[t-1] > 0) + sdgarch*s[t-1]'],
  },
  {
    names: ['A-PARCH', 'APARCH', 'pgarch'],
    options: 'aparch(1) pgarch(1)',
    idea: 'the power p is estimated too; aparch_e is negative when falls matter more',
    equation: ['s[t]^p = _cons + aparch*(|e[t-1]| + aparch_e*e[t-1])^p + pgarch*s[t-1]^p'],
  },
  {
    names: ['GARCH-M', 'ARCH-M', 'archm'],
    options: 'archm arch(1) garch(1)',
    idea: 'the variance enters the mean, as a reward for risk',
    equation: ['y[t] = x[t]*b + sigma2*h[t] + e[t]', 'h[t] = _cons + arch*e[t-1]^2 + garch*h[t-1]'],
  },
  {
    names: ['IGARCH', 'integrated'],
    options: 'arch(1) garch(1) integrated',
    idea: 'the persistence is held at 1, so shocks to the variance never fade',
    equation: ['h[t] = _cons + arch*e[t-1]^2 + garch*h[t-1],   arch + garch = 1'],
  },
  {
    names: ['FIGARCH'],
    options: 'figarch',
    idea: 'shocks fade slowly, at a hyperbolic rate set by d',
    equation: ['(1 - garch*L) h[t] = _cons + (1 - garch*L - (1 - phi*L)(1 - L)^d) e[t]^2'],
  },
  {
    names: ['CGARCH', 'component'],
    options: 'component',
    idea: 'the variance moves quickly round a level q that itself moves slowly',
    equation: [
      'h[t] = q[t] + arch*(e[t-1]^2 - q[t-1]) + garch*(h[t-1] - q[t-1])',
      'q[t] = _cons + rho*q[t-1] + phi*(e[t-1]^2 - h[t-1])',
    ],
  },
];

export const NOTATION = 'e is the shock, h its variance, s = sqrt(h) and z = e/s.';

export const MODELS_PAGE: Page = {
  name: 'models',
  summary: 'Which options of arch give which model',
  sections: [
    ...section(
      undefined,
      list(
        ['Model', 'Idea'],
        RECIPES.map(({ names, options, idea }) => [names[0], `${options}: ${idea}`]),
      ),
      prose('Add distribution(t), distribution(ged) or distribution(skewt) to any of them for fat tails.'),
      prose("For one model's equation, ask by its name, as in help egarch."),
    ),
    ...section('Examples', code('sysuse dem2gbp', 'arch y, earch(1) egarch(1) distribution(t) nolog', 'explain')),
    ...section(undefined, links('See also:', ['arch', 'archselect', 'mgarch', 'tutorial'])),
  ],
};
