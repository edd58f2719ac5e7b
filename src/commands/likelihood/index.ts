import type { CommandGroup } from '../command.js';

export const likelihoodCommands: CommandGroup = {
  title: 'Your own likelihood, RATS and TSP',
  commands: {},
};
