import { fail, RC } from '../../errors.js';
import { firstWord } from '../../language/scan.js';
import { note, text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import { programs } from './control.js';

const anything = { main: { kind: 'raw', label: '[...]', completes: 'nothing' } } as const;

export const idle: Command = {
  syntax: anything,
  help: {
    summary: 'Accepted and passed over, as are more, sleep, beep, discard, window, adopath, sysdir and _dots',
    examples: ['pause on'],
  },
  run: () => undefined,
};

export const version: Command = {
  syntax: { main: { kind: 'raw', label: '[#] [: command]', completes: 'nothing' } },
  runsOthers: true,
  takesBlock: true,
  help: {
    summary: 'Accept the Stata version that a do-file was written for; it changes nothing',
    examples: ['version 17'],
  },
  run({ main, invocation: { statement } }, context) {
    const [, command = ''] =
      /^[\d.]*\s*(?:,[^:]*)?(?::(.*))?$/s.exec(main) ?? fail(RC.syntax, `${main} is not a version`);
    if (main === '') context.print(text(`version ${context.systemValue('version')}`));
    return context.execute(command, { statement });
  },
};

export const install: Command = {
  syntax: anything,
  help: {
    summary: 'Accept ssc, net and findit, and install nothing',
    details: ['eststo and esttab are built in. archlab runs no ado-files.'],
    examples: ['ssc install estout'],
  },
  run(_args, context) {
    context.print(note('archlab installs no packages; eststo and esttab are built in'));
  },
};

export const which: Command = {
  syntax: { main: { kind: 'text', label: 'command', min: 1, completes: 'commands' } },
  help: { summary: 'Fail with r(111) unless a command exists', examples: ['which arch'] },
  run({ main }, context) {
    const [name] = firstWord(main);
    const builtIn = context.registry.find(name) !== undefined || context.registry.family(name).length > 0;
    if (!builtIn && !context.read(programs).has(name)) fail(RC.notFound, `command ${name} not found`);
    context.print(text(`${name} is ${builtIn ? 'built in' : 'a program'}`));
  },
};

export const delimit: Command = {
  syntax: { main: { kind: 'raw', label: '; | cr', completes: 'nothing' } },
  help: {
    summary: 'End commands at a semicolon, or again at the end of the line',
    examples: ['#delimit ;', 'display 1 +', '  2 ;', '#delimit cr'],
  },
  // The line reader has acted on it already.
  run: () => undefined,
};
