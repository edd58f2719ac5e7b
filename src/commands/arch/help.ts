import type { Help } from '../command.js';

export const ARCH_HELP: Help = {
  summary: 'Fit a regression whose variance follows an ARCH, GARCH or related model',
  details: [
    'The data must be tsset. Each variance option takes a list of lags, and the options add up: arch(1) garch(1) is GARCH(1,1), adding tarch(1) makes it GJR, earch(1) egarch(1) is EGARCH, abarch(1) atarch(1) sdgarch(1) is TARCH, and aparch(1) pgarch(1) is A-PARCH.',
    'Threshold terms act on positive shocks, so the leverage effect shows as a negative tarch coefficient. Most other tools give it the opposite sign.',
    'No coefficient is bounded unless you ask for bounded. estat persistence says whether the fitted model is stationary and keeps the variance positive, and estat equation prints it.',
    'A fit that does not converge prints what it has, sets e(converged) to 0 and ends with return code 430. With no variables, arch shows its last table again.',
  ],
  equation: [
    'y[t] = x[t]*b + e[t],   e[t] = sqrt(h[t])*z[t],   z has mean 0 and variance 1',
    'h[t] = _cons + arch*e[t-1]^2 + garch*h[t-1]        for arch(1) garch(1)',
  ],
  stores: {
    'e(b), e(V)': 'coefficients and their covariance',
    'e(N), e(N_gaps), e(condobs)': 'observations, gaps, and rows left out of the likelihood',
    'e(ll)': 'log likelihood',
    'e(chi2), e(df_m), e(p)': 'Wald test of the slopes, ARCHM and ARMA terms in the mean',
    'e(k), e(rank)': 'coefficients, and how many are free',
    'e(converged), e(ic)': 'whether the fit converged, and its iterations',
    'e(archi)': 'the variance before the sample',
    'e(tdf), e(shape), e(skew), e(power)': "the distribution's parameters and the power, if any",
    'e(tmin), e(tmax)': 'first and last time in the sample',
    'e(model)': "the model's name",
    'e(onbound)': 'coefficients that ended on a bound',
    'e(restricted), e(restriction)': '1 if the free likelihood had no maximum, and then what was held',
    'e(sample)': 'marks the rows used',
    'r(table)': 'the table of coefficients',
  },
  examples: [
    'sysuse dem2gbp',
    'arch y, arch(1) garch(1)',
    'arch y, arch(1) tarch(1) garch(1) distribution(t) nolog',
    'arch y monday, ar(1) earch(1) egarch(1) het(monday) vce(robust) nolog',
    'arch, level(90) vsquish',
  ],
  seeAlso: ['predict', 'estat equation', 'estat persistence', 'estat archlm', 'test', 'mgarch'],
};
