import { formatNumber } from '../../../output/format.js';
import type { DatasetDetails, TimeSettings } from '../../dataset.js';
import type { Variable } from '../../variable.js';

type Characteristics = DatasetDetails['characteristics'];

/** Ours: `VERSION TIMEVAR`. It names the variable because Stata keeps it through a later tsset of another. */
const TRADING_DAYS = 'archlab_tradingdays';
const TRADING_DAYS_VERSION = '1';
const TIME_KEYS = ['_TStvar', '_TSpanel', '_TSdelta', '_TSitrvl', 'tis', 'iis', TRADING_DAYS];

/** Takes the stored tsset out of a file's characteristics. Older files have only `tis` and `iis`. */
export function extractTimeSettings(
  stored: Characteristics,
  variables: readonly Variable[],
  notes: string[],
): Pick<DatasetDetails, 'characteristics' | 'timeSettings'> {
  const own = stored.get('_dta') ?? new Map<string, string>();
  const characteristics = withTimeSettings(stored, undefined);
  const time = own.get('_TStvar') || own.get('tis');
  const panel = own.get('_TSpanel') || own.get('iis');
  const delta = parseHexadecimal(own.get('_TSdelta') || '1');
  const isNumeric = (name: string): boolean => variables.some((each) => each.name === name && each.type !== 'string');
  if (!time || !isNumeric(time) || (panel && !isNumeric(panel))) return { characteristics, timeSettings: undefined };
  const [version, dated] = own.get(TRADING_DAYS)?.split(' ') ?? [TRADING_DAYS_VERSION];
  if (version !== TRADING_DAYS_VERSION || !(delta > 0 && Number.isFinite(delta))) {
    notes.push('the stored tsset is in a form that this archlab does not know, so the data are not tsset');
    return { characteristics, timeSettings: undefined };
  }
  const timeSettings = { time, delta, ...(panel ? { panel } : {}), ...(dated === time ? { tradingDays: true } : {}) };
  return { characteristics, timeSettings };
}

/** The characteristics with this tsset, or with none, in place of any that they held. */
export function withTimeSettings(stored: Characteristics, settings: TimeSettings | undefined): Characteristics {
  const own = new Map([...(stored.get('_dta') ?? [])].filter(([key]) => !TIME_KEYS.includes(key)));
  if (settings) {
    const { time, panel, delta, tradingDays } = settings;
    own.set('_TStvar', time).set('tis', time).set('_TSdelta', formatNumber(delta, '%21x')).set('_TSitrvl', '1');
    if (panel) own.set('_TSpanel', panel).set('iis', panel);
    if (tradingDays) own.set(TRADING_DAYS, `${TRADING_DAYS_VERSION} ${time}`);
  }
  return new Map([...new Map(stored).set('_dta', own)].filter(([, entries]) => entries.size > 0));
}

/** Reads Stata's %21x, in which 7 is `+1.c000000000000X+002`, or a plain number. */
function parseHexadecimal(text: string): number {
  const parts = /^\+?([01])\.([\da-f]+)x([+-][\da-f]+)$/i.exec(text.trim());
  if (!parts) return Number(text);
  const [, whole, fraction, exponent] = parts;
  return (Number(whole) + Number.parseInt(fraction, 16) / 16 ** fraction.length) * 2 ** Number.parseInt(exponent, 16);
}
