* Loops, macros, programs and matrices: simulate a GARCH by hand, then backtest a value at risk.

* 1. Simulate, and recover the coefficients.
clear
set seed 2718
set obs 2000
gen t = _n
tsset t
scalar omega = .05
local alpha = .1
local beta  = .85
gen z = rnormal()
gen h = omega/(1 - `alpha' - `beta')
gen y = sqrt(h)*z
quietly forvalues i = 2/`=_N' {
    replace h = omega + `alpha'*y[`i'-1]^2 + `beta'*h[`i'-1] in `i'
    replace y = sqrt(h)*z in `i'
}
arch y, noconstant arch(1) garch(1) nolog

* 2. One model for several markets, gathered in a matrix.
capture program drop persist
program define persist, rclass
    args series
    quietly arch `series', arch(1) garch(1) distribution(t)
    return scalar total = _b[ARCH:L.arch] + _b[ARCH:L.garch]
end

sysuse eustocks, clear
global markets r_dax r_smi r_cac r_ftse
foreach v of global markets {
    persist `v'
    matrix P = nullmat(P) \ (r(total), ln(.5)/ln(r(total)))
}
matrix rownames P = $markets
matrix colnames P = persistence halflife
matrix list P, format(%9.3f)

* 3. Refit every 200 days on the 1,000 before, and count the days below the 1% value at risk.
gen limit = .
forvalues first = 1001(200)1801 {
    local last = min(`first' + 199, _N)
    quietly {
        arch r_dax in `=`first'-1000'/`=`first'-1', arch(1) garch(1)
        tempvar variance
        predict `variance', variance
        replace limit = _b[_cons] + invnormal(.01)*sqrt(`variance') in `first'/`last'
        drop `variance'
    }
}
gen byte hit = r_dax < limit if !missing(limit)
bitest hit == .01
if r(p) < .05 {
    display "Normal errors understate the risk."
}
else {
    display "The coverage is not rejected."
}
