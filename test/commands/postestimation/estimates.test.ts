import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeEach, describe, expect, it } from 'vitest';
import { Lab } from '../../support/session.js';

let lab: Lab;
const file = (name: string) => join(lab.folder, name);

beforeEach(async () => {
  lab = new Lab();
  await lab.run(`sysuse dem2gbp
    eststo: quietly regress y monday
    eststo garch, title(Plain GARCH): quietly arch y monday in 101/400, arch(1) garch(1)`);
});

describe('stored estimates', () => {
  it('are restored with their sample, listed, replayed and dropped', async () => {
    await lab.run('regress y\nest sto mean\nest res garch\nsort y\ncount if e(sample) & t > 100');
    expect([lab.value('e(cmd)'), lab.value('r(N)')]).toEqual(['arch', 300]);
    expect(await lab.run('estimates replay est1')).toContain('R-squared');
    expect(lab.value('e(cmd)')).toBe('arch');
    await lab.run('estimates drop g*\nestimates dir');
    expect(lab.value('r(names)')).toBe('est1 mean');
    await lab.run('eststo clear\nestimates dir');
    expect(lab.value('r(names)')).toBe('mean');
    expect(await lab.fails('estimates restore meen')).toMatchObject({
      code: 111,
      hint: expect.stringContaining('mean'),
    });
  });

  it('stand side by side, with their mean equations matched', async () => {
    const [b, se] = ['_b', '_se'].map((which) => lab.value(`${which}[monday]`).toFixed(3));
    const shown = await lab.run(
      'estimates table est1 garch, b(%9.3f) se(%9.3f) stats(N r2) keep(monday ARCH:) drop(_cons)',
    );
    expect(shown).toMatch(new RegExp(`monday \\| +\\S+ +${b}\\n +\\| +\\S+ +${se}\\n`));
    expect(shown).toMatch(/N \| +1974 +300\n +r2 \| +\S+\n/);
    expect(shown).not.toMatch(/_cons \|/);
  });
});

describe('esttab', () => {
  it('marks significance and rounds as asked', async () => {
    const [b, se] = ['_b', '_se'].map((which) => lab.value(`${which}[ARCH:L.arch]`).toFixed(2));
    const shown = await lab.run(
      'esttab, b(2) se mtitles star(+ .1 ++ .01) stats(N ll, fmt(0 1) labels(Days "Log lik."))',
    );
    expect(shown).toMatch(/est1 +Plain GARCH/);
    expect(shown).toMatch(new RegExp(`L.arch +${b}\\+\\+\\n +\\(${se}\\)`));
    expect(shown).toMatch(new RegExp(`Days +1974 +300\\nLog lik. +\\S+ +${lab.value('e(ll)').toFixed(1)}`));
  });

  it("keeps a user's text as text in each format", async () => {
    await lab.run('label variable monday "=1+2, 5% of a_b & <i>|</i> \\input{x}"');
    for (const name of ['a.csv', 'a.md', 'a.tex', 'a.txt', 'a.html', 'a.doc'])
      await lab.run(`esttab using ${name}, label`);
    expect(readFileSync(file('a.csv'), 'utf8')).toContain('\n"\'=1+2, 5% of a_b & <i>|</i> \\input{x}",');
    expect(readFileSync(file('a.md'), 'utf8')).toContain('| =1+2, 5% of a\\_b \\& \\<i\\>\\|\\</i\\> \\\\input{x} |');
    expect(readFileSync(file('a.tex'), 'utf8')).toContain(
      '=1+2, 5\\% of a\\_b \\& \\textless{}i\\textgreater{}\\textbar{}\\textless{}/i\\textgreater{} \\textbackslash{}input\\{x\\} &',
    );
    expect(readFileSync(file('a.html'), 'utf8')).toContain(
      '>=1+2, 5% of a_b &amp; &lt;i&gt;|&lt;/i&gt; \\input{x}</td>',
    );
    expect(readFileSync(file('a.doc'), 'utf8')).toMatch(/^\{\\rtf1.*\\\\input\\\{x\\\}\\cell/s);
    expect(readFileSync(file('a.txt'), 'utf8')).toMatch(/Observations +1974 +300/);
  });

  it('overwrites only under replace, and refuses a format that it lacks', async () => {
    await lab.run('esttab using t, csv');
    expect((await lab.fails('esttab using t.csv')).code).toBe(602);
    await lab.run('esttab using t.csv, append');
    expect(readFileSync(file('t.csv'), 'utf8').match(/^N,1974,300$/gm)).toHaveLength(2);
    expect((await lab.fails('esttab using t.docx')).message).toContain('.docx');
  });
});

describe('saved estimates', () => {
  const MODEL = 'arch y i.monday L.y if t > 50, ma(1) arch(1) garch(1) archmexp(sqrt(X)) distribution(t) nolog';

  it('replay and predict in another session as they did in the first', async () => {
    await lab.run(`${MODEL}\npredict double h, variance\nestimates save fit\nregress y\nestimates save fit, append`);
    const other = new Lab(lab.folder);
    await other.run('estimates use fit, number(2)');
    expect(other.value('e(cmd)')).toBe('regress');
    await other.run('estimates use fit');
    await lab.run(MODEL);
    expect(await other.run('arch')).toBe(await lab.run('arch'));
    await other.run('sysuse dem2gbp\npredict double h, variance');
    expect(other.column('h')).toEqual(lab.column('h'));
    expect((await lab.fails('estimates save fit')).code).toBe(602);
  });

  it('predict on other data with one unbroken recursion', async () => {
    await lab.run('estimates save fit\nsysuse simgarch, clear\ngenerate monday = 0\nestimates use fit');
    await lab.run('predict double h, variance\npredict double e, residuals');
    await lab.run('assert abs(h - [ARCH]_cons - [ARCH]L.arch * L.e^2 - [ARCH]L.garch * L.h) < 1e-10 if t > 1');
  });

  it('are read from version 1 of the format, and refused from a later one', async () => {
    const model = {
      fitted: { spec: { depvar: 'y', terms: { arch: [1] } }, b: [0, 0.5, 0.1], priming: 1 },
      dependent: 'y',
      start: { time: 1, value: 0 },
      notes: [],
    };
    const coefficients = [
      ['y', '_cons'],
      ['ARCH', 'L.arch'],
      ['ARCH', '_cons'],
    ].map(([equation, name]) => ({ equation, name }));
    const V = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, { nonfinite: 'NaN' }],
    ];
    const estimates = [{ estimator: 'arch', coefficients, b: [0, 0.5, 0.1], V, results: { N: 9 }, model }];
    for (const version of [1, 2])
      writeFileSync(file(`v${version}.ster`), JSON.stringify({ format: 'archlab estimates', version, estimates }));
    await lab.run('estimates use v1\npredict double h, variance');
    expect(lab.value('h[2]')).toBeCloseTo(lab.value('.1 + .5 * y[1]^2'), 12);
    expect(lab.value('_se[ARCH:_cons]')).toBeNaN();
    expect((await lab.fails('estimates use v2')).message).toContain('version 2');
  });

  it('never crash when damaged', async () => {
    await lab.run(`constraint 1 [ARCH]L.arch = .1\n${MODEL} constraints(1)\nestimates save fit\nkeep in 1/60`);
    const whole = readFileSync(file('fit.ster'), 'utf8');
    const paths = (value, path = []) => [
      path,
      ...(typeof value === 'object' ? Object.keys(value).slice(0, Array.isArray(value) ? 2 : undefined) : []).flatMap(
        (key) => paths(value[key], [...path, key]),
      ),
    ];
    const replaced = (value, [key, ...rest], replacement) =>
      key === undefined ? replacement : Object.assign(value, { [key]: replaced(value[key], rest, replacement) });
    const odd = fc.constantFrom(undefined, null, -1, 0, 1.5, 1e9, 1e300, '', 'constructor', 'L(', [], [[]], {}, true, {
      nonfinite: 'NaN',
    });
    const damaged = fc.oneof(
      { weight: 1, arbitrary: fc.nat(whole.length - 2).map((end) => whole.slice(0, end)) },
      {
        weight: 9,
        arbitrary: fc
          .tuple(fc.constantFrom(...paths(JSON.parse(whole))), odd)
          .map(([path, value]) => JSON.stringify(replaced(JSON.parse(whole), path, value)) ?? ''),
      },
    );
    await fc.assert(
      fc.asyncProperty(damaged, async (content) => {
        writeFileSync(file('bad.ster'), content);
        const { ok, failures } = await lab.session.run('estimates use bad');
        if (!ok) return void expect(failures[0].code).toBe(610);
        for (const command of [
          'arch',
          'capture drop h\npredict h, variance',
          'estat ic',
          'estat persistence',
          'estat equation',
          'test [y]',
          'esttab .',
        ]) {
          expect((await lab.session.run(command)).failures.filter(({ code }) => code === 9999)).toEqual([]);
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});
