import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RC } from '../../../src/errors.js';
import { extentOf } from '../../../src/output/chart/scale.js';
import { closeTo } from '../../support/numbers.js';
import { ChartLab } from './support.js';

const SMALL = 'set obs 6\ngenerate t = _n\ngenerate a = t^2\ngenerate b = 10 - t\ngenerate g = t > 3\ntsset t';

describe('twoway', () => {
  it('reads both ways of overlaying, with an if for each plot and one for all', async () => {
    const lab = await ChartLab.using(SMALL);
    const first = await lab.panel('twoway (line a t if t > 1) (scatter b t in 1/3, yaxis(2)) if t != 3, title(Both)');
    expect(first.layers).toMatchObject([
      { mark: 'line', x: [2, 4, 5, 6], y: [4, 16, 25, 36] },
      { mark: 'scatter', x: [1, 2], y: [9, 8], secondAxis: true },
    ]);
    expect([first.title, first.y.title, first.y2?.title]).toEqual(['Both', 'a', 'b']);
    for (const start of ['line', 'gr tw line']) {
      expect(await lab.panel(`${start} a t if t > 1 || sc b t in 1/3, yaxis(2) || if t != 3, ti("Both")`)).toEqual(
        first,
      );
    }
  });

  it('orders, joins and breaks lines as asked', async () => {
    const lab = await ChartLab.using(`${SMALL}\nreplace a = . in 3`);
    const drawn = async (command: string) => (await lab.panel(command)).layers[0];
    expect(await drawn('line t b, sort')).toMatchObject({ x: [4, 5, 6, 7, 8, 9], y: [6, 5, 4, 3, 2, 1] });
    expect((await drawn('tsline a')).breaks).toBeUndefined();
    expect((await drawn('tsline a, cmissing(n)')).breaks).toEqual([2]);
    expect(await drawn('line b t in 1/2, connect(J)')).toMatchObject({ x: [1, 1, 2, 2], y: [9, 9, 9, 8] });
    expect(await drawn('tsrline a b in 1/2, recast(rarea)')).toMatchObject({ mark: 'area', base: [1, 4], y: [9, 8] });
    expect(await drawn('tsrline a b in 1/2')).toMatchObject({ y: [1, 4, 9, 8], breaks: [2] });
    expect(await drawn('sort b\ntsline D.b')).toMatchObject({ x: [2, 3, 4, 5, 6], y: [-1, -1, -1, -1, -1] });
    expect((await drawn('tsset g t\ntsline b')).breaks).toEqual([3]);
  });

  it('evaluates a function, with a gap where it is undefined', async () => {
    const lab = await ChartLab.using(SMALL);
    expect((await lab.panel('twoway function y = 1/x, range(-2 2) n(5)')).layers[0]).toMatchObject({
      y: [-0.5, -1, 1, 0.5],
      breaks: [2],
    });
    expect((await lab.panel('twoway function 2*x, range(b) n(2)')).layers[0].y).toEqual([8, 18]);
  });

  it("gives the fits and bands of R's predict.lm", async () => {
    const lab = await ChartLab.using('sysuse usmacro');
    const atTen = async (command: string) => {
      const [band, fit] = (await lab.panel(`${command} range(10 11) n(2)`)).layers;
      return [fit.y[0], (band.base as number[])[0], band.y[0]];
    };
    expect(await atTen('twoway lfitci tbilrate infl,')).toEqual(closeTo([8.540341894, 7.896091111, 9.184592678]));
    expect(await atTen('twoway qfitci tbilrate infl, stdf level(90)')).toEqual(
      closeTo([8.689630765, 5.023240563, 12.35602097]),
    );
  });

  it('draws a panel for each group, on common axes', async () => {
    const panels = await (await ChartLab.using(SMALL)).panels('scatter a t, by(g, total)');
    expect(panels.map(({ subtitle, layers }) => [subtitle, layers[0].x.length])).toEqual([
      ['0', 3],
      ['1', 3],
      ['Total', 6],
    ]);
    expect(panels.map((panel) => extentOf(panel, 'y'))).toEqual(Array(3).fill([1, 36]));
  });

  it('never crashes on a jumble of its own syntax', async () => {
    const lab = await ChartLab.using(SMALL);
    const option = fc.tuple(
      fc.constantFrom(
        ...'title xlabel ylabel xline xscale yscale legend lcolor lwidth msymbol by name connect sort xsize range'.split(
          ' ',
        ),
      ),
      fc.array(
        fc.constantFrom(
          ...'1 0 -1 1e300 . .. = "" "x" , #3 none minmax log g range(0) label(9) order(2) format(%td) axis(2) 1(1)3 2001q1 %50 pos(x)'.split(
            ' ',
          ),
        ),
        { maxLength: 3 },
      ),
    );
    const plot = fc.constantFrom(
      'line a t',
      'tsline a b',
      '(bar a t) (lfitci a t in 1/2)',
      'hist g',
      'kdensity a ||',
      'function x',
      '()',
      'rarea a b t if 0',
    );
    const property = fc.asyncProperty(plot, fc.array(option, { maxLength: 2 }), async (start, options) => {
      const command = `twoway ${start}, ${options.map(([name, words]) => `${name}(${words.join(' ')})`).join(' ')}`;
      const { failures, text } = await lab.session.run(command);
      expect(failures[0]?.code, command).not.toBe(RC.internal);
      expect(text, command).not.toMatch(/NaN|undefined/);
    });
    await fc.assert(property, { seed: 4, numRuns: 400 });
  });
});

describe('graph options', () => {
  it('reads abbreviations, sub-options and style lists', async () => {
    const lab = await ChartLab.using(SMALL);
    const panel = await lab.panel(
      'tsline a b, leg(rows(1) lab(2 "B") order(2 1 "A")) xline(2 4, lc(red) lp(dot)) ylab(0(20)40, angle(0) format(%4.1f)) ' +
        'xlab(1 "one" 6) lc("0 0 255%50" gs8) lw(thick ..) yti("{&sigma}{sup:2}" "daily") ysc(r(-5))',
    );
    expect(panel).toMatchObject({
      legend: { rows: 1, order: [1, 0] },
      layers: [
        { label: 'A', color: '#0000ff7f' },
        { label: 'B', color: '#808080', thickness: panel.layers[0].thickness },
      ],
      x: {
        lines: [{ value: 2, color: '#ff0000', pattern: 'dot' }, { value: 4 }],
        ticks: [{ label: 'one' }, { label: '6' }],
      },
      y: { title: 'σ²\ndaily', range: [-5], ticks: [{ label: '0.0' }, { label: '20.0' }, { label: '40.0' }] },
    });
    expect(lab.blocks).toHaveLength(1);
  });

  it('notes a cosmetic option that it lacks, and refuses any other', async () => {
    const lab = await ChartLab.using(SMALL);
    const text = await lab.run(
      'tsline a, graphregion(color(white)) title(A, size(small)) lcolor(puce) scheme(economist)',
    );
    expect(lab.charts).toHaveLength(1);
    for (const part of ['graphregion()', 'size()', 'lcolor(puce)', 'scheme(economist)']) expect(text).toContain(part);
    expect(await lab.fails('twoway (bar a t, horizontal) (scatter t a)')).toMatchObject({ code: 198 });
    expect(await lab.fails('histogram a, frequncy')).toMatchObject({
      code: 198,
      hint: expect.stringContaining('frequency'),
    });
    expect(await lab.fails('histogram a, kdenopts(boundary)')).toMatchObject({ code: 198 });
    expect(await lab.fails('tsline a, tline(2001q1)')).toMatchObject({ code: 198 });
    expect(await lab.fails('tsline a if t > 9')).toMatchObject({ code: 2000 });
  });

  it.each([
    ['line g t, yscale(log)', 'yscale(log)'],
    ['scatter a t [aweight = t], s(o)', 'markers sized'],
    ['scatter a t, connect(stepstair) recast(dot)', 'connect(stepstair)'],
    ['twoway (line a t, yaxis(1 2)) (line g t, xaxis(2) yaxis(3))', 'yaxis(3)'],
    ['twoway function x, dropline(.5)', 'dropline()'],
    ['histogram a, kdensity kdenopts(lstyle(p2))', 'lstyle()'],
    ['qnorm a, recast(line)', 'recast()'],
    ['graph hbar a, blabel(bar) over(g, gap(5))', 'horizontal'],
  ])('draws %s, with a note', async (command, named) => {
    const lab = await ChartLab.using(SMALL);
    expect((await lab.run(command)).replace(/\s+/g, ' ').split('no such styling')[1]).toContain(named);
    expect(lab.charts).toHaveLength(1);
  });

  it('stands a horizontal graph up, and its titles follow their variables', async () => {
    const { x, y } = await (await ChartLab.using(SMALL)).panel('histogram a, horizontal xtitle(Share) ytitle(Size)');
    expect([x.title, y.title]).toEqual(['Size', 'Share']);
  });

  it.each([
    ['%tq', 'tq(1990q1) + _n', /1998q1 +2000q1/],
    ['%tm', 'tm(1990m1) + _n', /1991m1 +1992m1/],
    ['%td', 'td(01jan2000) + 40 * _n', /2001 +2002 +2003/],
    ['%td', 'td(01jan2000) + 3 * _n', /Feb 2000 +Mar 2000/],
    ['%tdCCYY-NN', 'td(01jan2000) + 40 * _n', /2001-01/],
    ['%tc', 'tc(01jan2000 09:00) + 360000 * _n', /10:00 .* 11:00/],
  ])('labels a %s axis with dates', async (format, time, labels) => {
    const lab = await ChartLab.using(`set obs 60\ngenerate double t = ${time}\nformat t ${format}\ngenerate y = _n`);
    expect(await lab.run('line y t')).toMatch(labels);
  });

  it('takes dates for lines and labels', async () => {
    const { x } = await (await ChartLab.using('sysuse usmacro')).panel(
      'tsline infl, tline(1979q4 tq(2008q3) q(1960q2)) tlabel(1960q1(80)2000q1)',
    );
    expect(x.lines).toEqual([{ value: 19 * 4 + 3 }, { value: 48 * 4 + 2 }, { value: 1 }]);
    expect(x.ticks?.map(({ label }) => label)).toEqual(['1960q1', '1980q1', '2000q1']);
  });
});

describe('categories and smooths', () => {
  const CUBES = 'set obs 12\ngenerate x = _n\ngenerate y = x^3 if x < 12\ngenerate odd = mod(x, 2)';

  it('draws a bar for each statistic in each category', async () => {
    const { layers, x } = await (await ChartLab.using(CUBES)).panel('graph bar x (count) y if x > 2, over(odd)');
    expect(layers.map(({ y }) => y)).toEqual([
      [8, 7],
      [4, 5],
    ]);
    expect(x.ticks?.map(({ label }) => label)).toEqual(['0', '1']);
  });

  it("draws the box of R's boxplot.stats(c(1:9, 100))", async () => {
    const lab = await ChartLab.using(`${CUBES}\nreplace x = 100 in 10`);
    const [box, outside] = (await lab.panel('graph box x in 1/10')).layers;
    expect([...new Set(box.y)].sort()).toEqual([1, 3, 5.5, 8, 9]);
    expect(outside.y).toEqual([100]);
  });

  it('smooths by a regression on the neighbours, with tricube weights', async () => {
    const lab = await ChartLab.using(`${CUBES}\ngsort -x`);
    const [, curve] = (await lab.panel('lowess y x, generate(double smooth)')).layers;
    // 11 rows give 4 neighbours on each side, so the window of x = 3 is 1 to 7.
    await lab.run('sort x\ngenerate double w = (1 - abs((x - 3) / 4.0004)^3)^3\nregress y x [aweight = w] in 1/7');
    const expected = expect.closeTo(Number(lab.value('_b[_cons] + 3 * _b[x]')), 8);
    expect([curve.y[2], lab.value('smooth[3]'), lab.value('smooth[12]')]).toEqual([expected, expected, Number.NaN]);
  });
});

describe('distributions', () => {
  it("bins as R's hist(right = FALSE) does, and scales the bars and the normal curve alike", async () => {
    const lab = await ChartLab.using('sysuse dem2gbp');
    const heights = async (option: string) =>
      (await lab.panel(`histogram y, start(-2.5) width(1) normal ${option}`)).layers.map(({ y }) => y);
    const [counts, curve] = await heights('freq');
    expect(counts).toEqual([18, 207, 1556, 186, 6, 1]);
    expect((curve.reduce((sum, height) => sum + height) * 6) / (curve.length - 1)).toBeCloseTo(1974, 1);
    expect((await heights('percent'))[0]).toEqual(closeTo(counts.map((count) => count / 19.74)));
    // min(sqrt(1974), 10 log10(1974)) is 32.95.
    expect(await lab.run('hist y')).toContain('(bin=32, ');
    const [bars] = lab.charts.flatMap((chart) => (chart.kind === 'panel' ? chart.layers : []));
    expect(bars.y.reduce((sum, height) => sum + height * lab.value('r(width)'), 0)).toBeCloseTo(1, 12);
  });

  it('centres discrete bins, and counts frequency weights', async () => {
    const lab = await ChartLab.using(SMALL);
    expect((await lab.panel('histogram g [fweight = t], discrete frequency')).layers[0]).toMatchObject({
      x: [0, 1],
      y: [6, 15],
    });
    expect(await lab.fails('histogram a, start(2)')).toMatchObject({ code: 198 });
    expect(await lab.fails('histogram a, width(1e-9)')).toMatchObject({ code: RC.limit });
  });

  it('estimates densities as other tools do', async () => {
    const lab = await ChartLab.using('sysuse dem2gbp\ngenerate zero = 0 in 1');
    // R: h = .9 * min(sd(y), IQR(y, type = 2) / 1.349) * n^-.2; mean(dnorm(0, y, h))
    await lab.run('kdensity y, kernel(gau) at(zero) generate(double normal) nograph');
    expect([lab.value('r(bwidth)'), lab.value('normal[1]')]).toEqual(closeTo([0.06553057687, 1.275535436]));
    // statsmodels' KDEUnivariate with kernel epa and bw = .1 sqrt(5)
    await lab.run('kdensity y, bwidth(.1) at(zero) generate(double usual) nograph');
    expect(lab.column('usual').slice(0, 2)).toEqual([expect.closeTo(1.19013709, 7), Number.NaN]);
  });

  it.each('epanechnikov epan2 biweight cosine gaussian parzen rectangle triangle'.split(' '))(
    'has a %s kernel with area 1',
    async (kernel) => {
      const [{ y }] = (
        await (await ChartLab.using(SMALL)).panel(`twoway kdensity g, kernel(${kernel}) bwidth(1) range(-6 6) n(1201)`)
      ).layers;
      expect(y.reduce((sum, height) => sum + height / 100, 0)).toBeCloseTo(1, 1.8);
    },
  );

  it("puts the first quantile where R's qnorm(1/1975, mean(y), sd(y)) does", async () => {
    const [points] = (await (await ChartLab.using('sysuse dem2gbp')).panel('qnorm y')).layers;
    expect(points.x[0]).toBeCloseTo(-1.562113774, 8);
  });

  it("plots R's acf and pacf, within Bartlett's band", async () => {
    const lab = await ChartLab.using('sysuse dem2gbp\ngenerate double y2 = y^2');
    const [band, spikes] = (await lab.panel('ac y2, lags(3) generate(double saved)')).layers;
    expect(spikes.y).toEqual(closeTo([0.2229407383, 0.1766318354, 0.140860059]));
    expect(lab.column('saved').slice(0, 4)).toEqual([...spikes.y, Number.NaN]);
    expect(band.y[band.x.indexOf(2)]).toBeCloseTo(1.959963985 * Math.sqrt((1 + 2 * 0.2229407383 ** 2) / 1974), 8);
    expect((await lab.panel('pac y2, lags(3) yw')).layers[1].y).toEqual(
      closeTo([0.2229407383, 0.1335679325, 0.0824600686]),
    );
  });
});
