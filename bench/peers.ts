/** gretl and R's tseries, each timed by its own clock around the fit alone. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isInstalled, median, output, tagged } from './measure.js';

export interface PeerFit {
  seconds: number;
  /** In the order of e(b): the mean, arch, garch and the constant. tseries has no mean. */
  b: number[];
}

/** Writes a gretl script that opens a CSV file as a time series, and returns the arguments that run it. */
export function gretlScript(folder: string, file: string, body: string): string[] {
  const script = `set verbose off\nopen "${join(folder, file)}" --quiet\nsetobs 1 1 --special-time-series\n${body}\n`;
  writeFileSync(join(folder, 'bench.inp'), script);
  return ['-b', join(folder, 'bench.inp')];
}

export const GRETL_FIT = 'garch 1 1 ; y const --quiet';
const GRETL_RESULT = 'printf "b %.12g %.12g %.12g %.12g\\n", $coeff[1], $coeff[3], $coeff[4], $coeff[2]';

function result(printed: string): PeerFit {
  return { seconds: median(tagged(printed, 'seconds').flat()), b: tagged(printed, 'b')[0] };
}

/** The median time of `work`, and the coefficients of its last fit. */
export function timeGretl(folder: string, file: string, runs: number, work = GRETL_FIT): PeerFit {
  const body = `loop ${runs}\nset stopwatch\n${work}\nprintf "seconds %.9f\\n", $stopwatch\nendloop\n${GRETL_RESULT}`;
  return result(output('gretlcli', gretlScript(folder, file, body)));
}

export function hasTseries(): boolean {
  return (
    isInstalled('Rscript') && output('Rscript', ['-e', 'cat(nzchar(system.file(package = "tseries")))']) === 'TRUE'
  );
}

export function timeTseries(folder: string, file: string, runs: number, mean: number): PeerFit {
  const script = `suppressMessages(library(tseries)); y <- read.csv("${file}")$y - ${mean}
    for (run in 1:${runs}) { start <- Sys.time(); fit <- garch(y, trace = FALSE); cat("seconds", as.numeric(Sys.time() - start, units = "secs"), "\\n") }
    cat("b", NaN, coef(fit)[c(2, 3, 1)], "\\n")`;
  return result(output('Rscript', ['-e', script], folder));
}
