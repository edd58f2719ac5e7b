import { fail, isRecoverable, RC } from '../../errors.js';
import { parseOptions } from '../../language/options.js';
import type { OptionTable } from '../../language/syntax.js';
import { type ArchFit, type ArchSpec, modelName } from '../../models/univariate/index.js';
import { blank, number, paragraph, type Row, warning } from '../../output/blocks.js';
import { countText, plural } from '../../output/format.js';
import { criteriaOf } from '../../postestimation/criteria.js';
import type { Batch } from '../../postestimation/risk/batch.js';
import { runBatches } from '../../postestimation/risk/pool.js';
import { type BoundArch, bindArch } from '../arch/bind.js';
import { readSpecification } from '../arch/specification.js';
import { MODEL_OPTIONS } from '../arch/syntax.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { readVce, vceOptions } from '../estimation/options.js';
import { reportGaps } from '../estimation/time-sample.js';
import { GRID_OPTIONS, joined, readGrid } from './select-grid.js';

/** Options of `arch` that every model gets. */
const { noCONStant, archm, het, vreg } = MODEL_OPTIONS;
const COMMON_OPTIONS: OptionTable = { noCONStant, archm, het, vreg, ...vceOptions(['opg', 'oim', 'robust']) };

interface Ranked {
  /** Its options in the grid. */
  readonly model: string;
  readonly fit: ArchFit;
  readonly aic: number;
  readonly bic: number;
}

interface Failed {
  readonly model: string;
  readonly problem: string;
}

export const archselect: Command = {
  syntax: {
    main: { kind: 'series', label: 'depvar [indepvars]', factors: true, min: 1 },
    if: true,
    in: true,
    options: {
      ...GRID_OPTIONS,
      aic: { help: "rank by Akaike's criterion" },
      bic: { help: "rank by Schwarz's criterion, as by default" },
      top: { takes: 'integer', min: 1, help: 'show only the best # models' },
      ...COMMON_OPTIONS,
    },
  },
  help: {
    summary: 'Fit a grid of arch models to one sample, rank them, and keep the best',
    details: [
      'Every combination of family, orders and distribution is fitted to the same rows, so the criteria can be compared. The table gives the arch command of each. A model that does not converge is listed and not ranked. The best is left as the active estimates; type arch to see it.',
      'BIC charges more for each parameter than AIC does, and so picks smaller models. A gap of less than about 2 is no evidence for either model.',
    ],
    equation: ['AIC = -2*ll + 2*df,   BIC = -2*ll + df*ln(N)'],
    stores: {
      'r(table)': 'll, df, aic and bic, best first',
      'r(best), r(model)': "the best model's command and name",
      'r(cmd1), r(cmd2), ...': 'the commands, best first',
      'r(N), r(models), r(failed)': 'observations, models tried, and how many failed',
      'r(restricted)': 'how many were held to their natural region, for want of a free maximum',
    },
    examples: [
      'sysuse dem2gbp',
      'archselect y',
      'archselect y, families(garch tarch) p(1) distributions(t skewt) ar(0 1) aic top(3)',
    ],
    seeAlso: ['arch', 'estat ic', 'estat diagnostics', 'archbacktest'],
  },
  async run(args, context) {
    const { options } = args;
    options.oneOf(['aic', 'bic']);
    const criterion = options.has('aic') ? 'aic' : 'bic';
    readVce(options, 'opg');
    const grid = readGrid(options);
    const written = (names: string[]) =>
      joined(
        names
          .filter((name) => options.has(name))
          .map((name) => (options.text(name) ? `${name}(${options.text(name)})` : name)),
      );
    const common = written(['noconstant', 'archm', 'het', 'vreg']);
    const shared = joined([common, written(['vce', 'robust'])]);
    const head = `${joined(['arch', args.main, args.ifText && `if ${args.ifText}`, args.inText && `in ${args.inText}`])},`;
    const commandOf = (model: string) => joined([head, shared, model]);

    // No model in the grid changes which rows are usable, so the plainest one fixes the sample for all.
    const read = (model: string) =>
      readSpecification(
        { series: args.series, options: parseOptions(joined([common, model]), MODEL_OPTIONS) },
        context,
      );
    const bound = bindArch(read('arch(1)'), args.selected(), context);
    reportGaps(bound.sample, context);
    const { ranked, failed } = await fitGrid(grid, (model) => read(model).spec, bound, context);
    if (ranked.length === 0) {
      fail(
        RC.noConvergence,
        `none of the ${plural(grid.length, 'model')} could be fitted; ${failed[0].model}: ${failed[0].problem}`,
      );
    }
    ranked.sort((a, b) => a[criterion] - b[criterion]);
    const [best] = ranked;
    await context.execute(commandOf(best.model), { silently: true });

    printRanking(ranked, { criterion, head: joined([head, shared]), bound, args }, context);
    const restricted = ranked.filter(({ fit }) => fit.restricted);
    context.print(...restricted.map(({ model, fit }) => warning(`with ${model}, ${fit.restricted}.`)));
    if (failed.length > 0) {
      context.print(
        warning(
          `${countText(failed.length)} of ${plural(grid.length, 'model')} failed, and ${failed.length === 1 ? 'is' : 'are'} not ranked.`,
        ),
        ...failed.map(({ model, problem }) => paragraph(`${model}: ${problem}`)),
      );
    }
    return {
      N: best.fit.N,
      models: grid.length,
      failed: failed.length,
      restricted: restricted.length,
      criterion,
      best: commandOf(best.model),
      model: modelName(best.fit.spec),
      ...Object.fromEntries(ranked.map(({ model }, at) => [`cmd${at + 1}`, commandOf(model)])),
      table: {
        values: ranked.map(({ fit, aic, bic }) => [fit.ll, fit.freeParameters, aic, bic]),
        rowNames: ranked.map((_, at) => `cmd${at + 1}`),
        columnNames: ['ll', 'df', 'aic', 'bic'],
      },
    };
  },
};

async function fitGrid(
  grid: readonly string[],
  specOf: (model: string) => ArchSpec,
  { data, spec: { regressors, het, vreg, ownLags } }: BoundArch,
  context: Context,
): Promise<{ ranked: Ranked[]; failed: Failed[] }> {
  const [ranked, failed, models, batches]: [Ranked[], Failed[], string[], Batch[]] = [[], [], [], []];
  const options = { vce: 'none', maximize: { iterate: context.settings.maxiter } } as const;
  for (const model of grid) {
    try {
      const spec = { ...specOf(model), regressors, het, vreg, ownLags };
      batches.push({ spec, options, windows: [[0, data.y.length]] });
      models.push(model);
    } catch (error) {
      if (!isRecoverable(error)) throw error;
      failed.push({ model, problem: error.message });
    }
  }
  let done = 0;
  for await (const [fit] of runBatches(data, batches, context.settings.processors)) {
    const model = models[done++];
    context.progress({ label: 'archselect', done, total: models.length });
    if (fit.converged) ranked.push({ model, fit, ...criteriaOf(fit.ll, fit.freeParameters, fit.N) });
    else failed.push({ model, problem: fit.problem ?? 'convergence not achieved' });
  }
  return { ranked, failed };
}

function printRanking(
  ranked: readonly Ranked[],
  { criterion, head, bound, args }: { criterion: 'aic' | 'bic'; head: string; bound: BoundArch; args: Arguments },
  context: Context,
): void {
  const [best] = ranked;
  const name = criterion.toUpperCase();
  const { tmins, tmaxs } = bound.sample.results;
  const rows = ranked.slice(0, args.options.number('top')).map(({ model, fit, ...criteria }, at): Row => {
    const figures = [criteria.aic, criteria.bic, criteria[criterion] - best[criterion]];
    const label = fit.restricted ? `${model} (restricted)` : model;
    return [String(at + 1), label, String(fit.freeParameters), ...figures.map((figure) => number(figure, '%9.1f'))];
  });
  context.print(
    blank,
    {
      kind: 'facts',
      left: [`Models of ${bound.dependent}, ranked by ${name}`, `Sample: ${tmins} thru ${tmaxs}`],
      right: [
        ['Number of obs', countText(best.fit.N)],
        ['Models ranked', countText(ranked.length)],
      ],
    },
    blank,
    {
      kind: 'table',
      framed: true,
      columns: [{ width: 3 }, { align: 'left', divider: true }, { width: 3 }, { width: 9 }, { width: 9 }, { width: 7 }],
      head: [['', `${head} ...`, 'df', 'AIC', 'BIC', 'Gap']],
      rows,
      footnotes: [`The best, ${modelName(best.fit.spec)}, is now active. Type arch to see it.`],
    },
  );
}
