* ARCH by hand, in RATS syntax: test for it, then write and maximise the likelihood.
sysuse dem2gbp, clear

* A regression for the mean, keeping its residuals.
linreg y / res
# constant monday
compute slope0 = %beta(1), slope1 = %beta(2), s2 = %seesq

* Are the squared residuals autocorrelated?
set ressq = res*res
correlate(number=20,qstats,dfc=2) ressq
@bjident(number=20) ressq

* Engle's LM test is n R-squared from regressing them on their own lag.
linreg ressq
# constant ressq{1}
compute trsq = %nobs*%rsquared
cdf chisqr trsq 1

* The same regression by maximum likelihood, with a constant variance.
nonlin c1 c2 var
frml e = y - c1 - c2*monday
frml L = -0.5*(log(var) + e(t)**2/var)
compute c1 = 0, c2 = 0, var = 1
maximize(method=bfgs) L 2 1974
estimates store constant

* ARCH(1): the variance follows the last squared shock.
nonlin c1 c2 a0 a1
frml h = a0 + a1*e(t-1)**2
frml L = -0.5*(log(h) + e(t)**2/h)
compute c1 = slope0, c2 = slope1, a0 = s2, a1 = 0.1
maximize(method=bfgs,iterations=200) L 2 1974
estimates store arch1
lrtest constant arch1

* GARCH(1,1): the variance also follows its own past.
nonlin c1 c2 a0 a1 b1
frml h = a0 + a1*e(t-1)**2 + b1*h(t-1)
compute a0 = 0.1*s2, a1 = 0.1, b1 = 0.8
maximize(method=bhhh) L 2 1974
nlcom (persistence: _b[a1] + _b[b1]) (variance: _b[a0]/(1 - _b[a1] - _b[b1]))
predict z, formula(e/sqrt(h))
summarize z

* With the presample values and the constant that arch uses, the two agree.
frml(presample=sqrt(%mean(e**2))) e = y - c1 - c2*monday
frml(presample=%mean(e**2)) h = a0 + a1*e{1}**2 + b1*h{1}
frml L = %logdensity(h,e)
maximize(method=bhhh) L
arch y monday, arch(1) garch(1) nolog
