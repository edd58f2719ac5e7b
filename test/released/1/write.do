* Wrote the files in this folder, with format version 1. They are never written again.
sysuse simgarch
keep in 1/300
replace t = t + 2*floor(t/5)
format t %td
tsset t, tradingdays
generate code = cond(x > 0, 1, .a)
label define sign 1 "up"
label values code sign
arch y x, ar(1) arch(1) tarch(1) garch(1) distribution(t 8)
estimates save fits
predict double expected1, variance
mgarch ccc (y x), arch(1)
estimates save fits, append
predict double expected2, variance equation(y, x)
arima y, arima(1,0,1)
estimates save fits, append
predict double expected3, xb
regress y x
estimates save fits, append
predict double expected4, xb
save data
tsline y in 1/10, title("First days") saving(graph)
