import { Dataset, pickRows } from '../../data/dataset.js';
import { valueText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { timeIndex } from '../../data/time-index.js';
import { numericVariable, smallestIntegerType, type Variable } from '../../data/variable.js';
import { ArchlabError, fail, RC } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { parseRange, splitClauses, splitPrefix } from '../../language/clauses.js';
import { parseOptions } from '../../language/options.js';
import { splitTop } from '../../language/scan.js';
import type { Syntax } from '../../language/syntax.js';
import { findVariable } from '../../language/varlist.js';
import { countBelow } from '../../numeric/summary.js';
import { text, warning } from '../../output/blocks.js';
import { exactText, plural } from '../../output/format.js';
import { type Arguments, bindArguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { COLLECTING_OPTIONS, Collector, checkDestination, deliver } from '../programming/collect.js';
import { type FailedWindow, failedWindows } from './report.js';
import { rollArch } from './rolling-arch.js';
import { type PanelWindows, planWindows, type Span } from './rolling-windows.js';
import { COLD_OPTION } from './shared-options.js';

const OWN_SYNTAX: Syntax = {
  main: { kind: 'text', label: '[expressions]' },
  if: true,
  in: true,
  options: {
    Window: { takes: 'integer', min: 1, required: true, help: 'periods in each window' },
    Recursive: { help: 'keep the start, and let the window grow' },
    RRecursive: { help: 'keep the end, and let the window shrink to window()' },
    STEPsize: { takes: 'integer', min: 1, help: 'periods between windows; 1 unless given' },
    STart: { takes: 'text', label: 'time', help: 'where the first window starts' },
    End: { takes: 'text', label: 'time', help: 'the latest end of a window' },
    Keep: {
      takes: 'text',
      label: 'varname [, start]',
      help: "add this variable's value at each window's end, or start",
    },
    ...COLLECTING_OPTIONS,
    ...COLD_OPTION,
  },
};

const ANY_COMMAND: Syntax = {
  main: { kind: 'text', label: 'command' },
  if: true,
  in: true,
  using: 'optional',
  weights: ['aweight', 'fweight', 'iweight', 'pweight'],
};

export const rolling: Command = {
  syntax: {
    main: { kind: 'raw', label: '[expressions] [if] [in], window(#) [options] : command', min: 1 },
    options: OWN_SYNTAX.options,
  },
  help: {
    summary: 'Run a command on a moving window of time, and make a data set of its results',
    details: [
      'The new data has a row for each window, with its start and end. An expression is name=exp, (exp), _b or _se. With none, an estimation gives its coefficients and another command its r() scalars. The command must take if. With panels, each has its own windows.',
      'A window counts periods, so a gap leaves it fewer observations. A window that fails is kept, with missing results and a warning. If arch has to restrict any fit, the variable _restricted says which.',
      'With arch, long jobs share the threads that set processors allows, and the results do not depend on their number. A GARCH or GJR fit to 1,000 or more observations starts from the window before. Other fits start afresh, because their likelihoods often have several maxima.',
    ],
    stores: { 'r(N)': 'windows', 'r(failed)': 'windows that failed' },
    examples: [
      'sysuse sp500',
      'rolling arch=_b[ARCH:L.arch] garch=_b[ARCH:L.garch], window(1000) stepsize(20) clear: arch ret, arch(1) garch(1)',
      'line arch garch end',
    ],
    seeAlso: ['archbacktest', 'estat nyblom', 'statsby'],
  },
  async run({ main }, context) {
    const [head, command] = splitPrefix(main, 'rolling');
    const args = bindArguments(head, OWN_SYNTAX, context);
    const { options } = args;
    checkDestination(options, context);
    const { data } = context;
    const panels = planWindows(options, args.selected(), context);
    const keys = keyVariables(panels, options.text('keep'), data);
    const collector = new Collector(args.main);
    const failures = await runWindows(command, panels, args, collector, context);

    const collected = collector.variables(options.has('double'));
    const total = keys[0].values.length;
    if (collected.length === 0)
      fail(RC.syntax, `${command} leaves no results to collect`, 'Name some, as in mean=r(mean).');
    context.print(
      text(`(${plural(total, 'window')})`),
      ...failedWindows(failures, total, 'Their results are missing.'),
      ...collector.warnings('window'),
    );
    if (total > 1 && collected.every(({ values }) => values.every((value) => value === values[0]))) {
      context.print(
        warning('every window gave the same results. Check the expressions, and that the command obeys if.'),
      );
    }
    const { valueLabels, timeSettings } = data.details;
    const sortedBy = [...(timeSettings?.panel ? [timeSettings.panel] : []), 'start', 'end'];
    const details = { valueLabels, sortedBy, label: `rolling: ${command}`, changed: true };
    await deliver(Dataset.of([...keys, ...collected], details), options, context);
    return { N: total, failed: failures.length };
  },
};

/** The command with more conditions on its rows. */
async function restrictor(command: string, context: Context): Promise<(conditions: string[]) => string> {
  const weights = (await context.registry.find(command)?.entry.load())?.syntax.weights ?? ANY_COMMAND.weights;
  const { main, ifText, inText, using, weight, options } = splitClauses(command, { ...ANY_COMMAND, weights });
  const rest = [
    inText && ` in ${inText}`,
    using !== undefined && ` using \`"${using}"'`,
    weight && ` [${weight.kind}=${weight.expression}]`,
    options.trim() && `, ${options.trim()}`,
  ].filter(Boolean);
  return (conditions) =>
    `${main} if ${[...conditions, ...(ifText ? [`(${ifText})`] : [])].join(' & ')}${rest.join('')}`;
}

/** Adds a row to the collector for each window, and gives those that failed. */
async function runWindows(
  command: string,
  panels: readonly PanelWindows[],
  { main, options, ifText, inText }: Arguments,
  collector: Collector,
  context: Context,
): Promise<FailedWindow[]> {
  const { data, estimates } = context;
  const { time, panel: panelName } = timeIndex(data).settings;
  const restrict = await restrictor(command, context);
  const range = inText ? parseRange(inText, data.rows) : undefined;
  const always = [...(ifText ? [`(${ifText})`] : []), ...(range ? [`inrange(_n, ${range[0] + 1}, ${range[1]})`] : [])];
  const noisily = options.has('noisily');
  const total = panels.reduce((count, { spans }) => count + spans.length, 0);
  const failures: (FailedWindow & { error: ArchlabError })[] = [];
  let done = 0;

  for (const { panel, spans } of panels.filter(({ spans }) => spans.length > 0)) {
    const inPanel = panel === undefined ? [] : [`${panelName} == ${exactText(panel)}`];
    const lineFor = (span: Span) =>
      restrict([`inrange(${time}, ${span.map(exactText).join(', ')})`, ...inPanel, ...always]);
    const whole = lineFor([spans[0][0], spans[spans.length - 1][1]]);
    const fast = noisily ? undefined : rollArch(whole, main, spans, options.has('cold'), context);
    try {
      for (const span of spans) {
        checkInterrupt();
        context.progress({ label: 'rolling', done: done++, total });
        const result = (await fast?.next())?.value;
        let error: ArchlabError | undefined;
        if (result === undefined) error = await collector.run(lineFor(span), context, noisily);
        else if (typeof result === 'string') {
          collector.skip();
          error = new ArchlabError(RC.noConvergence, result);
        } else {
          context.estimates = result.estimates;
          collector.add(context, true, result.restriction);
        }
        Object.assign(context, { data, estimates });
        if (!error) continue;
        const times = span.map((each) => valueText(each, data.numeric(time).format, calendarsOf(context)));
        failures.push({ span: [...inPanel, times.join(' thru ')].join(', '), problem: error.message, error });
      }
    } finally {
      await fast?.return(undefined);
    }
  }
  if (failures.length < total) return failures;
  const { code, message, hint } = failures[0].error;
  fail(code, `every window failed, the first with: ${message}`, hint);
}

/** The panel, the start and end of each window, and the variable of `keep()`. */
function keyVariables(panels: readonly PanelWindows[], keep: string | undefined, data: Dataset): Variable[] {
  const { time, panel } = timeIndex(data).settings;
  const { values: times, format } = data.numeric(time);
  const ends = ['start', 'end'].map((name, side) => {
    const values = Float64Array.from(panels.flatMap(({ spans }) => spans.map((span) => span[side])));
    return numericVariable(name, smallestIntegerType(values) ? 'long' : 'double', values, { format });
  });
  const taken = (variable: Variable, rows: number[]) => data.withVariables([variable]).takeRows(rows).variables;
  const firstRows = panels.flatMap(({ rows, spans }) => spans.map(() => rows[0]));
  const keys = [...(panel ? taken(data.get(panel), firstRows) : []), ...ends];
  if (keep === undefined) return keys;

  const [name, ...rest] = splitTop(keep, ',');
  const side = parseOptions(rest.join(' '), { STart: { help: 'take it from the start' } }).has('start') ? 0 : 1;
  const kept = panels.flatMap(({ rows, spans }) => {
    const own = pickRows(times, rows);
    return spans.map((span) => {
      const at = countBelow(own, span[side]);
      return own[at] === span[side] ? rows[at] : -1;
    });
  });
  return [...keys, ...taken(findVariable(name.trim(), data), kept)];
}
