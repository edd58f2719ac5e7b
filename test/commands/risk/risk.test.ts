import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TERMS } from '../../../src/models/univariate/index.js';
import { packagePath } from '../../../src/paths.js';
import { Lab, labAfter } from '../../support/session.js';
import { hasShared, sharedPath } from '../../support/shared.js';

const GJR_T = 'arch(1) tarch(1) garch(1) distribution(t)';
const SIMULATE_GJR_T = 'arch(1) tarch(1) garch(1) distribution(t 6) from(.02 .16 -.14 .88 .03)';

/** A column of r(table). */
function tableColumn(lab, name) {
  const { values, columnNames } = lab.context.returned.table;
  return values.map((row) => row[columnNames.indexOf(name)]);
}

function tableRow(lab, name) {
  const { values, rowNames } = lab.context.returned.table;
  return values[rowNames.indexOf(name)];
}

const expectNear = (found, wanted, share) => expect(Math.abs(found / wanted - 1)).toBeLessThan(share);

describe.skipIf(!hasShared)('against rugarch on S&P 500 returns', () => {
  const fitted = async () => {
    const peers = JSON.parse(readFileSync(sharedPath('reference', 'peers.json'), 'utf8'));
    const lab = await labAfter(`import delimited "${sharedPath('data', 'sp500ret.csv')}", asdouble
      generate t = _n
      tsset t
      arch y, arch(1) garch(1)`);
    return { lab, peer: peers.find((each) => each.signbias) };
  };

  test('the backtest finds the same exceedances and statistics', async () => {
    const { lab, peer } = await fitted();
    const [one, five] = peer.var_backtest_in_sample;
    expect(await lab.run('archbacktest, valueatrisk(1)')).toContain('in sample');
    expect(lab.value('r(exceedances)')).toBe(one['actual.exceed']);
    expect(lab.value('r(kupiec)')).toBeCloseTo(one['uc.LRstat'], 8);
    expect(lab.value('r(christoffersen)')).toBeCloseTo(one['cc.LRstat'], 8);
    expectNear(lab.value('r(p_christoffersen)'), one['cc.LRp'], 1e-6);
    await lab.run('archbacktest, valueatrisk(5)');
    expect(lab.value('r(exceedances)')).toBe(five['actual.exceed']);
    const ratio = 2 * (280 * Math.log(280 / 251.5) + 4750 * Math.log(4750 / 4778.5));
    expect(lab.value('r(kupiec)')).toBeCloseTo(ratio, 8);
    for (const name of ['christoffersen', 'dq']) expect(lab.value(`r(${name})`)).toBeGreaterThan(ratio);
  });

  // rugarch starts its variance recursion differently, which moves the third digit.
  test('the sign bias and Nyblom statistics agree', async () => {
    const { lab, peer } = await fitted();
    await lab.run('estat signbias');
    for (const [at, name] of ['sign', 'negative', 'positive', 'chi2'].entries()) {
      expectNear(Math.abs(lab.value(`r(${name})`)), peer.signbias[at].stat, 0.02);
    }
    await lab.run('estat nyblom');
    expectNear(lab.value('r(joint)'), peer.nyblom.joint, 0.005);
    const { mu, alpha1, beta1, omega } = peer.nyblom.individual;
    for (const [at, wanted] of [mu, alpha1, beta1, omega].entries()) {
      expectNear(tableColumn(lab, 'statistic')[at], wanted, 0.005);
    }
  });
});

describe('archforecast', () => {
  test('GARCH forecasts follow the closed form to the long-run variance', async () => {
    const lab = await labAfter(`sysuse dem2gbp
      arch y, arch(1) garch(1)
      predict double h, variance
      predict double e, residuals`);
    const [a, b, c] = ['L.arch', 'L.garch', '_cons'].map((name) => lab.value(`_b[ARCH:${name}]`));
    const [next, longRun] = [c + a * lab.value('e[_N]') ** 2 + b * lab.value('h[_N]'), c / (1 - a - b)];
    expect(await lab.run('archforecast, horizon(600) reps(100) level(90)')).toContain('Origin: 1974');
    const variance = tableColumn(lab, 'variance');
    for (const step of [0, 1, 9]) expect(variance[step]).toBeCloseTo(longRun + (a + b) ** step * (next - longRun), 10);
    expect(variance[599]).toBeCloseTo(longRun, 8);
    expect(lab.value('r(longrun)')).toBeCloseTo(longRun, 10);
    expect(tableColumn(lab, 'ul')[0]).toBeCloseTo(lab.value('_b[_cons]') + 1.6448536269514722 * Math.sqrt(next), 10);
    expect([lab.value('r(method)'), lab.value('r(intervals)'), lab.value('_N')]).toEqual(['exact', 'simulation', 1974]);
  });

  test.each([
    ['simgarch', `L.y, ${GJR_T}`],
    ['dem2gbp', ', component'],
    ['dem2gbp', ', figarch(50)'],
    ['dem2gbp', ', narch(1) garch(1) ma(1)'],
  ])('exact and simulated forecasts agree on %s for y %s', async (data, model) => {
    const lab = await labAfter(`sysuse ${data}\narch y ${model}\narchforecast, method(exact) reps(100) nograph`);
    const exact = ['mean', 'variance', 'se'].map((name) => tableColumn(lab, name));
    await lab.run('archforecast, method(simulation) reps(20000) seed(3) nograph');
    // The variance ten steps on has a coefficient of variation below 1, so 2% is over three standard errors.
    for (let step = 0; step < 10; step++) {
      expect(Math.abs(tableColumn(lab, 'mean')[step] - exact[0][step])).toBeLessThan(0.02 * exact[2][step]);
      expectNear(tableColumn(lab, 'variance')[step], exact[1][step], 0.02);
      expectNear(tableColumn(lab, 'se')[step], exact[2][step], 0.01);
    }
  });

  test('a two-step interval has the coverage that integrating over the first shock gives', async () => {
    const lab = await labAfter(`archsim y, n(2000) seed(5) arch(1) from(0 .8 1)
      arch y, arch(1) noconstant
      archforecast, horizon(2) level(99) reps(40000) seed(1) nograph`);
    const [[first, second], [, upper]] = [tableColumn(lab, 'variance'), tableColumn(lab, 'ul')];
    await lab.run(`drop _all
      set obs 16000
      generate double z = -8 + (_n - .5) / 1000
      generate double tail = normalden(z) * normal(-${upper} / sqrt(_b[ARCH:_cons] + _b[ARCH:L.arch] * ${first} * z^2))
      summarize tail`);
    expectNear(lab.value('r(sum)') / 1000, 0.005, 0.1);
    expect(upper).toBeGreaterThan(1.1 * 2.5758 * Math.sqrt(second));
  });

  test('a forecast from an earlier origin ignores later data, and a seed fixes it', async () => {
    const forecast = 'archforecast, origin(1200) method(bootstrap) reps(500) seed(9) nograph';
    const lab = await labAfter(`sysuse dem2gbp\narch y L.y in 1/1000, earch(1) egarch(1)\n${forecast}`);
    const before = lab.context.returned.table;
    await lab.run(`replace y = 5 * y if t > 1200\n${forecast}`);
    expect(lab.context.returned.table).toEqual(before);
    expect(await lab.fails('archforecast, method(exact)')).toMatchObject({ code: 498 });
  });

  test('regressors come from the rows ahead, and generate() fills those rows', async () => {
    const lab = await labAfter('sysuse dem2gbp\narch y monday, arch(1) garch(1)');
    expect(await lab.fails('archforecast, horizon(2)')).toMatchObject({
      code: 416,
      hint: expect.stringContaining('add(2)'),
    });
    expect(lab.value('_N')).toBe(1974);
    await lab.run('tsappend, add(2)\nreplace monday = t == 1976 if t > 1974\narchforecast, horizon(2) generate(f)');
    expect(lab.column('f_mean').slice(-3)).toEqual(
      [Number.NaN, lab.value('_b[_cons]'), lab.value('_b[_cons] + _b[monday]')].map(Math.fround),
    );
  });

  test('it warns when weekends are gaps, even after a quiet fit', async () => {
    const lab = await labAfter('sysuse sp500\nkeep in 1/300\ntsset date\nquietly arch ret, arch(1)');
    expect(await lab.run('archforecast, nograph')).toMatch(/warning: .*tsset date, tradingdays/s);
  });

  test('generate() adds trading days', async () => {
    const lab = await labAfter(`sysuse sp500\ntsset date, tradingdays\narch ret, arch(1) garch(1)
      archforecast, horizon(2) generate(f) nograph`);
    expect(tableColumn(lab, 'time')).toEqual([lab.value('td(20apr2020)'), lab.value('td(21apr2020)')]);
    expect(lab.value('f_variance[_N]')).toBe(Math.fround(tableColumn(lab, 'variance')[1]));
  });
});

describe('archbacktest', () => {
  test.each(['window(1000) refit(7)', 'window(300) refit(50) recursive'])(
    'with %s, no forecast changes when later data does',
    async (options) => {
      const forecasts = async (change) => {
        const lab = await labAfter(`sysuse dem2gbp\nset type double\nkeep in 1/1300\n${change}
          arch y, ar(1) arch(1) garch(1)
          archbacktest, ${options} generate(b) nograph`);
        return [lab.column('b_var'), lab.column('b_variance')];
      };
      const [plain, altered] = [await forecasts(''), await forecasts('replace y = 1 - 3 * y if t >= 1160')];
      for (const at of [0, 1]) {
        expect(plain[at][1159]).not.toBeNaN();
        expect(altered[at].slice(0, 1160)).toEqual(plain[at].slice(0, 1160));
        expect(altered[at][1160]).not.toBe(plain[at][1160]);
      }
    },
  );

  test('its forecasts, losses and dynamic quantile test are those of a loop written by hand', async () => {
    const lab = await labAfter(`sysuse dem2gbp
      set type double
      constraint 1 [ARCH]L.garch = .8
      generate limit = .
      generate h = .
      generate e = .
      foreach end in 1000 1400 1800 {
        arch y if inrange(t, \`end' - 999, \`end'), arch(1) garch(1) distribution(t) constraints(1)
        predict next_limit, valueatrisk(5)
        predict next_h, variance
        predict next_e, residuals
        foreach name in limit h e {
          replace \`name' = next_\`name' if t > \`end'
        }
        drop next_*
      }
      archbacktest in 1/l, valueatrisk(5) window(1000) refit(400) generate(b)`);
    const { dq, qlike, mse, fits, kind } = lab.context.returned;
    expect([fits, kind]).toEqual([3, 'out of sample']);
    await lab.run(`assert abs(b_var - limit) < 1e-5 if t > 1000
      generate loss = ln(h) + e^2 / h
      generate square = (e^2 - h)^2
      generate hit = (y < limit) - .05 if t > 1000
      generate one = 1
      regress hit one L(1/4).hit limit, noconstant`);
    expectNear(dq, lab.value('e(mss) / (.05 * .95)'), 1e-4);
    for (const [name, found] of [
      ['loss', qlike],
      ['square', mse],
    ]) {
      await lab.run(`summarize ${name}`);
      expectNear(found, lab.value('r(mean)'), 1e-5);
    }
  });

  test('a failed window is counted and marked, and the last good fit stands in', async () => {
    const lab = await labAfter('sysuse dem2gbp\nkeep in 1/900\nreplace y = 0 in 301/600\narch y in 1/300, arch(1)');
    expect(await lab.run('quietly archbacktest, window(300) refit(300) generate(b)')).toContain(
      '301 thru 600: y is constant',
    );
    expect(['r(fits)', 'r(failed)', 'r(N)', 'b_failed[600]', 'b_failed[601]'].map((each) => lab.value(each))).toEqual([
      2, 1, 600, 0, 1,
    ]);
    expect(lab.value('b_mean[700]')).toBeCloseTo(lab.value('_b[_cons]'), 6);
  });

  test('it says whether the coefficients have seen the rows', async () => {
    const lab = await labAfter('sysuse dem2gbp\narch y in 1/1000, arch(1) garch(1)');
    for (const [rows, kind] of [
      ['', 'in sample'],
      ['in 900/l', 'partly in sample'],
      ['if t > 1000', 'out of sample'],
    ]) {
      await lab.run(`archbacktest ${rows}, nograph`);
      expect(lab.value('r(kind)')).toBe(kind);
    }
    expect(await lab.fails('archbacktest, valueatrisk(99)')).toMatchObject({ code: 125 });
    expect(await lab.fails('archbacktest, refit(5)')).toMatchObject({ message: 'refit needs window()' });
  });
});

describe('archselect and archsim', () => {
  test('GJR with t errors is picked from its own data, and its value at risk has the right coverage', async () => {
    const lab = await labAfter(`archsim y, n(20000) seed(1) ${SIMULATE_GJR_T}\narchselect y in 1/5000, p(1)`);
    expect(lab.value('r(best)')).toBe(`arch y in 1/5000, ${GJR_T}`);
    expect([lab.value('e(cmdline)'), lab.value('r(models)')]).toEqual([lab.value('r(best)'), 6]);
    const bic = tableColumn(lab, 'bic');
    expect(bic).toEqual(bic.toSorted((a, b) => a - b));
    expect(bic[0]).toBeCloseTo(lab.value('-2 * e(ll) + 6 * ln(5000)'), 6);
    const [third, ll] = [lab.value('r(cmd3)'), tableColumn(lab, 'll')[2]];
    for (const percent of [1, 5]) {
      await lab.run(`archbacktest in 5001/l, valueatrisk(${percent}) nograph`);
      for (const name of ['kupiec', 'christoffersen']) expect(lab.value(`r(p_${name})`)).toBeGreaterThan(0.01);
    }
    await lab.run('arch y in 1/5000, arch(1) garch(1)\narchbacktest in 5001/l, nograph');
    expect(lab.value('r(p_kupiec)')).toBeLessThan(0.001);
    await lab.run(third);
    expect(lab.value('e(ll)')).toBe(ll);
  });

  test('a model that cannot be fitted is listed', async () => {
    const lab = await labAfter('sysuse dem2gbp');
    const shown = await lab.run('archselect y in 1/40, families(arch) p(1 45) distributions(normal)');
    expect(shown).toContain('arch(1/45): too few observations');
    expect([lab.value('r(failed)'), lab.value('e(arch)')]).toEqual([1, '1']);
  });

  test('a simulated series obeys its own equation, and a seed repeats it', async () => {
    const lab = await labAfter(`set type double
      archsim y, n(500) seed(2) variance(h) ${SIMULATE_GJR_T}
      assert reldif(h, .03 + (.16 - .14 * (L.y > .02)) * (L.y - .02)^2 + .88 * L.h) < 1e-12 in 2/l
      archsim same, seed(2) ${SIMULATE_GJR_T}
      archsim other, ${SIMULATE_GJR_T}`);
    expect(lab.column('same')).toEqual(lab.column('y'));
    expect(lab.column('other')).not.toEqual(lab.column('y'));
    expect(await lab.fails(`archsim y, n(9) ${SIMULATE_GJR_T}`)).toMatchObject({ code: 4 });
    expect(await lab.fails('archsim z, arch(1) from(0 1)')).toMatchObject({ code: 503 });
    expect(await lab.fails('archsim z, arch(1) from(0 -1 1)')).toMatchObject({ code: 459 });
  });

  test('the active model is simulated with its regressors and its own lags', async () => {
    const lab = await labAfter(`sysuse simgarch\narch y x L.y, arch(1) garch(1)\nmatrix truth = e(b)
      archsim again, seed(4)\narch again x L.again, arch(1) garch(1)`);
    const { b, V } = lab.context.estimates;
    for (const [at, value] of b.entries()) {
      expect(Math.abs(value - lab.value(`truth[1, ${at + 1}]`))).toBeLessThan(3.5 * Math.sqrt(V[at][at]));
    }
  });
});

describe('estat', () => {
  test('diagnostics equals the separate tests on the standardized residuals', async () => {
    const lab = await labAfter(`sysuse dem2gbp\narch y, ar(1) arch(1) garch(1)
      predict double z, standardized\ngenerate double z2 = z^2\nestat diagnostics, lags(7)`);
    const [levels, squares, lm, jb] = ['q_z_7', 'q_z2_7', 'archlm_7', 'jb'].map((name) => tableRow(lab, name));
    for (const [command, statistic, row, df] of [
      ['wntestq z, lags(7)', 'r(stat)', levels, 6],
      ['wntestq z2, lags(7)', 'r(stat)', squares, 7],
      ['regress z2 L(1/7).z2', 'e(N) * e(r2)', lm, 7],
      ['summarize z, detail', 'r(N) * (r(skewness)^2 / 6 + (r(kurtosis) - 3)^2 / 24)', jb, 2],
    ]) {
      await lab.run(command);
      expect(row.slice(0, 2)).toEqual([expect.closeTo(lab.value(statistic), 6), df]);
    }
  });

  test('nyblom sees a break, and refuses data that has changed', async () => {
    const lab = await labAfter('sysuse simgarch\narch y x, arch(1) garch(1) condobs(3)\nestat nyblom');
    expect(tableRow(lab, 'y:_cons')[1]).toBeGreaterThan(0.01);
    expect(await lab.fails('replace y = y + .5 if t > _N / 2\nestat nyblom')).toMatchObject({ code: 459 });
    await lab.run('arch y x, arch(1) garch(1)\nestat nyblom');
    expect(tableRow(lab, 'y:_cons')[1]).toBeLessThan(1e-4);
  });

  test("newsimpact is the model's variance equation", async () => {
    const lab = await labAfter('sysuse dem2gbp\narch y, arch(1) tarch(1) garch(1)\nestat newsimpact, variance(4)');
    const varianceAfter = (e) =>
      lab.value(
        `_b[ARCH:_cons] + 4 * _b[ARCH:L.garch] + (_b[ARCH:L.arch] + ${+(e > 0)} * _b[ARCH:L.tarch]) * ${e * e}`,
      );
    expect(tableColumn(lab, 'variance')[0]).toBeCloseTo(varianceAfter(-10), 10);
    expect(lab.value('r(asymmetry)')).toBeCloseTo(varianceAfter(-4) / varianceAfter(4), 10);
  });
});

test('every term in the registry can be forecast, backtested and diagnosed', async () => {
  const companions = {
    garch: 'arch',
    saarch: 'arch',
    tarch: 'arch',
    atarch: 'abarch',
    sdgarch: 'abarch',
    egarch: 'earch',
    tparch: 'parch',
    pgarch: 'parch',
  };
  const lab = await labAfter('sysuse dem2gbp\nkeep in 1/300\nset type double\ntsappend, add(1)');
  for (const { name } of TERMS) {
    await lab.run(`capture arch y, ${name}(1) ${companions[name] ? `${companions[name]}(1)` : ''} iterate(3)
      predict h_${name}, variance
      estat nyblom
      estat newsimpact, nograph
      archbacktest, nograph
      archforecast, horizon(3) reps(200) method(simulation) nograph`);
    expectNear(tableColumn(lab, 'variance')[0], lab.value(`h_${name}[_N]`), 1e-9);
    expect(tableColumn(lab, 'ul')[2]).toBeGreaterThan(tableColumn(lab, 'mean')[2]);
  }
});

test('a tail given as a fraction gets a note, and var() means the same in each command', async () => {
  const lab = await labAfter('sysuse dem2gbp\narch y, arch(1) garch(1)');
  for (const line of ['predict a, var(.05)', 'archbacktest, var(.05) nograph']) {
    expect(await lab.run(line)).toContain('valueatrisk(5)');
  }
  expect(await lab.run('predict b, var(5)\npredict h, var\nassert b < 0 & h > 0')).not.toContain('note');
});

test('the example do-file runs', async () => {
  const lab = new Lab();
  expect(await lab.run(readFileSync(packagePath('examples', 'risk.do'), 'utf8'))).toContain('out of sample');
});

test('the indicators of a lagged dependent variable are not forecast as if they were that lag', async () => {
  const lab = await labAfter('sysuse dem2gbp\ngenerate k = (y > 0) + (y > .3)\narch k iL.k, arch(1)');
  expect((await lab.fails('archforecast, horizon(2) nograph')).message).toContain('1L.k');
  await lab.run('tsappend, add(1)\narchforecast, horizon(1) nograph');
  // The last k is 2.
  expect(tableColumn(lab, 'mean')[0]).toBeCloseTo(lab.value('_b[_cons] + _b[2L.k]'), 12);
});

test('in a model of F.y, y is the dependent variable one period back', async () => {
  const means = [];
  for (const model of ['y L.y', 'F.y y']) {
    const lab = await labAfter(`sysuse dem2gbp\narch ${model}, arch(1)\narchforecast, horizon(3) nograph`);
    means.push(tableColumn(lab, 'mean'));
  }
  expect(means[1]).toEqual(means[0].map((mean) => expect.closeTo(mean, 10)));
});
