import type { CommandGroup } from '../command.js';

export const mgarchCommands: CommandGroup = {
  title: 'Multivariate volatility models',
  commands: {},
};
