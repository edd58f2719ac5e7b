import { beforeEach, describe, expect, it } from 'vitest';
import { Lab } from '../../support/session.js';

let lab: Lab;

beforeEach(async () => {
  lab = new Lab();
  await lab.run('sysuse dem2gbp\nset type double');
});

/** Two expressions agree in every row that the condition picks, and are not missing there. */
async function agree(one: string, other: string, condition = '1') {
  await lab.run(`count if ${condition}\nassert r(N) > 0\nassert abs((${one}) - (${other})) < 1e-9 if ${condition}`);
}

describe('predict after arch', () => {
  it('follows the fitted equations', async () => {
    await lab.run('generate late = t > 1000\narch y monday, ar(1) arch(1) garch(1) het(late)');
    expect(await lab.run('predict xb')).toContain('(option xb assumed)');
    await lab.run('predict s, xb structural\npredict e, r\npredict h, v\npredict c, het\npredict z, standardized');
    await agree('s', '_b[_cons] + _b[monday] * monday');
    await agree('xb', 's + [ARMA]L.ar * (L.y - L.s)', 't > 1');
    await agree('e', 'y - xb');
    await agree('c', 'exp([HET]_cons + [HET]late * late)');
    await agree('h', 'c + [ARCH]L.arch * L.e^2 + [ARCH]L.garch * L.h', 't > 1');
    await agree('h', 'c + ([ARCH]L.arch + [ARCH]L.garch) * e(archi)', 't == 1');
    await agree('z', 'e / sqrt(h)');
  });

  it.each([
    'if t > 500, earch(1) egarch(1) archm',
    'L.y, ma(1) aparch(1) pgarch(1)',
    'if t > 9, arch(1/2) garch(1) e2init(predata)',
    ', figarch(50)',
    ', component',
  ])('rebuilds the log likelihood of arch y %s, in any sort order', async (model) => {
    await lab.run(`arch y ${model}\nsort y\npredict e, residuals\npredict h, variance`);
    await lab.run('generate l = lnnormalden(e, 0, sqrt(h))\nsummarize l if e(sample)');
    expect(lab.value('r(sum)')).toBeCloseTo(lab.value('e(ll)'), 6);
  });

  it('undoes differences, one step ahead and dynamically', async () => {
    await lab.run('generate level = sum(sum(y))\narch level, arima(1,2,0) arch(1)\ntsappend, add(5)');
    await lab.run('predict xb\npredict one, y\npredict u, yresiduals\npredict e, residuals');
    await agree('one', 'xb + 2 * L.level - L2.level', 'inrange(t, 3, 1975)');
    await agree('u', 'e', 'inrange(t, 3, 1974)');
    await lab.run('predict change, dynamic(1970)\npredict path, y dynamic(1970)\nreplace path = level if t < 1970');
    await agree('D2.path', 'change', 't >= 1970');
  });

  it('forecasts with expectations, towards the long-run variance, and says where it starts', async () => {
    await lab.run('arch y L.y, arch(1) tarch(1) garch(1)\ntsappend, add(800)');
    expect(await lab.run('predict h, variance dynamic(1975)')).toContain('start at 1975, using y thru 1974');
    await lab.run('predict m, dynamic(1975)\nestat persistence');
    await agree('h', '[ARCH]_cons + ([ARCH]L.arch + [ARCH]L.tarch / 2 + [ARCH]L.garch) * L.h', 't > 1975');
    await agree('m', '_b[_cons] + _b[L.y] * L.m', 't > 1975');
    expect(lab.value('h[_N]')).toBeCloseTo(
      lab.value('[ARCH]_cons / (1 - [ARCH]L.arch - [ARCH]L.tarch / 2 - [ARCH]L.garch)'),
      9,
    );
    expect((await lab.fails('predict late, variance dynamic(5000)')).hint).toContain('tsappend');
  });

  it('uses nothing from the origin on', async () => {
    await lab.run('arch y L.y, ma(1) arch(1) garch(1) archm\npredict before, dynamic(1900)');
    await lab.run('replace y = 5 if t >= 1900\npredict after, dynamic(1900)');
    await agree('before', 'after', 't > 1');
  });

  it('feeds forecasts into every lag and difference of the dependent variable', async () => {
    await lab.run('generate r = sum(y)\narch D.r L.r LD.r, arch(1) garch(1)\ntsappend, add(5)');
    await lab.run('predict change, dynamic(1970)\npredict path, y dynamic(1970)\nreplace path = r if t < 1970');
    await agree('change', '_b[_cons] + _b[L.r] * L.path + _b[LD.r] * LD.path', 't >= 1970');
    await agree('D.path', 'change', 't >= 1970');
  });

  it('leaves the ARMA terms out of the lags that a structural forecast feeds', async () => {
    await lab.run('arch y L.y, ma(1) arch(1)\npredict s, structural dynamic(1970)');
    await agree('s', '_b[_cons] + _b[L.y] * L.s', 't > 1970');
  });

  it('starts no earlier than the data supply the lags', async () => {
    await lab.run('arch y L2.y, arch(1)');
    expect(await lab.run('predict f, dynamic(.)')).toContain('start at 3, using y thru 2');
    await agree('f', '_b[_cons] + _b[L2.y] * cond(t < 5, L2.y, L2.f)', 't >= 3');
  });

  it('forecasts the panel that if chooses', async () => {
    await lab.run(
      'generate id = t > 987\ngenerate day = t - 987 * id\ntsset id day\narch y if id, ar(1) arch(1) garch(1)',
    );
    expect((await lab.fails('predict h, variance dynamic(980)')).hint).toContain('if id ==');
    await lab.run('predict h if id, variance dynamic(980)\nkeep if id\npredict alone, variance dynamic(980)');
    await agree('h', 'alone');
  });

  it('reads the origin as a date', async () => {
    await lab.run('sysuse usmacro, clear\narch infl, ar(1) arch(1)');
    expect(await lab.run('predict a, dynamic(tq(2005q1))')).toContain('start at 2005q1, using infl thru 2004q4');
    expect(await lab.run('predict b, dynamic(2005q1)')).toContain('start at 2005q1');
  });

  it('takes shocks and variances from at(), and starts at t0()', async () => {
    await lab.run('arch y, arch(1) garch(1)\ngenerate shock = (t - 1000) / 100\npredict news, variance at(shock 1)');
    await agree('news', '[ARCH]_cons + [ARCH]L.arch * L.shock^2 + [ARCH]L.garch', 't > 1');
    await lab.run('predict h if t >= 100, variance t0(100)');
    await agree('h', '[ARCH]_cons + ([ARCH]L.arch + [ARCH]L.garch) * e(archi)', 't == 100');
    expect(lab.value('h[99]')).toBeNaN();
  });

  it('gives quantiles of the return, with t scaled to unit variance', async () => {
    await lab.run('arch y, arch(1) garch(1) distribution(t 5)\npredict m\npredict h, variance');
    await lab.run('predict risk, valueatrisk(1)\npredict tail, shortfall(1)\npredict u, pit\nscalar q = invt(5, .01)');
    await agree('risk', 'm + sqrt(h * 3 / 5) * scalar(q)');
    // For Student's t, E[T | T < q] = -f(q) (df + q^2) / ((df - 1) p).
    await agree('tail', 'm - sqrt(h * 3 / 5) * tden(5, scalar(q)) * (5 + scalar(q)^2) / (4 * .01)');
    await agree('u', 't(5, (y - m) / sqrt(h * 3 / 5))');
  });

  it.each([
    ['y', 110],
    ['a b', 103],
    ['a, variance residuals', 184],
    ['a, het', 321],
    ['a, valueatrisk(100)', 125],
    ['a, valueatrisk(1) dynamic(10)', 184],
    ['a, variance at(1)', 198],
    ['a, stdp', 198],
  ])('refuses predict %s', async (rest, code) => {
    await lab.run('arch y, arch(1)');
    expect((await lab.fails(`predict ${rest}`)).code).toBe(code);
  });

  it('does not take another variable for one that was dropped', async () => {
    await lab.run('arch y monday, arch(1)\nrename monday monday2');
    expect((await lab.fails('predict a')).code).toBe(111);
  });
});
