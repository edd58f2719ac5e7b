import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { words } from '../../language/scan.js';
import { text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import { programs } from './control.js';

export const programDefine: Command = {
  syntax: {
    main: { kind: 'text', label: 'name', min: 1, completes: 'nothing' },
    options: {
      RClass: { help: 'the program stores r() results with return' },
      EClass: { help: 'the program adds to e() with ereturn' },
      NClass: { help: 'the program stores nothing; the default' },
    },
  },
  takesBlock: true,
  help: {
    summary: 'Define a command of your own from the lines up to end',
    details: [
      'The word define may be left out. The arguments arrive in the locals 1, 2 and so on, and all together in 0.',
    ],
    examples: [
      'program define annual, rclass',
      '  args daily',
      "  return scalar sd = `daily' * sqrt(252)",
      'end',
      'annual 1.2',
      'display r(sd)',
    ],
    seeAlso: ['args', 'syntax', 'return'],
  },
  run({ main, options, invocation }, context) {
    const statements = invocation.statement?.block ?? fail(RC.syntax, 'program needs lines of its own, closed by end');
    const defined = context.read(programs);
    if (defined.has(checkName(main)))
      fail(RC.alreadyDefined, `program ${main} already defined`, `Use capture program drop ${main} first.`);
    context.write(programs, new Map(defined).set(main, { statements, rclass: options.has('rclass') }));
  },
};

export const programDrop: Command = {
  syntax: { main: { kind: 'text', label: 'names | _all', min: 1, completes: 'nothing' } },
  help: { summary: 'Remove programs', examples: ['program drop _all'] },
  run({ main }, context) {
    const kept = new Map(main === '_all' ? [] : context.read(programs));
    for (const name of main === '_all' ? [] : words(main))
      if (!kept.delete(name)) fail(RC.notFound, `program ${name} not found`);
    context.write(programs, kept);
  },
};

export const programList: Command = {
  syntax: { main: { kind: 'text', label: '[names]', completes: 'nothing' } },
  help: {
    summary: 'Show the programs that are defined',
    examples: ['program hello', '  display "hello"', 'end', 'program list'],
  },
  run({ main }, context) {
    const defined = context.read(programs);
    for (const name of main === '' || main === '_all' ? defined.keys() : words(main)) {
      const { statements } = defined.get(name) ?? fail(RC.notFound, `program ${name} not found`);
      const lines = statements.flatMap(({ line, following }) => [line.source, ...following]);
      context.print(text([`${name}:`, ...lines.map((line) => `  ${line}`)].join('\n')));
    }
  },
};
