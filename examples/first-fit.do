* GARCH(1,1) on daily Deutschmark/pound returns, the usual benchmark series.
sysuse dem2gbp, clear
arch y, arch(1) garch(1)
