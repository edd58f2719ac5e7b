import type { MgarchModelName } from '../../models/multivariate/spec.js';
import type { CommandGroup } from '../command.js';

const model = (name: MgarchModelName) => async () => (await import('./mgarch.js')).modelCommand(name);

export const mgarchCommands: CommandGroup = {
  title: 'Multivariate volatility models',
  commands: {
    mgarch: async () => (await import('./mgarch.js')).mgarch,
    'mgarch ccc': model('ccc'),
    'mgarch dcc': model('dcc'),
    'mgarch vcc': model('vcc'),
    'mgarch adcc': model('adcc'),
    'mgarch dvech': model('dvech'),
    'mgarch bekk': model('bekk'),
  },
  aliases: { dvech: 'mgarch dvech' },
  estimators: { mgarch: async () => (await import('./estimator.js')).mgarchEstimator },
};
