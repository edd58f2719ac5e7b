import { describe, expect, it } from 'vitest';
import { Lab } from '../../support/session.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { expectValues, macroLab } from './expectations.js';

// Expected values are from statsmodels 0.13.5 on usmacro, with X = [unemp, tbilrate, const] and fit = OLS(infl, X).fit().
const MODEL = 'regress infl unemp tbilrate';
const errors = (unemp: number, tbilrate: number, constant: number) => ({
  '_se[unemp]': unemp,
  '_se[tbilrate]': tbilrate,
  '_se[_cons]': constant,
});

describe('regress', () => {
  it('gives the least-squares fit and its table', async () => {
    const lab = await macroLab();
    const printed = await lab.run(MODEL);
    expectValues(lab, {
      '_b[unemp]': -0.1829386349,
      '_b[tbilrate]': 0.742047069,
      '_b[_cons]': 1.09628847,
      ...errors(0.1264251411, 0.06578515967, 0.7668660886),
      'e(r2)': 0.3914021224,
      'e(r2_a)': 0.3853161437,
      'e(F)': 64.31210769,
      'e(ll)': -476.6064093,
      'e(rss)': 1301.09118,
      'e(mss)': 836.7591609,
    });
    expect(printed).toMatch(/Model \| +836\.759161 +2 +418\.37958 +Prob > F += +0\.0000/);
    expect(printed).toMatch(/tbilrate \| +\.7420471 +\.0657852 +11\.28 +0\.000/);
    expect(await lab.run('regress')).toBe(printed);
  });

  it.each([
    // fit(cov_type='HC1'), 'HC2' and 'HC3'
    [`${MODEL}, robust`, errors(0.1394447618, 0.08439679725, 0.7908432325), 39.03756171],
    [`${MODEL}, vce(hc2)`, errors(0.1412384268, 0.08519847892, 0.7999451315), 38.30109082],
    [`${MODEL}, vce(hc3)`, errors(0.1441596933, 0.08666558519, 0.8153887072), 37.01066319],
    // fit(cov_type='cluster', cov_kwds={'groups': year})
    [`${MODEL}, vce(cl year)`, errors(0.2087508468, 0.1253909854, 1.178659905), 17.55511255],
    // fit(cov_type='HAC', cov_kwds={'maxlags': 4, 'use_correction': True})
    ['newey infl unemp tbilrate, lag(4)', errors(0.2079576811, 0.1269611314, 1.246854425), 17.15238802],
    ['sort infl\nnewey infl unemp tbilrate, lag(4)', errors(0.2079576811, 0.1269611314, 1.246854425), 17.15238802],
    ['newey infl unemp tbilrate, lag(0)', errors(0.1394447618, 0.08439679725, 0.7908432325), 39.03756171],
  ])('%s', async (command, expected, F) => {
    expectValues(await macroLab(`generate year = floor(quarter / 4)\n${command}`), { ...expected, 'e(F)': F });
  });

  it('takes weights', async () => {
    // WLS(infl, X, weights=cpi).fit(), and with cov_type='HC1'
    const lab = await macroLab(`${MODEL} [aweight=cpi]`);
    expectValues(lab, {
      '_b[unemp]': -0.07632742944,
      'e(r2)': 0.3033857696,
      ...errors(0.129377776, 0.06437044451, 0.7983311477),
    });
    expect(lab.value('e(N)')).toBe(203);
    await lab.run(`${MODEL} [pweight=cpi]`);
    expectValues(lab, errors(0.1563188845, 0.09870199502, 0.8824627337));
  });

  it.each(['ols', 'robust', 'hc3', 'cluster year'])(
    'counts frequency weights as repeated rows under vce(%s)',
    async (vce) => {
      const lab = await macroLab(
        `generate year = floor(quarter / 4)\ngenerate w = mod(_n, 3)\n${MODEL} [fw=w], vce(${vce})`,
      );
      const weighted = Object.fromEntries(
        ['_se[unemp]', 'e(N)', 'e(ll)', 'e(F)'].map((name) => [name, lab.value(name)]),
      );
      const { data } = lab.context;
      lab.context.data = data.takeRows(lab.column('w').flatMap((count, row) => Array(count).fill(row)));
      await lab.run(`${MODEL}, vce(${vce})`);
      expectValues(lab, weighted);
    },
  );

  it('measures R-squared around zero with no constant', async () => {
    // OLS(infl, [unemp, tbilrate]).fit()
    const expected = {
      '_se[unemp]': 0.06352146027,
      'e(r2)': 0.7530905881,
      'e(r2_a)': 0.7506337781,
      'e(F)': 306.5318715,
    };
    expectValues(await macroLab(`${MODEL}, noconstant`), expected);
  });

  it('shows the correlation as the beta of a simple regression', async () => {
    // scipy.stats.pearsonr(infl, unemp) is .06501514
    expect(await (await macroLab()).run('regress infl unemp, beta')).toMatch(/Beta\n.*\n +unemp \|.* \.0650151\n/);
  });

  it('omits a collinear regressor and a base level, and predicts the group means', async () => {
    const lab = await macroLab('generate high = unemp > 6\ngenerate low = 1 - high');
    expect(await lab.run('regress infl i.high low\npredict double fitted')).toContain(
      'low omitted because of collinearity',
    );
    // R: tapply(infl, unemp > 6, mean)
    expectValues(lab, { '_b[1.high]': 4.150714286 - 3.861654135, 'fitted[1]': 3.861654135, 'e(df_m)': 1 }, 1e-7);
  });

  it('predicts each statistic', async () => {
    // Row 100 of fit.get_prediction() and fit.get_influence()
    const expected = {
      xb: 6.138108516,
      residuals: -1.008108516,
      stdp: 0.4012234976,
      stdf: 2.581944266,
      stdr: 2.518824251,
      rstandard: -0.4002297958,
      rstudent: -0.3993879383,
      leverage: 0.02474542869,
      cooksd: 0.001354798064,
    };
    const lab = await macroLab(MODEL);
    for (const [name, value] of Object.entries(expected)) {
      await lab.run(`predict double ${name}, ${name}`);
      expectValues(lab, { [`${name}[100]`]: value });
    }
  });

  it.each([
    ['regress infl unemp if 0', 2000],
    ['regress', 301],
    [`${MODEL}, vce(bootstrap)`, 198],
    [`${MODEL}, hc2 hc3`, 184],
    ['generate high = unemp > 6\nregress i.high infl', 198],
    [`${MODEL}, robust\npredict h, leverage`, 198],
    ['newey infl unemp', 198],
    ['newey infl unemp if _n != 9, lag(2)', 498],
    [`${MODEL}\nreplace infl = 0 in 5\nestat dwatson`, 459],
    [`${MODEL} [aw=cpi]\nestat archlm`, 101],
    ['arima infl\nestat hettest', 321],
  ])('refuses %s', async (commands, code) => {
    expect((await (await macroLab()).fails(commands)).code).toBe(code);
  });
});

describe('tests after regress', () => {
  it.each([
    // het_arch(fit.resid, nlags=4)
    ['estat archlm, lags(1 4)', { 'el(r(arch), 1, 2)': 24.85573139, 'el(r(p), 1, 2)': 5.37840493e-5 }],
    // acorr_breusch_godfrey(fit, nlags=4), whose F form is Durbin's test
    ['estat bgodfrey, lags(4)', { 'el(r(chi2), 1, 1)': 66.60825371, 'el(r(p), 1, 1)': 1.179092431e-13 }],
    ['estat durbinalt, lags(4) small', { 'el(r(F), 1, 1)': 23.92963299, 'el(r(df_r), 1, 1)': 196 }],
    // durbin_watson(fit.resid)
    ['dwstat', { 'r(dw)': 1.046349009 }],
    // het_breuschpagan(fit.resid, [const, fitted], robust=False), and het_breuschpagan(fit.resid, X)
    ['estat hettest', { 'r(chi2)': 7.661803903, 'r(p)': 0.005640208392 }],
    ['estat hettest, rhs iid', { 'r(chi2)': 9.489823729, 'r(df)': 2 }],
    ['hettest unemp tbilrate, fstat', { 'r(F)': 4.904043763, 'r(p)': 0.008332533387 }],
    // het_white(fit.resid, X)
    ['estat imtest, white', { 'r(chi2_h)': 13.77844964, 'r(p)': 0.01707969936 }],
    // linear_reset(fit, power=4, use_f=True)
    ['estat ovtest', { 'r(F)': 2.218085252, 'r(p)': 0.08729262563 }],
    // variance_inflation_factor
    [`${MODEL} cpi\nestat vif`, { 'r(vif_1)': 1.125800937, 'r(vif_2)': 1.066914444, 'r(vif_3)': 1.063298287 }],
  ])('%s', async (command, expected) => {
    expectValues(await macroLab(`${MODEL}\n${command}`), expected);
  });

  it('takes no lag across a gap, and leaves the data alone', async () => {
    const lab = await macroLab(
      `${MODEL} if !inrange(_n, 50, 51)\npredict double e if e(sample), residuals\ngenerate double e2 = e^2`,
    );
    const { data } = lab.context;
    expect(await lab.run('archlm, lags(3)')).toContain('Number of gaps in sample = 1');
    expect(lab.context.data).toBe(data);
    const statistic = lab.value('r(chi2)');
    await lab.run('regress e2 L(1/3).e2');
    expectValues(lab, { 'e(N) * e(r2)': statistic });
  });

  it.each(['regress ret L(1/5).ret', 'dfuller ret, lags(5)'])(
    'points to tradingdays when %s has no rows left',
    async (command) => {
      const { code, hint } = await new Lab().fails(`sysuse sp500\ntsset date\n${command}`);
      expect([code, hint]).toEqual([2000, expect.stringContaining('tsset date, tradingdays')]);
    },
  );

  it('tests the standardized residuals after arch', async () => {
    const lab = new Lab();
    await lab.run(
      'sysuse dem2gbp\narch y, arch(1) garch(1)\npredict double h, variance\npredict double e, residuals\nestat archlm, lags(2)',
    );
    const statistic = lab.value('r(chi2)');
    await lab.run('generate double z2 = e^2 / h\nregress z2 L(1/2).z2');
    expectValues(lab, { 'e(N) * e(r2)': statistic });
  });

  it.skipIf(!hasShared)("prints the ARCH test of Baum's lecture", async () => {
    const printed = await new Lab().run(
      `use "${sharedPath('data', 'urates.dta')}"\nqui reg D.tenn LD.tenn\nestat archlm, lags(3)`,
    );
    expect(printed).toMatch(/3 +\| +11\.195 +3 +0\.0107/);
  });
});
