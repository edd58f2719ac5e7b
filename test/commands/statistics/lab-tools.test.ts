import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Lab } from '../../support/session.js';
import { expectValues, macroLab } from './expectations.js';

describe('filters and smoothers', () => {
  test("tsfilter hp gives statsmodels' hpfilter, with lambda from the frequency", async () => {
    const lab = await macroLab('tsfilter hp double c = realgdp, trend(g)');
    const quarterly = { 'c[1]': 39.51191484530227, 'c[101]': 14.195782803072689, 'c[203]': -333.11524280552294 };
    expectValues(lab, { ...quarterly, 'g[203]': 13323.456242805523 });
    await lab.run('format quarter %tm\ntsfilter hp double m = realgdp');
    expectValues(lab, { 'r(smooth)': 129600, 'm[1]': 78.19103134370789, 'm[203]': -694.8153343850645 }, 1e-7);
    expect((await lab.fails('tsfilter hp broken = realgdp if _n != 9')).message).toContain('gaps');
  });

  test("tssmooth ma gives pandas' rolling means, within each panel", async () => {
    const lab = await macroLab(`tssmooth ma double back = infl, window(4)
      tssmooth ma double centred = infl, window(2 1 2)
      tssmooth ma double weighted = infl, weights(1 <2> 5)`);
    expectValues(lab, { 'back[3]': 1.17, 'back[203]': -1.91, 'centred[1]': 1.69333333, 'centred[101]': 4.14 }, 1e-6);
    expectValues(lab, { 'weighted[9]': lab.value('(infl[8] + 2*infl[9] + 5*infl[10]) / 8') });
    await lab.run('gen half = _n > 100\ntsset half quarter\ntssmooth ma double back = infl, window(4) replace');
    expect(lab.column('back').slice(100, 102)).toEqual([Number.NaN, lab.value('infl[101]')]);
  });

  test("tssmooth exponential gives statsmodels' SimpleExpSmoothing from the same start", async () => {
    const lab = await macroLab('tssmooth exponential double f = infl, parms(.3) forecast(2)');
    expectValues(lab, { 'f[1]': 5.033663366, 'f[2]': 3.52356436, 'f[203]': 0.82675392, 'f[205]': 1.64672775 }, 1e-6);
    expectValues(lab, { 'r(rss)': 1121.93047948, 'r(N)': 203, _N: 205 }, 1e-6);
    await lab.run('tssmooth e best = infl');
    // scipy's minimize_scalar over statsmodels' sum of squares. statsmodels' own search moves the start too.
    expectValues(lab, { 'r(alpha)': 0.38000416, 'r(rss)': 1109.6040015 }, 1e-5);
  });
});

describe('tests', () => {
  test("dfgls gives gretl's adf --gls", async () => {
    const lab = await macroLab('dfgls unemp, maxlag(4)\nmatrix T = r(results)');
    await lab.run('dfgls unemp, maxlag(4) notrend\nmatrix C = r(results)');
    expectValues(lab, { 'T[1,5]': -2.6751530621, 'C[1,5]': -2.6252816484, 'r(N)': 198 }, 1e-6);
    expect((await lab.fails('dfgls quarter')).message).toContain('straight line');
  });

  test("kpss gives statsmodels' kpss", async () => {
    const lab = await macroLab('kpss unemp, maxlag(4)');
    expectValues(lab, { 'r(kpss0)': 1.7673269119725872, 'r(kpss4)': 0.3920090086522782 });
    await lab.run('kpss unemp, maxlag(4) notrend');
    expectValues(lab, { 'r(kpss0)': 1.786028697967532, 'r(kpss4)': 0.39670400781337356 });
  });

  test("xcorr gives statsmodels' ccf, with the first series leading at positive lags", async () => {
    const lab = await macroLab('xcorr unemp infl, lags(3) generate(r)');
    expectValues(lab, { 'r[1]': 0.2131623, 'r[4]': 0.06501514, 'r[7]': 0.05975604 }, 1e-6);
    expect(await lab.run('xcorr unemp infl, lags(3) table')).toMatch(/-3 +0\.2132/);
  });

  test("jb and bitest give scipy's jarque_bera and binomtest", async () => {
    const lab = await macroLab('jb infl');
    expectValues(lab, { 'r(chi2)': 60.66371809106307, 'r(p)': 6.714922283792252e-14 });
    await lab.run('gen high = infl > 6\nbitest high == .15');
    expectValues(lab, {
      'r(k)': 39,
      'r(p)': 0.094914298060909,
      'r(p_l)': 0.958734691937132,
      'r(p_u)': 0.060266522736704,
    });
    await lab.run('bitest high = 1/4');
    expectValues(lab, { 'r(p)': 0.06197668082705824 });
    expect((await lab.fails('bitest infl == .5')).code).toBe(450);
  });
});

describe('data', () => {
  test("_pctile, pctile, xtile and tab1 give R's quantile(type = 2) and table(cut())", async () => {
    const lab = await macroLab('_pctile infl, p(1 5)');
    expectValues(lab, { 'r(r1)': -3.16, 'r(r2)': 0.23 }, 1e-6);
    await lab.run('pctile double cut = infl, nq(4) genp(p)\nxtile q = infl, nq(4)\nxtile same = infl, cutpoints(cut)');
    expectValues(lab, { 'cut[1]': 2.26, 'cut[3]': 4.99, 'p[3]': 75 }, 1e-6);
    expect([1, 2, 3, 4].map((group) => lab.column('q').filter((q) => q === group).length)).toEqual([51, 51, 51, 50]);
    expect(lab.column('same')).toEqual(lab.column('q'));
    expect((await lab.run('tab1 q same if q > 2')).match(/Total \| +101/g)).toHaveLength(2);
  });

  test('mvdecode and mvencode undo each other, in floats too', async () => {
    const lab = new Lab();
    await lab.run('input x byte k\n1 1\n-99.9 .\n-98 2\nend\nmvdecode x, mv(-99.9 \\ -98 = .a)');
    await lab.run('assert x[1] == 1 & x[2] == . & x[3] == .a');
    expect((await lab.fails('mvencode x, mv(1)')).message).toContain('already holds 1');
    await lab.run('mvencode x k, mv(.a = -98 \\ else = 999)');
    expect([lab.column('x'), lab.column('k')]).toEqual([
      [1, 999, -98],
      [1, 999, 2],
    ]);
  });

  test('drawnorm has the moments asked for, and guards the data', async () => {
    const lab = new Lab();
    await lab.run('drawnorm a b, n(40000) means(1 -2) cov(4, 3 \\ 3, 9) seed(7)\nsummarize b');
    expectValues(lab, { 'r(mean)': -2, 'r(sd)': 3 }, 0.02);
    await lab.run('correlate a b');
    expectValues(lab, { 'r(rho)': 0.5 }, 0.02);
    expect((await lab.fails('drawnorm c, n(5)')).code).toBe(4);
    expect((await lab.fails('drawnorm c d, corr(1 2 2 1)')).code).toBe(506);
  });
});

describe('collecting results', () => {
  test('postfile keeps the rows that were whole', async () => {
    const lab = await macroLab('postfile h str3 name double(a b) using out\npost h ("one") (1/3) (.)');
    expect((await lab.fails('post h (2) (1) (1)')).code).toBe(109);
    expect((await lab.fails('post h ("x") (1)')).message).toContain('3 expressions');
    await lab.run('post h ("second") (2) (_N)\npostclose h\nuse out, clear');
    expect(['name', 'a', 'b'].map((name) => lab.column(name))).toEqual([
      ['one', 'second'],
      [1 / 3, 2],
      [Number.NaN, 203],
    ]);
    expect((await lab.fails('postfile h x using out')).code).toBe(602);
  });

  test('simulate gives what a loop with the same seed gives', async () => {
    const lab = new Lab();
    await lab.run(
      'program draw, rclass\nreturn scalar u = runiform()\nend\nsimulate u=r(u), reps(3) seed(5) double: draw',
    );
    await lab.run('set seed 5');
    expect(lab.column('u')).toEqual([1, 2, 3].map(() => lab.value('runiform()')));
  });

  test("esttab's cells() and plain mean what its other options spell out, and lrtest takes parentheses", async () => {
    const lab = await macroLab('eststo a: regress infl unemp\neststo b: regress infl');
    expect(await lab.run('esttab, cells(b(star fmt(3)) se(par fmt(2)))')).toBe(await lab.run('esttab, b(3) se(2)'));
    expect(await lab.run('esttab, plain nodepvars')).toMatch(/^\n-+\n +a +b\n[^(*]*$/);
    expect(await lab.run('lrtest (a) (b)')).toBe(await lab.run('lrtest a b'));
  });

  test('estadd reaches the stored copy, and esttab writes it in RTF with text kept as text', async () => {
    const lab = await macroLab(
      'eststo a: regress infl unemp\nestadd scalar twice = 2*e(N)\neststo b: regress infl in 1/9',
    );
    await lab.run(
      'estadd local mark "{\\b π}" : a b\nesttab using t.rtf, scalars(twice mark)\nesttab a using t.rtf, append',
    );
    const file = readFileSync(join(lab.folder, 't.rtf'), 'utf8');
    expect(file).toMatch(/twice\\cell\\pard\\intbl\\qc 406/);
    expect(file).toContain('\\{\\\\b \\u960?\\}');
    const braces = file.replace(/\\[\\{}]/g, '');
    expect([braces.split('{').length, file.split('\\rtf1').length]).toEqual([braces.split('}').length, 2]);
    expectValues(lab, { 'e(N)': 9 });
  });
});
