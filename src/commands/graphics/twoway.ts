import type { Command, Help } from '../command.js';
import { drawOverlay } from './overlay.js';
import { PLOT_TYPES, parseOverlay } from './plots/parse.js';

/** Each of these reads its whole line itself, since `||` may bring more plots, each with its own `if` and options. */
function plotCommand(pattern: string, help: Help): Command {
  const { main, options } = PLOT_TYPES[pattern].syntax;
  return {
    syntax: {
      main: { kind: 'raw', label: `${main?.label} [if] [in] [, options] [|| plot ...]`, min: 1 },
      options,
      otherOptions: true,
    },
    help,
    run(args, context) {
      drawOverlay(parseOverlay(`${pattern.toLowerCase()} ${args.main}`, context), context);
    },
  };
}

export const twoway: Command = {
  syntax: {
    main: { kind: 'raw', label: '(plot) [(plot) ...] [if] [in] [, options]', min: 1 },
    options: PLOT_TYPES.LIne.syntax.options,
    otherOptions: true,
  },
  help: {
    summary: 'Draw plots over each other',
    details: [
      'A plot is a type, its variables, and its own if, in and options. Put each in parentheses, or separate them with ||. They are drawn in order, so bands go first.',
      'line, scatter, connected, area, bar, spike and dropline take y variables and then x. rarea, rline, rconnected, rbar, rspike and rcap take two y variables and then x. tsline and tsrline take x from tsset.',
      'lfit and qfit draw the least-squares line and parabola of y on x; lfitci and qfitci add a confidence band, with level() and stdf. lowess draws a smooth of y on x, with bwidth(). function takes an expression in x, with range() and n(). histogram and kdensity take the options of those commands.',
      'An option that only changes the look, and that archlab lacks, is named in a note. One that would change what is plotted is refused.',
    ],
    examples: [
      'sysuse usmacro',
      'twoway (tsline infl) (tsline unemp, yaxis(2)), tline(1979q4)',
      'twoway scatter tbilrate infl || lfit tbilrate infl',
      'twoway (function normal = normalden(x), range(-4 4)) (function t3 = tden(3, x), range(-4 4))',
    ],
    seeAlso: ['tsline', 'histogram', 'graph combine', 'graph export'],
  },
  run(args, context) {
    drawOverlay(parseOverlay(args.main, context), context);
  },
};

export const tsline = plotCommand('tsline', {
  summary: 'Plot series against time',
  details: [
    'The x axis is the tsset variable, labelled with dates if it has a date format. tline(), tlabel() and tscale(range()) take dates as well as numbers. Lines join across missing values unless you give cmissing(n), and never join two panels.',
  ],
  examples: ['sysuse usmacro', 'tsline infl tbilrate, title("Inflation and interest") tline(1979q4) yline(0)'],
  seeAlso: ['twoway', 'tsrline', 'graph export'],
});

export const tsrline = plotCommand('tsrline', {
  summary: 'Plot a range between two series against time',
  details: ['It draws two lines in one style. recast(rarea) shades the space between them.'],
  examples: ['sysuse sp500', 'tsrline low high in 1/60, recast(rarea) || tsline close in 1/60'],
  seeAlso: ['tsline', 'twoway'],
});

export const line = plotCommand('LIne', {
  summary: 'Plot variables as lines against the last one named',
  details: ['Points are joined in the order of the data. Give sort to join them in order of x.'],
  examples: ['sysuse sp500', 'line close date'],
  seeAlso: ['tsline', 'twoway'],
});

export const scatter = plotCommand('SCatter', {
  summary: 'Plot variables as points against the last one named',
  examples: ['sysuse eustocks', 'scatter r_dax r_cac || lfit r_dax r_cac'],
  seeAlso: ['twoway'],
});
