/** Times archlab beside gretl and tseries, checks that the estimates agree, and prints the table of docs/accuracy-and-speed.md. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Session } from 'archlab';
import { isInstalled, medianOf, output, peakMegabytes, promptSeconds, seconds } from './measure.js';
import { GRETL_FIT, gretlScript, hasTseries, type PeerFit, timeGretl, timeTseries } from './peers.js';
import { GARCH, LAMBDAS, MEAN, simulate, simulateDcc } from './series.js';

if (!isInstalled('gretlcli')) {
  console.error('The benchmark needs gretl. On Debian: apt-get install gretl r-cran-tseries time');
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), 'archlab-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const cli = resolve('dist/cli.cjs');
const session = new Session({ folder });
const FIT = 'arch y, arch(1) garch(1)';

const duration = (time: number): string =>
  time < 1 ? `${(time * 1000).toPrecision(3)} ms` : `${time.toPrecision(3)} s`;
const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
const verdict = (target: string, met: boolean): string => `${target}: ${met ? 'met' : '**missed**'}`;

async function run(commands: string): Promise<void> {
  const { ok, text } = await session.run(commands);
  if (!ok) throw new Error(text);
}

const timed = (command: string, runs: number, warmUps = 1): Promise<number> =>
  medianOf(runs, warmUps, () => seconds(() => run(command)));

async function load(columns: Record<string, Float64Array>): Promise<void> {
  session.setData(columns);
  await run('generate long t = _n\ntsset t');
}

/** Loads GARCH(1,1) data, and writes it for the peers. */
async function loadGarch(length: number): Promise<string> {
  const y = simulate(length, GARCH);
  writeFileSync(join(folder, `${length}.csv`), `y\n${y.join('\n')}\n`);
  await load({ y });
  return `${length}.csv`;
}

/** Fails unless each expected value, counted from the last coefficient back, is within so many standard errors. */
function checkEstimates(expected: readonly number[], errors: number, against: string): void {
  const { b = [], V = [] } = session.context.estimates ?? {};
  for (const [index, value] of expected.entries()) {
    const at = b.length - expected.length + index;
    if (!Number.isNaN(value) && !(Math.abs(b[at] - value) <= errors * Math.sqrt(V[at][at]))) {
      throw new Error(`coefficient ${at + 1} is ${b[at]}, and ${against} has ${value}`);
    }
  }
}

function againstPeer(work: string, time: number, name: string, peer: PeerFit, target?: number): void {
  const ratio = peer.seconds / time;
  row(
    work,
    duration(time),
    `${name}, ${duration(peer.seconds)}`,
    `${ratio.toFixed(1)} times faster`,
    target ? verdict(`${target} times`, ratio >= target) : '',
  );
}

/** Returns G, gretl's time on 100,000 observations. */
async function plainGarch(): Promise<number> {
  let G = 0;
  const withR = hasTseries();
  for (const [length, runs] of [
    [2_000, 101],
    [100_000, 9],
    [1_000_000, 3],
  ]) {
    const file = await loadGarch(length);
    const time = await timed(`quietly ${FIT}`, runs, runs);
    const work = `GARCH(1,1), ${length.toLocaleString('en')}`;
    const gretl = timeGretl(folder, file, runs);
    checkEstimates(gretl.b, 0.02, 'gretl');
    againstPeer(work, time, 'gretl', gretl, 5);
    if (length === 100_000) G = gretl.seconds;
    if (!withR) continue;
    const tseries = timeTseries(folder, file, runs, Number(session.value('_b[_cons]')));
    checkEstimates(tseries.b, 0.25, 'tseries');
    againstPeer(work, time, 'tseries', tseries);
  }
  return G;
}

/** The peers here are not in Debian. They were timed beside gretl once, and are given in G. */
async function otherModels(G: number): Promise<void> {
  const report = (work: string, time: number, peer: string, target: number): void =>
    row(work, duration(time), peer, `${(time / G).toFixed(2)} G`, verdict(`${target} G`, time <= target * G));
  const univariate = [
    {
      work: 'GJR with t errors',
      options: 'arch(1) tarch(1) garch(1) distribution(t)',
      peer: 4.2,
      target: 0.8,
      truth: [MEAN, 0.15, -0.1, 0.85, 0.05, Math.log(5)],
      process: { next: (e: number, h: number) => 0.05 + (e > 0 ? 0.05 : 0.15) * e * e + 0.85 * h, degrees: 7 },
    },
    {
      work: 'EGARCH',
      options: 'earch(1) egarch(1)',
      peer: 3.2,
      target: 0.7,
      truth: [MEAN, -0.08, 0.15, 0.96, 0],
      process: {
        next: (e: number, h: number) =>
          Math.exp((0.15 * Math.abs(e) - 0.08 * e) / Math.sqrt(h) - 0.15 * Math.sqrt(2 / Math.PI) + 0.96 * Math.log(h)),
      },
    },
    {
      work: 'APARCH',
      options: 'aparch(1) pgarch(1)',
      peer: 14,
      target: 2.5,
      truth: [MEAN, 0.1, -0.3, 0.86, 0.05, 1.5],
      process: {
        next: (e: number, h: number) => (0.05 + 0.1 * (Math.abs(e) - 0.3 * e) ** 1.5 + 0.86 * h ** 0.75) ** (4 / 3),
      },
    },
    {
      work: 'AR(1) GARCH-in-mean',
      options: 'ar(1) archm arch(1) garch(1)',
      peer: 8,
      target: 1.5,
      truth: [MEAN, 0.1, 0.2, 0.1, 0.85, 0.05],
      process: { ...GARCH, ar: 0.2, inMean: 0.1 },
    },
  ];
  for (const { work, options, peer, target, truth, process } of univariate) {
    await load({ y: simulate(100_000, process) });
    report(`${work}, 100,000`, await timed(`quietly arch y, ${options}`, 7, 2), `Python arch, ${peer} G`, target);
    checkEstimates(truth, 4, 'the simulation');
  }
  for (const [count, option, peer, target, runs] of [
    [3, '', 10, 1, 9],
    [10, '', 47, 15, 3],
    [30, 'twostep qstart(mean)', 355, 20, 3],
  ] as const) {
    await load(simulateDcc(count, 2_000));
    const time = await timed(`quietly mgarch dcc (y*), arch(1) garch(1) ${option}`, runs);
    report(`DCC, ${count} series of 2,000, ${option || 'joint'}`, time, `rmgarch in two steps, ${peer} G`, target);
    checkEstimates(LAMBDAS, 4, 'the simulation');
  }
}

async function rollingFits(): Promise<void> {
  const file = await loadGarch(1_999);
  const time = await timed(
    `preserve\nquietly rolling _b _se, window(1000) clear: ${FIT}\nmkmat *, matrix(fits)\nrestore`,
    5,
  );
  const gretl = timeGretl(
    folder,
    file,
    1,
    `loop i = 1..1000\nsmpl full\nlast = i + 999\nsmpl i last\n${GRETL_FIT}\nendloop`,
  );
  await run(`${FIT}`.replace(',', ' in 1000/l,'));
  checkEstimates(gretl.b, 0.02, "gretl's last window");
  checkEstimates(
    [3, 4, 5, 6].map((column) => Number(session.value(`fits[1000,${column}]`))),
    0.02,
    "rolling's last window",
  );
  againstPeer('1,000 rolling fits, window of 1,000', time, 'gretl', gretl, 10);
}

async function wholeProcess(): Promise<void> {
  const job = (file: string): string[] => [
    cli,
    '-e',
    `import delimited ${file}\ngenerate long t = _n\ntsset t\n${FIT}`,
  ];
  const started = (args: string[]): Promise<number> =>
    medianOf(31, 6, () => seconds(() => output(process.execPath, args, folder)));
  const empty = await started(['-e', '0']);
  const report = (work: string, time: number, target?: number): void =>
    row(
      work,
      duration(time),
      `\`node -e 0\`, ${duration(empty)}`,
      `${(time / empty).toFixed(1)} times that`,
      target ? verdict(`${target} times`, time <= target * empty) : '',
    );
  report('Whole process: import 2,000 rows, fit, print', await started(job('2000.csv')), 2.5);
  report('Prompt ready for typing', await medianOf(11, 6, async () => (await promptSeconds(cli)).ready), 4);
  report("Prompt's first answer", await medianOf(11, 0, async () => (await promptSeconds(cli)).answered));
  const ours = peakMegabytes(process.execPath, job('1000000.csv'), folder);
  const theirs = peakMegabytes('gretlcli', gretlScript(folder, '1000000.csv', GRETL_FIT), folder);
  row(
    'Peak memory: import and fit 1,000,000 rows',
    `${ours.toFixed(0)} MB`,
    `gretl, ${theirs.toFixed(0)} MB`,
    `${(ours / theirs).toFixed(2)} of that`,
    verdict('less', ours < theirs),
  );
}

async function growth(): Promise<void> {
  const commands = [
    'generate z = ln(1 + y^2) + L.y',
    'sort y',
    'bysort group: generate z = y - y[1]',
    'predict z, variance',
  ];
  const times = [];
  for (const length of [100_000, 1_000_000]) {
    const importing = await timed(`import delimited ${length}.csv, clear`, 5);
    await run(`generate long t = _n\ntsset t\ngenerate group = mod(t, 100)\n${FIT}`);
    const others = [];
    for (const command of commands) others.push(await timed(`preserve\n${command}\nrestore`, 5));
    times.push([importing, ...others]);
  }
  console.log('\n| Command | 100,000 rows | 1,000,000 rows |\n|---|---|---|');
  for (const [at, command] of ['import delimited', ...commands].entries())
    row(`\`${command}\``, ...times.map((each) => duration(each[at])));
}

console.log(
  `${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}, ${output('gretlcli', ['--version']).split('\n')[0]}\n`,
);
console.log('| Work | archlab | Peer | Result | Target |\n|---|---|---|---|---|');
await otherModels(await plainGarch());
await rollingFits();
await wholeProcess();
await growth();
