import { fail, RC } from '../../errors.js';
import type { Command } from '../command.js';
import { isMonochrome, noteIgnored } from './show.js';
import { GRAPH_SETTINGS } from './store.js';

export const setScheme: Command = {
  syntax: {
    main: { kind: 'text', label: 'name', min: 1, completes: 'nothing' },
    options: { PERManently: { help: 'accepted for Stata; the setting lasts for the session' } },
  },
  help: {
    summary: 'Choose between colour and monochrome graphs',
    details: [
      "Stata's monochrome schemes, such as s1mono, s2mono and sj, tell series apart by pattern and symbol. Any other name gives archlab's colours.",
    ],
    examples: ['set scheme s1mono'],
    seeAlso: ['twoway'],
  },
  run({ main }, context) {
    const ignored = new Set<string>();
    context.write(GRAPH_SETTINGS, { ...context.read(GRAPH_SETTINGS), monochrome: isMonochrome(main, ignored) });
    noteIgnored(context, ignored);
  },
};

export const setGraphics: Command = {
  syntax: { main: { kind: 'text', label: 'on|off', min: 1, completes: 'nothing' } },
  help: {
    summary: 'Show or hide the graphs that commands make',
    details: ['A hidden graph can still be combined, saved and exported.'],
    examples: ['set graphics off', 'set graphics on'],
  },
  run({ main }, context) {
    if (main !== 'on' && main !== 'off') fail(RC.syntax, `set graphics takes on or off, not ${main}`);
    context.write(GRAPH_SETTINGS, { ...context.read(GRAPH_SETTINGS), draw: main === 'on' });
  },
};

/** A command that only restyles graphs, and so gets a note. */
function restyling(name: string, summary: string, example: string): Command {
  return {
    syntax: { main: { kind: 'raw', label: 'setting', completes: 'nothing' } },
    help: { summary: `Accepted for Stata, where it ${summary}`, examples: [`${name} ${example}`] },
    run: ({ main }, context) => noteIgnored(context, new Set([`${name} ${main}`.trim()])),
  };
}

export const graphSet = restyling('graph set', 'chooses fonts and page layouts', 'window fontface Times');
export const grstyle = restyling('grstyle', 'is an add-on that changes the look of graphs', 'init');
export const graphEdit = restyling(
  'gr_edit',
  'repeats a change made in the graph editor',
  '.legend.draw_view.setstyle, style(no)',
);
