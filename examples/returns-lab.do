* A first lab: from a spreadsheet of prices to a GARCH forecast.
* Run it in this folder: archlab do returns-lab.do

version 15
clear all
cls
set more off
set scheme s1color
capture log close
log using returns-lab, text replace

import excel "data/prices.xlsx", sheet("Daily") firstrow clear
des
sort Date
format Date %td

/* The market is shut at weekends, so the dates have gaps.
   Counting the rows gives a time variable with none. */
gen t=_n
tsset t
g r = 100*(ln(Close) - ln(Close[_n-1]))   // percent log returns
g r2 = r^2
lab var r "Daily return, %"
order t Date r
l Date Close r in 1/5
su r, d
sktest r

tsline Close, name(price, replace) title("Price") xtitle("Trading day")
tsline r, name(ret, replace) yline(0) lwidth(vthin) ytitle("")
hist r, normal name(shape, replace)
qnorm r, name(tails, replace)
graph combine price ret shape tails, rows(2) cols(2)
graph save overview, replace
graph export overview.svg, replace

* Prices have a unit root, and returns do not.
dfuller Close, lags(2) trend
dfuller r, lags (2)

* Returns are nearly uncorrelated, but their squares are not.
corrgram r, lags(8) noplot
ac r2, lags(20)
pac r2, lags(20)
wntestq r2, lags(10)
reg r l.r
estat archlm, lags(1/3)
archlm, lags(5)

arch r, arch(1,2) nolog
est sto arch2
arch r, arch(1) garch(1) ///
    nolog
est sto garch
estat ic
test [ARCH]L1.arch + [ARCH]L1.garch = 1
di "Long-run variance: " %6.3f [ARCH]_cons/(1 - [ARCH]L1.arch - [ARCH]L1.garch)
est table arch2 garch, b(%9.4f) se stats(ll aic bic)

tsappend, add(30)
predict h, variance dynamic(751)
line h t if t > 600, xline(750) ylabel(, angle(0))
drop r2
save returns, replace
log close
