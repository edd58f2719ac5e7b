import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkDoFile } from '../../src/session/check/check.js';
import { runCli } from '../support/cli.js';
import { scratchFolder } from '../support/session.js';

async function check(lines: string[], folder = scratchFolder()) {
  writeFileSync(join(folder, 'a.do'), lines.join('\n'));
  return checkDoFile('a.do', join(folder, 'a.do'));
}

test.each([
  ['sumarize y', 'command sumarize is unrecognized', 'summarize'],
  ['estat archml', 'estat archml is not supported', 'archlm'],
  ['graph pie y', 'graph pie is not supported', 'combine'],
  ['arch y, arch(1) grach(1)', 'option grach() not allowed', 'garch'],
  ['gen x = 1 + sqtr(y)', 'unknown function sqtr()', 'sqrt'],
  ['list if mising(y)', 'unknown function mising()', 'missing'],
  ['egen m = meen(y)', 'unknown egen function meen()', 'mean'],
  ['set sed 1', 'set sed is not a setting', 'seed'],
  ['mgarch dcx (a b), arch(1)', 'mgarch has no model dcx', 'dcc'],
  ['mgarch dcc (a, arhc(1)) (b)', 'option arhc() not allowed', 'arch'],
  ['twoway (line y t, titel("a")) (scatter y t)', 'option titel() not allowed', 'title'],
  ['cap noi bys g (t): eststo m: qui regres y x, robsut', 'option robsut not allowed', 'robust'],
  ['if a > 1 dsiplay 2', 'command dsiplay is unrecognized', 'display'],
])('%s is pointed at, with the nearest name', async (line, message, nearest) => {
  const hint = expect.stringContaining(nearest);
  expect(await check(['* first', line])).toEqual([{ kind: 'unsupported', file: 'a.do', line: 2, message, hint }]);
});

test('it follows programs, macros, loops, stored estimates and nested do-files', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'inner.do'), "program helper\nend\n`1' y\ndo a");
  const findings = await check(
    [
      'do inner vec',
      'helper, anything',
      'local shared "arch(1) nosuch"',
      "arch y, `shared' garch(`order') `more'",
      'estimates store g',
      'predict h, variance',
      'regress y x',
      'predict h, variance',
      'estimates restore g',
      'predict h, variance',
      'foreach c in summarize irf {',
      "  `c' y",
      '}',
      "`unknown' y",
      'display "nosuch(1)" _col(3) %9.2f el(e(b), 1, 1) + _b[corr(a,b)] + tq(1990q1)',
      'do missing',
      'while 1 {',
    ],
    folder,
  );
  expect(findings.map(({ kind, file, line }) => `${kind} ${file} ${line}`)).toEqual([
    'unsupported inner 3',
    'unsupported a.do 4',
    'unsupported a.do 8',
    'unsupported a.do 12',
    'unchecked a.do 14',
    'unchecked a.do 16',
    'unsupported a.do 17',
  ]);
});

test('no do-file makes it throw', async () => {
  const words = [
    ...'foreach forvalues local if else program end by qui twoway mgarch dcc egen set predict arch do eststo x in of'.split(
      ' ',
    ),
    ...['\n', '\n', '{\n', '\n}\n', ':', ',', '(', ')', '"', '`', "'", "`x'", '$x', '=', '||', '/*', '#d ;\n'],
  ];
  const folder = scratchFolder();
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...words), { maxLength: 40, size: 'max' }), async (parts) => {
      for (const { line } of await check([parts.join(' ')], folder)) expect(line).toBeGreaterThan(0);
    }),
  );
});

test('archlab check runs nothing, and exits 1 only if it finds something', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'good.do'), 'log using a\nsysuse dem2gbp\nsave copy');
  writeFileSync(join(cwd, 'bad.do'), 'save copy\nvar y x');
  expect(runCli(['check', 'good'], { cwd })).toMatchObject({ status: 0, stdout: 'good: nothing unsupported\n' });
  const { status, stdout } = runCli(['check', 'bad.do', '--json'], { cwd });
  expect([status, JSON.parse(stdout)]).toMatchObject([1, { version: 1, kind: 'unsupported', line: 2 }]);
  expect(readdirSync(cwd)).toEqual(['bad.do', 'good.do']);
});
