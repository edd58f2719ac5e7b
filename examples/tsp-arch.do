* TSP's ARCH command. Each line prints the arch command that it stands for.
sysuse dem2gbp, clear

? GARCH(1,1), the benchmark of Fiorentini, Calzolari and Panattoni (1996)
tsp ARCH Y C;
tsp GENR HT = @HT;
summarize ht

? Four lags of the squared shock, and none of the variance
tsp ARCH(NAR=4,TERSE) Y C;

? The standard deviation in the mean. Some coefficients end on their bound of zero.
tsp ARCH(NMA=1,NAR=3,MEAN,TERSE) Y C;

? A variance that depends only on other variables
generate g1 = monday
generate g2 = abs(L.y)
generate g3 = abs(L2.y)
tsp ARCH(GT=(G1,G2,G3),MEAN,TERSE) Y C;

? A later sample, whose first squared shock comes from the row before it
tsp SMPL 101 1974; ARCH(E2INIT=PREDATA,HCOV=N,TERSE) Y C Y(-1); SMPL;
