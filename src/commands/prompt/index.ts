import type { CommandGroup } from '../command.js';

export const promptCommands: CommandGroup = {
  title: 'At the prompt',
  commands: {
    BRowse: async () => (await import('./browse.js')).browse,
    EDit: async () => (await import('./browse.js')).edit,
    cls: async () => (await import('./cls.js')).cls,
  },
};
