import type { CommandGroup } from '../command.js';

export const replayCommands: CommandGroup = {
  title: 'Logs',
  commands: {
    log: async () => (await import('./log.js')).log,
    cmdlog: async () => (await import('./cmdlog.js')).cmdlog,
    translate: async () => (await import('./translate.js')).translate,
  },
};
