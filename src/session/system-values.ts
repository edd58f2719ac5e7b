import { basename } from 'node:path';
import type { Context } from '../commands/context.js';
import { formatValue } from '../data/display.js';
import { dayOf } from '../data/time/civil.js';
import { TYPE_RANGE } from '../data/variable.js';

const ALPHABET = 'a b c d e f g h i j k l m n o p q r s t u v w x y z';
const MONTHS = 'January February March April May June July August September October November December';

/** The Stata release whose output and stored results archlab follows. */
const STATA_VERSION = 18;

const SYSTEM_VALUES: Readonly<Record<string, (context: Context) => number | string>> = {
  N: ({ data }) => data.rows,
  k: ({ data }) => data.variables.length,
  changed: ({ data }) => Number(data.details.changed),
  filename: ({ data }) => basename(data.details.source ?? ''),
  pwd: ({ folder }) => folder,
  level: ({ settings }) => settings.level,
  type: ({ settings }) => settings.type,
  linesize: ({ settings }) => settings.width,
  processors: ({ settings }) => settings.processors,
  noisily: ({ quiet }) => Number(!quiet),
  rc: ({ returnCode }) => returnCode,
  mode: ({ interactive }) => (interactive ? '' : 'batch'),
  pi: () => Math.PI,
  epsdouble: () => Number.EPSILON,
  epsfloat: () => 2 ** -23,
  maxfloat: () => TYPE_RANGE.float[1],
  maxdouble: () => Number.MAX_VALUE / 2,
  mindouble: () => -Number.MAX_VALUE / 2,
  smallestdouble: () => 2 ** -1022,
  maxlong: () => TYPE_RANGE.long[1],
  version: () => STATA_VERSION,
  stata_version: () => STATA_VERSION,
  more: () => 'off',
  dirsep: () => '/',
  os: () => (process.platform === 'win32' ? 'Windows' : process.platform === 'darwin' ? 'MacOSX' : 'Unix'),
  username: () => process.env.USER ?? process.env.USERNAME ?? '',
  alpha: () => ALPHABET,
  ALPHA: () => ALPHABET.toUpperCase(),
  Months: () => MONTHS,
  Mons: () => MONTHS.replace(/(\w{3})\w*/g, '$1'),
  current_time: () => new Date().toTimeString().slice(0, 8),
  current_date: () => {
    const now = new Date();
    return formatValue(dayOf(now.getFullYear(), now.getMonth() + 1, now.getDate()), '%tddd_Mon_CCYY')
      .trim()
      .padStart(11);
  },
};

/** `c(name)`. */
export function systemValue(name: string, context: Context): number | string | undefined {
  return Object.hasOwn(SYSTEM_VALUES, name) ? SYSTEM_VALUES[name](context) : undefined;
}
