import fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { Lab } from '../../support/session.js';

const [A, B, C] = ['_b[ARCH:L.arch]', '_b[ARCH:L.garch]', '_b[ARCH:_cons]'];
let lab: Lab;

const fitted = new Lab();

beforeAll(() => fitted.run('sysuse dem2gbp\narch y i.monday L(1/2).y, arch(1) garch(1) het(t)'));

beforeEach(async () => {
  lab = new Lab();
  lab.context.data = fitted.context.data;
  lab.context.estimates = fitted.context.estimates;
  await lab.run('set type double');
});

async function result(command: string, expression = 'r(chi2)') {
  await lab.run(command);
  return lab.value(expression);
}

const covariance = (one: string, other: string) => `e(V)["${one}", "${other}"]`;

describe('test and testparm', () => {
  it("give z squared for one coefficient, and the header's test for the slopes", async () => {
    expect(await result('test L.y')).toBeCloseTo(lab.value('(_b[L.y] / _se[L.y])^2'), 10);
    for (const command of [
      'test [y]',
      'test [#1]',
      'test 1.monday l(1/2).y',
      'testparm i.monday L*.y',
      'test (1.monday) (L.y = L2.y = 0)',
    ]) {
      expect(await result(command), command).toBeCloseTo(lab.value('e(chi2)'), 9);
      expect(lab.value('r(df)')).toBe(3);
    }
  });

  it('read a hypothesis however it is arranged', async () => {
    const variance = `${covariance('ARCH:L.arch', 'ARCH:L.arch')} + ${covariance('ARCH:L.garch', 'ARCH:L.garch')} + 2 * ${covariance('ARCH:L.arch', 'ARCH:L.garch')}`;
    const expected = lab.value(`(${A} + ${B} - 1)^2 / (${variance})`);
    await lab.run('scalar m = 2');
    for (const written of [
      `${A} + ${B} = 1`,
      '[ARCH]L1.arch == 1 - [ARCH]l.garch',
      '(L.arch + L.garch) / m = exp(0) / 2',
      'L.arch+L.garch-1',
      '-2*L.arch - L.garch*2 = -m',
    ]) {
      expect(await result(`test ${written}`), written).toBeCloseTo(expected, 9);
    }
  });

  it('accumulate, drop what is redundant, and forget at the next fit', async () => {
    const joint = await result('test L.y L2.y');
    expect(await lab.run('test L.y, notest')).not.toContain('chi2');
    expect(await result('test L2.y, accumulate')).toBe(joint);
    expect(await lab.run('test L.y + L2.y = 0, a')).toContain('Constraint 3 dropped');
    expect([lab.value('r(df)'), lab.value('r(drop)')]).toEqual([2, 1]);
    expect(await result('testparm L(1/2).y, equal')).toBeCloseTo(await result('test L.y = L2.y'), 10);
    await lab.run('arch y L.y, arch(1)');
    expect(await result('test L.y, accumulate', 'r(df)')).toBe(1);
  });

  it('give no statistic for what a constraint imposed', async () => {
    await lab.run('arch y, arch(1) garch(1) integrated');
    expect(await result(`test ${A} + ${B} = .9`)).toBeNaN();
    expect(await result(`lincom ${A} + ${B}`, 'r(se)')).toBe(0);
  });

  it('name an interaction with or without _b[]', async () => {
    await lab.run('arch y i.monday#c.L.y, arch(1)');
    const wrapped = await result('test _b[0.monday#cL.y] = _b[y:1.monday#cL.y]');
    expect(await result('test 0.monday#cL.y = [y]1.monday#cL.y')).toBe(wrapped);
    expect(await result('testparm i.monday#c.L.y, equal')).toBeCloseTo(wrapped, 10);
  });

  it('test each hypothesis alone under mtest', async () => {
    const alone = [];
    for (const name of ['1.monday', 'L.y', 'L2.y']) alone.push(Number(await result(`test ${name}`, 'r(p)')));
    const joint = await result('test 1.monday L.y L2.y');
    const least = alone.indexOf(Math.min(...alone));
    expect(await result('test 1.monday L.y L2.y, mtest')).toBe(joint);
    expect(lab.value('el(r(mtest), 2, 3)')).toBeCloseTo(alone[1], 12);
    const p = alone[least];
    for (const [method, expected] of Object.entries({ b: 3 * p, holm: 3 * p, sidak: 1 - (1 - p) ** 3 })) {
      const adjusted = await result(`test 1.monday L.y L2.y, mtest(${method})`, `el(r(mtest), ${least + 1}, 4)`);
      expect(adjusted).toBeCloseTo(expected, 12);
    }
  });

  it('compare equations', async () => {
    await lab.run('sysuse eustocks, clear\nmgarch ccc (r_dax r_smi =) in 1/600, arch(1) garch(1)');
    const spelled = await result(
      'test ([ARCH_r_dax]L.arch = [ARCH_r_smi]L.arch) ([ARCH_r_dax]L.garch = [ARCH_r_smi]L.garch)',
    );
    expect(await result('test [ARCH_r_dax = ARCH_r_smi]')).toBe(spelled);
    expect(await result('test [ARCH_r_dax = ARCH_r_smi], constant', 'r(df)')).toBe(3);
    expect(await result('test [ARCH_r_dax = ARCH_r_smi]: L.arch', 'r(df)')).toBe(1);
    expect(await result('test L.arch', 'r(df)')).toBe(2);
    expect(await result('test /corr(r_dax,r_smi) = .5', 'r(df)')).toBe(1);
    expect((await lab.fails('test [r_dax = ARCH_r_smi], constant')).hint).toContain('common');
  });

  it('give the F of the sums of squares after regress', async () => {
    const restricted = await result('regress y monday if t > 2', 'e(rss)');
    await lab.run('regress y monday L(1/2).y\ntest L.y L2.y');
    expect(lab.value('r(F)')).toBeCloseTo(lab.value(`(${restricted} - e(rss)) / 2 / (e(rss) / e(df_r))`), 8);
    expect(lab.value('r(p)')).toBeCloseTo(lab.value('Ftail(2, 1968, r(F))'), 12);
    expect(await result('lincom monday', 'r(ub)')).toBeCloseTo(
      lab.value('_b[monday] + invttail(1968, .025) * _se[monday]'),
      10,
    );
  });

  it.each([
    [`test ${A} * ${B} = 1`, 131],
    [`test exp(${A}) = 1`, 131],
    ['test L.garhc', 111],
    ['test y = 0', 111],
    ['test [VARIANCE]', 303],
    ['test 1 = 2', 198],
    [`test ${A} / 0 = 1`, 416],
    ['test', 302],
    [`lincom ${A} = 1`, 198],
    ['nlcom monday / 2', 198],
    [`nlcom ln(-${A})`, 498],
    [`testnl ${A}`, 198],
    ['clear all\ntest x', 301],
  ])('refuse %s', async (command, code) => {
    expect((await lab.fails(command)).code).toBe(code);
  });
});

describe('the delta method', () => {
  it('gives the error of the long-run variance that its gradient by hand gives', async () => {
    await lab.run(`arch y, arch(1) garch(1)\nscalar gap = 1 - ${A} - ${B}`);
    await lab.run(`matrix g = (0, ${C} / gap^2, ${C} / gap^2, 1 / gap)\nmatrix W = g * e(V) * g'`);
    expect(await result(`nlcom ${C} / (1 - ${A} - ${B})`, 'r(V)[1,1]')).toBeCloseTo(lab.value('W[1,1]'), 12);
    expect(await result(`testnl ${C} / (1 - ${A} - ${B}) = .2`)).toBeCloseTo(
      lab.value(`(${C} / gap - .2)^2 / W[1,1]`),
      9,
    );
  });

  it('agrees with differences, for any expression', async () => {
    const { formula } = fc.letrec((tie) => ({
      formula: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('@', '@', '.7', '2'),
        fc
          .tuple(tie('formula'), fc.constantFrom('+', '*', '/', '^'), tie('formula'))
          .map((parts) => `(${parts.join(' ')})`),
        fc
          .tuple(
            fc.constantFrom(
              'exp(-#)',
              'ln(1 + #)',
              'log10(2 + #)',
              'sqrt(#)',
              'abs(-#)',
              'atan(#)',
              'tanh(#)',
              '(2 - cos(#))',
              'asinh(#)',
              'normal(#)',
              'max(#, .01)',
            ),
            tie('formula'),
          )
          .map(([outer, inner]) => outer.replace('#', inner)),
      ),
    }));
    await fc.assert(
      fc.asyncProperty(formula, async (written) => {
        const at = (shift: number) => lab.value(written.replaceAll('@', `(${B} + ${shift})`));
        const slope = (at(1e-6) - at(-1e-6)) / 2e-6;
        const se = await result(`nlcom ${written.replaceAll('@', B)}`, 'sqrt(r(V)[1,1])');
        expect(Math.abs(se / lab.value('_se[ARCH:L.garch]') - Math.abs(slope))).toBeLessThan(
          1e-6 * (1 + Math.abs(slope)),
        );
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  it('gives z and chi2 after regress too, unless df() is given', async () => {
    const F = await result('regress y monday\ntest monday', 'r(F)');
    expect(await result('testnl _b[monday] = 0', 'r(p)')).toBeCloseTo(lab.value(`chi2tail(1, ${F})`), 10);
    expect(await result('testnl _b[monday] = 0, df(9)', 'r(p)')).toBeCloseTo(lab.value(`Ftail(1, 9, ${F})`), 10);
    expect(await lab.run('nlcom _b[monday]')).toContain('P>|z|');
    expect(await lab.run('nlcom _b[monday], df(9)')).toContain('P>|t|');
  });

  it('keeps tiny constants', async () => {
    expect(await result(`nlcom 1e-20 * ${A}`, 'sqrt(r(V)[1,1]) * 1e20')).toBeCloseTo(lab.value('_se[ARCH:L.arch]'), 12);
  });

  it('agrees with lincom and test where the function is linear, and posts', async () => {
    const se = await result(`lincom 2 * ${A} - ${B} + 1`, 'r(se)');
    const chi2 = await result(`test ${A} = ${B}`);
    expect(await result(`testnl ${A} = ${B}`)).toBeCloseTo(chi2, 9);
    await lab.run(`nlcom (a: ${A}) (b: ${B}) (2 * ${A} - ${B} + 1), post`);
    expect(lab.value('_se[_nl_3]')).toBeCloseTo(se, 12);
    expect(await result('test a = b')).toBeCloseTo(chi2, 9);
    expect((await lab.fails('predict p')).code).toBe(321);
  });

  it('reaches through xb() and predict() in predictnl', async () => {
    await lab.run('predictnl a = exp(xb()), se(sa) ci(low high) level(90) wald(w) p(pa) g(slope)');
    await lab.run('predictnl b = exp(predict(xb)), variance(vb)');
    const [first, second] = lab.column('y').slice(7, 9);
    await lab.run(`lincom _b[_cons] + ${lab.value('monday[10]')} * 1.monday + ${second} * L.y + ${first} * L2.y`);
    expect(lab.value('a[10]')).toBeCloseTo(lab.value('exp(r(estimate))'), 12);
    expect(lab.value('sa[10]')).toBeCloseTo(lab.value('a[10] * r(se)'), 12);
    expect(lab.value('high[10]')).toBeCloseTo(lab.value('a[10] + invnormal(.95) * sa[10]'), 12);
    expect(lab.value('slope3[10]')).toBeCloseTo(lab.value('a[10] * y[9]'), 12);
    await lab.run('assert reldif(sa, sqrt(vb)) < 1e-8 & abs(a - b) < 1e-12 if t > 2');
    expect(lab.context.data.names.filter((name) => name.startsWith('__'))).toEqual([]);
  });

  it('differentiates the variance recursion in predictnl', async () => {
    await lab.run('arch y, arch(1)\npredictnl a = predict(variance), se(sa)');
    await lab.run(`predictnl b = ${C} + ${A} * (L.y - _b[y:_cons])^2, se(sb)\nassert abs(sa / sb - 1) < 1e-7 if t > 1`);
  });
});

describe('lrtest and estat', () => {
  it('compare nested models', async () => {
    const small = await result('arch y, arch(1)\nestimates store small', 'e(ll)');
    const large = await result('arch y, arch(1) garch(1) distribution(t)', 'e(ll)');
    expect(await lab.run('lrtest small')).toContain('small nested within .');
    expect([lab.value('r(chi2)'), lab.value('r(df)')]).toEqual([2 * (large - small), 2]);
    expect(await result('estat ic', 'r(S)[1,5]')).toBe(-2 * large + 10);
    expect(await result('estimates stats small .', 'r(S)[1,6]')).toBeCloseTo(-2 * small + 3 * Math.log(1974), 9);
  });

  it.each([
    ['arch y, arch(1/2) vce(robust)', 'robust'],
    ['arch y L.y, arch(1)', 'observations differ'],
    ['arch y, abarch(1)', 'neither nests'],
  ])('refuse a likelihood ratio against %s', async (command, cause) => {
    await lab.run(`arch y, arch(1)\nestimates store small\n${command}`);
    expect((await lab.fails('lrtest small .')).message).toContain(cause);
  });

  it('show the covariance and the sample', async () => {
    const correlation = `${covariance('ARCH:L.garch', 'ARCH:L.arch')} / _se[ARCH:L.garch] / _se[ARCH:L.arch]`;
    expect(await lab.run('estat vce, correlation')).toContain(lab.value(correlation).toFixed(4));
    const sd = await result('summarize L2.y', 'r(sd)');
    expect(await result('estat summarize', 'r(stats)["L2.y", "sd"]')).toBeCloseTo(sd, 12);
  });
});
