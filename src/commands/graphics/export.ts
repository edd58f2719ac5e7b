import { extname } from 'node:path';
import { writeAtomically } from '../../data/formats/disk.js';
import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import { unquote } from '../../language/scan.js';
import { text, warning } from '../../output/blocks.js';
import { type Chart, type Layer, panelsOf } from '../../output/chart/chart.js';
import type { Command } from '../command.js';
import { cosmeticOptions } from './graph-options.js';
import { noteIgnored } from './show.js';
import { findGraph } from './store.js';

const FORMATS = ['svg', 'png', 'pdf'];
/** Stata's other formats, each with the nearest of ours. */
const STAND_INS = new Map(
  Object.entries({
    eps: 'pdf',
    ps: 'pdf',
    emf: 'svg',
    wmf: 'svg',
    jpg: 'png',
    jpeg: 'png',
    tif: 'png',
    tiff: 'png',
    gif: 'png',
  }),
);
const DOTS_AN_INCH = 300;
const MOST_PIXELS = 64_000_000;
const MOST_TURNS = 10_000;

export const graphExport: Command = {
  syntax: {
    main: { kind: 'text', label: 'file.svg|file.png|file.pdf', min: 1, completes: 'paths' },
    options: {
      replace: { help: 'overwrite the file' },
      as: { takes: 'text', choices: FORMATS, label: 'svg|png|pdf', help: 'the format, if the extension does not say' },
      name: { takes: 'text', help: 'export this graph instead of the current one' },
      WIDth: { takes: 'text', label: '#', help: 'in pixels; for a PDF, in inches' },
      HEIght: { takes: 'text', label: '#', help: 'likewise; given one of the two, the graph keeps its shape' },
    },
    otherOptions: true,
  },
  help: {
    summary: 'Write a graph as an SVG, PNG or PDF file',
    details: [
      'A graph is 7.5 by 4.5 inches, unless xsize() and ysize() said otherwise. A PNG has 300 dots an inch. A PDF is vector art with its font embedded.',
      'Asked for another of the formats that Stata writes, it adds the nearest of these to the name, with a warning: g.eps.pdf, g.emf.svg or g.jpg.png.',
    ],
    examples: ['sysuse dem2gbp', 'tsline y', 'graph export returns.svg, replace'],
    seeAlso: ['graph save', 'graph combine'],
  },
  async run({ main, options }, context) {
    const ignored = new Set(cosmeticOptions(options, graphExport.syntax.options));
    const named = unquote(main);
    const asked = (options.string('as') ?? extname(named).slice(1)).toLowerCase();
    const format = STAND_INS.get(asked) ?? asked;
    if (!FORMATS.includes(format)) {
      fail(
        RC.syntax,
        format ? `archlab does not export ${format} files` : `${named} has no extension to name its format`,
        'Use .svg, .png or .pdf.',
      );
    }
    const chart = findGraph(context, options.string('name'));
    const whole = extname(named) ? named : `${named}.${asked}`;
    // The extension is added, not changed, so that replace cannot overwrite a file that the do-file never named.
    const file = format === asked ? whole : `${whole}.${format}`;
    const path = context.outputPath(file, `.${format}`, options.has('replace'));
    writeAtomically(path, await render(chart, format, options));
    noteIgnored(context, ignored);
    if (format !== asked) context.print(warning(`archlab does not write ${asked} files, so ${whole} was not made.`));
    context.print(text(`file ${file} saved as ${format.toUpperCase()} format`));
  },
};

async function render(given: Chart, format: string, options: Options): Promise<string | Uint8Array> {
  const { chartSize, PIXELS_AN_INCH, renderChartSvg } = await import('../../output/chart/svg.js');
  const [width, height] = ['width', 'height'].map((name) => {
    const asked = options.text(name);
    if (asked === undefined) return undefined;
    const [, digits, unit = format === 'pdf' ? 'in' : 'px'] = /^(\d*\.?\d+)\s*(in|px)?$/.exec(asked) ?? [];
    const pixels = Number(digits) * (unit === 'px' ? 1 : format === 'png' ? DOTS_AN_INCH : PIXELS_AN_INCH);
    if (pixels >= 8 && pixels <= 16_000) return Math.round(pixels);
    return fail(
      RC.syntax,
      `${name}(${asked}) is out of range`,
      format === 'pdf' ? 'A PDF is measured in inches.' : 'Give 8 to 16000 pixels.',
    );
  });
  const inches = chartSize(given).width / PIXELS_AN_INCH;
  if (width && height && Math.max(width / height, height / width) > 20)
    fail(RC.syntax, 'width() and height() may differ at most 20 times');
  const chart = width && height ? { ...given, width: inches, height: (inches * height) / width } : given;
  const natural = chartSize(chart);
  const usual = format === 'png' ? DOTS_AN_INCH / PIXELS_AN_INCH : 1;
  const zoom = width ? width / natural.width : height ? height / natural.height : usual;
  const size = {
    width: width ?? Math.round(natural.width * zoom),
    height: height ?? Math.round(natural.height * zoom),
  };
  if (format === 'png') checkRasterWork(chart, size);
  const svg = renderChartSvg(chart, size);
  if (format === 'svg') return `<?xml version="1.0" encoding="UTF-8"?>\n${svg}\n`;
  return (await import('./convert.js')).convert({ svg, format: format === 'pdf' ? 'pdf' : 'png', size });
}

/** A line that scribbles back and forth across the plot takes minutes to rasterise. */
function checkRasterWork(chart: Chart, size: { width: number; height: number }): void {
  if (size.width * size.height > MOST_PIXELS) {
    fail(RC.limit, `a PNG of ${size.width} by ${size.height} pixels is too large`, 'Give a smaller width().');
  }
  const turnsOf = ({ mark, x }: Layer): number =>
    mark === 'line' || mark === 'connected' || mark === 'area'
      ? x.reduce((turns, value, at) => turns + Number((value - x[at - 1]) * (x[at + 1] - value) < 0), 0)
      : 0;
  const turns = panelsOf(chart)
    .flatMap(({ layers }) => layers.map(turnsOf))
    .reduce((sum, each) => sum + each, 0);
  if (turns > MOST_TURNS) {
    const hint = 'Draw it with the sort option, or export it as SVG or PDF.';
    fail(RC.limit, `a line turns back along x ${turns} times, and the limit for a PNG is ${MOST_TURNS}`, hint);
  }
}
