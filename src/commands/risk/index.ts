import type { CommandGroup } from '../command.js';

export const riskCommands: CommandGroup = {
  title: 'Forecasts, risk and model choice',
  commands: {
    archforecast: async () => (await import('./forecast.js')).archforecast,
    archbacktest: async () => (await import('./backtest.js')).archbacktest,
    archselect: async () => (await import('./select.js')).archselect,
    archsim: async () => (await import('./simulate.js')).archsim,
    rolling: async () => (await import('./rolling.js')).rolling,
    'estat DIAGnostics': async () => (await import('./diagnostics.js')).estatDiagnostics,
    'estat SIGNbias': async () => (await import('./diagnostics.js')).estatSignbias,
    'estat NYBlom': async () => (await import('./diagnostics.js')).estatNyblom,
    'estat NEWSimpact': async () => (await import('./news-impact.js')).estatNewsimpact,
  },
};
