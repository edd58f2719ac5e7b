* How much could the S&P 500 lose tomorrow, and would that figure have held in the past?
sysuse sp500, clear
tsset date, tradingdays

* The textbook model leaves signs of asymmetry and of heavy tails in its residuals.
arch ret, arch(1) garch(1) nolog vsquish
estat diagnostics
estat signbias

* So it is exceeded too often, even on the returns that it was fitted to.
archbacktest, valueatrisk(1) nograph

* Look for a better one. The winner becomes the active model.
archselect ret, families(garch gjr) p(1) distributions(gaussian t skewt)
estat newsimpact
estat nyblom

* The fair test: fit to the last 1,000 days, forecast the next 250, and move on.
archbacktest, valueatrisk(1) window(1000) refit(250)

* The next four weeks.
archforecast, horizon(20) seed(1)

* Has the persistence of volatility changed?
rolling persistence=(_b[ARCH:L.arch] + _b[ARCH:L.garch]), window(1000) stepsize(50) clear: ///
    arch ret, arch(1) garch(1)
line persistence end, title("Persistence over the last 1,000 days")
