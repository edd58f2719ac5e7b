import type { MgarchModelName } from '../../models/multivariate/spec.js';
import type { Help } from '../command.js';

const EQUATIONS =
  'Each pair of parentheses lists dependent variables, then = and their regressors, then a comma and their options. Both of the last two parts may be left out.';

const MARGINS =
  'Each series has a variance equation of its own, made of any of the terms that arch takes. Give the terms and het() inside an equation for its series alone, or after the last equation for all of them. z is the vector of residuals, each divided by its conditional standard deviation, and H[t] is R[t] scaled by those deviations.';

const TWOSTEP =
  'All coefficients are estimated together, up to 300 of them. For more series, twostep fits each one alone, holds R at the sample correlation of z, and then fits the rest. Its standard errors are robust and allow for the earlier steps.';

const STORES = {
  'e(N)': 'observations',
  'e(ll)': 'log likelihood',
  'e(chi2)': 'Wald test of the slopes in the means',
  'e(converged)': '1 if the fit converged',
  'e(b)': 'coefficients',
  'e(V)': 'their covariance',
  'e(Sigma)': 'covariance of the residuals',
};

const CORRELATION_STORES = { ...STORES, 'e(R)': 'the correlation matrix R' };

export const PREDICT_DETAILS = [
  'Afterwards, predict takes a stub such as H*, or one name for each result. xb and residuals give one variable for each series; variance and correlation give one for each pair, named like H_b_a. equation(a) or equation(a, b) picks one. dynamic() forecasts from the period that it names.',
  'With weights(), one for each series, predict describes that portfolio: its xb, residuals, variance, valueatrisk(#) or shortfall(#), where # is in percent.',
];

export const MGARCH_HELP: Help = {
  summary: 'Fit a multivariate GARCH model, or show the last one again',
  details: [
    'ccc holds the correlations constant. dcc and vcc let them move with recent shocks, and adcc lets joint falls move them more. dvech gives each variance and covariance a GARCH equation. bekk lets a shock to one series raise the variance of another.',
    EQUATIONS,
    ...PREDICT_DETAILS,
  ],
  examples: [
    'sysuse eustocks',
    'mgarch dcc (r_dax r_ftse), arch(1) garch(1) nolog',
    'mgarch, level(90)',
    'predict loss, valueatrisk(1) weights(.6 .4)',
    'tsappend, add(20)',
    'predict H*, variance dynamic(1861)',
  ],
  seeAlso: ['mgarch ccc', 'mgarch dcc', 'mgarch vcc', 'mgarch adcc', 'mgarch dvech', 'mgarch bekk', 'arch', 'predict'],
};

export const MODEL_HELP: Record<MgarchModelName, Help> = {
  ccc: {
    summary: 'Fit GARCH variances joined by constant correlations',
    details: [EQUATIONS, MARGINS, TWOSTEP],
    equation: ['R[t] = R'],
    stores: CORRELATION_STORES,
    examples: [
      'sysuse eustocks',
      'mgarch ccc (r_dax r_cac = L.r_dax), arch(1) garch(1) nolog',
      'mgarch ccc (r_dax, tarch(1)) (r_ftse, noconstant), arch(1) garch(1) distribution(t) nolog',
    ],
    seeAlso: ['mgarch', 'mgarch dcc', 'arch'],
  },
  dcc: {
    summary: "Fit GARCH variances joined by Engle's dynamic correlations",
    details: [EQUATIONS, MARGINS, TWOSTEP],
    equation: [
      "Q[t] = (1 - lambda1 - lambda2) R + lambda1 z[t-1] z[t-1]' + lambda2 Q[t-1]",
      'R[t] = Q[t] scaled to a unit diagonal',
    ],
    stores: CORRELATION_STORES,
    examples: [
      'sysuse eustocks',
      'mgarch dcc (r_dax r_ftse), arch(1) garch(1) nolog',
      'predict rho, correlation equation(r_dax, r_ftse)',
      'mgarch dcc (r_dax r_smi r_cac r_ftse), arch(1) garch(1) twostep nolog',
    ],
    seeAlso: ['mgarch', 'mgarch adcc', 'mgarch vcc', 'arch'],
  },
  vcc: {
    summary: "Fit GARCH variances joined by Tse and Tsui's varying correlations",
    details: [EQUATIONS, MARGINS, 'All coefficients are estimated together, up to 300 of them.'],
    equation: [
      'R[t] = (1 - lambda1 - lambda2) R + lambda1 Psi[t-1] + lambda2 R[t-1]',
      'Psi[t-1] = the correlation of the last m + 1 vectors z, for m series',
    ],
    stores: CORRELATION_STORES,
    examples: ['sysuse eustocks', 'mgarch vcc (r_dax r_cac), arch(1) garch(1) nolog', 'predict R*, correlation'],
    seeAlso: ['mgarch', 'mgarch dcc', 'arch'],
  },
  adcc: {
    summary: 'Fit dynamic correlations that respond more to joint falls',
    details: [EQUATIONS, MARGINS, TWOSTEP],
    equation: [
      "Q[t] = (1 - lambda1 - lambda2) R + lambda1 z[t-1] z[t-1]' + lambda2 Q[t-1]",
      "       + gamma (n[t-1] n[t-1]' - N)",
      "n = min(z, 0), and N is the sample mean of n n'",
    ],
    stores: CORRELATION_STORES,
    examples: ['sysuse eustocks', 'mgarch adcc (r_dax r_smi), arch(1) tarch(1) garch(1) nolog'],
    seeAlso: ['mgarch', 'mgarch dcc', 'arch'],
  },
  dvech: {
    summary: 'Fit a GARCH equation to each variance and covariance',
    details: [EQUATIONS, 'S, A and B are symmetric, and o multiplies cell by cell. Each lag has a matrix of its own.'],
    equation: ["H[t] = S + A o e[t-1] e[t-1]' + B o H[t-1]"],
    stores: { ...STORES, 'e(S)': 'the intercept', 'e(A)': 'A, with its lags stacked', 'e(B)': 'B, likewise' },
    examples: ['sysuse eustocks', 'mgarch dvech (r_dax r_ftse), arch(1) garch(1) nolog'],
    seeAlso: ['mgarch', 'mgarch bekk'],
  },
  bekk: {
    summary: "Fit Engle and Kroner's BEKK model, with spillovers between the variances",
    details: [
      EQUATIONS,
      'C is lower triangular. Coefficient i_j of A carries a shock to series i into the variance of series j, and that of B does the same for past variance. Each lag has a matrix of its own.',
    ],
    equation: ["H[t] = C C' + A' e[t-1] e[t-1]' A + B' H[t-1] B"],
    stores: {
      ...STORES,
      'e(C)': 'the root of the intercept',
      'e(A)': 'A, with its lags stacked',
      'e(B)': 'B, likewise',
    },
    examples: [
      'sysuse eustocks',
      'mgarch bekk (r_dax r_ftse), arch(1) garch(1) nolog',
      'test _b[L.ARCH:1_2] = _b[L.GARCH:1_2] = 0',
      'mgarch bekk (r_dax r_ftse), arch(1) garch(1) diagonal nolog',
    ],
    seeAlso: ['mgarch', 'mgarch dvech'],
  },
};
