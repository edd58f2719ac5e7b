import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Lab } from '../../support/session.js';

/** In these scripts ‹name› stands for a local macro. */
const stata = (script: string) => script.replaceAll('‹', '`').replaceAll('›', "'");

test.each([
  ['local a = 1/3\ndisplay ‹a› == 1/3', '1'],
  ['local a = .1 + .2\nlocal b = 1e-7\ndisplay "‹a› ‹b›"', '.3 1.00000000000e-07'],
  ['local f x\ndisplay "C:\\d\\\\‹f›.dta"', 'C:\\d\\x.dta'],
  ['display %21x 1.5 " " %21x -1/1024 " " %21x .', '+1.8000000000000X+000 -1.0000000000000X-00a +1.0000000000000X+3ff'],
  ['scalar l = 3\nmatrix de = (1, 2)\nmatrix de[1,1] = l\ndisplay de[1,1]', '3'],
  ['display "{ralign 3:a}{c |}" _newline "b" _col(4) "c"', '  a|\nb  c'],
  ['display ustrregexm("1", "[[:digit:]]") ustrregexm("é", "\\p{L}") ustrregexra("ab", "(.)", "$1-")', '11a-b-'],
  ['matrix A = (1, .) * (1 \\ 0)\nmatrix B = (0, 1) * (. \\ 1)\ndisplay A[1,1] B[1,1]', '..'],
  ['matrix input A = (1 -2 \\ 3 4)\nmatrix t = trace(A * A)\nmatrix rename t u\ndisplay u[1,1]', '5'],
  [
    'matrix A = I(2)\nmatrix coleq A = e\nmatrix colnames A = x y\nmatrix A[1,"e:y"] = 7\ndisplay "‹: colfullnames A› " A[1,2]',
    'e:x e:y 7',
  ],
  ['matrix A = (2, 1 \\ 1, 2)\nmatrix symeigen X v = A\ndisplay v[1,1] " " X[2,1]', '3 .70710678'],
  ['matrix A = (0, 1 \\ 6, -1)\nmatrix eigenvalues r c = A\ndisplay r[1,1] " " r[1,2]', '-3 2'],
  ['qui set obs 3\ngen x = _n\nqui matrix accum A = x if!missing(x)\ndisplay A[1,1] " " A[1,2] " " A[2,2]', '14 6 3'],
  ['mkdir a\nmkdir b\nlocal d : dir . dirs "*"\nforeach x of local d {\n display "‹x›"\n}', 'a\nb'],
  [
    'qui set obs 4\ngen t = _n\nqui tsset t\nprogram p\n syntax varlist(ts) [if]\n marksample use\n count if ‹use›\nend\np L.t if L(2).t != 2',
    '  2',
  ],
  ['local i 2\nlocal x2 deep\nglobal g2 far\ndisplay "‹x‹i›› $g‹i› ‹=‹i›*4›"', 'deep far 8'],
  ['global late \\$name\nglobal name here\ndisplay "$late"', 'here'],
  ['local q ‹"say "hi""›\ndisplay ‹"‹q›!"›', 'say "hi"!'],
  ['local n 1\nlocal ++n\ndisplay ‹n++› " " ‹n›', '2 3'],
  ['local l a "b c" a\ndisplay "‹: word 2 of ‹l›› ‹: word count ‹l››"', 'b c 3'],
  ['local a x y z\nlocal b y\nlocal c : list a - b\ndisplay "‹c›"', 'x z'],
  ['local s : display %5.2f _pi\ndisplay "[‹s›]"', '[ 3.14]'],
  ['display "a" _col(5) "b" _skip(2) _dup(3) "-" _continue\ndisplay %td 0', 'a   b  ---01jan1960'],
  ['display "{bf:x}{hline 3}" -1', 'x----1'],
  ['foreach w in a "b c" {\n display "‹w›"\n}', 'a\nb c'],
  ['forvalues i = 10(-5)0 {\n if ‹i› == 5 continue\n display ‹i›\n}', '10\n0'],
  ['forvalues i = 1/0 {\n display 1\n}', ''],
  ['local i 0\nqui while ‹i› < 9 {\n local ++i\n if ‹i› == 3 {\n continue, break\n }\n}\ndisplay ‹i›', '3'],
  ['if 0 display 1\nelse if 0 {\n display 2\n} else {\n display 3\n}', '3'],
  ['quietly {\n display 1\n noisily display 2\n}', '2'],
  ['capture {\n error 7\n display 1\n}\ndisplay _rc', '7'],
  [
    'program p, rclass\n args a b\n return scalar s = ‹a› + ‹b›\n exit\n error 1\nend\nlocal a 9\np 1 2\ndisplay r(s) " ‹a›"',
    '3 9',
  ],
  [
    'program p\n syntax [anything] [, Lags(integer 2) noLOg *]\n display "‹anything›|‹lags›|‹log›|‹options›"\nend\np a b, nolog x(1)',
    'a b|2|nolog|x(1)',
  ],
  ['tokenize "a+b", parse("+")\ndisplay "‹1› ‹2› ‹3›"', 'a + b'],
  ['set more off\nversion 14\ncls\npause on\nversion 12: display 1', '1'],
])('%j', async (script, output) => {
  expect(await new Lab().run(stata(script))).toBe(output);
});

test.each([
  ['foreach x in a {\n display 1', 612],
  ['display 1\n/* never closed', 612],
  ['program p\n p\nend\np', 1000],
  ['global a \\$a \\$a\ndisplay "$a"', 1000],
  ['local a x\nwhile 1 {\n local a ‹a›‹a›\n}', 1000],
  ['continue', 198],
  ['shell ls', 199],
  ['!ls', 199],
  ['set obs 2\ngen x = _n\nassert x == 1', 9],
  ['set obs 2\ngen x = -_n\nby x: gen y = 1', 5],
  ['matrix A = (1,2) * (1,2)', 503],
  ['matrix A = inv((1,2\\2,4))', 504],
  ['restore', 622],
])('%j fails with r(%i)', async (script, code) => {
  expect((await new Lab().fails(stata(script))).code).toBe(code);
});

test('a misspelt command, subcommand, option or variable is given its nearest name', async () => {
  const lab = new Lab();
  await lab.run('sysuse dem2gbp');
  const lines = ['sumarize y', 'estat archml', 'summarize y, detial', 'summarize mondya'];
  const hints = [];
  for (const line of lines) hints.push((await lab.fails(line)).hint);
  expect(hints).toEqual(['summarize', 'archlm', 'detail', 'monday'].map((name) => `Did you mean ${name}?`));
  expect((await lab.fails('var y')).message).toMatch(/VAR models are out of scope/);
});

test('a failure undoes its own command, and not the turns of the loop before it', async () => {
  const lab = new Lab();
  await lab.run('set obs 3\ngenerate x = -_n');
  await lab.fails('bysort x: generate y = nothing');
  await lab.fails(stata('foreach name in a x {\n generate ‹name› = 1\n}'));
  expect([lab.context.data.names, lab.column('x')]).toEqual([
    ['x', 'a'],
    [-1, -2, -3],
  ]);
});

test('a do-file has its own locals, and its temporary things and preserve end with it', async () => {
  const lab = new Lab();
  const inner =
    'args n\ntempvar v\ngen ‹v› = 1\ntempfile f\nglobal file "‹f›"\nsave "‹f›"\npreserve\nkeep in 1/‹n›\nnonsense';
  writeFileSync(join(lab.folder, 'inner.do'), stata(inner));
  await lab.run('set obs 5\ngen x = _n\nlocal n 4');
  expect(await lab.fails('do inner 2')).toMatchObject({ code: 199, file: 'inner', line: 9 });
  expect([lab.context.data.names, lab.context.data.rows, lab.context.locals.get('n')]).toEqual([['x'], 5, '4']);
  expect(existsSync(lab.context.globals.get('file') ?? '.')).toBe(false);
});

test('matrix algebra gives the regression coefficients', async () => {
  const lab = new Lab();
  await lab.run(`sysuse dem2gbp
    generate one = 1
    mkmat monday one, matrix(X)
    mkmat y
    matrix b = (invsym(X'X) * X'y)'
    regress y monday
    matrix gap = b - e(b)
    matrix part = e(V)["monday", 1...]
    matrix K = I(2) # (1, 2)
    matrix K[2,1] = (7, 8)`);
  expect(Math.abs(lab.value('gap[1,1]')) + Math.abs(lab.value('gap[1,2]'))).toBeLessThan(1e-14);
  expect(lab.value('sqrt(part[1,1])')).toBe(lab.value('r(table)["se","monday"]'));
  expect(lab.context.matrices.get('K')?.values).toEqual([
    [1, 2, 0, 0],
    [7, 8, 1, 2],
  ]);
});

test('statsby keeps one row for each group, even one that fails', async () => {
  const lab = new Lab();
  lab.session.setData({ g: [2, 2, 2, 1, 1, 1, 3], x: [1, 2, 3, 1, 2, 3, null], y: [2, 4, 6, 3, 2, 1, 5] });
  expect((await lab.fails('statsby, by(g): regress y x')).code).toBe(4);
  expect(await lab.run('statsby _b n=e(N), by(g) clear: regress y x')).toMatch(/1 group failed/);
  expect([lab.column('g'), lab.column('_b_x'), lab.column('n')]).toEqual([
    [1, 2, 3],
    [-1, 2, Number.NaN],
    [3, 3, Number.NaN],
  ]);
});

test('xi gives the coefficients of factor variables', async () => {
  const lab = new Lab();
  await lab.run(
    'sysuse dem2gbp\ngenerate day = mod(t, 3)\nregress y i.day\nscalar direct = _b[2.day]\nxi: regress y i.day\nxi: regress y i.day',
  );
  expect(lab.value('_b[_Iday_2]')).toBeCloseTo(lab.value('direct'), 14);
});
