import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RC } from '../../../src/errors.js';
import { packagePath } from '../../../src/paths.js';
import { closeTo } from '../../support/numbers.js';
import { Lab, labAfter } from '../../support/session.js';

function labWith(source = '') {
  return labAfter(`sysuse dem2gbp\n${source}`);
}

const values = (lab, ...expressions) => expressions.map((expression) => lab.value(expression));
const ARCH = `nonlin mu a0 a1
  frml e = y - mu
  frml h = a0 + a1*e(t-1)**2
  frml L = -0.5*(log(2*%pi*h) + e(t)**2/h)
  com mu = 0, a0 = .2, a1 = .1`;
const GARCH = `${ARCH}
  nonlin mu a0 a1 b1
  com a0 = .02, b1 = .8`;
const OURS = ['mu', 'a0', 'a1', 'b1'];
const STATAS = ['y:_cons', 'ARCH:_cons', 'ARCH:L.arch', 'ARCH:L.garch'];
const fitOf = (lab, names) => values(lab, 'e(N)', 'e(ll)', ...names.flatMap((name) => [`_b[${name}]`, `_se[${name}]`]));

describe('the RATS lesson', () => {
  it('continues a line that ends in $', async () => {
    const lab = await labWith('compute a = 1 + $\n  2 + $\n  3, b = 4\nscalar c = 5');
    expect(values(lab, 'a', 'b', 'c')).toEqual([6, 4, 5]);
  });

  it("does not keep an earlier fit's %converged and %beta when it stops short", async () => {
    const lab = await labWith(`${ARCH}
      maximize L
      compute a0 = 5
      capture maximize(iterations=1) L
      compute done = %converged, second = %beta(2)`);
    expect(values(lab, 'done', 'second', 'a0')).toEqual(values(lab, '0', '_b[a0]', '_b[a0]'));
  });

  it('runs as an example, and its LM test is that of estat archlm', async () => {
    const lab = new Lab();
    const printed = await lab.run(readFileSync(packagePath('examples', 'rats-lesson.do'), 'utf8'));
    expect(printed).toContain('Partial autocorrelations of ressq');
    await lab.run('regress y monday\nestat archlm, lags(1)\nmatrix lm = r(arch)\ncdf chisqr trsq 1');
    expect(lab.value('trsq')).toBeCloseTo(lab.value('lm[1,1]'), 8);
    expect(lab.value('r(p) / chi2tail(1, lm[1,1])')).toBeCloseTo(1, 6);
  });

  it("gives regress's coefficients from a hand-written normal regression", async () => {
    const lab = await labWith(`nonlin c1 c2 v
      frml L = -0.5*(log(v) + (y - c1 - c2*monday)**2/v)
      compute c1 = c2 = 0, v = 1
      maximize(method=bfgs,trace,iterations=200) L 2 154
      regress y monday in 2/154`);
    expect(values(lab, 'c1', 'c2', 'v')).toEqual(closeTo(values(lab, '_b[_cons]', '_b[monday]', 'e(rss)/153'), 6));
  });

  it('orders %beta as the # line does, takes lags by row, and keeps the residuals', async () => {
    const lab = await labWith(`regress y L(1/2).y monday in 3/500
      predict double expected if e(sample), residuals
      estimates store stata
      tsset, clear
      LINREG Y * 500 res
      # y{1 to 2} CONSTANT Monday
      compute b2 = %beta(2), b3 = %beta(3), s2 = %seesq, n = %nobs
      estimates restore stata`);
    expect(values(lab, 'b2', 'b3', 's2', 'n')).toEqual(
      closeTo(values(lab, '_b[L2.y]', '_b[_cons]', 'e(rmse)^2', '498'), 12),
    );
    await lab.run('assert reldif(res, expected) < 1e-12 | (missing(res) & missing(expected))');
    expect(lab.context.data.names).toEqual(['t', 'y', 'monday', 'expected', 'res']);
    expect(await lab.run('display "rows:" %nobs+2')).toContain('rows: 500');
  });

  it('takes dfc off the degrees of freedom of the Ljung-Box test', async () => {
    const lab = await labWith('wntestq y, lags(20)\nscalar q = r(stat)\ncorrelate(number=20,qstats,dfc=2) y');
    expect(values(lab, 'r(stat)', 'r(df)', 'r(p)')).toEqual(closeTo(values(lab, 'q', '18', 'chi2tail(18, q)'), 10));
  });

  it('sets series in order, within a range, and keeps missing values missing', async () => {
    const lab = await labWith('keep in 1/5\nset(first=1) z = 2*z{1} + t\nset z 4 * = 0\nset up = y{1} > 0');
    expect(lab.column('z')).toEqual([1, 4, 11, 0, 0]);
    expect(lab.column('up')).toEqual([
      Number.NaN,
      ...lab
        .column('y')
        .slice(0, 4)
        .map((y) => Number(y > 0)),
    ]);
  });

  it("leaves Stata's set, correlate and display alone", async () => {
    const lab = await labWith('set level 90\nset obs 2000\ncorrelate y monday');
    expect(values(lab, 'c(level)', '_N', 'r(N)')).toEqual([90, 2000, 1974]);
    expect(await lab.run('display "%nobs" %td 0')).toContain('%nobs01jan1960');
    await lab.fails('set seed = 3');
  });

  it('reads dates as ends of a range', async () => {
    const lab = new Lab();
    await lab.run('sysuse usmacro\nlinreg infl 1960:1 1969:4\n# constant unemp');
    expect(lab.value('e(N)')).toBe(40);
  });
});

describe('maximize', () => {
  it("gives arch's ARCH(1) when both condition on the first row", async () => {
    const lab = await labWith(`${ARCH}\nmaximize(method=bhhh) L`);
    const byHand = fitOf(lab, OURS.slice(0, 3));
    await lab.run('arch y, arch(1) condobs(1)');
    expect(byHand).toEqual(closeTo(fitOf(lab, STATAS.slice(0, 3)), 6));
  });

  it.each([
    ['method=bfgs', 'oim'],
    ['method=bhhh', 'opg'],
    ['robusterrors', 'robust'],
  ])("gives arch's GARCH(1,1) under the same priming, with %s", async (option, vce) => {
    const lab = await labWith(`${GARCH}
      frml(presample=sqrt(%mean(e**2))) e = y - mu
      frml(presample=%mean(e**2)) h = a0 + a1*e{1}**2 + b1*h(t-1)
      maximize(${option}) L
      predict double byhand, formula(h)`);
    const byHand = fitOf(lab, OURS);
    await lab.run(`arch y, arch(1) garch(1) vce(${vce})\npredict double builtin, variance`);
    expect(byHand).toEqual(closeTo(fitOf(lab, STATAS), 6));
    await lab.run('assert reldif(byhand, builtin) < 1e-6');
  });

  it("matches arch0(#) with presample values carried in variables, RATS's own way", async () => {
    const lab = await labWith(`${GARCH}
      set u = 0.5
      set v = 0.25
      frml hf = a0 + a1*u{1}**2 + b1*v{1}
      frml logl = (v(t) = hf(t)), u = e, %logdensity(v,u)
      maximize(method=bhhh) logl`);
    const byHand = fitOf(lab, OURS);
    await lab.run('arch y in 2/l, arch(1) garch(1) arch0(.25)\npredict double builtin if e(sample), variance t0(2)');
    expect(byHand).toEqual(closeTo(fitOf(lab, STATAS), 6));
    await lab.run('assert reldif(v, builtin) < 1e-6 in 2/l');
  });

  it.each([1e-4, 1, 1e4])('starts a recursion from its own mean, at scale %d', async (unit) => {
    const lab = await labWith(`${GARCH}
      set y = y*${unit}
      com a0 = a0*${unit}**2
      frml h = a0 + a1*e{1}**2 + b1*h{1}
      maximize L
      predict double h
      summarize h`);
    expect(lab.value('(h[2] - a0 - a1*(y[1] - mu)^2) / b1 / r(mean)')).toBeCloseTo(1, 7);
    // Only the priming differs from the published GARCH(1,1) of this series.
    expect(values(lab, 'a1', 'b1')).toEqual(closeTo([0.153134, 0.805974], 2));
  });

  it('fits t errors as arch does', async () => {
    const lab = await labWith(`${ARCH}\nnonlin mu a0 a1 nu\ncom nu = 8\nfrml L = %logtdensity(h,e,nu)\nmaximize L`);
    const byHand = values(lab, 'e(ll)', 'nu');
    await lab.run('arch y, arch(1) condobs(1) distribution(t)');
    expect(byHand).toEqual(closeTo(values(lab, 'e(ll)', '2 + exp(_b[/lndfm2])'), 5));
  });

  it('bounds and fixes parameters', async () => {
    const lab = await labWith(`${ARCH}\nnonlin mu=0 a0 a1 a1 <= 0.25 spare`);
    expect(await lab.run('maximize L')).toMatch(/spare is not in formula L.*\(constrained\).*\(on bound\)/s);
    expect(values(lab, '_b[mu]', '_b[a1]', 'e(rank)')).toEqual([0, 0.25, 1]);
  });

  it('predicts from saved estimates, whatever has been redefined', async () => {
    const lab = await labWith(`${GARCH}
      com k = 2
      frml h = a0 + a1*e{1}**k + b1*h{1}
      maximize L
      test a1 + b1 = 1
      predict double z, formula(e/sqrt(h))
      estimates save fit`);
    const before = lab.column('z');
    await lab.run(
      'clear all\nsysuse dem2gbp\ncom k = 1\nfrml h = 1\nfrml z = e/sqrt(h)\nestimates use fit\npredict double z',
    );
    expect(lab.column('z')).toEqual(before);
    expect(await lab.run('maximize, level(90)')).toContain('[90% conf. interval]');
  });

  it.each([
    ['frml h = a0 + a1*ee{1}\nmaximize L', RC.notFound, 'in formula h: ee is not defined'],
    ['frml h = a0 + g\nfrml g = 2*h\nmaximize L', RC.syntax, 'circular: h needs g needs h'],
    [
      'com a0 = -1, a1 = 0\nfrml s = sqrt(h)\nfrml L = -e**2/s\nmaximize L',
      RC.infeasibleStart,
      'row 2 at the starting values: sqrt(-1) in formula s',
    ],
    ['maximize L 1 100', RC.infeasibleStart, 'y in formula e is needed from before the first row'],
    ['replace y = . in 40\nmaximize L', RC.infeasibleStart, 'y in formula e is missing in row 40'],
    ['frml h = a0 + sqrt(a1)*y{1}**2\ncom a1 = 0\nmaximize L', RC.infeasibleStart, 'no derivative in a1 in row 2'],
    ['frml h = a0 + a1*h{-1}\nmaximize L', RC.syntax, 'circular'],
    ['frml(presample=y) h = a0 + a1*h{1}\nmaximize L', RC.syntax, 'changes from row to row'],
    ['frml h = a0 + a1*y(2*t)\nmaximize L', RC.syntax, 'the subscript of y'],
    ['gsort -t\nmaximize L', RC.notSorted, 'not in time order'],
    ['maximize L 2 3', RC.tooFewObservations, '2 for 3 parameters'],
    ['maximize(iters=1) L', RC.noConvergence, 'convergence not achieved'],
    ['replace t = t + 5\nset trend = t', RC.syntax, 'row number or the variable'],
    ['linreg y\ndisplay 1', RC.required, 'regressors on the next line'],
  ])('explains the failure of %j', async (source, code, words) => {
    const lab = await labWith(ARCH);
    expect(await lab.fails(source)).toMatchObject({ code, message: expect.stringContaining(words) });
  });

  it('meets any formula with a fit or a clear error', async () => {
    const lab = await labWith(`keep in 1/30\n${ARCH}`);
    const { formula } = fc.letrec((tie) => ({
      formula: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...'a0 a1 0 2 t y y{1} y(t+1) y(3) e e{2} h h{1} L{1} zz %beta(1) %pi'.split(' ')),
        fc
          .tuple(tie('formula'), fc.constantFrom('+', '*', '/', '**', '>'), tie('formula'))
          .map((parts) => `(${parts.join('')})`),
        fc
          .tuple(fc.constantFrom('log', 'abs', '%mean', '%if', 'y', 'h', 'a0'), tie('formula'))
          .map(([name, inner]) => `${name}(${inner})`),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(formula, fc.option(formula), async (body, presample) => {
        const options = presample ? `(presample=${presample})` : '';
        const { failures } = await lab.session.run(
          `com mu = 0, a0 = a1 = .2\nfrml${options} h = a0 + ${body}\nmaximize(iters=8) L`,
        );
        expect(failures.map(({ code }) => code)).not.toContain(RC.internal);
      }),
      { numRuns: 200 },
    );
  });
});
