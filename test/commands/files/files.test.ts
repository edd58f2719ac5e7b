import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeAtomically } from '../../../src/data/formats/disk.js';
import { packagePath, userPath } from '../../../src/paths.js';
import { Lab, scratchFolder } from '../../support/session.js';

describe('sysuse', () => {
  it.each([
    ['dem2gbp', 1974],
    ['eustocks', 1860],
    ['sp500', 5105],
    ['usmacro', 203],
    ['simgarch', 5000],
  ])('%s is labelled and tsset without gaps', async (name, rows) => {
    const lab = new Lab();
    expect(await lab.run(`sysuse dir`)).toContain(name);
    await lab.run(`sysuse ${name}`);
    const { variables, details } = lab.context.data;
    const time = lab.column(details.timeSettings?.time ?? '');
    expect(time).toEqual(Array.from({ length: rows }, (_, row) => time[0] + row));
    expect(variables.filter(({ label }) => !label)).toEqual([]);
  });

  it('suggests a near name', async () => {
    expect(await new Lab().fails('sysuse dem2gpb')).toMatchObject({
      code: 601,
      hint: expect.stringContaining('dem2gbp'),
    });
  });
});

describe('use and save', () => {
  it('never drops unsaved data without clear, or overwrites without replace', async () => {
    const lab = new Lab();
    await lab.run(
      'sysuse dem2gbp\nsave a\nexport delimited a\nexport excel a in 1/5\nexport parquet a\ngenerate z = 1',
    );
    for (const load of ['use', 'sysuse', 'import delimited', 'import excel', 'import parquet', 'insheet using']) {
      expect((await lab.fails(`${load} a`)).code).toBe(4);
    }
    for (const write of ['save', 'saveold', 'export delimited', 'export excel', 'export parquet']) {
      expect((await lab.fails(`${write} a`)).code).toBe(602);
    }
    expect((await lab.fails('use absent, clear')).code).toBe(601);
    await lab.run('save, replace\nclear\nuse a');
    expect(lab.context.data.names).toEqual(['t', 'y', 'monday', 'z']);
  });

  it('loads a part, which cannot then be saved over the whole by accident', async () => {
    const lab = new Lab();
    await lab.run('sysuse dem2gbp\nsave "my data"\nclear\nuse t if monday in 1/10 using "my data"');
    expect(lab.context.data.names).toEqual(['t']);
    expect(lab.column('t')).toEqual([4, 9]);
    expect((await lab.fails('save, replace')).code).toBe(198);
  });

  it('clears what it is told to', async () => {
    const lab = new Lab();
    await lab.run(
      'sysuse dem2gbp\nscalar s = 1\nmatrix m = (1)\nregress y monday\nclear matrix\nclear results\nclear programs',
    );
    expect([lab.context.data.rows, lab.context.matrices.size, lab.context.estimates]).toEqual([1974, 0, undefined]);
    await lab.run('clear');
    expect([lab.context.data.rows, lab.context.scalars.size]).toEqual([0, 1]);
    await lab.run('clear all');
    expect(lab.context.scalars.size).toBe(0);
  });
});

it('makes, enters, lists and empties folders', async () => {
  const lab = new Lab();
  expect(await lab.run('mkdir out\ncd out\nsysuse dem2gbp\nsave a\nexport delimited b\npwd')).toContain(
    join(lab.folder, 'out'),
  );
  expect(await lab.run('dir *.dta')).toMatch(/a\.dta\n?$/);
  expect((await lab.fails('erase a')).hint).toContain('a.dta');
  await lab.run('erase a.dta');
  expect(existsSync(join(lab.folder, 'out/a.dta'))).toBe(false);
  expect(await lab.fails('cd "C:\\Users\\me"')).toMatchObject({
    code: 170,
    hint: expect.stringContaining('--portable'),
  });
});

describe('an atomic write', () => {
  it('leaves the old file, and nothing else, when the disk fills', () => {
    const folder = scratchFolder();
    const path = join(folder, 'a');
    writeFileSync(path, 'old');
    function* filling() {
      yield 'new';
      throw Object.assign(new Error('no space'), { code: 'ENOSPC', syscall: 'write' });
    }
    expect(() => writeAtomically(path, filling())).toThrow('the disk is full');
    expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['old', ['a']]);
  });

  it('writes through a link and keeps the permissions', () => {
    const [path, link] = ['a', 'link'].map((name) => join(scratchFolder(), name));
    writeFileSync(path, 'old', { mode: 0o600 });
    symlinkSync(path, link);
    writeAtomically(link, 'new');
    expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', 0o600]);
  });
});

describe('downloads', () => {
  it('fetches, caches, and falls back on the copy when the server is gone', async () => {
    const asked: string[] = [];
    const files = {
      '/rates.dta': readFileSync(packagePath('datasets/usmacro.dta')),
      '/login.dta': '<html>',
      '/a.csv': 'y\n1\n',
    };
    const server = createServer(({ url = '' }, response) => {
      asked.push(url);
      if (url === '/huge.dta') response.writeHead(200, { 'content-length': 3e9 }).write('x');
      else response.writeHead(url in files ? 200 : 404, { connection: 'close' }).end(files[url]);
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const lab = new Lab();
    try {
      await lab.run(`webuse set ${site}/`);
      expect(lab.value('r(prefix)')).toBe(site);
      await lab.run('webuse rates\nwebuse rates');
      expect([lab.context.data.rows, asked]).toEqual([203, ['/rates.dta']]);
      await lab.run(`webuse rates, refresh\nuse ${site}/rates\nimport delimited "${site}/a.csv"`);
      expect([lab.column('y'), asked.length]).toEqual([[1], 4]);
      expect((await lab.fails('webuse absent, clear')).code).toBe(601);
      expect((await lab.fails('webuse login, clear')).message).toContain('web page');
      expect((await lab.fails('webuse huge, clear')).code).toBe(1000);
    } finally {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    }
    const copies = readdirSync(userPath('cache'));
    expect(copies).toHaveLength(1);
    utimesSync(userPath('cache', copies[0]), 0, 0);
    expect(await lab.run('webuse rates, clear')).toContain('1970-01-01');
    expect(await lab.fails('webuse other')).toMatchObject({ code: 631, hint: expect.stringContaining('sysuse dir') });
  });

  it('takes a folder in place of a server', async () => {
    const lab = new Lab();
    await lab.run(`webuse set "${packagePath('datasets')}"`);
    await lab.run('webuse usmacro');
    expect(lab.context.data.rows).toBe(203);
  });
});
