import type { CommandGroup } from '../command.js';

export const filesCommands: CommandGroup = {
  title: 'Files',
  commands: {},
};
