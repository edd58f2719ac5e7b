import { describe, expect, it } from 'vitest';
import { Lab } from '../../support/session.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { expectValues, macroLab } from './expectations.js';

// Unless said otherwise, expected values are from statsmodels 0.13.5's SARIMAX on the differenced usmacro series,
// with the constant as a regressor. Its errors are OPG, and its sigma2 is turned into sigma by the delta method.

describe('arima', () => {
  it('finds the highest peak of a moving average on a persistent series', async () => {
    // R's arima(unemp, c(0, 0, 3)). Another peak lies 17 lower.
    expectValues(await macroLab('arima unemp, ma(1/3)'), { 'e(ll)': -94.87024, '_b[ARMA:L3.ma]': 0.64753 }, 2e-5);
  });

  it('gives no OPG errors to a moving average with a pair of roots on the unit circle', async () => {
    const lab = await macroLab('arima m1, ma(1 2)');
    expect(lab.value('missing(_se[ARMA:L.ma]) & missing(e(chi2)) & !missing(_se[m1:_cons])')).toBe(1);
  });

  it('fits and forecasts an ARIMA(1,1,1)', async () => {
    const lab = await macroLab('arima cpi, arima(1,1,1)');
    expectValues(lab, { 'e(ll)': -241.7555769, 'e(N)': 202 });
    const expected = {
      '_b[cpi:_cons]': 0.8808618777,
      '_b[ARMA:L.ar]': 0.9398896648,
      '_b[ARMA:L.ma]': -0.7709694631,
      '_b[/sigma]': 0.7998770743,
      '_se[cpi:_cons]': 0.3875316846,
      '_se[ARMA:L.ar]': 0.0566317034,
      '_se[ARMA:L.ma]': 0.06928660789,
      '_se[/sigma]': 0.01712424466,
    };
    expectValues(lab, expected, 2e-5);
    await lab.run(`tsappend, add(8)
      predict double step
      predict double ahead, dynamic(tq(2009q4))
      predict double level, y dynamic(tq(2009q4))
      predict double error, mse dynamic(tq(2009q4))`);
    // fittedvalues and get_forecast(8)
    const forecasts = {
      'step[2]': 0.8808618777,
      'step[3]': 0.6530386918,
      'step[203]': 0.6405875468,
      'ahead[204]': 0.8704734462,
      'ahead[211]': 0.8741307459,
      'error[204]': 0.639803334,
      'error[211]': 0.730634893,
      'level[211]': 223.3643208,
    };
    expectValues(lab, forecasts, 2e-5);
  });

  it.each([
    ['missing values', 'replace infl = . if'],
    ['gaps', 'drop if'],
  ])('filters through %s, with a regressor', async (_, removal) => {
    const lab = await macroLab(`${removal} inlist(_n, 50, 51, 120)\narima infl unemp, ar(1 2) ma(4)`);
    expectValues(lab, { 'e(ll)': -455.1773088, 'e(N)': 200, 'e(N_gaps)': 2 });
    expectValues(
      lab,
      { '_b[unemp]': -0.6465277336, '_b[ARMA:L4.ma]': -0.08329814002, '_se[ARMA:L2.ar]': 0.03812109668 },
      2e-5,
    );
  });

  it.each([
    [
      'arima unemp, arima(1,1,0) sarima(1,1,0,4) noconstant',
      { 'e(ll)': -65.69556077, '_b[ARMA:L.ar]': 0.6168800095, '_b[ARMA4:L.ar]': -0.4487768758 },
    ],
    [
      'arima D.infl, ma(1) mma(1, 4) noconstant',
      { 'e(ll)': -455.2606791, '_b[ARMA4:L.ma]': -0.177307689, '_se[ARMA4:L.ma]': 0.05912444509 },
    ],
    // R: arima(diff(infl), c(0, 0, 2), method = "CSS")
    ['arima infl, arima(0,1,2) condition', { '_b[ARMA:L.ma]': -0.626907188588, 'e(sigma)': 2.320675197 }],
  ])('%s', async (command, expected) => {
    expectValues(await macroLab(command), expected, 2e-5);
  });

  it.each([1e-6, 1e6])('gives the same ARMA part when the data is multiplied by %d', async (factor) => {
    const lab = await macroLab(`generate double y = cpi * ${factor}\narima y, arima(1,1,1)`);
    expectValues(
      lab,
      { '_b[ARMA:L.ar]': 0.9398896648, '_se[ARMA:L.ma]': 0.06928660789, '_b[/sigma]': 0.7998770743 * factor },
      2e-5,
    );
  });

  it('converges to an MA root on the unit circle, and says so', async () => {
    const lab = await macroLab();
    expect(await lab.run('arima unemp, arima(2,1,2) nolog')).toContain('an MA root lies on the unit circle');
    // R: arima(diff(unemp), c(2, 0, 2), method = "ML"), which stops just short of the circle
    expectValues(lab, { 'e(ll)': -9.46339 }, 1e-5);
  });

  it('holds constraints', async () => {
    const lab = await macroLab('arima infl, ar(1 3)');
    const shorter = { 'e(ll)': lab.value('e(ll)'), '_se[ARMA:L3.ar]': lab.value('_se[ARMA:L3.ar]'), 'e(rank)': 4 };
    await lab.run('constraint 1 [ARMA]L2.ar = 0\narima infl, ar(1/3) constraints(1)');
    expectValues(lab, shorter, 1e-5);
  });

  it('feeds predictions back into a lagged dependent variable', async () => {
    const lab = await macroLab(
      'arima D.cpi LD.cpi\npredict double change, dynamic(tq(2000q1))\npredict double level, y dynamic(tq(2000q1))',
    );
    expectValues(lab, {
      'change[180]': lab.value('_b[_cons] + _b[LD.cpi] * change[179]'),
      'level[180]': lab.value('level[179] + change[180]'),
    });
  });

  it('predicts residuals and the structural part by their definitions', async () => {
    const lab = await macroLab(
      'arima infl unemp, ar(1)\npredict double e, residuals\npredict double u, residuals structural',
    );
    expectValues(lab, {
      'u[9]': lab.value('infl[9] - _b[_cons] - _b[unemp] * unemp[9]'),
      'e[9]': lab.value('u[9] - _b[ARMA:L.ar] * u[8]'),
    });
  });

  it('finds roots whose product is the last coefficient', async () => {
    const lab = await macroLab('arima unemp, ar(1 2)');
    expect(await lab.run('estat aroots')).toContain('AR parameters satisfy');
    expectValues(lab, { 'el(r(Modulus_ar), 1, 1) * el(r(Modulus_ar), 1, 2)': -lab.value('_b[ARMA:L2.ar]') });
  });

  it('keeps the estimates of a fit that did not converge', async () => {
    const lab = await macroLab();
    expect((await lab.fails('arima cpi, arima(1,1,1) iterate(1)')).code).toBe(430);
    expect(lab.value('e(converged)')).toBe(0);
  });

  it.each([
    ['arima cpi, arima(1,1)', 198],
    ['arima cpi, arima(1,1,0) ar(2)', 198],
    ['arima cpi, sarima(9,0,0,365)', 1000],
    ['arima cpi in 1/3, ar(1) ma(1)', 2001],
    ['arima quarter, arima(1,1,0)', 459],
  ])('refuses %s', async (command, code) => {
    expect((await (await macroLab()).fails(command)).code).toBe(code);
  });

  it.skipIf(!hasShared)('gives the results that Stata printed for the wholesale price index', async () => {
    // As recorded in statsmodels' results_sarimax.py. Stata stops a little short of the maximum.
    const lab = new Lab();
    await lab.run(`use "${sharedPath('data', 'wpi1.dta')}"\narima wpi, arima(1,1,1)`);
    expectValues(lab, { 'e(ll)': -135.35131 }, 1e-7);
    expectValues(
      lab,
      { '_b[_cons]': 0.7498197, '_b[ARMA:L.ar]': 0.8742288, '_b[ARMA:L.ma]': -0.4120458, '_b[/sigma]': 0.7250436 },
      1e-3,
    );
    for (const [vce, ar, ma] of [
      ['opg', 0.0545435, 0.1000284],
      ['oim', 0.0637705, 0.1220756],
      ['robust', 0.0811246, 0.1503862],
    ] as const) {
      await lab.run(`arima wpi, arima(1,1,1) vce(${vce})`);
      expectValues(lab, { '_se[ARMA:L.ar]': ar, '_se[ARMA:L.ma]': ma }, 1e-3);
    }
  });
});
