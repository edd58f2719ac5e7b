import { fail, RC } from '../../errors.js';
import { unquote, words } from '../../language/scan.js';
import type { Panel } from '../../output/chart/chart.js';
import { MOST_LAYERS } from '../../output/chart/saved.js';
import { isQuoted, labelText, plainText } from './label-text.js';
import { defined, type Ignored, SubOptions } from './sub-options.js';

const COMPASS: Readonly<Record<string, number>> = { n: 12, ne: 1, e: 3, se: 5, s: 6, sw: 7, w: 9, nw: 11, c: 0 };

/** Applies the text of `legend()`. Its keys are the plots, counted from 1. */
export function withLegend(panel: Panel, text: string, ignored: Ignored): Panel {
  const options = new SubOptions('legend', text);
  const layers = [...panel.layers];
  const keyOf = (word: string): number | undefined => {
    if (!/^\d+$/.test(word)) fail(RC.syntax, `legend() needs a plot's number, not ${word || 'nothing'}`);
    if (layers[Number(word) - 1]) return Number(word) - 1;
    ignored.add(`legend key ${word} (there is no such plot)`);
    return undefined;
  };
  const relabel = (key: number | undefined, label: string): void => {
    if (key !== undefined) layers[key] = { ...layers[key], label };
  };
  for (const entry of options.takeAll('LABel')) {
    const [, word, label] = /^(\d*)\s*(.*)$/s.exec(entry) ?? [];
    relabel(keyOf(word), labelText(label));
  }

  const listed = options.take('ORDer');
  const entries: { key: number | undefined; lines: string[] }[] = [];
  for (const word of words(listed ?? '')) {
    if (isQuoted(word)) entries.at(-1)?.lines.push(unquote(word));
    else if (word !== '-') entries.push({ key: keyOf(word), lines: [] });
    else {
      entries.push({ key: undefined, lines: [] });
      ignored.add('- in legend(order())');
    }
  }
  for (const { key, lines } of entries) if (lines.length > 0) relabel(key, plainText(lines.join('\n')));

  const place = options.take('POSition', 'BPLACEment');
  const position = /^(\d|1[0-2])$/.test(place ?? '')
    ? Number(place)
    : Object.hasOwn(COMPASS, place ?? '')
      ? COMPASS[place ?? '']
      : undefined;
  if (place !== undefined && position === undefined) ignored.add(`legend position ${place}`);
  const ring = options.take('ring');
  const legend = defined({
    show: options.toggle('on', 'off'),
    rows: options.integer('Rows', 1, MOST_LAYERS),
    columns: options.integer('Cols', 1, MOST_LAYERS),
    order: listed ? [...new Set(entries.flatMap(({ key }) => key ?? []))] : undefined,
    position,
    inside: position === 0 || (ring === undefined ? undefined : Number(ring) === 0),
  });
  options.finish(ignored);
  return { ...panel, layers, legend: { ...panel.legend, ...legend } };
}
