import type { CommandGroup } from '../command.js';

export const statisticsCommands: CommandGroup = {
  title: 'Statistics and regression',
  commands: {},
};
