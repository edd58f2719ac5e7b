import { fail, RC } from '../../errors.js';
import { readNumber, words } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import { text } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import type { Command } from '../command.js';
import type { Context, Slot } from '../context.js';
import { timeSample } from '../estimation/time-sample.js';
import { describeOptions } from './rats-syntax.js';
import { closeRange, readRange } from './rows.js';
import { TSP_OPTIONS, translateArch } from './tsp-arch.js';
import { findNamed } from './workspace.js';

/** What `SMPL` said, which is read against the data when it is used. */
const SAMPLE: Slot<readonly string[] | undefined> = { initial: undefined };
/** `@START`, which serves the next ARCH only. */
const START: Slot<readonly number[] | undefined> = { initial: undefined };

const PREDICTIONS = new Map(Object.entries({ '@HT': 'variance', '@RES': 'residuals', '@FIT': 'xb' }));

export const tsp: Command = {
  syntax: { main: { kind: 'raw', label: 'ARCH[(options)] depvar [C] [indepvars];', min: 1 } },
  help: {
    summary: "Run TSP's ARCH command, and show the arch command that does the same",
    details: [
      "With none of NAR, NMA and GT the model is GARCH(1,1). As in TSP the coefficients are bounded, the steps are Newton's, the standard errors are the sandwich, and a sample with gaps is refused. C is the constant and X(-1) a lag. Capitals do not matter in names. Whatever follows a ? is a comment. A line that begins with ARCH in capitals needs no tsp before it. In a do-file a statement may run over several lines, up to its semicolon.",
      describeOptions(TSP_OPTIONS),
      'Three more statements may stand on the line, each ending in a semicolon. SMPL first last; chooses the rows until the next SMPL, and SMPL; clears that. MMAKE @START values; starts the next ARCH from the regression coefficients, theta, alpha0, the alphas, the betas and the phis. GENR name = @HT; saves the fitted variance, and @RES and @FIT the residuals and the mean.',
    ],
    examples: [
      'sysuse dem2gbp',
      'tsp ARCH Y C;',
      'tsp ARCH(NAR=3,NMA=1,MEAN,TERSE) Y C MONDAY; ? GARCH in mean',
      'tsp GENR H = @HT;',
    ],
    seeAlso: ['arch', 'maximize'],
  },
  async run(args, context) {
    for (const statement of args.main.split('?')[0].split(';')) {
      const [, word, rest] = /^\s*([a-z]*)\s*(.*?)\s*$/is.exec(statement) ?? [];
      const name = word.toUpperCase();
      if (/^\s*[^\s=(]+\s*=/.test(statement)) await savePrediction(statement.trim(), context);
      else if (name === 'ARCH') await runArch(rest, context);
      else if (name === 'SMPL') setSample(words(rest.replaceAll(',', ' ')), context);
      else if (name === 'MMAKE') context.write(START, readStart(rest));
      else if (name === 'GENR') await savePrediction(rest, context);
      else if (statement.trim() !== '') {
        fail(
          RC.unknownCommand,
          `the TSP statement ${word || rest} is not supported`,
          'tsp runs ARCH, SMPL, MMAKE @START and GENR.',
        );
      }
    }
  },
};

async function runArch(written: string, context: Context): Promise<void> {
  const { data } = context;
  const { variables, varianceRegressors, options } = translateArch(written, context.read(START), context);
  const ends = context.read(SAMPLE);
  const [first, end] = closeRange(readRange(ends ?? [], context), [0, data.rows]);
  const columns = expandSeries([...variables, ...varianceRegressors].join(' '), data).map(({ values }) => values);
  const { gaps } = timeSample(data, new Uint8Array(data.rows).fill(1, first, end), columns);
  if (gaps > 0) {
    const hint =
      'Choose unbroken rows with SMPL, close weekend gaps with tsset, tradingdays, or use arch, which restarts after each gap.';
    fail(RC.badData, `TSP's ARCH takes no gaps, and the sample has ${plural(gaps, 'gap')}`, hint);
  }
  context.write(START, undefined);
  await show(`arch ${variables.join(' ')}${ends ? ` in ${first + 1}/${end}` : ''}, ${options.join(' ')}`, context);
}

function setSample(ends: string[], context: Context): void {
  if (ends.length !== 0 && ends.length !== 2) fail(RC.syntax, 'SMPL takes the first row and the last');
  readRange(ends, context);
  context.write(SAMPLE, ends.length > 0 ? ends : undefined);
}

function readStart(written: string): number[] {
  const [name, ...values] = words(written.replaceAll(',', ' '));
  if (name?.toUpperCase() !== '@START' || values.length === 0) fail(RC.syntax, 'MMAKE takes @START and its values');
  return values.map((value) => readNumber(value) ?? fail(RC.syntax, `${value} in @START is not a number`));
}

function savePrediction(written: string, context: Context): Promise<void> {
  const [, name, source = ''] = /^([^\s=]+)\s*=\s*(\S+)$/.exec(written) ?? [];
  const statistic = PREDICTIONS.get(source.toUpperCase());
  if (!statistic) fail(RC.syntax, 'GENR takes name = @HT, @RES or @FIT', 'For other variables use generate.');
  if (context.estimates?.estimator !== 'arch') fail(RC.noEstimates, `${source} needs an ARCH fit first`);
  const known = findNamed(name, context.data.variables);
  if (known) context.data = context.data.drop([known.name]);
  return show(`predict double ${known?.name ?? name.toLowerCase()} if e(sample), ${statistic}`, context);
}

function show(command: string, context: Context): Promise<void> {
  context.print(text(`-> ${command}`));
  return context.execute(command);
}
