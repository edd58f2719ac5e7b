import type { CommandGroup } from '../command.js';

export const archCommands: CommandGroup = {
  title: 'Univariate volatility models',
  commands: {},
};
