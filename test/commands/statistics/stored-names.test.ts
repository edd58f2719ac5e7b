import { expect, it } from 'vitest';
import { Lab } from '../../support/session.js';

it.each([
  'regress r_dax L.cac',
  'arima r_dax L.cac, ar(1)',
  'mgarch ccc (r_dax r_smi = L.cac)',
  'mlexp (lnnormalden(r_dax, {xb: L.cac _cons}, {sd}))',
])('after %s, predict does not read a dropped regressor as an abbreviation', async (command) => {
  const lab = new Lab();
  await lab.run(`sysuse eustocks\nkeep in 1/200\n${command}\ndrop cac\ngenerate cactus = 1`);
  const failure = await lab.fails(command.startsWith('mgarch') ? 'predict fit*' : 'predict fit');
  expect(failure).toMatchObject({ code: 111, message: 'the model needs L.cac, which is not in the data' });
});
