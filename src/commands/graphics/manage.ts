import { basename, extname } from 'node:path';
import { isValidName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { matchesWildcard, unquote, words } from '../../language/scan.js';
import { paragraph } from '../../output/blocks.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { GRAPH_OPTIONS, mergedOptions } from './graph-options.js';
import { showChart } from './show.js';
import {
  checkFreeName,
  currentName,
  DEFAULT_NAME,
  dropGraphs,
  findGraph,
  GRAPHS,
  keepGraph,
  loadGraph,
  saveGraph,
} from './store.js';

const TWO_GRAPHS = ['sysuse dem2gbp', 'tsline y, name(returns) nodraw', 'qnorm y, name(tails) nodraw'];

/** Options that name a graph, unless the user's own `name()` follows. */
const namedAs = (name: string) => ({
  has: () => false,
  all: (option: string) => (option === 'name' ? [`${name}, replace`] : []),
  unknown: [],
});

/** Reads `[graph] target`, where the graph is the current one unless named. */
function sourceAndTarget(main: string, context: Context): [source: string, target: string] {
  const given = words(main).map(unquote);
  if (given.length > 2) fail(RC.syntax, `${given[2]} is not allowed here`, 'Put a file name with spaces in quotes.');
  return given.length === 2 ? [given[0], given[1]] : [currentName(context), given[0]];
}

function matchingNames(patterns: string, context: Context): string[] {
  const names = [...context.read(GRAPHS).byName.keys()].sort();
  return words(patterns).flatMap((pattern) => {
    if (pattern === '_all' || /[*?]/.test(pattern))
      return names.filter((name) => pattern === '_all' || matchesWildcard(name, pattern));
    findGraph(context, pattern);
    return pattern;
  });
}

export const graphDisplay: Command = {
  syntax: { main: { kind: 'text', label: '[name]', completes: 'graphs' }, options: GRAPH_OPTIONS, otherOptions: true },
  help: {
    summary: 'Show a graph in memory again, and make it the current one',
    details: ['Any options change the graph, so this is also the way to retitle or resize one.'],
    examples: [...TWO_GRAPHS, 'graph display returns, title("Daily returns")'],
    seeAlso: ['graph dir', 'graph use'],
  },
  run({ main, options }, context) {
    const name = unquote(main) || currentName(context);
    return showChart(findGraph(context, name), context, mergedOptions([namedAs(name), options]));
  },
};

export const graphSave: Command = {
  syntax: {
    main: { kind: 'text', label: '[name] file', min: 1, completes: 'paths' },
    options: {
      replace: { help: 'overwrite the file' },
      asis: { help: 'accepted for Stata; a saved graph always keeps its look' },
    },
  },
  help: {
    summary: 'Save a graph to a .gph file, for graph use and graph combine',
    details: [
      "The file holds the plotted values in archlab's own format. Stata cannot read it, and archlab cannot read Stata's.",
    ],
    examples: [...TWO_GRAPHS, 'graph save returns returns.gph, replace'],
    seeAlso: ['graph use', 'graph export'],
  },
  run({ main, options }, context) {
    const [name, file] = sourceAndTarget(main, context);
    saveGraph(context, findGraph(context, name), file, options.has('replace'));
  },
};

export const graphUse: Command = {
  syntax: {
    main: { kind: 'text', label: 'file', min: 1, completes: 'paths' },
    options: GRAPH_OPTIONS,
    otherOptions: true,
  },
  help: {
    summary: 'Show a graph from a .gph file',
    details: ['In memory the graph takes the name of the file, unless name() is given.'],
    examples: ['sysuse dem2gbp', 'tsline y, saving(returns, replace) nodraw', 'graph use returns'],
    seeAlso: ['graph save'],
  },
  run({ main, options }, context) {
    const file = unquote(main);
    const stem = basename(file, extname(file));
    return showChart(
      loadGraph(context, file),
      context,
      mergedOptions([namedAs(isValidName(stem) ? stem : DEFAULT_NAME), options]),
    );
  },
};

export const graphDir: Command = {
  syntax: {
    main: { kind: 'text', label: '[pattern]', completes: 'nothing' },
    options: { Memory: { help: 'accepted for Stata; only graphs in memory are listed' } },
  },
  help: {
    summary: 'List the graphs in memory',
    stores: { 'r(list)': 'their names' },
    examples: [...TWO_GRAPHS, 'graph dir'],
    seeAlso: ['graph drop'],
  },
  run({ main }, context) {
    const names = matchingNames(main || '_all', context);
    if (names.length > 0) context.print(paragraph(names.join('  ')));
    return { list: names.join(' ') };
  },
};

export const graphDrop: Command = {
  syntax: { main: { kind: 'text', label: 'names|_all', min: 1, completes: 'graphs' } },
  help: {
    summary: 'Drop graphs from memory',
    examples: [...TWO_GRAPHS, 'graph drop tails', 'graph drop _all'],
    seeAlso: ['graph dir'],
  },
  run: ({ main }, context) => dropGraphs(context, matchingNames(main, context)),
};

function copyCommand(verb: 'rename' | 'copy', summary: string): Command {
  return {
    syntax: {
      main: { kind: 'text', label: '[old] new', min: 1, completes: 'graphs' },
      options: { replace: { help: 'replace a graph that has the new name' } },
    },
    help: { summary, examples: [...TWO_GRAPHS, `graph ${verb} tails quantiles`], seeAlso: ['graph dir'] },
    run({ main, options }, context) {
      const [old, name] = sourceAndTarget(main, context);
      const chart = findGraph(context, old);
      if (verb === 'rename') dropGraphs(context, [old]);
      checkFreeName(context, name, options.has('replace'));
      keepGraph(context, name, chart);
    },
  };
}

export const graphRename = copyCommand('rename', 'Rename a graph in memory');
export const graphCopy = copyCommand('copy', 'Copy a graph in memory under another name');

export const graphClose: Command = {
  syntax: { main: { kind: 'text', label: '[names|_all]', completes: 'nothing' } },
  help: {
    summary: 'Accepted for Stata, where it closes graph windows',
    details: ['archlab has no windows, so nothing happens. The graphs stay in memory, as they do in Stata.'],
    examples: ['graph close _all'],
    seeAlso: ['graph drop'],
  },
  run() {},
};
