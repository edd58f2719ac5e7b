import type { CommandGroup } from '../command.js';

export const estimationCommands: CommandGroup = {
  title: 'Estimation tools',
  commands: {},
};
