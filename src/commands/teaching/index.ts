import type { CommandGroup } from '../command.js';

export const teachingCommands: CommandGroup = {
  title: 'Help and teaching',
  commands: {
    Help: async () => (await import('./help/help.js')).help,
    search: async () => (await import('./help/search.js')).search,
    explain: async () => (await import('./explain/explain.js')).explain,
    tutorial: async () => (await import('./tutorial/tutorial.js')).tutorial,
  },
  aliases: { man: 'help' },
};
