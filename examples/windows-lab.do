* A lab as it comes from someone else's Windows machine, with its own paths and line ends.
* Run it in this folder: archlab do windows-lab.do --portable

clear
set mem 100m
pause off
ssc install estout
global root "C:\Users\student\Documents\Financial Econometrics"
cd "$root\Lab 4"

#delimit ;
cap log close;
log using "$root\Lab 4\output\lab4.smcl", replace;

import excel using "$root\Data\Prices.xlsx", firstrow case(lower);

* A business calendar keeps the dates, and makes Monday follow Friday;
bcal create market, from(date) generate(day) replace;
tsset day;
gen stock = 100*ln(close/L.close);
gen index = 100*ln(market/L.market);
keep day date stock index;
save "D:\backup\returns.dta", replace;

use "D:\backup\returns.dta", clear;
gen weekday = string(date, "%tdDayname");
encode weekday, gen(wd);
tab wd;
tabstat stock, by(wd)
    statistics(n mean sd skewness kurtosis) format(%9.3f);
scatter stock index, msize(small);

eststo clear;
eststo: qui arch stock, arch(1) garch(1);
eststo: qui arch stock, arch(1) tarch(1) garch(1);
eststo: qui arch stock, earch(1) egarch(1)   /* Nelson's model */
    distribution(t);
esttab, se aic bic mtitles("GARCH" "GJR" "EGARCH");
esttab using "$root\Lab 4\output\table1.rtf", se replace;

mgarch ccc (stock) (index), arch(1) nolog;
predict H*, variance;
twoway (line H_stock_stock day, lwidth(thin))
       (line H_index_index day, lpattern(dash)),
    title("Conditional variances") legend(order(1 "Stock" 2 "Index") rows(1));
graph export "$root\Lab 4\output\figure1.svg", replace;
log close;
#delimit cr
