import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Lab } from '../support/session.js';

const lab = new Lab();

test.each([
  ['-2^2', -4],
  ['2^-1', 0.5],
  ['2^3^2', 64],
  ['1 + 2*3 - 4/8', 6.5],
  ['!0 + 1', 2],
  ['1 | 0 & 0', 1],
  ['3 ~= 3', 0],
  ['. > 1e300', 1],
  ['.a > . & .z > .a', 1],
  ['1/0', Number.NaN],
  ['ln(-1)', Number.NaN],
  ['.^0', Number.NaN],
  ['. - .', Number.NaN],
  ['max(1, ., 3)', 3],
  ['min(., .)', Number.NaN],
  ['cond(., 1, 2) + cond(., 1, 2, 30)', 31],
  ['round(-4.5) + round(4.5)', 1],
  ['mod(-1, 5)', 4],
  ['inrange(5, ., 6) + inrange(., 1, .)', 1],
  ['float(0.1) == 0.1', 0],
  ['comb(52, 5)', 2598960],
  ['tq(1987q3)', 27 * 4 + 2],
  ['1.e3 + .5', 1000.5],
  ['"ab" * 2 + "c"', 'ababc'],
  ['substr("volatility", -3, .)', 'ity'],
  ['subinstr("a.b.c", ".", "", 1)', 'ab.c'],
  ['strlen("é") + ustrlen("é")', 3],
  ['word("a b c", -1)', 'c'],
  ['string(1234.5, "%9.2fc")', '1,234.50'],
  ['real("1e3") + missing(real("0x10"))', 1001],
])('%s', (expression, expected) => {
  expect(lab.value(expression)).toBe(expected);
});

// R 4.2: qnorm(.975), pt(2, 10, lower=F), qchisq(.05, 3, lower=F), pf(3, 2, 20, lower=F), pbinom(3, 10, .3), ppois(2, 4), dpois(2, 4)
test.each([
  ['invnormal(.975)', 1.959963984540054],
  ['ttail(10, 2)', 0.03669401738537018],
  ['invchi2tail(3, .05)', 7.814727903251179],
  ['Ftail(2, 20, 3)', 0.07253815028640574],
  ['binomial(10, 3, .3)', 0.6496107184],
  ['poisson(4, 2)', 0.2381033055535443],
  ['poissonp(4, 2)', 0.1465251111098734],
])('%s agrees with R', (expression, expected) => {
  expect(lab.value(expression)).toBeCloseTo(expected, 10);
});

test('any arithmetic that JavaScript reads the same way has the same value', () => {
  const { term } = fc.letrec<{ term: string }>((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: 1, max: 99 }).map(String),
      fc.tuple(tie('term'), fc.constantFrom(' + ', ' - ', ' * '), tie('term')).map((parts) => parts.join('')),
      fc.tuple(tie('term'), fc.integer({ min: 1, max: 9 })).map(([top, bottom]) => `(${top}) / ${bottom}`),
      tie('term').map((inner) => `-(${inner})`),
    ),
  }));
  fc.assert(fc.property(term, (text) => lab.value(text) === new Function(`return ${text}`)()));
});

test.each([
  ['display 1 +', 198, /incomplete/],
  ['display (1', 132, /missing/],
  ['display "a" + 1', 109, /type mismatch/],
  ['display sqr(4)', 133, /sqrt/],
  ['display constructor(4)', 133, /unknown function/],
  ['display ln(1, 2)', 198, /takes 1 argument/],
  ['display _b[x]', 111, /no estimates/],
  [`display ${'('.repeat(5000)}1${')'.repeat(5000)}`, 1000, /nesting/],
  [`display 1${'+1'.repeat(50_000)}`, 1000, /operators/],
  ['display "ab" * 1e12', 1000, /characters/],
])('refusal %#', async (command, code, words) => {
  const failure = await lab.fails(command);
  expect(failure.code).toBe(code);
  expect(`${failure.message} ${failure.hint}`).toMatch(words);
});

describe('with data', () => {
  const N = Number.NaN;
  const gapped = async () => {
    const withData = new Lab();
    withData.session.setData({ t: [1, 2, 3, 5, 6], x: [1, 4, 9, 25, 36], größe: [1, 1, 2, 2, 2] });
    await withData.run('tsset t');
    return withData;
  };

  test.each([
    ['L.x', [N, 1, 4, N, 25]],
    ['x[_n-1]', [N, 1, 4, 9, 25]],
    ['f2.x', [9, N, 25, N, N]],
    ['D2.x', [N, N, 2, N, N]],
    ['l.d.x', [N, N, 3, N, N]],
    ['S2.x', [N, N, 8, 16, N]],
    ['sum(L.x)', [0, 1, 5, 5, 30]],
    ['2.größe + grö', [1, 1, 3, 3, 3]],
    ['tin(2, 5) + twithin(2, )', [0, 1, 2, 2, 1]],
  ])('%s', async (expression, expected) => {
    const withData = await gapped();
    await withData.run(`generate z = ${expression}`);
    expect(withData.column('z')).toEqual(expected);
  });

  test('under by, _n, _N, subscripts and sum() count within the group', async () => {
    const withData = await gapped();
    await withData.run('bysort größe (t): generate z = 1000*_N + 100*_n + sum(x) - x[1]');
    expect(withData.column('z')).toEqual([2100, 2204, 3100, 3225, 3361]);
  });

  test('random draws follow the seed and have the right moments', async () => {
    const draws = new Lab();
    await draws.run(
      'set obs 20000\nset seed 1\ngen a = rnormal(2, 3)\ngen p = rpoisson(80)\ngen b = rbinomial(500, .2)',
    );
    await draws.run('set seed 1\ngen again = rnormal(2, 3)\nassert a == again');
    for (const [name, mean, variance] of [
      ['a', 2, 9],
      ['p', 80, 80],
      ['b', 100, 80],
    ] as const) {
      await draws.run(`summarize ${name}`);
      expect(Math.abs(draws.value('r(mean)') - mean)).toBeLessThan(4 * Math.sqrt(variance / 20000));
      expect(Math.abs(draws.value('r(Var)') / variance - 1)).toBeLessThan(0.04);
    }
  });
});
