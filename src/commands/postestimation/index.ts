import type { CommandGroup } from '../command.js';

export const postestimationCommands: CommandGroup = {
  title: 'After estimation',
  commands: {},
};
