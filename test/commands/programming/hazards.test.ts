import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Lab } from '../../support/session.js';

test('regexs() in generate sees the regexm() of its own row', async () => {
  const lab = new Lab();
  await lab.run('set obs 3\ngen s = "a" + string(_n)\ngen n = real(regexs(1)) if regexm(s, "a([13])")');
  expect(lab.column('n')).toEqual([1, Number.NaN, 3]);
});

test('by heads each group with its value label, and selects within the group', async () => {
  const lab = new Lab();
  await lab.run('set obs 6\ngen x = _n\ngen g = x > 2\nlabel define g 0 "low" 1 "high"\nlabel values g g');
  expect(await lab.run('bysort g: summarize x if _n > 1')).toMatch(/-> g = low.*-> g = high/s);
  expect(lab.value('r(mean)')).toBe(5);
});

test.each([
  ['display regexm("a" * 60 + "!", "^(a+)+$")', 1000],
  ['display ustrregexra("a" * 5000, "a", "b" * 5000)', 1000],
  ['set obs 2\ngenerate x1 = 1\nreshape long x, i() j(t)', 198],
  ['set obs 1\ngenerate x = 1\nsimulate, reps(1): count', 4],
  ['matrix A = J(25000000, 1, 0)', 1000],
  ['set obs 100000\ngenerate s = "x" * (3000000 + _n)', 909],
  ['set obs 100000\ngenerate s = ""\nreplace s = "x" * (3000000 + _n)', 909],
])('%s is refused', async (script, code) => {
  expect(await new Lab().fails(script)).toMatchObject({ code });
});

test("include shares the caller's locals, and exit leaves only the included file", async () => {
  const lab = new Lab();
  writeFileSync(join(lab.folder, 'part.do'), "local b = `a' + 1\nexit\nlocal b 0\n");
  await lab.run("local a 1\ninclude part\nscalar b = `b'");
  expect(lab.value('b')).toBe(2);
});
