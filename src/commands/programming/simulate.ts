import { Dataset } from '../../data/dataset.js';
import type { ArchlabError } from '../../errors.js';
import { checkInterrupt } from '../../interrupt.js';
import { splitPrefix } from '../../language/clauses.js';
import { LIMITS } from '../../limits.js';
import { Random } from '../../numeric/random.js';
import { warning } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import { bindArguments } from '../arguments.js';
import type { Command } from '../command.js';
import { checkMayClear } from '../files/input.js';
import { COLLECTING_OPTIONS, Collector, checkDestination, deliver } from './collect.js';

const OWN_SYNTAX = {
  main: { kind: 'text', label: '[expressions]' },
  options: {
    Reps: { takes: 'integer', min: 1, max: LIMITS.observations.most, required: true, help: 'how many times to run it' },
    seed: { takes: 'integer', min: 0, max: 2 ** 31 - 1, help: 'set the seed first' },
    ...COLLECTING_OPTIONS,
    SAving: { ...COLLECTING_OPTIONS.SAving, help: 'save the results too' },
    noLegend: { help: 'accepted; no legend is printed' },
  },
} as const;

export const simulate: Command = {
  syntax: {
    main: { kind: 'raw', label: '[expressions], reps(#) [options] : command', min: 1 },
    options: OWN_SYNTAX.options,
  },
  help: {
    summary: 'Run a command many times, and replace the data with its results',
    details: ['The expressions are as in statsby. A run that fails is kept, with missing results and a warning.'],
    examples: [
      'program define draw',
      '  drawnorm z, n(100) clear',
      '  summarize z, detail',
      'end',
      'simulate kurtosis=r(kurtosis), reps(200) seed(1): draw',
      'summarize kurtosis',
    ],
    seeAlso: ['statsby', 'postfile', 'drawnorm'],
  },
  async run({ main }, context) {
    const [head, command] = splitPrefix(main, 'simulate');
    const { options, main: expressions } = bindArguments(head, OWN_SYNTAX, context);
    checkMayClear(context.data, options.has('clear'));
    checkDestination(options, context);
    const [total = 1, seed] = [options.number('reps'), options.number('seed')];
    if (seed !== undefined) context.random = new Random(seed);
    const collector = new Collector(expressions);
    let [failed, firstFailure]: [number, ArchlabError?] = [0];
    for (let done = 0; done < total; done++) {
      checkInterrupt();
      context.progress({ label: 'simulate', done, total });
      const failure = await collector.run(command, context, options.has('noisily'));
      if (failure) [failed, firstFailure] = [failed + 1, firstFailure ?? failure];
    }
    if (failed === total) throw firstFailure;
    if (firstFailure)
      context.print(warning(`${plural(failed, 'run')} failed, the first with: ${firstFailure.message}`));
    context.print(...collector.warnings('run'));
    context.data = Dataset.of(collector.variables(options.has('double')), {
      label: `simulate: ${command}`,
      changed: true,
    });
    await deliver(context.data, options, context);
  },
};
