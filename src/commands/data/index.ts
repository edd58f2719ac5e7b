import type { CommandGroup } from '../command.js';

export const dataCommands: CommandGroup = {
  title: 'Data',
  commands: {},
};
