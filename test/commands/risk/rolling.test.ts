import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { watchInterrupt } from '../../../src/interrupt.js';
import { Session } from '../../../src/session/session.js';
import { runCli } from '../../support/cli.js';
import { Lab, scratchFolder } from '../../support/session.js';

async function rolled(setup, line) {
  const lab = new Lab();
  const shown = await lab.run(`${setup}\n${line}`);
  const columns = Object.fromEntries(lab.context.data.names.map((name) => [name, lab.column(name)]));
  return { lab, shown, columns };
}

afterEach(() => watchInterrupt(undefined));

const TEN_ROWS = 'set obs 10\ngenerate t = _n\ngenerate x = _n\ntsset t';

test.each([
  ['window(4) stepsize(3)', [1, 4, 7], [4, 7, 10]],
  ['window(8) recursive', [1, 1, 1], [8, 9, 10]],
  ['window(8) rrecursive', [1, 2, 3], [10, 10, 10]],
  ['window(3) start(4) end(7)', [4, 5], [6, 7]],
])('%s gives these windows', async (options, start, end) => {
  const { columns } = await rolled(TEN_ROWS, `rolling low=r(min) high=r(max), ${options} clear: summarize x`);
  expect(columns).toEqual({ start, end, low: start, high: end });
});

test('a window counts periods, under the conditions of the prefix and of the command', async () => {
  const line =
    'rolling n=r(N) sum=r(sum) if x != 2 in 1/7, window(4) step(4) keep(x) clear: summarize x if x < 2 | x > 2 [fw=2]';
  const { columns } = await rolled(`${TEN_ROWS}\ndrop in 4`, line);
  expect(columns).toEqual({ start: [1, 5], end: [4, 8], x: [Number.NaN, 8], n: [4, 8], sum: [8, 52] });
});

test('each panel has its own windows, and a lag reaches before the window', async () => {
  const setup = 'set obs 8\ngenerate id = ceil(_n / 4)\ngenerate t = mod(_n - 1, 4)\ngenerate x = _n\ntsset id t';
  const { columns } = await rolled(setup, 'rolling sum=r(sum), window(3) clear: summarize L.x');
  expect(columns).toEqual({ id: [1, 1, 2, 2], start: [0, 1, 0, 1], end: [2, 3, 2, 3], sum: [3, 6, 11, 18] });
});

test('the data in memory is safe', async () => {
  const lab = new Lab();
  await lab.run(TEN_ROWS);
  expect(await lab.fails('rolling, window(5): summarize x')).toMatchObject({ code: 4 });
  expect(await lab.fails('rolling, window(5) clear: summarize nothing')).toMatchObject({ code: 111 });
  expect(await lab.fails('rolling, window(11) clear: summarize x')).toMatchObject({ code: 125 });
  await lab.run('rolling, window(5) saving(means): summarize x');
  expect(lab.context.data.names).toEqual(['t', 'x']);
  await lab.run('use means, clear');
  expect(lab.column('mean')).toEqual([3, 4, 5, 6, 7, 8]);
});

// `quietly` in front of the command sends it down the general path.
test.each([
  [
    'warm starts',
    'window(1000) stepsize(60)',
    'arch y L.y, arch(1) tarch(1) garch(1) distribution(t) vce(robust)',
    1e-4,
  ],
  ['cold', 'window(1000) stepsize(200) cold', 'arch y [iw=1+monday], arch(1) garch(1)', 0],
  ['kinks', 'window(1000) stepsize(150)', 'arch y, earch(1) egarch(1)', 0],
  // Warm starts end up to 6 below the highest maximum in these windows.
  ['several maxima', 'window(250) stepsize(10) start(1500) end(1920)', 'arch y, arch(1) garch(1)', 0],
  ['gaps and a collinear dummy', 'window(600) stepsize(300)', 'arch y late if mod(t, 400), arch(1)', 0],
])('the fast path for arch gives the numbers of the general one: %s', async (_, options, command, tolerance) => {
  const setup = 'sysuse dem2gbp\ngenerate late = t > 1000';
  const prefix = `rolling _b _se ll=e(ll) n=e(N) gaps=e(N_gaps) last=e(tmax), ${options} double clear:`;
  const fast = await rolled(setup, `${prefix} ${command}`);
  const general = await rolled(setup, `${prefix} quietly ${command}`);
  expect(Object.keys(fast.columns)).toEqual(Object.keys(general.columns));
  expect(fast.columns.ll.length).toBeGreaterThan(4);
  for (const [name, values] of Object.entries(general.columns)) {
    for (const [row, value] of values.entries()) {
      expect(Math.abs(fast.columns[name][row] - value)).toBeLessThanOrEqual(tolerance * Math.abs(value));
    }
  }
});

test.each([
  ['', 'y is constant'],
  ['quietly', 'convergence not achieved'],
])('a window that fails keeps its row, with a warning (%s arch)', async (prefix, reason) => {
  const setup = 'sysuse dem2gbp\nkeep in 1/900\nreplace y = 0 in 301/600';
  const { lab, shown, columns } = await rolled(
    setup,
    `quietly rolling, window(300) step(300) clear: ${prefix} arch y, arch(1)`,
  );
  expect(columns.y_b_cons.map(Number.isNaN)).toEqual([false, true, false]);
  expect(lab.value('r(failed)')).toBe(1);
  expect(shown).toContain(`301 thru 600: ${reason}`);
});

test('it shows progress, and an interrupt loses nothing', async () => {
  const flag = new Int32Array(1);
  watchInterrupt(flag);
  const session = new Session({ onProgress: ({ done }) => flag.fill(Number(done >= 20)) });
  const { failures } = await session.run('sysuse dem2gbp\nrolling, window(1000) clear: arch y, arch(1) garch(1)');
  expect(failures).toMatchObject([{ code: 1 }]);
  expect(session.context.data.names).toEqual(['t', 'y', 'monday']);
});

test('the results are the same to the last bit with one thread or three', () => {
  const [alone, shared] = [1, 3].map((processors) => {
    const script = `set processors ${processors}
      sysuse sp500
      rolling _b, window(1500) double clear: arch ret, arch(1) garch(1)
      format *_* %24.17e
      export delimited using bits, datafmt`;
    const cwd = scratchFolder();
    const run = runCli(['-e', script], { cwd, env: { NODE_DEBUG: 'worker' } });
    return { ...run, lines: readFileSync(join(cwd, 'bits.csv'), 'utf8').trim().split('\n') };
  });
  const started = ({ stderr }) => /fits\.worker/.test(stderr);
  expect([alone.status, shared.status, started(alone), started(shared)]).toEqual([0, 0, false, true]);
  expect(alone.lines[3605]).toMatch(/\.\d{16}/);
  expect(shared.lines).toEqual(alone.lines);
});
