import type { CommandGroup } from '../command.js';

export const riskCommands: CommandGroup = {
  title: 'Forecasts, risk and model choice',
  commands: {},
};
