import { describe, expect, it } from 'vitest';
import { labAfter } from '../../support/session.js';

const _ = Number.NaN;

describe('tsset', () => {
  it('sorts, formats and reports', async () => {
    const lab = await labAfter('input q\n112\n110\n111\nend');
    expect(await lab.run('tsset q, quarterly')).toContain(
      'Time variable: q, 1987q3 to 1988q1\n        Delta: 1 quarter',
    );
    expect(lab.context.returned).toMatchObject({ tmin: 110, tmax: 112, gaps: 0, tsfmt: '%tq', unit: 'quarterly' });
    expect(lab.column('q')).toEqual([110, 111, 112]);
    await lab.run('gsort -q\ntsset');
    expect(lab.column('q')).toEqual([110, 111, 112]);
    expect((await lab.fails('tsset, clear\ntsset')).code).toBe(111);
  });

  it('offers tradingdays for weekend gaps, and then lags reach over them', async () => {
    const lab = await labAfter('sysuse sp500');
    expect(await lab.run('tsset date')).toMatch(/but with gaps[\s\S]*\nnote: .*tsset date, tradingdays$/m);
    // pandas: (date.diff().dt.days > 1).sum() is 1109.
    await lab.run('count if missing(L.close)');
    expect(lab.value('r(N)')).toBe(1110);
    await lab.run('tsreport');
    expect(lab.value('r(N_gaps)')).toBe(1109);
    expect(await lab.run('tsset date, tradingdays\ntsset\ncount if missing(L.close)')).not.toMatch(/gaps|note/);
    expect(lab.value('r(N)')).toBe(1);
  });

  it('does not take other gaps for weekends', async () => {
    const lab = await labAfter('set obs 200\ngenerate t = _n\ndrop if mod(t, 10) == 0');
    expect(await lab.run('tsset t, daily')).not.toContain('tradingdays');
  });

  it('takes panels and a delta in units', async () => {
    const lab = await labAfter('input id double t x\n2 0 1\n1 900000 2\n1 0 3\n2 1800000 4\nend');
    const shown = await lab.run('tsset id t, clocktime delta(15 minutes)\ngenerate lag = L.x');
    expect(shown).toMatch(/id \(weakly balanced\)[\s\S]*but with a gap[\s\S]*Delta: 15 minutes/);
    expect(lab.column('lag')).toEqual([_, 3, _, _]);
  });

  it.each([
    ['tsset x', 451],
    ['tsset half', 451],
    ['tsset s', 109],
    ['tsset t, delta(0)', 198],
    ['tsset t, monthly delta(2 days)', 198],
    ['tsset t, daily monthly', 184],
    ['tsset t, format(%tbnone)', 601],
  ])('refuses %s', async (command, code) => {
    const lab = await labAfter('input t x half str1 s\n1 5 .5 a\n2 5 1 b\nend');
    expect((await lab.fails(command)).code).toBe(code);
    expect(lab.context.data.details.timeSettings).toBeUndefined();
  });
});

describe('tsfill and tsappend', () => {
  const panels = 'input id byte t x\n1 97 1\n1 99 2\n2 99 3\n2 100 4\nend\ntsset id t';

  it('fill gaps within each panel, or across all', async () => {
    const lab = await labAfter(`${panels}\ntsfill`);
    expect([lab.column('t'), lab.column('x')]).toEqual([
      [97, 98, 99, 99, 100],
      [1, _, 2, 3, 4],
    ]);
    await lab.run('tsfill, full');
    expect(lab.column('x')).toEqual([1, _, 2, _, _, _, 3, 4]);
  });

  it('extend each panel, widening the time variable', async () => {
    const lab = await labAfter(`${panels}\ntsappend, add(1)`);
    expect([lab.column('id'), lab.column('t')]).toEqual([
      [1, 1, 1, 1, 2, 2, 2],
      [97, 98, 99, 100, 99, 100, 101],
    ]);
  });

  it('extend up to a date', async () => {
    const lab = await labAfter('input q\n110\nend\ntsset q, q\ntsappend, last(1988q2) tsfmt(tq)');
    expect(lab.column('q')).toEqual([110, 111, 112, 113]);
    expect((await lab.fails('tsappend, last(1988m2) tsfmt(tm)')).code).toBe(198);
  });

  it('skip weekends under tradingdays', async () => {
    const lab = await labAfter('sysuse sp500\ntsset date, tradingdays\ntsappend, add(6)\ngenerate d = day(date)');
    // pandas.bdate_range from 17 April 2020.
    expect(lab.column('d').slice(-7)).toEqual([17, 20, 21, 22, 23, 24, 27]);
  });

  it('refuse a fill past the limits before allocating', async () => {
    const lab = await labAfter('input double t\n0\n1e12\nend\ntsset t');
    expect((await lab.fails('tsfill')).code).toBe(1000);
  });
});

describe('bcal', () => {
  it('numbers trading days consecutively, and shows them as dates', async () => {
    const lab = await labAfter('sysuse sp500\nbcal create nyse, from(date) generate(day)');
    // pandas: the data spans 7411 days.
    expect(lab.context.returned).toMatchObject({ included: 5105, omitted: 7411 - 5105 });
    await lab.run('assert day == _n - 1 & dofb(day, "nyse") == date & bofd("nyse", date) == day');
    expect(await lab.run('tsset day')).toContain('day, 03jan2000 to 17apr2020\n');
    expect(await lab.run('list day in 6')).toContain('10jan2000');
    expect(await lab.run('tsappend, add(2)')).toContain('past the end of the calendar');
    expect((await lab.fails('bcal create nyse, from(date)')).code).toBe(602);
  });

  it('questions a long closure', async () => {
    const lab = await labAfter('input d\n0\n1\n20\nend');
    expect(await lab.fails('bcal create c, from(d)')).toMatchObject({
      code: 459,
      hint: expect.stringContaining('maxgap(18)'),
    });
  });
});

describe('statistics of the S&P 500, against pandas, numpy, scipy and statsmodels', () => {
  it('summarize', async () => {
    const lab = await labAfter('sysuse sp500\nsummarize ret, detail');
    // The percentiles are numpy's averaged_inverted_cdf.
    const expected = {
      N: 5104,
      mean: 0.013337431957603793,
      Var: 1.574985756687972,
      skewness: -0.36798712042477133,
      kurtosis: 14.236514552369824,
      p1: -3.5120816358308193,
      p25: -0.47659198041658013,
      p50: 0.0547212563254566,
      p99: 3.526701602098519,
    };
    for (const [name, value] of Object.entries(expected)) expect(lab.value(`r(${name})`)).toBeCloseTo(value, 11);
    // DescrStatsW with ddof=1 and weights scaled to a mean of 1.
    await lab.run('summarize ret [aweight=volume]');
    expect(lab.value('r(mean)')).toBeCloseTo(-0.0019420733037414238, 12);
    expect(lab.value('r(Var)')).toBeCloseTo(2.2822904726935365, 11);
  });

  it('a recursive replace', async () => {
    const lab = await labAfter('sysuse sp500\ngen double h = ret^2\nreplace h = .94 * L.h + .06 * ret^2 in 3/l');
    // (ret ** 2).ewm(alpha=.06, adjust=False)
    expect(lab.value('h[_N]')).toBeCloseTo(15.84594364419769, 10);
  });

  it('egen and collapse', async () => {
    const lab = await labAfter(`sysuse sp500
      generate month = mofd(date)
      egen double spread = sd(ret), by(month)
      collapse (sum) ret (sd) sd=ret (median) median = ret (count) n=ret (last) close spread, by(month)`);
    expect(lab.value('_N')).toBe(244);
    await lab.run('keep if month == tm(2008m10)');
    // pandas' sum, std and median of that month's returns.
    const expected = {
      ret: -18.563648644598725,
      sd: 5.036366699708695,
      median: -1.1397429009414908,
      n: 23,
      close: 968.75,
    };
    for (const [name, value] of Object.entries(expected)) expect(lab.value(name)).toBeCloseTo(value, 11);
    expect(lab.value('spread')).toBeCloseTo(expected.sd, 11);
  });
});
