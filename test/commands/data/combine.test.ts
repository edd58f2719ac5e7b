import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Lab, labAfter } from '../../support/session.js';

const _ = Number.NaN;

function twoFiles() {
  return labAfter(`input k x str1 u\n4 40 d\n2 20 b\n3 300.5 c\nend\nsave other\nsave "my file"\nclear
    input k byte x\n3 3\n1 1\n2 .\nend`);
}

describe('merge', () => {
  it('keeps the values in memory, and marks where each row came from', async () => {
    const lab = await twoFiles();
    expect(await lab.run('merge 1:1 k using other')).toMatch(/Not matched +2\n +from master +1 +\(_merge==1\)/);
    expect(['k', 'x', 'u', '_merge'].map((name) => lab.column(name))).toEqual([
      [1, 2, 3, 4],
      [1, _, 3, 40],
      ['', 'b', 'c', 'd'],
      [1, 3, 3, 2],
    ]);
    expect((await lab.fails('merge 1:1 k using other')).code).toBe(110);
  });

  it.each([
    ['update', [1, 20, 3, 40]],
    ['update replace', [1, 20, 300.5, 40]],
  ])('with %s', async (options, expected) => {
    const lab = await twoFiles();
    await lab.run(`merge 1:1 k using other, ${options}`);
    expect([lab.column('x'), lab.column('_merge')]).toEqual([expected, [1, 4, 5, 2]]);
  });

  it('keeps outcomes, takes some variables and pairs by position', async () => {
    const lab = await twoFiles();
    await lab.run('preserve\nmerge 1:1 k using other, keep(matched) keepusing(u) nogen');
    expect([lab.context.data.names, lab.context.data.rows]).toEqual([['k', 'x', 'u'], 2]);
    await lab.run('restore\nmerge 1:1 _n using other');
    expect(lab.column('u')).toEqual(['d', 'b', 'c']);
  });

  it.each([
    ['merge 1:1 k using other, assert(match)', 9],
    ['expand 2\nmerge 1:1 k using other', 459],
    ['tostring k, replace\nmerge 1:1 k using other', 106],
    ['generate z = _n\nmerge 1:1 z using other', 111],
    ['merge m:m k using other', 198],
    ['merge 1:1 k using nothing', 601],
  ])('refuses %s', async (command, code) => {
    expect((await (await twoFiles()).fails(command)).code).toBe(code);
  });

  it('agrees with a nested loop, from either side', async () => {
    const key = fc.integer({ min: -4, max: 4 });
    const lab = new Lab();
    const load = (keys, name) =>
      lab.run(`clear\ninput k ${name}\n${keys.map((k, at) => `${k} ${at}`).join('\n')}\nend`);
    await fc.assert(
      fc.asyncProperty(
        fc.array(key, { minLength: 1 }),
        fc.uniqueArray(key, { minLength: 1 }),
        fc.boolean(),
        async (many, one, flipped) => {
          await (flipped ? load(many, 'm') : load(one, 'o'));
          await lab.run('save side, replace');
          await (flipped ? load(one, 'o') : load(many, 'm'));
          await lab.run(`merge ${flipped ? '1:m' : 'm:1'} k using side`);
          const expected = [
            ...many.map((k, at) => `${k} ${at} ${one.includes(k) ? one.indexOf(k) : _}`),
            ...one.flatMap((k, at) => (many.includes(k) ? [] : `${k} ${_} ${at}`)),
          ];
          const [k, m, o] = ['k', 'm', 'o'].map((name) => lab.column(name));
          expect(k.map((value, row) => `${value} ${m[row]} ${o[row]}`).sort()).toEqual(expected.sort());
        },
      ),
      { seed: 5, numRuns: 25 },
    );
  });
});

describe('append', () => {
  it('stacks files, widening types', async () => {
    const lab = await twoFiles();
    expect(await lab.run('append using other "my file", generate(from)')).toContain('x was byte, now float');
    expect(lab.column('x')).toEqual([3, 1, _, 40, 20, 300.5, 40, 20, 300.5]);
    expect(lab.column('from')).toEqual([0, 0, 0, 1, 1, 1, 2, 2, 2]);
    await lab.run('clear\nappend using "my file"');
    expect(lab.column('u')).toEqual(['d', 'b', 'c']);
  });

  it('refuses strings below numbers without force', async () => {
    const lab = await twoFiles();
    expect((await lab.fails('generate u = 1\nappend using other')).code).toBe(106);
    await lab.run('append using other, force');
    expect(lab.column('u')).toEqual([1, 1, 1, _, _, _]);
  });
});

describe('reshape', () => {
  it('goes long and back', async () => {
    const lab = new Lab();
    await lab.run('input id x9 x10 w\n2 1 2 7\n1 3 . 8\nend\nreshape long x, i(id) j(year)');
    expect(['year', 'x', 'w'].map((name) => lab.column(name))).toEqual([
      [9, 10, 9, 10],
      [3, _, 1, 2],
      [8, 8, 7, 7],
    ]);
    expect((await lab.fails('generate n = _n\nreshape wide x, i(id) j(year)')).message).toContain('n is not constant');
    await lab.run('drop n\nreshape wide x, i(id) j(year)');
    expect(['x9', 'x10', 'w'].map((name) => lab.column(name))).toEqual([
      [3, 1],
      [_, 2],
      [8, 7],
    ]);
  });
});
