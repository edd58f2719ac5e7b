import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { registry } from '../../../src/commands/registry.js';
import { commandPage, FOLLOWERS, predictAfter } from '../../../src/commands/teaching/help/command-pages.js';
import { findPages } from '../../../src/commands/teaching/help/find.js';
import { FUNCTION_NOTES } from '../../../src/commands/teaching/help/functions.js';
import { RECIPES } from '../../../src/commands/teaching/help/models.js';
import { referenceFiles } from '../../../src/commands/teaching/help/reference.js';
import { TOPICS } from '../../../src/commands/teaching/help/topics.js';
import { syntaxLine } from '../../../src/commands/teaching/syntax-text.js';
import { FUNCTIONS } from '../../../src/language/expression/calls.js';
import { packagePath } from '../../../src/paths.js';
import { Lab } from '../../support/session.js';

const lab = new Lab();
const help = async (request: string) => (await lab.run(`help ${request}`)).replace(/\s+/g, ' ');
const everyName = [
  ...[...registry.entries, ...TOPICS].map(({ name }) => name),
  ...Object.keys(FOLLOWERS).map((name) => `${name} postestimation`),
];

test('a syntax line comes from the declaration', () => {
  const flag = { help: '' };
  const main = { kind: 'series', label: 'depvar' } as const;
  expect(syntaxLine('go', {})).toBe('go');
  expect(syntaxLine('go', { main, if: true, weights: ['aweight'], options: { a: flag, b: flag, c: flag } })).toBe(
    'go depvar [if] [weight] [, options]',
  );
  expect(
    syntaxLine('go', {
      using: 'required',
      options: { Lags: { ...flag, takes: 'integer', required: true }, ALL: flag },
    }),
  ).toBe('go using filename, lags(#) [all]');
});

describe('help', () => {
  test('the overview names every command, within two screens', async () => {
    const printed = await lab.run('help');
    const words = new Set(printed.split(/[\s,]+/));
    expect(registry.entries.filter(({ name }) => !words.has(name.split(' ')[0]))).toEqual([]);
    expect(printed.split('\n').length).toBeLessThanOrEqual(60);
  });

  test('every command and topic has its own page, in 80 columns', async () => {
    for (const name of everyName) {
      const lines = (await lab.run(`help ${name}`)).split('\n');
      expect(lines[1].startsWith(`${name}: `), name).toBe(true);
      expect(lines.filter((line) => line.length > 80 || /undefined|\[object/.test(line))).toEqual([]);
    }
  });

  test('a page has the syntax, the shortest forms, the equation, the results and the examples', async () => {
    const printed = await help('arch');
    for (const part of [
      'arch depvar [indepvars] [if] [in] [weight] [, options]',
      'tarch(lags) ta ',
      'noconstant nocons ',
      'garch*h[t-1]',
      'e(ll) log likelihood',
      'Examples sysuse dem2gbp',
      'maximize options',
    ]) {
      expect(printed).toContain(part);
    }
    expect(await help('maximize_options')).toContain('technique(');
  });

  test.each([
    ['su', 'summarize: '],
    ['est sto', 'estimates store: '],
    ['archlm', 'estat archlm: '],
    ['ARCH', 'arch: '],
    ['dcc', 'mgarch dcc: '],
    ['import_excel', 'import excel: '],
    ['estat', 'estat signbias '],
    ['mgarch', 'mgarch bekk Fit'],
    ['predict', 'Options after arima'],
    ['arch postestimation', 'valueatrisk(#)'],
    ['reg post', 'estat hettest'],
    ['predict after mgarch', 'weights('],
    ['egarch', 'arch y, earch(1) egarch(1)'],
    ['GJR', 'arch y, arch(1) tarch(1) garch(1)'],
    ['saarch()', 'In: arch,'],
    ['nocons', 'noconstant'],
    ['invnormal()', 'normal quantile'],
    ['Ftail', 'F(df1, df2, x)'],
    ['r(430)', 'did not reach a maximum'],
    ['operators', 'L2.y'],
    ['in', 'rows 1 to 100'],
    ['set seed', 'set: '],
    ['VaR', 'value at risk: '],
    ['charts', 'graph export'],
    ['forecast', 'archforecast, horizon'],
    ['unit root', 'help dfuller'],
  ])('help %s leads to the right place', async (request, expected) => {
    expect(await help(request)).toContain(expected);
  });

  test('an unknown name fails with a suggestion or a reason', async () => {
    expect(await lab.fails('help arhc')).toMatchObject({ code: 111, hint: 'Did you mean arch?' });
    expect((await lab.fails('help vecrank')).message).toContain('out of scope');
    for (const odd of ['constructor', '__proto__', '(((', '[a-', 'constructor postestimation']) {
      expect((await lab.fails(`help ${odd}zq`)).code).toBe(111);
    }
    expect((await lab.fails('help __proto__')).code).toBe(111);
  });

  test('every cross-reference names a page', async () => {
    const pages = [...(await Promise.all(registry.entries.map((entry) => commandPage(entry, registry)))), ...TOPICS];
    const broken = [];
    for (const { name, sections } of pages) {
      const linked = sections.flatMap(({ parts }) =>
        parts.flatMap((part) => (part.kind === 'links' ? part.names : [])),
      );
      for (const target of linked) {
        if ((await findPages(target, registry)).length === 0) broken.push(`${name} -> ${target}`);
      }
    }
    expect(broken).toEqual([]);
  });

  test('every estimator with a predict of its own has a postestimation page', async () => {
    const estimators = [];
    for (const { name } of registry.entries) if (await predictAfter(name, registry)) estimators.push(name);
    // Posted nlcom results have nothing to predict.
    expect(estimators.filter((name) => name !== 'nlcom').sort()).toEqual(Object.keys(FOLLOWERS).sort());
  });

  test('every function is listed, with as many arguments as it takes', async () => {
    const words = new Set((await help('functions')).split(/[ (]/));
    expect(Object.keys(FUNCTIONS).filter((name) => !words.has(name))).toEqual([]);
    for (const notes of Object.values(FUNCTION_NOTES)) {
      for (const [names, parameters] of notes) {
        const count = parameters.match(/\w+/g)?.length ?? 0;
        for (const name of names.split(' ')) expect(FUNCTIONS[name]?.takes.replace('*', '').length, name).toBe(count);
      }
    }
  });

  test("each named model's options fit it, with the coefficients that its equation names", async () => {
    const fitting = new Lab();
    await fitting.run('sysuse dem2gbp');
    for (const { options, equation } of RECIPES) {
      await fitting.run(`quietly arch y, ${options}`);
      const terms = fitting.context.estimates?.coefficients.filter((each) => each.equation.startsWith('ARCH')) ?? [];
      const words = equation.join(' ').split(/\W+/);
      expect(terms.filter(({ name }) => !words.includes(name.replace(/^L\d*\./, '')))).toEqual([]);
    }
  });
});

test('search ranks pages and labs that have every word', async () => {
  expect(await lab.run('search unit root')).toMatch(/Mentioned in\s+help (dfuller|pperron)/);
  expect(await lab.run('search LEVERAGE')).toContain('tutorial asymmetry');
  expect(await lab.run('search leverage parquet')).toContain('Nothing mentions');
  expect((await lab.fails('search')).code).toBe(100);
});

test('docs/commands/ is up to date; if not, run npm run docs', async () => {
  const files = await referenceFiles(registry);
  const folder = packagePath('docs', 'commands');
  expect(readdirSync(folder).sort()).toEqual([...files.keys()].sort());
  const stale = [...files].filter(([name, text]) => readFileSync(`${folder}/${name}`, 'utf8') !== text);
  expect(stale.map(([name]) => name)).toEqual([]);
});
