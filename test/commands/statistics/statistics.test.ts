import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/numeric/random.js';
import { jarqueBera, skewnessKurtosisTest } from '../../../src/postestimation/statistics/normality.js';
import { fullerCriticalValues, mackinnonP } from '../../../src/postestimation/statistics/unit-root.js';
import { expectValues, macroLab } from './expectations.js';

// Expected values are from statsmodels 0.13.5, SciPy 1.10 and R 4.2 on usmacro, by the calls shown.

describe('time-series statistics', () => {
  it.each([
    // acf, pacf_ols and acorr_ljungbox
    [
      'corrgram infl, lags(10)',
      {
        'r(ac1)': 0.6424590224,
        'r(ac10)': 0.2827921914,
        'r(pac1)': 0.642503987,
        'r(pac2)': 0.310764388,
        'r(pac10)': -0.03539829245,
        'r(q10)': 478.5637852,
      },
    ],
    // pacf(method='ywm')
    ['corrgram infl, lags(10) yw noplot', { 'r(pac2)': 0.3108759102, 'r(pac10)': -0.04896799344 }],
    ['wntestq infl', { 'r(stat)': 712.1091059, 'r(df)': 40, 'r(p)': 6.094474723e-124 }],
    // adfuller(x, maxlag, regression, autolag=None)
    ['dfuller unemp, lags(4) noconstant', { 'r(Zt)': -0.02488003214, 'r(p)': 0.6759413234 }],
    ['dfuller unemp, lags(4)', { 'r(Zt)': -2.597981282, 'r(p)': 0.09341521352, 'r(N)': 198 }],
    ['dfuller unemp, lags(4) trend regress', { 'r(Zt)': -2.59472315, 'r(p)': 0.2823275567 }],
    ['dfuller realgdp, trend', { 'r(Zt)': -1.560808598, 'r(p)': 0.8074032862 }],
    // VAR([infl, unemp][2:]).fit(2), whose criteria leave out 2 (1 + ln 2 pi)
    [
      'varsoc infl unemp',
      {
        'el(r(stats), 3, 2)': -448.5671468,
        'el(r(stats), 3, 6)': 0.3440329184,
        'el(r(stats), 3, 7) - 2 * (1 + ln(2 * _pi))': -1.06703909,
        'el(r(stats), 3, 8) - 2 * (1 + ln(2 * _pi))': -1.000059916,
        'el(r(stats), 3, 9) - 2 * (1 + ln(2 * _pi))': -0.9015463853,
        'r(N)': 199,
      },
    ],
  ])('%s', async (command, expected) => {
    expectValues(await macroLab(command), expected, 1e-7);
  });

  it('gives the Phillips-Perron statistics', async () => {
    // R: tseries::pp.test(unemp), and with type = "Z(t_alpha)". It writes n^2 for n^2 - 1, which moves them by 2e-5.
    const expected = { 'r(Zrho)': -11.77331796, 'r(Zt)': -2.147207314, 'r(lags)': 4 };
    expectValues(await macroLab('pperron unemp, trend'), expected, 3e-5);
  });

  it('gives the correlogram of real GDP that Stata printed', async () => {
    // statsmodels' results_corrgram.csv
    const expected = {
      'r(ac3)': 0.96014366,
      'r(q3)': 588.7549,
      'r(pac1)': 1.002988,
      'r(pac2)': -0.3956237,
      'r(pac3)': -0.1769759,
    };
    expectValues(await macroLab('corrgram realgdp'), expected, 1e-5);
  });

  it('takes partial autocorrelations from the rows that have all the lags', async () => {
    const lab = await macroLab('drop if inlist(_n, 20, 23, 100)');
    expect(await lab.run('corrgram infl, lags(6)')).toContain('3 gaps');
    const partial = lab.value('r(pac3)');
    await lab.run('regress infl L(1/3).infl');
    expectValues(lab, { '_b[L3.infl]': partial });
  });

  it.each([
    // mackinnoncrit(1, regression, 198), and mackinnonp at -3.5 and -0.5
    ['none', [-2.577, -1.942, -1.616], [0.0004837274026, 0.4961240375]],
    ['constant', [-3.464, -2.876, -2.575], [0.007987094061, 0.8920164966]],
    ['trend', [-4.005, -3.433, -3.14], [0.03939102799, 0.983433817]],
  ] as const)('has unit-root tables that agree with MacKinnon (%s)', (terms, critical, p) => {
    fullerCriticalValues('t', terms, 198).forEach((value, at) => {
      expect(Math.abs(value - critical[at])).toBeLessThan(0.015);
    });
    expect(mackinnonP(-3.5, terms)).toBeCloseTo(p[0], 9);
    expect(mackinnonP(-0.5, terms)).toBeCloseTo(p[1], 9);
  });
});

describe('tables and adjustments, against simulation', () => {
  it.each([
    // R: quantiles of n (rho - 1) over 20,000 random walks of each length, whose own error reaches 0.3.
    ['none', 25, [-11.9, -7.4, -5.4]],
    ['none', 500, [-13.5, -8.0, -5.6]],
    ['constant', 25, [-17.4, -12.6, -10.3]],
    ['constant', 100, [-19.5, -13.6, -10.9]],
    ['trend', 100, [-27.2, -20.7, -17.6]],
    ['trend', 500, [-28.5, -21.4, -18.2]],
  ] as const)('has the critical values of Z(rho) (%s, %i)', (terms, observations, simulated) => {
    expect(fullerCriticalValues('rho', terms, observations)).toEqual(simulated.map((each) => expect.closeTo(each, 0)));
  });

  it('rejects 1% of small normal samples at the 1% level, where the raw test rejects 2%', () => {
    const random = new Random(1);
    const samples = Array.from({ length: 10_000 }, () => Array.from({ length: 20 }, () => random.normal()));
    const size = (adjust) => samples.filter((each) => skewnessKurtosisTest(each, adjust).p < 0.01).length / 10_000;
    expect(Math.abs(size(true) - 0.01)).toBeLessThan(0.004);
    expect(size(false)).toBeGreaterThan(0.016);
  });

  it('rejects normality for a long heavy-tailed series, whose p-value underflows', () => {
    const random = new Random(1);
    const values = Array.from({ length: 20_000 }, () => random.student(2));
    const { statistic, p } = skewnessKurtosisTest(values, true);
    expect(statistic).toBeGreaterThan(1500);
    expect(p).toBe(0);
  });
});

describe('descriptive statistics and tests', () => {
  it.each([
    // normaltest, skewtest and kurtosistest
    ['sktest infl, noadjust', { 'r(chi2)': 30.75241535, 'r(p_skew)': 5.395096294e-5, 'r(p_kurt)': 0.0001440482801 }],
    // R: shapiro.test(tail(realint, n))
    ['swilk realint in -5/l, noties', { 'r(W)': 0.8837017056, 'r(p)': 0.3264231859 }],
    ['swilk realint in -10/l', { 'r(W)': 0.9506815046, 'r(p)': 0.6765684962 }],
    ['swilk realint, noties', { 'r(W)': 0.975441972854, 'r(p)': 0.001265110631 }],
    // ttest_1samp, ttest_rel, and ttest_ind with and without equal_var
    ['ttest infl == 4', { 'r(t)': -0.1693591529, 'r(p)': 0.865683629 }],
    ['ttest infl = tbilrate', { 'r(t)': -7.208893538, 'r(p)': 1.104370774e-11 }],
    ['ttest infl, by(high)', { 'r(t)': -0.6007779779, 'r(p)': 0.5486647185 }],
    ['ttest infl, by(high) unequal', { 'r(t)': -0.5784048655, 'r(p)': 0.5640201053, 'r(df_t)': 126.3815124 }],
    // R: quantile(infl, c(.05, .5), type = 6)
    ['centile infl, centile(5 50)', { 'r(c_1)': 0.158, 'r(c_2)': 3.24 }],
    // R: approx(pbinom(0:202, 203, .5), sort(infl), c(.025, .975))
    ['centile infl', { 'r(lb_1)': 2.930471327, 'r(ub_1)': 3.599528673 }],
    // R: tapply(infl, unemp > 6, ...) of length, mean, sd and quantile(type = 2)
    [
      'tabstat infl cpi, by(high) stats(n mean sd q) save',
      {
        'el(r(Stat1), 1, 1)': 133,
        'el(r(Stat2), 2, 1)': 4.150714286,
        'el(r(Stat2), 3, 1)': 3.518506897,
        'el(r(Stat2), 4, 1)': 2.53,
        'el(r(Stat1), 5, 1)': 3.02,
      },
    ],
    // pearsonr, numpy.cov, and numpy.cov(aweights=cpi, bias=True) * 203 / 202
    ['correlate infl unemp', { 'r(rho)': 0.06501514156 }],
    ['correlate infl unemp, covariance means', { 'r(cov_12)': 0.3085006097, 'r(Var_1)': 10.58341753 }],
    ['correlate infl unemp [aw=cpi], covariance', { 'r(cov_12)': 0.2484423114 }],
    [
      'pwcorr infl unemp L.cpi, sig obs',
      { 'r(rho)': 0.06501514156, 'el(r(sig), 2, 1)': 0.3567484988, 'el(r(Nobs), 3, 1)': 202 },
    ],
    // chi2_contingency(correction=False), and with lambda_=0
    [
      'generate fast = infl > 4\ntab high fast, chi2 lrchi2 matcell(n)',
      { 'r(chi2)': 0.7262650773, 'r(p)': 0.3940965077, 'r(chi2_lr)': 0.7221149384, 'n[1, 2]': 47 },
    ],
  ])('%s', async (command, expected) => {
    expectValues(await macroLab(`generate high = unemp > 6\n${command}`), expected, 1e-7);
  });

  it('gives the Jarque-Bera statistic', async () => {
    // scipy.stats.jarque_bera(infl)
    expect(jarqueBera((await macroLab()).column('infl')).statistic).toBeCloseTo(60.66371809, 7);
  });

  it('counts categories and makes their indicators', async () => {
    const lab = await macroLab('generate high = unemp > 6 if _n > 1');
    expect(await lab.run('tabulate high, generate(group)')).toMatch(
      /0 \| +132 +65\.35 +65\.35\n +1 \| +70 +34\.65 +100\.00/,
    );
    expect(lab.column('group2')).toEqual(lab.column('high'));
    await lab.run('tabulate high, missing');
    expectValues(lab, { 'r(N)': 203, 'r(r)': 3 });
  });

  it.each([
    ['generate c = 1\ncorrgram c', 459],
    ['wntestq infl, lags(203)', 498],
    ['generate c = 1\ndfuller c', 459],
    ['dfuller infl, trend noconstant', 184],
    ['varsoc infl infl', 459],
    ['sktest infl in 1/7', 2001],
    ['ttest infl, by(unemp)', 420],
    ['ttest infl == unemp, unequal', 198],
    ['tabulate unemp, chi2', 198],
    ['tabstat unemp, statistics(mode)', 198],
  ])('refuses %s', async (commands, code) => {
    expect((await (await macroLab()).fails(commands)).code).toBe(code);
  });
});
