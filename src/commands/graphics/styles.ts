import { unquote, words } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { type MarkerSymbol, PATTERNS, type Pattern, type Stroke, type Style } from '../../output/chart/chart.js';
import { PALETTE, seriesColor } from '../../output/chart/palette.js';
import { type GivenOptions, merging } from './graph-options.js';
import { defined, type Ignored, type SubOptions } from './sub-options.js';

export const STYLE_OPTIONS: OptionTable = {
  COLor: merging('colours', 'colour of everything in the plot: a name, "r g b", gs#, with %opacity or *intensity', [
    'BColor',
    'AColor',
  ]),
  LColor: merging('colours', 'colour of each line', ['CLColor', 'BLColor']),
  LPattern: merging('patterns', 'solid, dash, dot, dash_dot, shortdash, longdash or blank', ['CLPattern', 'BLPattern']),
  LWidth: merging('widths', 'vthin to vthick, or a number', ['CLWidth', 'BLWidth']),
  FColor: merging('colours', 'colour inside areas and bars', ['BFColor', 'AFColor']),
  MColor: merging('colours', 'colour of the markers', ['MFColor']),
  Msymbol: merging('symbols', 'O, D, T, S, + or X; lower case is small, h hollow, p a point and i none', ['Symbol']),
  MSIZe: merging('sizes', 'vtiny to huge, or a number'),
};

const table = <Value>(text: string, read: (value: string) => Value): Map<string, Value> =>
  new Map(
    text
      .trim()
      .split(/\s+/)
      .map((entry) => [entry.split('=')[0], read(entry.split('=')[1])]),
  );

const COLORS = table(
  `black=000000 white=ffffff gray=808080 grey=808080 dimgray=e8e8e8 blue=0000ff red=ff0000 green=008000 cyan=00ffff
  magenta=ff00ff yellow=ffff00 lime=00ff00 orange=ff7f00 orange_red=ff4500 dkorange=e37e00 gold=ffd200 purple=800080
  pink=ff0080 brown=9c8847 navy=1a476f dknavy=1e2d53 maroon=90353b forest_green=55752f dkgreen=006000 teal=6e8e84
  cranberry=c10534 lavender=938dd2 khaki=cac27e sienna=a0522d emidblue=7b92a8 emerald=2d6d66 erose=bfa19c
  bluishgray=d9e6eb ltblue=add8e6 ltbluishgray=eaf2f3 ltkhaki=e5daa5 midblue=0080ff midgreen=00b000 mint=00ff80
  olive=5c4717 olive_teal=c0dcc0 sand=d9c263 sandb=ffe474 stone=d7d29e eggshell=fffbf0 ebblue=008bbc edkblue=3e647d
  eltblue=82c0e9 eltgreen=97b6b0 stblue=1a85ff stred=d41159 stgreen=00bf7f styellow=ffd400`,
  (hex) => `#${hex}`,
);

/** Stata measures lines and markers in percent of the graph's height. */
const WIDTHS = table(
  'none=0 vvvthin=.02 vvthin=.05 vthin=.1 thin=.2 medthin=.25 medium=.3 medthick=.45 thick=.8 vthick=1.4 vvthick=2.6 vvvthick=4.2',
  Number,
);
const SIZES = table(
  'zero=0 vtiny=.25 tiny=.4 vsmall=.65 small=1 medsmall=1.25 medium=1.5 medlarge=1.9 large=2.8 vlarge=3.8 huge=5 vhuge=7 ehuge=10',
  Number,
);
const SYMBOLS = table(
  `o=circle circle=circle d=diamond diamond=diamond t=triangle triangle=triangle s=square square=square +=plus
  plus=plus x=times lgx=times p=circle point=circle i=none none=none`,
  (symbol) => symbol as MarkerSymbol,
);
const PATTERN_NAMES = table(
  `l=solid -=dash .=dot _=longdash -.=dash_dot _.=dash_dot --=dash shortdash_dot=dash_dot longdash_dot=dash_dot
  dash_dot_dot=dash_dot tight_dot=dot vshortdash=shortdash ${PATTERNS.map((name) => `${name}=${name}`).join(' ')}`,
  (pattern) => pattern as Pattern,
);

const hexOf = (parts: number[]): string =>
  parts
    .map((part) =>
      Math.round(Math.min(255, Math.max(0, part)))
        .toString(16)
        .padStart(2, '0'),
    )
    .join('');

function namedColor(name: string): string | undefined {
  if (/^#[0-9a-f]{6}$/i.test(name)) return name.toLowerCase();
  if (/^\d+\s+\d+\s+\d+$/.test(name)) return `#${hexOf(name.split(/\s+/).map(Number))}`;
  if (/^gs(\d|1[0-6])$/.test(name)) return `#${hexOf([0, 0, 0].fill(Number(name.slice(2)) * 16))}`;
  return /^stc[1-8]$/.test(name) ? PALETTE[Number(name[3]) - 1] : COLORS.get(name);
}

/** `red`, `"255 0 0"`, `red%30` (opacity), `red*.5` (lighter), or a bare `%30` on the usual colour. */
function readColor(text: string, usual: string): string | undefined {
  if (text === 'none') return `${usual}00`;
  const name = text.replace(/[%*][\d.]+/g, '').trim();
  const color = name === '' ? usual : namedColor(name);
  const opacity = /%(\d+)/.exec(text)?.[1];
  const intensity = Number(/\*(\d*\.?\d+)/.exec(text)?.[1] ?? 1);
  if (!color) return undefined;
  const parts = [1, 3, 5]
    .map((at) => Number.parseInt(color.slice(at, at + 2), 16))
    .map((part) => (intensity > 1 ? part / intensity : 255 - (255 - part) * intensity));
  return `#${hexOf(opacity ? [...parts, Number(opacity) * 2.55] : parts)}`;
}

/** A name, a multiple such as `*2`, points such as `2pt`, or a number, as a multiple of the medium size. */
function readScale(text: string, names: Map<string, number>): number | undefined {
  const medium = names.get('medium') ?? 1;
  const [, times, digits, points] = /^(\*?)(\d*\.?\d+)(pt)?$/.exec(text) ?? [];
  const size = names.get(text) ?? Number(digits) * (times ? medium : points ? 0.3 : 1);
  return Number.isNaN(size) ? undefined : Math.min(20, size / medium);
}

function readSymbol(text: string): Pick<Style, 'symbol' | 'hollow' | 'size'> | undefined {
  const [, prefix, name, hollow] = /^(sm)?(.+?)(_hollow|h)?$/.exec(text) ?? [];
  const symbol = SYMBOLS.get(name?.toLowerCase());
  const size = /^p(oint)?$/.test(text) ? 0.35 : prefix || /^[odtsx]$/.test(name) ? 0.7 : undefined;
  return symbol && defined({ symbol, size, hollow: hollow ? true : undefined });
}

/** The entry for one series in a list of styles, where `.` is the default, and `=` and `..` repeat the one before. */
export function entryFor(list: string, series: number): string | undefined {
  const entries = words(list);
  let at = entries.length <= series && /^\.{2,3}$/.test(entries.at(-1) ?? '') ? entries.length - 1 : series;
  while (/^(=|\.{2,3})$/.test(entries[at] ?? '')) at--;
  return entries[at] === undefined || entries[at] === '.' ? undefined : unquote(entries[at]);
}

function reader(find: (name: string) => string | undefined, ignored: Ignored) {
  return <Value>(name: string, read: (text: string) => Value | undefined): Value | undefined => {
    const text = find(name);
    const value = text === undefined ? undefined : read(text);
    if (text !== undefined && value === undefined) ignored.add(`${name}(${text})`);
    return value;
  };
}

function strokeFrom(read: ReturnType<typeof reader>, usual: string): Stroke {
  return defined({
    color: read('lcolor', (text) => readColor(text, usual)),
    pattern: read('lpattern', (text) => PATTERN_NAMES.get(text)),
    thickness: read('lwidth', (text) => readScale(text, WIDTHS)),
  });
}

/** The style of a plot's `series`-th variable, which is the chart's layer number `index`. */
export function plotStyle(
  options: GivenOptions,
  series: number,
  index: number,
  filled: boolean,
  ignored: Ignored,
): Style {
  const read = reader((name) => entryFor(options.all(name).at(-1) ?? '', series), ignored);
  const color = (name: string): string | undefined => read(name, (text) => readColor(text, seriesColor(index)));
  const [overall, inside, marker] = [color('color'), color('fcolor'), color('mcolor')];
  return {
    ...defined({ color: overall, fill: filled ? (inside ?? overall) : (marker ?? overall) }),
    ...strokeFrom(read, seriesColor(index)),
    ...read('msymbol', readSymbol),
    ...defined({ size: read('msize', (text) => readScale(text, SIZES)) }),
  };
}

/** The line style among sub-options, as in `xline(0, lcolor(red))` and `normopts(lpattern(dash))`. */
export function strokeStyle(options: SubOptions, ignored: Ignored): Stroke {
  const given: Record<string, string | undefined> = {
    lcolor: options.take('LColor', 'COLor'),
    lpattern: options.take('LPattern'),
    lwidth: options.take('LWidth'),
  };
  return strokeFrom(
    reader((name) => given[name] && unquote(given[name]), ignored),
    '#555555',
  );
}
