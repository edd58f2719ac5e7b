import type { CommandGroup } from '../command.js';

/** With an equals sign these are still Stata's `set`, to be run or refused there. */
const SETTINGS =
  'obs|seed|more|level|type|maxiter|processors|linesize|matsize|maxvar|scheme|graphics|mem|memory|rngstate';

/** What RATS commands leave behind. None of them is a Stata format. */
const STATISTICS =
  'beta|stderrs|tstats|nobs|nreg|ndfq?|logl|funcval|converged|rss|seesq|sigmasq|rsquared|rbarsq|durbin|qstat|qsignif|cdstat|signif|pi';

/** Lines in RATS's or TSP's syntax, which ignore letter case or reuse the name of a Stata command. */
const DIALECT: readonly (readonly [RegExp, string])[] = [
  [/^nonlin\b/i, 'nonlin'],
  [/^frml\b/i, 'frml'],
  [/^com(?:p|pu|put|pute)?(?=\s)/i, 'compute'],
  [/^max(?:imize\b|(?=\())/i, 'maximize'],
  [/^linreg\b/i, 'linreg'],
  [/^cdf\b/i, 'cdf'],
  [/^@bjident\b/i, '@bjident'],
  [/^cor(?:r|re|rel|rela|relat|relate)?(?=\(|\s+\(\s*(?:\w+\s*=|qst))/i, 'rats correlate'],
  [new RegExp(String.raw`^set(?=\s*\(|\s+(?!(?:${SETTINGS})\b)[^\s="][^="]*=)`, 'i'), 'rats set'],
  [new RegExp(String.raw`^di(?:s|sp|spl|spla|splay)?(?=\s(?:[^"]|"[^"]*")*%(?:${STATISTICS})\b)`, 'i'), 'rats display'],
  [/^tsp\b/i, 'tsp'],
  [/^(?=ARCH\b)/, 'tsp'],
];

/** How those lines begin. Most commands stop here, which saves compiling the patterns above at start-up. */
const DIALECT_START = /^(?:non|frm|co[mr]|max|lin|cdf|@|set|di|tsp)/i;

export const likelihoodCommands: CommandGroup = {
  title: 'Your own likelihood, RATS and TSP',
  commands: {
    nonlin: async () => (await import('./declarations.js')).nonlin,
    frml: async () => (await import('./declarations.js')).frml,
    COMpute: async () => (await import('./declarations.js')).compute,
    maximize: async () => (await import('./maximize.js')).maximize,
    mlexp: async () => (await import('./mlexp.js')).mlexp,
    linreg: async () => (await import('./linreg.js')).linreg,
    'rats display': async () => (await import('./declarations.js')).ratsDisplay,
    'rats set': async () => (await import('./set.js')).ratsSet,
    'rats correlate': async () => (await import('./correlations.js')).ratsCorrelate,
    '@bjident': async () => (await import('./correlations.js')).bjident,
    cdf: async () => (await import('./cdf.js')).cdf,
    tsp: async () => (await import('./tsp.js')).tsp,
  },
  estimators: {
    maximize: async () => (await import('./maximize-estimator.js')).maximizeEstimator,
    mlexp: async () => (await import('./mlexp-estimator.js')).mlexpEstimator,
  },
  dialect(line) {
    if (!DIALECT_START.test(line) && !line.startsWith('ARCH')) return undefined;
    for (const [pattern, command] of DIALECT) {
      const start = pattern.exec(line);
      if (start) return { command, rest: line.slice(start[0].length) };
    }
    return undefined;
  },
};
