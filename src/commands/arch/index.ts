import type { CommandGroup } from '../command.js';

export const archCommands: CommandGroup = {
  title: 'Univariate volatility models',
  commands: {
    arch: async () => (await import('./arch.js')).arch,
    'estat EQuation': async () => (await import('./estat.js')).estatEquation,
    'estat PERSistence': async () => (await import('./estat.js')).estatPersistence,
  },
  estimators: { arch: async () => (await import('./estimator.js')).archEstimator },
};
