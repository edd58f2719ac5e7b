import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { registry } from '../src/commands/registry.js';
import { parseScript, type Statement, withoutPrefixes } from '../src/language/statements.js';
import { packagePath } from '../src/paths.js';
import { checkDoFile } from '../src/session/check/check.js';
import { runCli } from './support/cli.js';
import { scratchFolder } from './support/session.js';

const examples = packagePath('examples');
const names = readdirSync(examples).filter((name) => name.endsWith('.do'));
const sourceOf = (name: string) => readFileSync(join(examples, name), 'utf8');

test.each(names)('%s runs from the built command, and check finds nothing in it', async (name) => {
  const cwd = scratchFolder();
  cpSync(examples, cwd, { recursive: true });
  const flags = sourceOf(name).includes(`${name} --portable`) ? ['--portable'] : [];
  const { status, stdout, stderr } = runCli(['do', name, ...flags], { cwd });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/Log likelihood|Function value/i);
  expect(stdout).not.toContain('did not converge');
  expect((await checkDoFile(name, join(cwd, name))).filter(({ kind }) => kind === 'unsupported')).toEqual([]);
});

// Each is used by 3 or more of 40 public do-files that fit ARCH models. VAR and VEC commands are out of scope.
const COMMON = `generate, arch, tsset, predict, regress, use, clear, summarize, cd, tsline, estat archlm, drop,
  graph combine, histogram, format, arima, local, label variable, display, estimates store, set more, twoway, ac,
  import excel, replace, pac, dfuller, matrix, varsoc, forvalues, scalar, list, estimates stats, graph export, foreach,
  line, set seed, test, estat ic, graph save, wntestq, corrgram, save, global, keep, bcal create, sort, set scheme,
  egen, scatter, constraint, log, qnorm, import delimited, describe, mgarch, pause, set obs, eststo, esttab, tabstat,
  tabulate, preserve, restore, estimates table, encode, sktest, ssc install, cls, order, archlm, tsappend, version,
  tsfilter`.split(/,\s+/);

/** Each command as written, and with its name in full. */
function spellings({ text, block = [] }: Statement): string[] {
  const found = registry.find(text);
  return [withoutPrefixes(text).join(' '), found ? found.entry.name + found.rest : '', ...block.flatMap(spellings)];
}

test('every command that is common in real do-files is in an example', () => {
  const used = names.flatMap((name) => parseScript(sourceOf(name)).statements.flatMap(spellings));
  expect(COMMON.filter((name) => !used.some((line) => new RegExp(`^${name}\\b`).test(line)))).toEqual([]);
});

test('the Windows example keeps its line ends, and needs --portable', () => {
  expect(sourceOf('windows-lab.do')).not.toMatch(/[^\r]\n/);
  const { status, stderr } = runCli(['do', join(examples, 'windows-lab.do')], { cwd: scratchFolder() });
  expect(status).toBe(1);
  expect(stderr).toContain('--portable');
});
