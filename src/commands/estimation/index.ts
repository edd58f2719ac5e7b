import type { CommandGroup } from '../command.js';

export const estimationCommands: CommandGroup = {
  title: 'Constraints and prediction',
  commands: {
    predict: async () => (await import('./predict.js')).predict,
    CONStraint: async () => (await import('./constraint.js')).constraintDefine,
    'CONStraint Dir': async () => (await import('./constraint.js')).constraintDir,
    'CONStraint drop': async () => (await import('./constraint.js')).constraintDrop,
    'CONStraint free': async () => (await import('./constraint.js')).constraintFree,
  },
  aliases: { 'CONStraint DEfine': 'constraint', 'CONStraint List': 'constraint dir' },
};
