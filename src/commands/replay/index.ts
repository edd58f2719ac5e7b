import type { CommandGroup } from '../command.js';

export const replayCommands: CommandGroup = {
  title: 'Logs',
  commands: {},
};
