import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { packagePath } from '../../../src/paths.js';
import { Lab, labAfter } from '../../support/session.js';
import { hasShared, sharedPath } from '../../support/shared.js';

const GARCH = 'arch(1) garch(1) nolog';

function markets(then = '') {
  return labAfter(`sysuse eustocks\nkeep in 1/800\n${then}`);
}

const namesOf = (lab) => lab.context.estimates.coefficients.map(({ equation, name }) => `${equation}:${name}`);

describe('estimation', () => {
  it('names the observation at which the likelihood of dvech has no upper limit', async () => {
    const lab = await markets();
    const printed = await lab.run('capture noisily mgarch dvech (r_dax r_smi) in 1/400, arch(1) nolog');
    expect(printed.replace(/\s+/g, ' ')).toContain('singular at observation 36 of the sample');
    expect(lab.value('e(converged)')).toBe(0);
  });

  it('gives each equation its own regressors and terms, in the order of Stata', async () => {
    const lab = await markets('generate size = abs(L.r_smi)\ngenerate twice = 2 * L.r_cac');
    const text = await lab.run(
      'mgarch ccc (r_dax = L.r_cac twice, nocons het(size)) (r_ftse, garch(1)), arch(1) dist(t) nolog',
    );
    expect(namesOf(lab).join(' ')).toBe(
      'r_dax:L.r_cac r_dax:twice ARCH_r_dax:L.arch ARCH_r_dax:size ARCH_r_dax:_cons ' +
        'r_ftse:_cons ARCH_r_ftse:L.arch ARCH_r_ftse:L.garch ARCH_r_ftse:_cons /:corr(r_dax,r_ftse) /:df',
    );
    expect(text).toMatch(/twice omitted because of collinearity/);
    expect(text).toMatch(/Constant conditional correlation MGARCH model[\s\S]*Distribution: t/);
    expect(lab.value('e(rank)')).toBe(10);
    expect(lab.value('e(chi2)')).toBeCloseTo(lab.value('(_b[r_dax:L.r_cac] / _se[r_dax:L.r_cac])^2'), 8);
  });

  it('is the sum of two arch fits when the correlation is held at zero', async () => {
    const lab = await markets('constraint 1 _b[/corr(r_dax,r_ftse)] = 0');
    await lab.run(`
      arch r_dax if t != 400, earch(1) egarch(1) nolog
      scalar total = e(ll)
      arch r_ftse if t != 400, tarch(1) ${GARCH}
      scalar total = total + e(ll)`);
    const text = await lab.run(
      'mgarch ccc (r_dax, earch(1) egarch(1)) (r_ftse, arch(1) tarch(1) garch(1)) if t != 400, constraints(1)',
    );
    expect(text).toMatch(/but with a gap/);
    expect(lab.value('e(ll)')).toBeCloseTo(lab.value('total'), 4);
  });

  it('fits one series by dvech as arch does', async () => {
    const lab = await markets(`arch r_ftse, ${GARCH} vce(robust)`);
    const [ll, error] = ['e(ll)', '_se[ARCH:L.garch]'].map((each) => lab.value(each));
    await lab.run(`mgarch dvech (r_ftse), ${GARCH} vce(robust)`);
    expect(lab.value('e(ll)')).toBeCloseTo(ll, 6);
    expect(lab.value('_se[L.GARCH:1_1]') / error).toBeCloseTo(1, 3);
  });

  it('replays, restarts from e(b), and serves the generic postestimation commands', async () => {
    const lab = await markets(`mgarch ccc (r_dax r_cac), ${GARCH}\nestimates store ccc\nscalar ccc = e(ll)`);
    const table = (text) => text.slice(text.indexOf('Dynamic conditional'));
    const first = await lab.run(`mgarch dcc (r_dax r_cac =), ${GARCH}`);
    expect(table(await lab.run('mgarch'))).toBe(table(first));
    const ll = lab.value('e(ll)');
    await lab.run('lrtest ccc .');
    expect([lab.value('r(df)'), lab.value('r(chi2)')]).toEqual([
      2,
      expect.closeTo(2 * (ll - lab.value('scalar(ccc)')), 8),
    ]);
    await lab.run('lincom [Adjustment]lambda1 + [Adjustment]lambda2');
    expect(lab.value('r(estimate)')).toBeCloseTo(lab.value('_b[Adjustment:lambda1] + _b[Adjustment:lambda2]'), 12);
    await lab.run(`matrix b = e(b)\nmgarch dcc (r_dax r_cac), ${GARCH} from(b)`);
    expect(lab.value('e(ic)')).toBeLessThan(2);
    expect(lab.value('e(ll)')).toBeCloseTo(ll, 7);
  });

  it.each([
    ['[Adjustment]lambda1 = 0', 'lambda2 has no effect', '_b[Adjustment:lambda2]', 0],
    ['[Adjustment]lambda2 = .995', 'constrained', '_b[Adjustment:lambda2]', 0.995],
    ['[Adjustment]lambda1 + [Adjustment]lambda2 = 1', 'R has too little weight', '_se[/corr(r_dax,r_cac)]', 0],
  ])('converges under the constraint %s', async (constraint, said, expression, value) => {
    const lab = await markets(`constraint 1 ${constraint}`);
    const text = await lab.run(`mgarch dcc (r_dax r_cac), ${GARCH} constraints(1)`);
    expect(text.replace(/\s+/g, ' ')).toContain(said);
    expect(lab.value(expression)).toBeCloseTo(value, 10);
  });

  it('returns 430 and keeps its estimates when it runs out of iterations', async () => {
    const lab = await markets();
    expect((await lab.fails(`mgarch dcc (r_dax r_cac), ${GARCH} iterate(1)`)).code).toBe(430);
    expect(lab.value('e(converged)')).toBe(0);
  });

  it('runs the example', async () => {
    const text = await new Lab().run(readFileSync(packagePath('examples', 'multivariate.do'), 'utf8'));
    expect(text).toMatch(/BEKK MGARCH model/);
  });
});

describe('refusals', () => {
  let lab: Lab;
  beforeAll(async () => {
    lab = await markets(`
      generate copy = 3 * r_dax + 1
      generate both = r_dax - r_cac
      generate flat = 1
      forvalues i = 1/25 {
        generate noise\`i' = rnormal()
      }`);
  });

  it.each([
    ['dcc (r_dax r_dax)', 198, /r_dax is the dependent variable of more than one/],
    ['dcc (r_dax copy)', 506, /r_dax and copy are perfectly correlated/],
    ['dvech (r_dax r_smi r_cac both)', 506, /both is perfectly correlated with a linear combination of r_dax, r_cac,/],
    ['ccc (r_dax flat)', 459, /flat is constant/],
    ['ccc (r_dax r_cac = r_cac)', 459, /regressors of r_cac fit it exactly/],
    ['dcc (r_dax r_cac) in 1/9', 2001, /insufficient observations: 8/],
    ['dcc (noise*)', 1000, /too large for joint estimation.*twostep/s],
    ['dcc (r_dax)', 102, /at least two/],
    ['dcc (r_dax, arch(2)) (r_cac)', 184, /arch\(\) may be given for the model or for an equation/],
    ['dcc (= r_dax)', 100, /no dependent variable/],
    ['dcc (r_dax r_cac), twostep vce(oim)', 184, /twostep/],
    ['vcc (r_dax r_cac), twostep', 198, /does not estimate R.*mgarch dcc/s],
    ['dcc (r_dax r_cac), from(Adjustment:lambda1=.5 Adjustment:lambda2=.7)', 1400, /lambda1 \+ lambda2 at most 1/],
    ['ccc (r_dax r_cac), qstart(mean)', 198, /qstart/],
    ['dvech (r_dax r_cac), tarch(1)', 198, /tarch/],
    ['dcc (r_dax r_cac), distribution(ged)', 198, /ged/],
    ['dc (r_dax r_cac)', 198, /no model dc.*dcc/s],
  ])('mgarch %s', async (line, code, pattern) => {
    const failure = await lab.fails(`mgarch ${line}${/\),/.test(line) ? '' : ','} ${GARCH}`);
    expect(`${failure.message} ${failure.hint}`).toMatch(pattern);
    expect(failure.code).toBe(code);
  });
});

describe('predict after a fit on part of the data', () => {
  it.each(['dcc', 'dvech'])('gives the covariances behind the likelihood of %s', async (model) => {
    const lab = await markets(`
      set type double
      mgarch ${model} (r_dax r_ftse) if t > 300, ${GARCH}
      estimates save fit
      predict H*, variance
      predict a b, residuals
      rename (H_r_dax_r_dax H_r_ftse_r_dax H_r_ftse_r_ftse) (aa ab bb)
      generate det = aa * bb - ab^2
      generate ll = -ln(2 * _pi) - (ln(det) + (a^2 * bb - 2 * a * b * ab + b^2 * aa) / det) / 2
      summarize ll if e(sample)`);
    expect(lab.value('r(sum)')).toBeCloseTo(lab.value('e(ll)'), 7);
    await lab.run('estimates use fit\npredict again, variance equation(r_dax, r_ftse)');
    expect(lab.column('again')).toEqual(lab.column('ab'));
  });
});

describe('predict', () => {
  let lab: Lab;
  beforeAll(async () => {
    lab = await markets(`mgarch dcc (r_dax r_ftse = L.r_dax L.r_ftse), ${GARCH}\ntsappend, add(5)\nset type double`);
  });

  it('names and lists what it makes', async () => {
    const text = await lab.run('predict H*, variance\npredict e*, residuals\npredict rho, corr equation(#1, r_ftse)');
    expect(lab.context.data.names.slice(-6).join(' ')).toBe(
      'H_r_dax_r_dax H_r_ftse_r_dax H_r_ftse_r_ftse e_r_dax e_r_ftse rho',
    );
    expect(text).toMatch(/H_r_ftse_r_dax +Conditional covariance of r_ftse and r_dax/);
    await lab.run('assert reldif(rho, H_r_ftse_r_dax / sqrt(H_r_dax_r_dax * H_r_ftse_r_ftse)) < 1e-12');
  });

  it('gives the covariances and residuals behind the log likelihood', async () => {
    await lab.run(`
      predict a c b, variance
      predict u v, residuals
      generate density = -ln(2*_pi) - ln(a*b - c^2)/2 - (b*u^2 - 2*c*u*v + a*v^2) / (a*b - c^2) / 2
      summarize density`);
    expect(lab.value('r(sum)')).toBeCloseTo(lab.value('e(ll)'), 7);
  });

  it("feeds each series' forecast into the other's mean", async () => {
    expect(await lab.run('predict m*, xb dynamic(790)')).toMatch(/forecasts start at 790/);
    const next = (row) =>
      `_b[r_ftse:L.r_dax]*m_r_dax[${row}] + _b[r_ftse:L.r_ftse]*m_r_ftse[${row}] + _b[r_ftse:_cons]`;
    for (const row of [790, 804]) expect(lab.column('m_r_ftse')[row]).toBeCloseTo(lab.value(next(row)), 12);
  });

  it("gives a portfolio's variance, value at risk and shortfall", async () => {
    await lab.run(`
      predict V*, variance
      predict x*
      matrix w = (2/3, 1/3)
      predict spread, variance weights(2/3 1/3)
      predict limit, valueatrisk(1) weights(w)
      predict tail, shortfall(1) weights(w)
      generate mean = (2*x_r_dax + x_r_ftse) / 3
      assert reldif(spread, (4*V_r_dax_r_dax + 4*V_r_ftse_r_dax + V_r_ftse_r_ftse) / 9) < 1e-12
      assert reldif(limit, mean + sqrt(spread) * invnormal(.01)) < 1e-9
      assert reldif(tail, mean - sqrt(spread) * normalden(invnormal(.01)) / .01) < 1e-7`);
    expect(lab.column('limit').slice(799, 802).map(Number.isNaN)).toEqual([false, false, true]);
  });

  it('predicts the same from a saved file', async () => {
    await lab.run(`
      predict before, variance equation(r_dax r_ftse)
      estimates save fitted
      regress r_dax r_cac
      estimates use fitted
      predict after, variance equation(r_dax r_ftse)`);
    expect(lab.column('after')).toEqual(lab.column('before'));
  });

  it.each([
    ['one, variance', 102],
    ['one, correlation equation(r_dax)', 198],
    ['one, equation(r_cac)', 303],
    ['one, variance weights(1)', 503],
    ['one, valueatrisk(100) weights(1 1)', 125],
    ['one, valueatrisk(1) weights(1 1) dynamic(801)', 184],
    ['one*, variance dynamic(900)', 125],
    ['one r_dax, residuals', 110],
  ])('refuses predict %s', async (line, code) => {
    expect((await lab.fails(`predict ${line}`)).code).toBe(code);
    expect(lab.context.data.find('one')).toBeUndefined();
  });
});

describe.skipIf(!hasShared)('against other programs', () => {
  const reference = (...path) => JSON.parse(readFileSync(sharedPath('reference', ...path), 'utf8'));

  // These two are the most sensitive to how the recursions start, so they are held to what Stata printed.
  it.each(['od_dcc', 'lecture_vcc'])("has Stata's start in %s", async (name) => {
    const { setup, command, ll, coef } = reference('stata', `${name}.json`);
    const lab = new Lab(sharedPath('data'));
    await lab.run([...setup, command].join('\n'));
    expect(lab.value('e(ll)')).toBeCloseTo(Number(ll), ll.split('.')[1].length);
    for (const { eq, name: own, b, se } of coef.slice(-3)) {
      const coefficient = eq === '/' ? `/${own}` : `${eq}:${own}`;
      expect(Math.abs(lab.value(`_b[${coefficient}]`) - b) / se).toBeLessThan(0.001);
      expect(lab.value(`_se[${coefficient}]`) / se).toBeCloseTo(1, 3);
    }
  });

  it.each([
    ['dcc', 'DCC'],
    ['adcc', 'aDCC'],
  ])("is within a quarter of a standard error of rmgarch's two-step %s", async (model, title) => {
    const peers = reference('peers.json');
    const peer = Object.values(peers)
      .flat()
      .find((each) => each.peer === 'rmgarch' && each.model.startsWith(title));
    const lab = new Lab(sharedPath('data'));
    await lab.run(`
      use stocks
      foreach name in toyota nissan honda {
        replace \`name' = 100 * \`name'
      }
      mgarch ${model} (toyota nissan honda), arch(1) garch(1) twostep`);
    const ours = {
      omega: '_cons',
      alpha1: 'L.arch',
      beta1: 'L.garch',
      dcca1: 'lambda1',
      dccb1: 'lambda2',
      dccg1: 'gamma',
    };
    for (const [key, value] of Object.entries(peer.coefficients)) {
      const [, series, name] = /\[(\w+)\]\.?(\w+)/.exec(key);
      const equation = series === 'Joint' ? 'Adjustment' : name === 'mu' ? series : `ARCH_${series}`;
      expect(Math.abs(lab.value(`_b[${equation}:${ours[name] ?? '_cons'}]`) - value) / peer.se[key]).toBeLessThan(0.25);
    }
  });
});
