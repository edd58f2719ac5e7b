import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { expect, test } from 'vitest';
import { Lab } from '../../support/session.js';

const YAHOO = 'Price,Close,High\nTicker,A,A\nDate,,\n2020-01-02,1,5\n2020-01-03,2,6\n2020-01-06,3,7\n2020-01-07,4,8\n';

async function imported(content: string) {
  const lab = new Lab();
  writeFileSync(join(lab.folder, 'a.csv'), content);
  await lab.run('import delimited a');
  return lab;
}

test.each(['drop in 1/2', 'keep in 3/6', 'drop if _n <= 2', 'drop in 1\ndrop in f'])(
  '%s spares the data, as in Stata, when the import has skipped those rows',
  async (script) => {
    const lab = await imported(YAHOO);
    expect(await lab.run(`quietly {\n${script}\n}`)).toContain('already skipped');
    expect(lab.column('close')).toEqual([1, 2, 3, 4]);
    await lab.run('drop in 1');
    expect(lab.column('close')).toEqual([2, 3, 4]);
  },
);

test('a drop that means other rows in Stata is refused, and one that means the same is not', async () => {
  const lab = await imported(YAHOO);
  expect(await lab.fails('drop in 1/3')).toMatchObject({ code: 459 });
  await lab.run('drop in l');
  expect(lab.column('close')).toEqual([1, 2, 3]);
});

test('a footnote that was skipped is not dropped twice', async () => {
  const lab = await imported('t,y\n1,5\n2,6\n3,7\nSource: a bank,\n');
  await lab.run('drop if _n == _N');
  expect(lab.column('y')).toEqual([5, 6, 7]);
});

test('a row of units in a workbook is not dropped twice', async () => {
  const lab = new Lab();
  const sheet = XLSX.utils.aoa_to_sheet([['t', 'y', 'z'], ['day', 'USD', 'EUR'], [], [1, 5, 1], [2, 6, 1], [3, 7, 1]]);
  writeFileSync(join(lab.folder, 'a.xlsx'), XLSX.write(XLSX.utils.book_new(sheet), { type: 'buffer' }));
  await lab.run('import excel a.xlsx, firstrow\ndrop in 1/2\ndestring y, generate(price)');
  expect(lab.column('price')).toEqual([5, 6, 7]);
});

test('cleaning text that the import read as numbers fails with the cause', async () => {
  const lab = await imported('t,y\n1,5\n2,null\n3,7\n');
  expect((await lab.fails('rename y close\ndrop if close == "null"')).hint).toContain('already read close as numbers');
});

test('a yfinance file of several tickers is named by field and ticker', async () => {
  const lab = await imported('Price,Close,Close,Volume\nTicker,A,B,A\nDate,,,\n2020-01-02,1,5,9\n2020-01-03,2,6,9\n');
  expect(lab.context.data.names).toEqual(['date', 'close_a', 'close_b', 'volume_a']);
  expect(lab.column('close_b')).toEqual([5, 6]);
});

test('a workbook with a stray cell in the far corner is refused, and cellrange() reads it', async () => {
  const lab = new Lab();
  const sheet = XLSX.utils.aoa_to_sheet([[1]], { dense: true });
  XLSX.utils.sheet_add_aoa(sheet, [[2]], { origin: 'ZZ30000' });
  sheet['!data'] = Array.from(sheet['!data'] ?? [], (row) => row ?? []);
  writeFileSync(join(lab.folder, 'a.xlsx'), XLSX.write(XLSX.utils.book_new(sheet), { type: 'buffer' }));
  expect(await lab.fails('import excel a.xlsx')).toMatchObject({ code: 1000 });
  await lab.run('import excel a.xlsx, cellrange(A1:A5)');
  expect(lab.column('A')).toEqual([1]);
});

test("Stata's name for a yfinance date column is explained, and varnames(1) gives it", async () => {
  const lab = await imported(YAHOO);
  expect((await lab.fails('rename price day')).hint).toContain('varnames()');
  await lab.run('import delimited a, clear varnames(1)\ndrop in 1/2\nrename price day\ndestring close, replace');
  expect(lab.column('close')).toEqual([1, 2, 3, 4]);
});
