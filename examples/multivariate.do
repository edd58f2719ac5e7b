* Do European stock markets move together more in some periods than in others?
sysuse eustocks, clear

* Constant correlations first, then dynamic ones.
mgarch ccc (r_dax r_cac r_ftse), arch(1) garch(1) distribution(t) nolog vsquish
estimates store constant
mgarch dcc (r_dax r_cac r_ftse), arch(1) garch(1) distribution(t) nolog vsquish
estimates store dynamic
estimates stats constant dynamic

* The half-life of a shock to the correlations, in days.
nlcom ln(.5) / ln(_b[Adjustment:lambda1] + _b[Adjustment:lambda2])

predict rho, correlation equation(r_dax, r_ftse)
summarize rho
tsline rho, title("Correlation of the DAX and the FTSE")

* A portfolio's 1% value at risk, and how often its return fell below it.
predict limit, valueatrisk(1) weights(.5 .25 .25)
generate portfolio = .5*r_dax + .25*r_cac + .25*r_ftse
count if portfolio < limit & !missing(portfolio, limit)

* Covariances for the next 50 days.
tsappend, add(50)
predict H*, variance dynamic(1861)
list t H_r_dax_r_dax H_r_ftse_r_dax in -3/l

* Does volatility spill over from Frankfurt to London?
mgarch bekk (r_dax r_ftse), arch(1) garch(1) vce(robust) nolog
test _b[L.ARCH:1_2] = _b[L.GARCH:1_2] = 0
