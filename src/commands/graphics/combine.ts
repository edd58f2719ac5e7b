import { unquote, words } from '../../language/scan.js';
import { MOST_PANELS } from '../../output/chart/saved.js';
import type { Command } from '../command.js';
import { GRAPH_OPTIONS } from './graph-options.js';
import { gridOf, withCommonAxes } from './grid.js';
import { isQuoted } from './label-text.js';
import { showChart } from './show.js';
import { findGraph, loadGraph } from './store.js';

export const graphCombine: Command = {
  syntax: {
    main: { kind: 'text', label: 'name|file.gph ...', min: 1, completes: 'graphs' },
    options: {
      Rows: { takes: 'integer', min: 1, max: MOST_PANELS, help: 'how many rows of graphs' },
      Cols: { takes: 'integer', min: 1, max: MOST_PANELS, help: 'how many columns of graphs' },
      COLFirst: { help: 'fill the columns first' },
      XCOMmon: { help: 'give the x axes one scale' },
      YCOMmon: { help: 'give the y axes one scale' },
      ...GRAPH_OPTIONS,
    },
    otherOptions: true,
  },
  help: {
    summary: 'Set several graphs out as one',
    details: [
      'A plain name is a graph in memory, from name(). A name in quotes or with an extension is a file, from saving() or graph save. A narrow terminal shows fewer columns than an exported file has.',
    ],
    examples: [
      'sysuse dem2gbp',
      'tsline y, name(returns) nodraw',
      'histogram y, name(shape) nodraw',
      'graph combine returns shape, cols(1)',
    ],
    seeAlso: ['graph export', 'graph dir'],
  },
  run({ main, options }, context) {
    const charts = words(main).map((word) =>
      isQuoted(word) || /[./\\]/.test(word) ? loadGraph(context, unquote(word)) : findGraph(context, word),
    );
    const grid = gridOf(charts, options.number('rows'), options.number('cols'));
    const ordered = options.has('colfirst') ? { ...grid, charts: byColumns(charts, grid.columns) } : grid;
    const common = (['x', 'y'] as const).filter((name) => options.has(`${name}common`));
    return showChart(withCommonAxes(ordered, common), context, options);
  },
};

/** The row-by-row order that puts the items down each column in turn. */
function byColumns<Item>(items: readonly Item[], columns: number): Item[] {
  const places = [...items.keys()].sort((a, b) => (a % columns) - (b % columns) || a - b);
  return items.map((_, place) => items[places.indexOf(place)]);
}
