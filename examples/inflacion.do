* ¿Cambia la incertidumbre de la inflación con el tiempo? A lab with names and text beyond ASCII.
* Run it in this folder: archlab do inflacion.do

// The file has semicolons and decimal commas, as a Spanish spreadsheet saves it.
import delimited using data/precios.csv, clear
generate trimestre = qofd(date(fecha, "DMY"))
format trimestre %tq
tsset trimestre
label variable inflación "Inflación anualizada (π)"
egen década = cut(trimestre), at(-4(40)236) icodes
bysort década: egen desviación = sd(inflación)
sort trimestre

preserve
collapse (mean) inflación interés desviación, by(década)
list, noobs
restore

tsfilter hp ciclo = inflación, trend(tendencia)
tsline inflación tendencia

varsoc inflación, maxlag(6)
forvalues p = 1/3 {
    quietly arima inflación, ar(1/`p')
    estimates store ar`p'
}
estimates stats ar1 ar2 ar3

regress inflación L(1/3).inflación
estat archlm, lags(4)
arch inflación L(1/3).inflación, arch(1) garch(1) nolog
predict σ2, variance
tsline σ2, title("Varianza condicional de la inflación") tline(1979q4)

* The same model, with the variance integrated.
constraint 1 [ARCH]L.arch + [ARCH]L.garch = 1
arch inflación L(1/3).inflación, arch(1) garch(1) constraints(1) nolog
