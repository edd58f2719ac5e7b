/** Fits 1,000 simulated series and reports how many converge. Exits 1 if the standard is missed. */
import { runTrial, type Trial } from './reliability-study.js';

const count = Number(process.argv[2] ?? 1000);
const firstSeed = Number(process.argv[3] ?? 1);
const trials = Array.from({ length: count }, (_, index) => runTrial(firstSeed + index));
const isBelowTruth = ({ converged, excess }: Trial) => converged && !(excess >= 0);

function summary(some: Trial[]) {
  const converged = some.filter((trial) => trial.converged).length;
  const restricted = some.filter((trial) => trial.restricted).length;
  return {
    series: some.length,
    converged,
    'of them restricted': restricted,
    'below the truth': some.filter(isBelowTruth).length,
  };
}

for (const key of ['family', 'distribution', 'size', 'kind'] as const) {
  const groups = [...new Set(trials.map((trial) => trial[key]))];
  console.table(
    Object.fromEntries(groups.map((group) => [group, summary(trials.filter((trial) => trial[key] === group))])),
  );
}
for (const trial of trials.filter((trial) => !trial.converged || isBelowTruth(trial))) {
  const { seed, family, distribution, size, kind, problem, excess } = trial;
  console.log(`seed ${seed}: ${family}, ${distribution}, ${size}, ${kind}: ${problem ?? `${excess} below the truth`}`);
}
const total = summary(trials);
console.table({ all: total });
const unexplained = trials.some(({ converged, problem }) => !converged && !problem);
if (total.converged < 0.99 * count || total['below the truth'] > 0 || unexplained) process.exitCode = 1;
