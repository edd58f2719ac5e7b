import { expect, test } from 'vitest';
import { coefficientFrame, fromDataFrame, predictionFrame, startingValues, toDataFrame } from '../../src/danfo.js';
import { fitArch, fitMgarch } from '../../src/index.js';
import { closeTo } from '../support/numbers.js';
import { Lab, labAfter } from '../support/session.js';

test('fitArch gives what the arch command gives', async () => {
  const lab = await labAfter('sysuse dem2gbp');
  const y = lab.column('y');
  const x = { monday: lab.column('monday') };
  const fit = fitArch(y, { x, ar: [1], arch: [1], tarch: [1], garch: [1], distribution: 't', vce: 'oim' });
  await lab.run(`arch y monday, ar(1) arch(1) tarch(1) garch(1) distribution(t) vce(oim)
    tsappend, add(2)
    replace monday = 0 in -2/l
    predict double h, variance dynamic(1975)
    estat ic`);
  for (const { name, estimate, standardError } of fit.coefficients) {
    expect([estimate, standardError]).toEqual(closeTo([lab.value(`_b[${name}]`), lab.value(`_se[${name}]`)]));
  }
  expect([fit.aic, fit.bic]).toEqual(closeTo([lab.value('r(S)[1,5]'), lab.value('r(S)[1,6]')]));
  expect([...fit.predict().variance, ...fit.forecast(2, { x: { monday: [0, 0] } }).variance]).toEqual(
    closeTo(lab.column('h')),
  );
  expect(() => fit.forecast(2)).toThrow('the future values of monday');
});

test.each(['dcc', 'dvech'] as const)('fitMgarch gives what mgarch %s gives', async (model) => {
  const lab = await labAfter('sysuse eustocks\nkeep in 1001/1600');
  const fit = fitMgarch({ r_dax: lab.column('r_dax'), r_cac: lab.column('r_cac') }, { model });
  await lab.run(
    `mgarch ${model} (r_dax r_cac), arch(1) garch(1)\ntsappend, add(3)\npredict double H*, variance dynamic(1601)`,
  );
  expect(fit.logLikelihood).toBeCloseTo(lab.value('e(ll)'), 7);
  expect([...fit.predict(3).covariance('r_dax', 'r_cac')]).toEqual(closeTo(lab.column('H_r_cac_r_dax')));
});

test('bad input is refused by name', () => {
  const y = [1, -2, 3, 0.5];
  expect(() => fitArch([1, Number.NaN])).toThrow('y[1] is not a finite number');
  expect(() => fitArch(y, { gach: [1] } as never)).toThrow(
    expect.objectContaining({ code: 198, hint: 'Did you mean garch?' }),
  );
  expect(() => fitArch(y, { arch: 2 } as never)).toThrow('list of lags');
  expect(() => fitArch(y, { arch: [1.5] })).toThrow(expect.objectContaining({ name: 'ArchlabError' }));
  expect(() => fitArch(y, { x: { short: [1] } })).toThrow('short has 1 values');
  expect(() => fitArch([])).toThrow(expect.objectContaining({ name: 'ArchlabError' }));
  expect(() => fitMgarch({ a: y, b: y }, { model: 'dvech', tarch: [1] })).toThrow('tarch not allowed');
  expect(() => fitArch(Array(50).fill(1))).toThrow(expect.objectContaining({ code: 430 }));
  expect(fitArch(Array(50).fill(1), { keepUnconverged: true })).toMatchObject({
    converged: false,
    notes: [expect.stringMatching(/constant/)],
  });
});

test('data crosses to danfo and back with every digit, its strings and its missing values', async () => {
  const lab = new Lab();
  const columns = { price: [1, 2, Math.PI * 1e9, Number.NaN], code: ['1', '2', 'x', ''] };
  lab.session.setData(columns);
  const frame = toDataFrame(lab.session);
  expect([frame.shape, frame.column('price').count()]).toEqual([[4, 2], 3]);
  expect(fromDataFrame(frame)).toEqual(columns);
});

test('coefficients and predictions cross to danfo, and coefficients come back as starting values', async () => {
  const lab = await labAfter('sysuse dem2gbp\narch y, arch(1) garch(1) distribution(t)\npredict double h, variance');
  const fit = fitArch(lab.column('y'), { distribution: 't' });
  expect(fromDataFrame(predictionFrame(fit)).variance).toEqual(closeTo(lab.column('h')));
  expect(coefficientFrame(lab.session).at('ARCH:L.garch', 'standardError')).toBe(lab.value('_se[ARCH:L.garch]'));
  await lab.run(`capture arch y, arch(1) garch(1) distribution(t) iterate(0) ${startingValues(coefficientFrame(fit))}`);
  expect(lab.value('e(ll)')).toBeCloseTo(fit.logLikelihood, 7);
  await lab.run('regress y monday in 1/9');
  expect(coefficientFrame(lab.session).at('monday', 'p')).toBeCloseTo(lab.value('r(table)["pvalue","monday"]'), 12);
});
