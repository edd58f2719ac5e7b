import { describe, expect, it } from 'vitest';
import { Lab, labAfter } from '../../support/session.js';

const _ = Number.NaN;
const SMALL = `input byte g x str3 s
1 4 b
1 . a
2 1 ""
2 1 b
2 7 "c d"
end`;

function small(source = '') {
  return labAfter(`${SMALL}\n${source}`);
}

describe('generate and replace', () => {
  it('store floats unless told otherwise, and count missing values', async () => {
    const lab = await small();
    expect(await lab.run('gen a = x / 10 in 1/4\ngen double b = x / 10, before(x)')).toContain(
      '(2 missing values generated)',
    );
    expect([lab.value('a'), lab.value('b')]).toEqual([Math.fround(0.4), 0.4]);
    expect(lab.context.data.names).toEqual(['g', 'b', 'x', 's', 'a']);
  });

  it('see earlier changes in the expression and in the condition', async () => {
    const lab = await small('gen f = _n == 2\nreplace f = 1 if f[_n-1] == 1\nreplace x = x[_n-1] + 1 in 2/l');
    expect([lab.column('f'), lab.column('x')]).toEqual([
      [0, 1, 1, 1, 1],
      [4, 5, 6, 7, 8],
    ]);
  });

  it('work within groups', async () => {
    const lab = await small('bysort g: gen total = sum(x)\nby g: replace x = x[_N] if _n == 1');
    expect([lab.column('total'), lab.column('x')]).toEqual([
      [4, 4, 1, 2, 9],
      [_, _, 7, 1, 7],
    ]);
  });

  it('promote a type, and report real changes', async () => {
    const lab = await small();
    expect(await lab.run('replace g = 200 in 1')).toContain('variable g was byte now int\n(1 real change made)');
    expect(await lab.run('replace g = 100000 in 1')).toContain('was int now long');
    expect(await lab.run('replace g = x / 3')).toContain('was long now double\n(5 real changes made, 1 to missing)');
    expect(lab.value('g')).toBe(4 / 3);
    expect(await lab.run('replace s = "longer" if s == "b"')).toContain('was str3 now str6');
    expect(await lab.run('replace x = x')).toContain('(0 real changes made)');
  });
});

describe('egen', () => {
  it.each([
    ['mean(x), by(g)', [4, 4, 3, 3, 3]],
    ['total(x) if x < 7', [6, _, 6, 6, _]],
    ['count(s), by(g)', [2, 2, 2, 2, 2]],
    ['median(x)', [2.5, 2.5, 2.5, 2.5, 2.5]],
    ['mode(x)', [1, 1, 1, 1, 1]],
    ['rank(x)', [3, _, 1.5, 1.5, 4]],
    ['rank(x), field', [2, _, 3, 3, 1]],
    ['std(x) if x != 1 | _n == 3', [0, _, -1, _, 1]],
    ['rowmean(g x)', [2.5, 1, 1.5, 1.5, 4.5]],
    ['rowmiss(x s)', [0, 1, 1, 0, 0]],
    ['group(s)', [2, 1, _, 2, 3]],
    ['tag(g x)', [1, 0, 1, 0, 1]],
    ['seq(), from(3) to(2) block(2)', [3, 3, 2, 2, 3]],
    ['cut(x), at(0 4 7)', [4, _, 0, 0, _]],
    ['ma(x)', [_, _, _, 3, _]],
    ['concat(g s), punct(-)', ['1-b', '1-a', '2-', '2-b', '2-c d']],
  ])('%s', async (call, expected) => {
    expect((await small(`egen e = ${call}`)).column('e')).toEqual(expected);
  });
});

describe('summarize and list', () => {
  it('treat a frequency weight as that many copies', async () => {
    const lab = await small('summarize x [fweight=g], detail');
    const weighted = lab.context.returned;
    await lab.run('expand g\nsummarize x, detail');
    for (const [name, value] of Object.entries(lab.context.returned)) expect(weighted[name]).toBeCloseTo(value, 12);
  });

  it("leave out a factor's base level", async () => {
    const shown = await (await small()).run('summarize i.g');
    expect(shown).toMatch(/2\.g \| +5 +\.6 /);
    expect(shown).not.toContain('1.g');
  });

  it('print their tables, with strings among the variables', async () => {
    const lab = await small('label define two 2 "two"\nlabel values g two\nformat x %4.1f');
    expect(await lab.run('su x s')).toMatch(/ x \| +4 +3\.25 +2\.872281 +1 +7\n +s \| +0$/m);
    expect(await lab.run('list in -2/l')).toMatch(/4\. \| +two +1\.0 +b\n +5\. \| +two +7\.0 +c d/);
    expect(await lab.run('list g in 5, nolabel noobs clean')).toMatch(/^ +g\n +2$/m);
    expect(await lab.run('describe')).toMatch(/^g +byte +%8\.0g +two$/m);
  });
});

describe('arranging', () => {
  it('sorts falling, with missing values last', async () => {
    expect((await small('gsort -x -s')).column('s')).toEqual(['c d', 'b', 'b', '', 'a']);
    expect((await small('gsort -x, mfirst')).column('x')).toEqual([_, 7, 4, 1, 1]);
  });

  it('drops rows by group, and everything with the last variable', async () => {
    const lab = await small('bysort g: keep if _n == _N\ndrop g');
    expect(lab.column('s')).toEqual(['a', 'c d']);
    await lab.run('drop _all');
    expect(lab.value('_N')).toBe(0);
  });

  it.each([
    ['rename (g x) (x g)', 'x g s'],
    ['rename * v_*\nrename v_* *2', 'g2 x2 s2'],
    ['rename (g s) old=', 'oldg x olds'],
    ['rename x-s, upper', 'g X S'],
    ['order s', 's g x'],
    ['order g, last', 'x s g'],
    ['order s, after(g)', 'g s x'],
    ['keep s g', 'g s'],
  ])('%s', async (command, names) => {
    expect((await small(command)).context.data.names.join(' ')).toBe(names);
  });

  it('carries tsset and notes through a rename', async () => {
    const lab = await small('gen t = _n\ntsset t\nnote t: counts rows\nrename t time\ngen lag = L.time');
    expect(lab.column('lag')).toEqual([_, 1, 2, 3, 4]);
    expect(await lab.run('notes')).toMatch(/time:\n +1\. +counts rows/);
  });

  it('finds and drops duplicates', async () => {
    const lab = await small('duplicates tag x, generate(copies)\nduplicates report x');
    expect([lab.column('copies'), lab.value('r(unique_value)')]).toEqual([[0, 0, 1, 1, 0], 4]);
    await lab.run('duplicates drop x, force\nisid x, missok');
    expect(lab.column('s')).toEqual(['b', 'a', '', 'c d']);
  });

  it('lists levels and names', async () => {
    const lab = await small('levelsof s, local(all)\nds, has(type numeric)');
    expect([lab.context.locals.get('all'), lab.value('r(varlist)')]).toEqual(['`"a"\' `"b"\' `"c d"\'', 'g x']);
  });
});

describe('converting', () => {
  it('destrings only what is all numbers, unless forced', async () => {
    const lab = new Lab();
    await lab.run('input str9 p\n"1,250.5"\n""\n"n/a"\n".a"\nend');
    expect(await lab.run('destring p, replace ignore(",")')).toContain(
      'nonnumeric characters ("n/a" in 3); no replace',
    );
    await lab.run('destring p, generate(a) ignore(",") force\ndestring p, generate(b) ignore(".") dpcomma force');
    expect([lab.column('a'), lab.column('b')]).toEqual([
      [1250.5, _, _, _],
      [1.2505, _, _, _],
    ]);
    await lab.run('assert a[4] == .a');
  });

  it('makes strings only if they read back', async () => {
    const lab = await small('gen double third = x / 3');
    expect(await lab.run('tostring x third, replace')).toContain('third: cannot be converted reversibly');
    expect(lab.column('x')).toEqual(['4', '.', '1', '1', '7']);
  });

  it('encodes and decodes', async () => {
    const lab = await small('encode s, gen(code)\ndecode code, gen(back)');
    expect([lab.column('code'), lab.column('back')]).toEqual([[2, 1, _, 2, 3], lab.column('s')]);
  });

  it('recodes by the first rule that fits', async () => {
    const lab = await small('recode x (min/4 = 0 "low") (4 = 9) (missing = -1), generate(r)\nrecode g 2 = 500');
    expect([lab.column('r'), lab.column('g')]).toEqual([
      [0, -1, 0, 0, 7],
      [1, 1, 500, 500, 500],
    ]);
  });

  it('splits, compresses and recasts', async () => {
    const lab = await small('split s\ncompress\ngen half = x / 2');
    expect([lab.column('s2').at(-1), lab.context.data.get('x').type]).toEqual(['d', 'byte']);
    expect(await lab.run('recast int half')).toContain('3 values would be changed; not changed');
  });
});

it.each([
  ['generate x = 1', 110],
  ['generate a b = 1', 103],
  ['generate int a = s', 109],
  ['replace x = "a"', 109],
  ['replace y = 1', 111],
  ['drop x if g == 1', 198],
  ['set obs 2', 198],
  ['format s %td', 120],
  ['format x %9q', 120],
  ['label values s yes', 181],
  ['label define a 1 one\nlabel define a 2 two', 110],
  ['rename g x', 110],
  ['rename g 1st', 198],
  ['egen e = meen(x)', 133],
  ['egen e = mean(x), p(10)', 198],
  ['egen e = rowmean(x), by(g)', 190],
  ['input y\n1\noops\nend', 198],
  ['isid g', 459],
  ['duplicates drop g', 198],
  ['collapse x (sd) x', 198],
  ['collapse s', 109],
])('%s fails with r(%d) and leaves the variables alone', async (command, code) => {
  const lab = await small();
  const before = lab.context.data.variables;
  expect((await lab.fails(command)).code).toBe(code);
  expect(lab.context.data.variables).toEqual(before);
});
