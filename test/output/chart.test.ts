import fc from 'fast-check';
import { DOMParser } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { MISSING } from '../../src/numeric/missing.js';
import { type Chart, layer, MARKS, type Panel } from '../../src/output/chart/chart.js';
import { decodeChart, encodeChart } from '../../src/output/chart/saved.js';
import { renderChartSvg } from '../../src/output/chart/svg.js';
import { renderChartText } from '../../src/output/chart/terminal.js';
import { displayWidth } from '../../src/output/width.js';

const panel = (fields: Partial<Panel>): Panel => ({ kind: 'panel', layers: [], x: {}, y: {}, ...fields });
const draw = (chart: Chart, width = 80, color = false) => renderChartText(chart, { width, color });
const BRAILLE = /[\u2801-\u28ff]/;
const upTo = (count: number) => [...Array(count).keys()];

const label = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 60 }),
  fc.constantFrom('日本語のラベル', '\x1b[2J', 'a\nb'),
);
const value = fc.oneof(
  fc.integer({ min: -5, max: 5 }),
  fc.double({ min: -1e30, max: 1e30, noNaN: true }).map((x) => x + 0),
);
const anyLayer = fc
  .tuple(fc.constantFrom(...MARKS), fc.array(fc.tuple(value, value), { maxLength: 12 }), label, fc.boolean())
  .map(([mark, points, name, secondAxis]) =>
    layer(
      mark,
      points.map(([x]) => x),
      points.map(([, y]) => y),
      { label: name, secondAxis },
    ),
  );
const anyAxis = fc.record({
  title: label,
  reverse: fc.boolean(),
  log: fc.boolean(),
  lines: fc.array(fc.record({ value }), { maxLength: 2 }),
});
const anyPanel = fc
  .record({
    title: label,
    note: label,
    layers: fc.array(anyLayer, { maxLength: 3 }),
    x: anyAxis,
    y: anyAxis,
    y2: anyAxis,
  })
  .map(panel);
const anyChart: fc.Arbitrary<Chart> = fc.oneof(
  anyPanel,
  fc.record({
    kind: fc.constant('grid' as const),
    columns: fc.integer({ min: 1, max: 4 }),
    charts: fc.array(anyPanel, { minLength: 1, maxLength: 4 }),
  }),
);

describe('layer', () => {
  it('leaves out missing points, and marks the gaps only when asked', () => {
    const y = [MISSING, 1, Number.NaN, MISSING, 4];
    expect(layer('line', upTo(5), y)).toEqual({ mark: 'line', x: [1, 4], y: [1, 4] });
    expect(layer('line', upTo(5), y, { gaps: true }).breaks).toEqual([1]);
  });
});

describe('the terminal renderer', () => {
  it('fits any chart in the page, with no control characters', () => {
    const property = fc.property(anyChart, fc.integer({ min: 40, max: 200 }), (chart, width) => {
      for (const line of draw(chart, width)) {
        expect(displayWidth(line)).toBeLessThan(width);
        expect(line).not.toMatch(/\p{Cc}|NaN|undefined/u);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('draws a point on the line of its y label and above its x tick', () => {
    const lines = draw(panel({ layers: [layer('scatter', [0, 40, 100], [0, 20, 60])] }));
    const row = lines.find((line) => line.startsWith('20 ┤')) ?? '';
    const [rule, labels] = lines.slice(-2);
    expect(rule[row.search(BRAILLE)]).toBe('┬');
    expect(labels.indexOf('40') + 1).toBe(row.search(BRAILLE));
  });

  it('keeps a single spike among a million points', () => {
    const y = new Float64Array(1e6);
    y[250_000] = 10;
    const chart = panel({
      layers: [
        layer(
          'line',
          y.map((_, at) => at),
          y,
        ),
      ],
    });
    expect(draw(chart).find((line) => line.startsWith('10 ┤'))).toMatch(BRAILLE);
    const heights = [...(/ d="(M[^"]*)"/.exec(renderChartSvg(chart))?.[1] ?? '').matchAll(/,([\d.]+)/g)].map(
      ([, at]) => at,
    );
    expect(new Set(heights).size).toBe(2);
    expect(heights.length).toBeLessThan(10_000);
  });

  it('tells series apart by glyph, and uses colour only when allowed', () => {
    const chart = panel({
      layers: [0, 9].map((level) => layer('line', upTo(50), upTo(50).fill(level), { label: `at ${level}` })),
    });
    const lines = draw(chart);
    expect(lines.at(-1)).toMatch(/●. at 0 .*▲. at 9/);
    expect(
      lines
        .slice(0, -1)
        .filter((line) => /[●▲]/.test(line))
        .map((line) => [...new Set(line.match(/[●▲]/g))]),
    ).toEqual([['▲'], ['●']]);
    const coloured = draw(chart, 80, true).join('\n');
    expect(new Set(coloured.match(/38;5;\d+/g)).size).toBe(2);
    expect(coloured.replace(/\p{Cc}\[[\d;]*m/gu, '').replace(/ +$/gm, '')).toBe(lines.join('\n'));
  });
});

describe('the SVG renderer', () => {
  it('gives finite coordinates and legal characters for any chart', () => {
    const property = fc.property(anyChart, (chart) => {
      expect(renderChartSvg(chart)).not.toMatch(/="[^"<>]*(NaN|Infinity|undefined)|(?!\n)[\p{Cc}\p{Cs}\uffff]/u);
    });
    fc.assert(property, { seed: 2, numRuns: 30 });
  });

  it('keeps every kind of label as text', () => {
    const text = (place: string) => `<script>${place}</script> a & b "c" &amp;`;
    const chart = panel({
      title: text('title'),
      note: text('note'),
      width: 20,
      height: 12,
      layers: [layer('line', [0, 1], [0, 1], { label: text('legend') })],
      legend: { show: true },
      x: { title: text('x'), ticks: [{ value: 0.5, label: text('tick') }] },
      y: { title: text('y') },
    });
    const svg = renderChartSvg(chart);
    expect(svg).not.toContain('<script');
    const shown = [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text')].map(
      (node) => node.textContent,
    );
    expect(shown).toEqual(expect.arrayContaining(['title', 'note', 'legend', 'x', 'tick', 'y'].map(text)));
  });
});

describe('graph files', () => {
  it('read back as they were written', () => {
    fc.assert(
      fc.property(anyChart, (chart) => void expect(decodeChart(encodeChart(chart), 'g')).toEqual(chart)),
      { seed: 3 },
    );
  });

  it('still read version 1', () => {
    const saved =
      '{"format":"archlab graph","version":1,"chart":{"kind":"panel","layers":[{"mark":"bar","x":[1],"y":[2]}],"x":{},"y":{}}}';
    expect(decodeChart(saved, 'g')).toEqual(panel({ layers: [layer('bar', [1], [2])] }));
  });

  const good = encodeChart(panel({ layers: [layer('line', [1, 2], [3, 4], { color: '#112233' })] }));
  it.each([
    ['a cut file', good.slice(0, 60), /not an archlab graph/],
    ['a later version', good.replace('"version":1', '"version":2'), /newer version/],
    ['markup as a colour', good.replace('#112233', '\\"/><script>'), /damaged/],
    ['columns of unequal length', good.replace('[3,4]', '[3]'), /damaged/],
    ['an infinite value', good.replace('[3,4]', '[3,1e999]'), /damaged/],
    ['a legend key with no layer', good.replace('"x":{}', '"legend":{"order":[1]},"x":{}'), /damaged/],
  ])('refuse %s', (_, text, message) => {
    expect(() => decodeChart(text, 'g')).toThrow(message);
  });
});
