import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/paths.js';
import { History } from '../../src/repl/history.js';
import { Lab, scratchFolder } from '../support/session.js';

// What users stored with a release must open whole in every later one. Add a folder for each new format version.
const folder = packagePath('test', 'released', '1');

test.each([
  [1, 'variance'],
  [2, 'variance equation(y, x)'],
  [3, 'xb'],
  [4, 'xb'],
])('saved estimates %i of version 1 predict what they did then', async (number, statistic) => {
  const lab = new Lab(folder);
  await lab.run(`use data\nestimates use fits, number(${number})\npredict double now, ${statistic}`);
  expect(lab.column('now')).toEqual(lab.column(`expected${number}`).map((value) => expect.closeTo(value, 10)));
});

test('data, a graph and history of version 1 open', async () => {
  const lab = new Lab(folder);
  expect(await lab.run('use data\nlist code in 1/20\ngraph use graph')).toMatch(/up.*First days/s);
  expect(lab.context.data.details.timeSettings).toMatchObject({ time: 't', tradingDays: true });
  await lab.run('assert code == .a if x <= 0');
  const history = join(scratchFolder(), 'history.jsonl');
  copyFileSync(join(folder, 'history.jsonl'), history);
  expect(new History(history, expect.fail).entries).toEqual(['foreach v in a {\n  display 1\n}']);
});
