import type { CommandGroup } from '../command.js';

export const teachingCommands: CommandGroup = {
  title: 'Help and teaching',
  commands: {},
};
