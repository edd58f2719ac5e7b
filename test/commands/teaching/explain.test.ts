import { describe, expect, test } from 'vitest';
import { figure } from '../../../src/commands/teaching/wording.js';
import { TERMS } from '../../../src/models/univariate/index.js';
import { Lab } from '../../support/session.js';

async function explained(setup: string, fit: string) {
  const lab = new Lab();
  await lab.run(`${setup}\n${fit}`);
  const text = (await lab.run('explain')).replace(/\s+/g, ' ');
  expect(text).not.toMatch(/NaN|undefined|Infinity|\bmissing\b/);
  return { lab, text };
}

/** The number that follows some words. */
const numberAfter = (words: string, text: string) =>
  Number(text.slice(text.indexOf(words) + words.length).match(/^ (-?\d+\.?\d*)/)?.[1]);

const DAX = 'sysuse eustocks\nkeep in 400/l\ngenerate mirror = -r_dax';

test('figures keep what matters', () => {
  expect([0.15313, 0.99963, 1, -12345.6, 2e-7].map((value) => figure(value))).toEqual([
    '0.153',
    '0.9996',
    '1',
    '-12,346',
    '2e-7',
  ]);
});

describe('after arch', () => {
  test('GARCH(1,1) is read as the published benchmark', async () => {
    // Fiorentini, Calzolari and Panattoni (1996).
    const [constant, arch, garch] = [0.0107613, 0.153134, 0.805974];
    const { lab, text } = await explained('sysuse dem2gbp', 'arch y, arch(1) garch(1)');
    const level = constant / (1 - arch - garch);
    expect(numberAfter('The persistence is', text)).toBeCloseTo(arch + garch, 3);
    expect(numberAfter('half is gone after about', text)).toBe(Math.round(Math.log(0.5) / Math.log(arch + garch)));
    expect(numberAfter('The long-run variance is', text)).toBeCloseTo(level, 3);
    expect(numberAfter('takes the next variance to', text)).toBeCloseTo(constant + (4 * arch + garch) * level, 3);
    expect(text).toContain('The mean of y is -0.00619 (not significant');
    expect(text).toContain('cannot show a leverage effect');
    await lab.run('lincom [ARCH]L.arch + [ARCH]L.garch');
    expect(numberAfter('interval for the persistence is', text)).toBeCloseTo(lab.value('r(lb)'), 3);
  });

  test.each([
    'arch(1) tarch(1) garch(1)',
    'arch(1) saarch(1) garch(1)',
    'aarch(1) garch(1)',
    'narch(1) garch(1)',
    'earch(1) egarch(1)',
    'abarch(1) atarch(1) sdgarch(1)',
    'aparch(1) pgarch(1)',
  ])('with %s, stocks show leverage and their mirror image shows the reverse', async (options) => {
    expect((await explained(DAX, `arch r_dax, ${options}`)).text).toContain('Falls bring more variance than rises');
    expect((await explained(DAX, `arch mirror, ${options}`)).text).toContain('Rises bring more variance than falls');
  });

  test('nothing is claimed that the data was simulated without', async () => {
    const { text } = await explained('sysuse simgarch', 'arch y x, arch(1) tarch(1) garch(1) ar(1) distribution(ged)');
    expect(text).toContain('no clear leverage effect');
    expect(text).toContain('no clear evidence that the model needs an ARMA part');
    expect(text).toContain('The difference is not significant');
    expect(numberAfter('y is estimated to be', text)).toBeCloseTo(0.5, 1);
    const noise = await explained('set seed 3\nset obs 500\ngen t = _n\ntsset t\ngen y = rnormal()', 'arch y, arch(1)');
    expect(noise.text).toContain('no clear evidence that the size of a shock moves the variance');
    expect(noise.text).not.toContain('clusters');
  });

  test('fat tails are put as a frequency', async () => {
    const { lab, text } = await explained(DAX, 'arch r_dax, arch(1) garch(1) distribution(t)');
    const once = lab.value('1/(2*ttail(e(tdf), 4*sqrt(e(tdf)/(e(tdf) - 2))))');
    expect(numberAfter('comes about once in', text.replace(/(\d),(\d)/g, '$1$2'))).toBe(Number(once.toPrecision(2)));
    expect(text).toContain('the tails are fat');
    expect((await explained(DAX, 'arch r_dax, arch(1) distribution(t 5)')).text).not.toContain('the tails are fat');
  });

  test('a failed fit is not read', async () => {
    const { text } = await explained('sysuse dem2gbp', 'capture arch y, arch(1) garch(1) iterate(1)');
    expect(text).toContain('This fit did not converge');
    expect(text).not.toMatch(/persistence|ignificant/);
  });

  test.each([
    ['arch(1/2) garch(1) bounded', 'ended on a bound for ARCH:L2.arch'],
    ['arch(1) garch(1) integrated', 'held at 1. Shocks to the variance do not die out'],
    ['arch(1) garch(1) distribution(t)', 'do not die out'],
    ['arch(1) garch(1) target', 'held at the sample variance'],
    ['figarch(100)', 'long memory'],
    ['component', 'permanent component'],
    ['archm arch(1) distribution(skewt)', 'The skew is'],
    ['earch(1) egarch(1) het(monday)', "that period's variance is multiplied by"],
    ['arch(1) vreg(monday)', 'Where monday is one unit higher, the constant of the variance equation is'],
    ['garch(1) bounded', 'No term reacts to shocks'],
    ['arch(1) tarch(2)', 'At longer lags'],
    ['', 'it is 0.221 in every period'],
  ])('%s', async (options, expected) => {
    expect((await explained('sysuse dem2gbp', `arch y, ${options}`)).text).toContain(expected);
  });

  test('every term can be read', async () => {
    for (const { name } of TERMS) {
      const { text } = await explained('sysuse dem2gbp\nkeep in 1/300', `capture arch y, ${name}(1) iterate(40)`);
      expect(text).toMatch(/How long a shock lasts|did not converge/);
    }
  });

  test('a stored fit is read at the level asked for, and the active one stays', async () => {
    const { lab } = await explained('sysuse dem2gbp', 'arch y, arch(1) garch(1)\nestimates store g\nregress y');
    expect((await lab.run('explain g, level(50)')).replace(/\s+/g, ' ')).toContain('-0.00619 (significant');
    expect(lab.value('e(cmd)')).toBe('regress');
    expect((await new Lab().fails('explain')).code).toBe(301);
  });
});

describe('after mgarch', () => {
  const twoMarkets = (model: string, options = '') =>
    explained(DAX, `mgarch ${model} (r_dax r_ftse), arch(1) garch(1) ${options}`);

  test('dcc', async () => {
    const { lab, text } = await twoMarkets('dcc', 'distribution(t)');
    expect(numberAfter('The two add up to', text)).toBeCloseTo(
      lab.value('_b[Adjustment:lambda1] + _b[Adjustment:lambda2]'),
      3,
    );
    const london = text.slice(text.indexOf('The mean of r_ftse'));
    expect(numberAfter('The persistence is', london)).toBeCloseTo(
      lab.value('_b[ARCH_r_ftse:L.arch] + _b[ARCH_r_ftse:L.garch]'),
      3,
    );
  });

  test('the persistence of a margin is taken under the fitted t', async () => {
    const { lab, text } = await explained(
      DAX,
      'mgarch ccc (r_dax r_ftse), parch(1) pgarch(1) power(1) distribution(t 3)',
    );
    // With 3 degrees of freedom and unit variance, E|z| = 2/pi.
    const expected = lab.value('_b[ARCH_r_dax:L.parch]*2/_pi + _b[ARCH_r_dax:L.pgarch]');
    expect(numberAfter('The persistence is', text)).toBeCloseTo(expected, 2);
  });

  test('a correlation that is constant by construction is not said to move', async () => {
    const { text } = await explained(
      'sysuse simgarch\nkeep in 1/800\ngenerate w = x + rnormal()',
      'mgarch dcc (w x), arch(1)',
    );
    expect(text).toContain('no clear evidence that the correlation moves');
  });

  test('the persistence of bekk is that of its own recursion', async () => {
    const { lab, text } = await twoMarkets('bekk');
    // Power iteration on H -> A'HA + B'HB.
    await lab.run(`matrix A = e(A)\nmatrix B = e(B)\nmatrix H = I(2)
      forvalues i = 1/600 {
        matrix H = H/trace(H)
        matrix H = A'*H*A + B'*H*B
      }`);
    expect(numberAfter('largest eigenvalue, is', text)).toBeCloseTo(lab.value('trace(H)'), 2);
    expect(text).toContain('from r_dax to r_ftse');
  });

  test.each([
    ['ccc', '', 'assumed to be constant'],
    ['adcc', 'twostep', 'joint falls, gamma'],
    ['vcc', '', 'lambda1'],
    ['dvech', '', 'The covariance has a persistence of'],
    ['bekk', 'diagonal', 'cannot move the variance of another'],
  ])('%s %s', async (model, options, expected) => {
    expect((await twoMarkets(model, options)).text).toContain(expected);
  });
});

describe('after other commands', () => {
  test('regress', async () => {
    const setup = 'set obs 40\ngen x = _n\ngen twin = 2*x\ngen y = 5 - 3*x + cond(mod(_n, 4) < 2, 1, -1)';
    const { text } = await explained(setup, 'regress y x twin');
    expect(text).toMatch(/Where x is one unit higher, y is estimated to be 3(\.0\d)? lower \(significant/);
    expect(text).toContain('Left out as collinear with the other regressors: twin');
    expect((await explained(setup, 'regress y x, vce(robust)')).text).toContain('allow for a changing variance');
    expect((await explained('sysuse usmacro', 'newey infl unemp, lag(3)')).text).toContain('up to lag 3');
  });

  test('arima', async () => {
    const { lab, text } = await explained('sysuse usmacro', 'arima unemp, arima(1,1,0)');
    expect(text).toContain('changes in unemp');
    expect(numberAfter('The mean of D.unemp is', text)).toBeCloseTo(lab.value('_b[_cons]'), 3);
    expect(numberAfter('shrinks by a factor of', text)).toBeCloseTo(lab.value('_b[ARMA:L.ar]'), 3);
  });

  test("a user's likelihood", async () => {
    const fit = 'nonlin m v\nfrml L = %logdensity(v, y - m)\ncompute m = 0, v = 1\nmaximize L';
    const { text } = await explained('sysuse dem2gbp', fit);
    expect(text).toContain('m is -0.0164 (not significant');
    expect(text).toContain('v is 0.221 (significant');
  });
});
