import type { CommandGroup } from '../command.js';

export const graphicsCommands: CommandGroup = {
  title: 'Charts',
  commands: {},
};
