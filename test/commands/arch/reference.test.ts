import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Lab } from '../../support/session.js';
import { hasShared, sharedPath } from '../../support/shared.js';

/** Half a unit of the last digit printed, as in `.0028566` or `4.50e-06`. */
function rounding(printed: string) {
  const [, decimals = '', exponent = '0'] = /^-?\d*(?:\.(\d*))?(?:e([+-]\d+))?$/.exec(printed) ?? [];
  return 0.5 * 10 ** (Number(exponent) - decimals.length);
}

const folder = sharedPath('reference', 'stata');
const cases = hasShared ? readdirSync(folder).map((file) => JSON.parse(readFileSync(`${folder}/${file}`, 'utf8'))) : [];

describe.skipIf(!hasShared)('estimations that Stata printed', () => {
  it('finds the cases', () => {
    expect(cases.length).toBeGreaterThanOrEqual(36);
  });

  it.each(cases)('$name: $command', async (printed) => {
    const lab = new Lab(sharedPath('data'));
    await lab.run([...printed.setup, printed.command].join('\n'));
    const within = (expression: string, figure: string, allowance: number) =>
      expect
        .soft(Math.abs(lab.value(expression) - Number(figure)), expression)
        .toBeLessThanOrEqual(allowance + rounding(figure));

    expect(lab.value('e(converged)')).toBe(1);
    expect(lab.value('e(N)')).toBe(Number(printed.N));
    if (printed.atLeast) {
      expect(lab.value('e(ll)')).toBeGreaterThanOrEqual(Number(printed.ll) - 0.001 - rounding(printed.ll));
      return;
    }
    if (printed.ll) within('e(ll)', printed.ll, printed.tolerance?.ll ?? 0.001);
    if (printed.chi2) within('e(chi2)', printed.chi2, 0.01 * Number(printed.chi2));
    const names = printed.coef.map(({ eq, name }) => (eq === '/' ? `/${name}` : `${eq}:${name}`));
    printed.coef.forEach(({ b, se }, at) => {
      within(`_b[${names[at]}]`, b, 0.02 * Number(se ?? 0));
      if (se) within(`_se[${names[at]}]`, se, (printed.tolerance?.se ?? 0.01) * Number(se));
    });
    expect(lab.context.returned.table.columnNames).toEqual(names);
  });

  it("gives the figures of Baum's lecture on unemployment rates", async () => {
    const lab = new Lab(sharedPath('data'));
    await lab.run('use urates\nqui reg D.tenn LD.tenn');
    expect(await lab.run('estat archlm, lags(3)')).toMatch(/3\s+\|\s+11\.195\s+3\s+0\.0107/);
    const table = await lab.run('arch D.tenn LD.tenn, arch(1) garch(1) nolog vsquish');
    expect(table).toMatch(/Sample: 1978m3 thru 2003m12 +Number of obs += +310/);
    expect(table).toMatch(/Wald chi2\(1\) += +9\.39\nLog likelihood = 127\.4172 /);
    await lab.run('arch D.tenn LD.tenn LD.indiana LD.arkansas, arch(1) garch(1) nolog vsquish');
    expect(await lab.run('test [ARCH]L.arch + [ARCH]L.garch == 1')).toContain('chi2(  1) =    2.30');
    // Stata prints 0.1297, from estimates that stop just short of the maximum.
    expect(Math.abs(lab.value('r(p)') - 0.1297)).toBeLessThan(0.0002);
  });
});

describe('the GARCH(1,1) benchmark of Fiorentini, Calzolari and Panattoni (1996)', () => {
  const names = ['y:_cons', 'ARCH:_cons', 'ARCH:L.arch', 'ARCH:L.garch'];
  const coefficients = [-0.00619041, 0.0107613, 0.153134, 0.805974];
  const digits = (value: number, published: number) => -Math.log10(Math.abs(value / published - 1));

  it.each([
    ['oim', 1, [0.00846212, 0.00285271, 0.0265228, 0.0335527]],
    ['opg', 1, [0.00843359, 0.00132298, 0.0139737, 0.0165604]],
    // The published sandwich has no factor n/(n-1).
    ['robust', Math.sqrt(1973 / 1974), [0.00918935, 0.00649319, 0.0535317, 0.0724614]],
  ])('agrees to 4.9 digits under vce(%s)', async (vce, factor, errors) => {
    const lab = new Lab();
    await lab.run(`sysuse dem2gbp\narch y, arch(1) garch(1) vce(${vce})`);
    names.forEach((name, at) => {
      expect(digits(lab.value(`_b[${name}]`), coefficients[at])).toBeGreaterThanOrEqual(4.9);
      expect(digits(lab.value(`_se[${name}]`) * factor, errors[at])).toBeGreaterThanOrEqual(4.9);
    });
  });
});
