import { beforeEach, describe, expect, it } from 'vitest';
import { TERMS } from '../../../src/models/univariate/index.js';
import { Lab } from '../../support/session.js';

const GARCH = 'arch y, arch(1) garch(1)';
let lab: Lab;

beforeEach(async () => {
  lab = new Lab();
  await lab.run('sysuse dem2gbp');
});

async function ll(command: string) {
  await lab.run(`quietly ${command}`);
  return lab.value('e(ll)');
}

const names = () => lab.context.returned.table.columnNames;

/** The Gaussian GARCH(1,1) log likelihood at the estimates, by a plain loop that starts afresh at each segment. */
function naiveLikelihood(segments: number[][], priming?: number, skipped = 0, weight = (_: number) => 1) {
  const [mean, alpha, beta, omega] = lab.context.estimates.b;
  const all = segments.flat();
  const start = priming ?? all.reduce((sum, y) => sum + (y - mean) ** 2, 0) / all.length;
  let total = 0;
  for (const segment of segments) {
    let [square, variance] = [start, start];
    segment.forEach((y, t) => {
      variance = omega + alpha * square + beta * variance;
      square = (y - mean) ** 2;
      if (t >= skipped) total -= (weight(t) * (Math.log(2 * Math.PI * variance) + square / variance)) / 2;
    });
  }
  return total;
}

describe('the table', () => {
  it('groups lags and factor levels, and marks rows that were not estimated', async () => {
    const shown = await lab.run(`
      generate twin = 2 * monday
      constraint 1 [ARCH]L2.arch = .05
      arch y i.monday twin L(1/2).y, arch(1/2) distribution(t) constraints(1) baselevels nolog`);
    const stubs = shown.split('\n').flatMap((line) => /^(.{12}) \|/.exec(line)?.[1].trim() ?? []);
    expect(stubs.join(',')).toBe(',y,y,monday,0,1,,twin,,y,L1.,L2.,,_cons,ARCH,arch,L1.,L2.,,_cons,/lndfm2,df');
    expect(shown).toContain('note: twin omitted because of collinearity.');
    expect(shown).toContain(' ( 1)  [ARCH]L2.arch = .05');
    expect(shown).toMatch(/0 +\| +0 +\(base\)[\s\S]*twin \| +0 +\(omitted\)[\s\S]*L2\. \| +\.05 +\(constrained\)/);
    expect(lab.value('e(rank)')).toBe(7);
    expect(lab.value('e(df_m)')).toBe(3);
  });

  it("sets each figure in the column where Stata's output has it", async () => {
    const shown = await lab.run('generate odd = mod(t, 2)\narch y monday#odd, arch(1) garch(1) nolog');
    expect(shown).toContain(
      `|${' '.repeat(17)}OPG\n           y | Coefficient  std. err.      z    P>|z|     [95% conf.`,
    );
    const row = /^ +L1\. \|(.*)/m.exec(shown)?.[1] ?? '';
    expect([...row.matchAll(/\S+/g)].map((word) => word.index + word[0].length)).toEqual([11, 22, 31, 39, 52, 64]);
    expect(shown).toMatch(/monday#odd \|\n +0#[01] {2}\|/);
  });

  it('says when no shock enters the variance, and names a model whose variance is constant', async () => {
    expect(await lab.run('capture noisily arch y, garch(1) iterate(5)')).toContain('no shock enters');
    expect(await lab.run('arch y, arch(1) garch(1)')).not.toContain('no shock enters');
    expect(await lab.run('arch y, ar(1)')).toContain('AR(1) regression with a constant variance and Gaussian errors');
  });

  it('shows df with a delta-method error and the interval of lndfm2, transformed', async () => {
    const shown = await lab.run(`${GARCH} distribution(t) level(90) cformat(%9.4f)`);
    const [b, se] = [lab.value('_b[/lndfm2]'), lab.value('_se[/lndfm2]')];
    const expected = [
      2 + Math.exp(b),
      Math.exp(b) * se,
      // 1.644854 is the normal's 95% quantile, from tables.
      2 + Math.exp(b - 1.644854 * se),
      2 + Math.exp(b + 1.644854 * se),
    ];
    expect(/df \|(.*)/.exec(shown)?.[1].trim().split(/ +/)).toEqual(expected.map((value) => value.toFixed(4)));
    expect(shown).toContain('[90% conf. interval]');
    expect(lab.value('e(tdf)')).toBeCloseTo(expected[0], 10);
  });

  it('replays, under other display options', async () => {
    expect((await lab.fails('arch')).code).toBe(301);
    const first = await lab.run(`${GARCH} nolog vce(robust)`);
    expect(first).toMatch(/Log pseudolikelihood[\s\S]*Semirobust/);
    const body = (shown: string) => shown.slice(shown.indexOf('ARCH family'));
    expect(body(await lab.run('arch'))).toBe(body(first));
    expect(await lab.run('arch, coeflegend')).toContain('_b[ARCH:L.garch]');
    expect(await lab.run('arch, noheader noci')).not.toMatch(/Sample|interval/);
    expect(await lab.run('arch, notable')).not.toContain('Coefficient');
    expect(await lab.run('arch, pformat(%7.5f) sformat(%6.1f)')).toMatch(/ 11\.1 +0\.00000/);
    expect((await lab.fails('arch, garch(2)')).message).toContain('garch');
    expect((await lab.fails('arch, cformat(%td)')).code).toBe(120);
  });
});

describe('the model', () => {
  it.each(TERMS.map(({ name }) => name))('takes %s() and names its lags', async (term) => {
    await lab.session.run(`arch y in 1/300, ${term}(1 3) iterate(0)`);
    expect(lab.context.estimates.results[term]).toBe('1 3');
    expect(lab.context.estimates.coefficients.map(({ name }) => name)).toContain(`L3.${term.replace(/k$/, '')}`);
  });

  it.each([
    ['arch y, arch(1,2)', 'arch y, arch(1/2)'],
    ['arch y, ar(1) arch(1) g(1) ta(1) nocons', 'arch y, arima(1,0,0) arch(1) garch(1) tarch(1) noconstant'],
    ['arch level ramp, arima(0,1,1) arch(1)', 'arch D.level D.ramp, ma(1) arch(1)'],
    ['arch y i.monday, arch(1) het(i.monday)', 'arch y monday, arch(1) het(monday)'],
    [`${GARCH} distribution(ged 2)`, `${GARCH} distribution(normal)`],
    ['arch y, parch(1) pgarch(1) power(2)', GARCH],
    [`${GARCH} archm archmexp(100 * X)`, `${GARCH} archmlags(0)`],
    [`${GARCH} archmexp(sqrt(X))`, `${GARCH} archm archmexp(X^(1/2))`],
    [`${GARCH} integrated`, `${GARCH} constraints(1)`],
    [`${GARCH} arch0(zero)`, `${GARCH} arch0(0)`],
    [`${GARCH} ar(2) arma0(p)`, `${GARCH} ar(2) condobs(2)`],
    ['arch y if t > 1, arch(1) garch(1) e2init(predata)', `${GARCH} e2init(indata)`],
    [`${GARCH} technique(bhhh 2 dfp 3 nr) difficult savespace`, `${GARCH} technique(bfgs)`],
    [`${GARCH} bounded(relax nozero)`, GARCH],
  ])('%s is %s', async (one, other) => {
    await lab.run(
      'generate double level = sum(y)\ngenerate ramp = sum(monday)\nconstraint 1 [ARCH]L.arch + [ARCH]L.garch = 1',
    );
    expect(await ll(one)).toBeCloseTo(await ll(other), 5);
  });

  it.each([
    ['arch(1) garch(1) distribution(skewt)', ['/lndfm2', '/atanhskew']],
    ['figarch(200)', ['ARCH:d']],
    ['component', ['ARCH:rho', 'ARCH:phi']],
    ['arch(1) garch(1) vreg(monday)', ['ARCH:monday']],
    ['arch(1) garch(1) arch0(estimate)', ['PRESAMPLE:h0']],
    ['aparch(1) pgarch(1)', ['ARCH:L.aparch_e', 'POWER:power']],
    ['arch(1) garch(1) archmlags(1/2)', ['ARCHM:L2.sigma2']],
  ])('%s improves on GARCH(1,1)', async (options, added) => {
    const plain = await ll(GARCH);
    expect(await ll(`arch y, ${options}`)).toBeGreaterThan(plain);
    expect(names()).toEqual(expect.arrayContaining(added));
    await lab.run(
      'estat equation\nestat persistence\npredict h, variance\nestimates save fit\nestimates use fit\narch',
    );
  });

  it('holds the long-run variance at the sample variance under target', async () => {
    await lab.run(`${GARCH} target\nestat persistence\nscalar longrun = r(variance)\nsummarize y`);
    expect(lab.value('scalar(longrun)')).toBeCloseTo(lab.value('r(Var) * 1973 / 1974'), 8);
  });

  it('follows arch0(#), condobs() and iweights', async () => {
    const y = lab.column('y');
    expect(await ll(`${GARCH} arch0(.4) condobs(5)`)).toBeCloseTo(naiveLikelihood([y], 0.4, 5), 7);
    expect([lab.value('e(archi)'), lab.value('e(condobs)')]).toEqual([0.4, 5]);
    await lab.run('count if e(sample)');
    expect(lab.value('r(N)')).toBe(lab.value('e(N)'));
    const monday = lab.column('monday');
    const weighted = await ll('arch y [iweight = 1 + monday], arch(1) garch(1) arch0(.4)');
    expect(weighted).toBeCloseTo(
      naiveLikelihood([y], 0.4, 0, (t) => 1 + monday[t]),
      7,
    );
  });

  it('reports the root of aarch_e that lies inside (-1, 1)', async () => {
    await lab.run('arch y, arch(1) tarch(1) garch(1)');
    // The roots of the weights on a positive and on a negative shock are in the ratio (1 + g) / (1 - g).
    const ratio = lab.value('sqrt(1 + [ARCH]L.tarch / [ARCH]L.arch)');
    await lab.run('arch y, aarch(1) garch(1) from(0 .001 -12 .8 .01, copy)');
    expect(lab.value('[ARCH]L.aarch_e')).toBeCloseTo((ratio - 1) / (ratio + 1), 4);
  });

  it('marks a coefficient that ends on a bound', async () => {
    expect(await lab.run('arch y, arch(1/2) garch(1) bounded')).toMatch(/L2\. \| +0 +\(on bound\)/);
    expect(lab.value('e(onbound)')).toBe('ARCH:L2.arch');
    await lab.run('arch y, arch(1/2) garch(1)');
    expect(lab.value('_b[ARCH:L2.arch]')).toBeLessThan(0);
  });

  it.each([
    ['arch(1) aarch(1)', 184, 'aarch'],
    ['arima(1,0,1) ar(1)', 184, 'ar()'],
    ['arima(1,1)', 198, 'three'],
    ['arch(0)', 125, 'at least|between'],
    ['arch(1) distribution(t 2)', 125, 'above 2'],
    ['arch(1) distribution(cauchy)', 198, 'cauchy'],
    ['arch(1) arch0(ols)', 198, 'ols'],
    ['arch(1) archmexp(x)', 198, 'may not use x'],
    ['arch(1) archmexp(2)', 198, 'must use X'],
    ['arch(1) power(2)', 198, 'power term'],
    ['arch(1) het(one)', 459, 'het'],
    ['arch(1) bounded(loose)', 198, 'loose'],
    ['arch(1) robust vce(oim)', 184, 'robust'],
    ['arch(1) constraints(7)', 412, 'constraint 7'],
    ['arch(1) constraints(1)', 111, 'constraint 1.*L.garch'],
    ['arch(1) from(ARCH:L.garch = .5)', 111, 'L.garch'],
    ['arch(1) from(1 2, copy)', 503, '2 values for 3'],
    ['arch(1) from(nothing)', 111, 'matrix nothing'],
    ['arch(1) gach(1)', 198, 'gach'],
  ])('refuses %s', async (options, code, cause) => {
    await lab.run('generate one = 1\nconstraint 1 [ARCH]L.garch = .5');
    expect(await lab.fails(`arch y, ${options}`)).toMatchObject({ code, message: expect.stringMatching(cause) });
    expect(lab.context.estimates).toBeUndefined();
  });
});

describe('the search', () => {
  it('starts from a matrix, from names or from a list', async () => {
    await lab.run('matrix start = (.1, .2, .6, .05)\nmatrix named = (.6, .1, 9, .05, .2)');
    await lab.run('matrix colnames named = ARCH:L.garch y:_cons y:absent ARCH:_cons ARCH:L1.arch');
    const forms = [
      'start, copy',
      '.1 .2 .6 .05, copy',
      'named, skip',
      'y:_cons=.1 ARCH:L.arch = .2 ARCH:L.garch=.6 ARCH:_cons=.05',
    ];
    for (const form of forms) {
      await lab.session.run(`${GARCH} from(${form}) iterate(0)`);
      expect(lab.context.estimates.b).toEqual([0.1, 0.2, 0.6, 0.05].map((value) => expect.closeTo(value, 12)));
      expect(lab.value('e(ll)')).toBeCloseTo(naiveLikelihood([lab.column('y')]), 7);
    }
  });

  it('logs iterations, techniques, coefficients and gradients', async () => {
    const shown = await lab.run(`${GARCH} technique(bhhh 2 nr 20) trace gradient`);
    expect(shown).toMatch(/\(setting optimization to BHHH\)\nIteration 0: +Log likelihood = /);
    expect(shown).toMatch(/\(switching optimization to Newton-Raphson\)\nIteration 2:/);
    expect(shown).toMatch(/Coefficient +Gradient[\s\S]*ARCH:L\.garch \| +\.80597/);
    expect(await lab.run(`${GARCH} nolog`)).not.toContain('Iteration');
  });

  it('stops sooner under looser tolerances', async () => {
    await ll(GARCH);
    const iterations = lab.value('e(ic)');
    await ll(`${GARCH} tolerance(.1) ltolerance(.1) nrtolerance(1)`);
    expect(lab.value('e(ic)')).toBeLessThan(iterations);
  });

  it('defines, lists and drops constraints, and takes them as a matrix', async () => {
    await lab.run(
      'constraint define 1 [ARCH]L.arch = 2*[ARCH]L2.arch\ncons 2 [y]_cons\nconstraint 3 x = 1\nconstraint drop 3',
    );
    expect(await lab.run('constraint list')).toMatch(/1: \[ARCH\]L\.arch = 2\*\[ARCH\]L2\.arch\n +2: \[y\]_cons\s*$/);
    const constrained = await ll('arch y, arch(1/2) constraints(1-2)');
    expect(lab.value('_b[ARCH:L.arch] / _b[ARCH:L2.arch]')).toBeCloseTo(2, 10);
    expect(lab.value('_b[_cons]')).toBe(0);
    await lab.run('matrix C = e(Cns)');
    expect(await ll('arch y, arch(1/2) constraints(C)')).toBeCloseTo(constrained, 8);
    expect(await lab.run('arch, nocnsreport')).not.toContain('( 1)');
    await lab.run('constraint 2 [ARCH]L.arch - 2*[ARCH]L2.arch = 1');
    expect((await lab.fails('arch y, arch(1/2) constraints(1 2)')).code).toBe(412);
  });
});

describe('the sample', () => {
  it('goes by time, not by row', async () => {
    const ordered = await ll(GARCH);
    await lab.run('sort y');
    expect(await ll(GARCH)).toBe(ordered);
  });

  it('starts again after a gap, and lists the gaps', async () => {
    const y = lab.column('y');
    const shown = await lab.run('arch y if !inrange(t, 1001, 1003), arch(1) garch(1) detail');
    expect(shown).toMatch(
      /Number of gaps in sample = 1[\s\S]* 1000 +1004 +3\n[\s\S]*Sample: 1 thru 1974, but with a gap/,
    );
    expect(shown).not.toContain('tradingdays');
    expect(lab.value('e(ll)')).toBeCloseTo(naiveLikelihood([y.slice(0, 1000), y.slice(1003)]), 7);
  });

  it('takes one panel at a time', async () => {
    const second = await ll('arch y if t > 1000, arch(1) garch(1)');
    await lab.run('generate firm = 1 + (t > 1000)\ngenerate day = mod(t - 1, 1000)\ntsset firm day');
    expect(await lab.fails(GARCH)).toMatchObject({ code: 459, hint: expect.stringContaining('if firm == 1') });
    expect(await ll(`by firm: ${GARCH}`)).toBe(second);
  });

  it('refuses a dependent variable with the name of another equation', async () => {
    expect((await lab.fails('rename y ARCH\narch ARCH, arch(1)')).message).toContain('ARCH equation');
  });

  it('needs tsset', async () => {
    expect((await lab.fails(`tsset, clear\n${GARCH}`)).message).toContain('time variable not set');
  });
});

describe('where people get hurt', () => {
  it('does not depend on the units of y and x', async () => {
    const figures = async (scale: number) => {
      await lab.run(`replace r = y * ${scale}\nreplace x = monday / ${scale}\narch r x, arch(1) garch(1)`);
      return [lab.value('_b[ARCH:L.arch]'), lab.value('_b[ARCH:L.garch]'), ...lab.context.returned.table.values[2]];
    };
    await lab.run('generate double r = 0\ngenerate double x = 0');
    const expected = await figures(1);
    for (const scale of [1e-4, 100, 1e4]) {
      for (const [at, value] of (await figures(scale)).entries()) expect(value / expected[at]).toBeCloseTo(1, 6);
    }
  });

  it('fits 250,000 tiny returns, with het()', async () => {
    await lab.run(`clear\nset obs 250000\nset seed 1\ngenerate t = _n\ntsset t
      generate double w = mod(t, 78) < 6
      generate double z = rnormal()
      generate double h = 1e-6
      replace h = exp(-17 + w) + (.08 * z[_n-1]^2 + .88) * h[_n-1] in 2/l
      generate double r = sqrt(h) * z
      arch r, arch(1) garch(1) het(w)`);
    for (const [name, truth] of Object.entries({
      'ARCH:L.arch': 0.08,
      'ARCH:L.garch': 0.88,
      'HET:w': 1,
      'HET:_cons': -17,
    })) {
      expect(Math.abs(lab.value(`(_b[${name}] - ${truth}) / _se[${name}]`))).toBeLessThan(4);
    }
  });

  it('lets no failed fit pass unnoticed', async () => {
    const { text, failures } = await lab.session.run(`quietly ${GARCH} iterate(1)`);
    expect(failures[0].code).toBe(430);
    expect(text).toContain('warning: the fit did not converge');
    expect(text).not.toContain('Coefficient');
    await lab.run(`capture ${GARCH} iterate(1)`);
    expect([lab.value('_rc'), lab.value('e(converged)')]).toEqual([430, 0]);
    expect(await lab.run('estat ic')).toContain('did not converge');
  });

  it.each([
    ['arch y in 1/3, arch(1) garch(1)', /too few\s+observations/],
    ['arch one, arch(1)', /one\s+is\s+constant/],
    ['arch y, arch(1) garch(1) constraints(1) arch0(steady)', /L\.garch/],
  ])('prints what it has and says why: %s', async (command, reason) => {
    await lab.run('generate one = 1\nconstraint 1 [ARCH]L.arch = 0');
    const { text } = await lab.session.run(command);
    expect(text).toMatch(/_cons \| +\S+ +\. +\. +\./);
    expect(text.slice(text.indexOf('Model:'))).toMatch(reason);
  });

  it('prints estimates for a model too large for its 100 rows', async () => {
    const { text, failures } = await lab.session.run('arch y in 1/100, earch(1/2) egarch(1) nolog');
    expect(text).toMatch(/egarch \|\n +L1\. \| +-?[\d.]+/);
    expect(failures.map(({ code }) => code)).toEqual(lab.value('e(converged)') ? [] : [430]);
  });

  it('omits one of five weekday dummies', async () => {
    await lab.run("forvalues d = 0/4 {\ngenerate d`d' = mod(t, 5) == `d'\n}");
    expect(await lab.run('arch y d0-d4, arch(1) garch(1)')).toContain('note: d4 omitted because of collinearity.');
    expect(lab.value('e(ll)')).toBe(await ll('arch y d0-d3, arch(1) garch(1)'));
    expect((await lab.fails('arch y d0-d4, arch(1) collinear')).message).toContain('d4');
  });

  it('spots trading days, and gives the fix', async () => {
    const unbroken = await ll(GARCH);
    await lab.run('generate date = td(2jan1984) + t - 1 + 2 * floor((t - 1) / 5)\nformat date %td\ntsset date');
    expect((await lab.run(GARCH)).replace(/\s+/g, ' ')).toContain('tsset date, tradingdays');
    expect(await lab.fails('arch y L(1/5).y, arch(1)')).toMatchObject({
      code: 2000,
      hint: expect.stringContaining('tsset date, tradingdays'),
    });
    await lab.run('tsset date, tradingdays');
    expect(await ll(GARCH)).toBe(unbroken);
  });

  it("prints the model's name and its fitted equation", async () => {
    expect(await lab.run(`${GARCH} tarch(1)`)).toContain('Model: GJR');
    expect(await lab.run('estat equation')).toMatch(/GJR[\s\S]*h\[t\] = .*e\[t-1\] ?> ?0/);
    await lab.run('estat persistence');
    const persistence = lab.value('_b[ARCH:L.arch] + _b[ARCH:L.tarch] / 2 + _b[ARCH:L.garch]');
    expect(lab.value('r(persistence)')).toBeCloseTo(persistence, 10);
    expect(lab.value('r(halflife)')).toBeCloseTo(Math.log(0.5) / Math.log(persistence), 8);
    expect(lab.value('r(variance)')).toBeCloseTo(lab.value('_b[ARCH:_cons]') / (1 - persistence), 8);
  });
});
