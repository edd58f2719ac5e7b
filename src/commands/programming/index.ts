import type { CommandGroup } from '../command.js';

export const programmingCommands: CommandGroup = {
  title: 'Programming',
  commands: {},
};
