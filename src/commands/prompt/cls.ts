import type { Command } from '../command.js';
import { TERMINAL } from './terminal.js';

export const cls: Command = {
  syntax: {},
  help: {
    summary: 'Clear the screen',
    details: ['Ctrl-L does the same. Without the prompt it does nothing.'],
    examples: ['cls'],
  },
  run: (_args, context) => context.read(TERMINAL)?.clear(),
};
