import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/paths.js';
import { cliPath, runCli } from '../support/cli.js';
import { scratchFolder } from '../support/session.js';

function folderWith(files: Record<string, string | Buffer>) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(cwd, name, '..'), { recursive: true });
    writeFileSync(join(cwd, name), content);
  }
  return cwd;
}

test('-e, standard input and a UTF-16 do-file give one transcript', () => {
  const expected = { status: 0, stdout: "\n. local é 2\n\n. display `é'+1\n3\n", stderr: '' };
  const lines = ['local é 2', "display `é'+1"];
  const cwd = folderWith({ 'a.do': Buffer.from(`\ufeff${lines.join('\r\n')}`, 'utf16le') });
  expect(runCli(lines.flatMap((line) => ['-e', line]))).toEqual(expected);
  expect(runCli([], { input: lines.join('\n') })).toEqual(expected);
  expect(runCli(['do', 'a'], { cwd })).toEqual(expected);
});

test('the first error stops the run, unless it keeps going', () => {
  const cwd = folderWith({ 'a.do': "* note\nnonsense\nforvalues i = 1/2 {\n  vargranger\n  display 40 + `i'\n}\n" });
  const stopped = runCli(['do', 'a.do'], { cwd });
  expect([stopped.status, stopped.stderr]).toEqual([1, 'command nonsense is unrecognized\nat a.do, line 2\nr(199);\n']);
  expect(stopped.stdout).not.toMatch(/forvalues/);
  const carried = runCli(['do', 'a.do', '--keep-going'], { cwd });
  expect(carried.status).toBe(1);
  expect(carried.stdout).toMatch(/41\n42/);
  expect(carried.stderr).toMatch(/3 commands failed:\n.*line 2.*\n.*line 4: vargranger is not supported.*2 times/);
});

test('--portable finds inputs beside the do-file and keeps outputs apart', () => {
  const script =
    'cd "C:\\Users\\ana\\lab"\nimport delimited "C:\\Users\\ana\\lab\\Prices.csv"\nsave "D:\\out\\p"\nuse "D:\\out\\p"\nassert x == 7';
  const cwd = folderWith({ 'lab/a.do': script, 'lab/data/prices.csv': 'x\n7\n' });
  expect(runCli(['do', 'lab/a.do'], { cwd }).stderr).toMatch(/--portable/);
  const { status, stdout } = runCli(['do', 'lab/a.do', '--portable'], { cwd });
  expect([status, stdout.match(/^note: /gm)?.length, existsSync(join(cwd, 'archlab-output', 'p.dta'))]).toEqual([
    0,
    3,
    true,
  ]);
});

test('--json gives one object for each command', () => {
  const { status, stdout } = runCli([
    '--json',
    '-e',
    'sysuse dem2gbp',
    '-e',
    'count if monday > 1',
    '-e',
    'regress y',
    '-e',
    'oops',
  ]);
  const [, count, regress, oops] = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([status, count.r.N, regress.e.N, regress.coefficients[0].name, oops.rc, oops.line]).toEqual([
    1,
    0,
    1974,
    '_cons',
    199,
    4,
  ]);
});

test('help, the version and mistakes in the command line', () => {
  expect(runCli(['--version']).stdout.trim()).toBe(
    JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version,
  );
  expect(runCli(['--help']).stdout).toMatch(/archlab do FILE/);
  expect(runCli(['do', 'a', '--keep-goign'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean --keep-going?'),
  });
  expect(runCli(['do', 'absent'])).toMatchObject({ status: 1, stderr: 'file absent.do not found\nr(601);\n' });
});

test.skipIf(process.platform === 'win32')('a closed pipe ends the run quietly', () => {
  const pipeline = `set -o pipefail; "$0" "$1" -e "while 1 {" -e "display 1" -e "}" | head -1`;
  const { status, stderr } = spawnSync('bash', ['-c', pipeline, process.execPath, cliPath], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect([status, stderr]).toEqual([0, '']);
});

test('-e runs before a do-file or a report, and its failure stops them', () => {
  const cwd = folderWith({ 'a.do': 'display 6 * $factor' });
  expect(runCli(['do', 'a.do', '-e', 'global factor 7'], { cwd }).stdout).toMatch(/\n42\n$/);
  expect(runCli(['report', 'a.do', '-e', 'global factor 1111'], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, 'a.html'), 'utf8')).toContain('6666');
  expect(runCli(['do', 'a.do', '-e', 'oops'], { cwd })).toMatchObject({ status: 1, stdout: '\n. oops\n' });
});
