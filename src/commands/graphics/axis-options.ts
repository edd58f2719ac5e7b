import { isValidFormat, valueText } from '../../data/display.js';
import { calendarsOf } from '../../data/time/calendars.js';
import { unitOf } from '../../data/time/format.js';
import { readTime } from '../../data/time/literal.js';
import { fail, RC } from '../../errors.js';
import { evaluateNumber } from '../../language/expression/evaluate.js';
import { parseNumlist } from '../../language/numlist.js';
import { findPattern } from '../../language/options.js';
import { unquote, words } from '../../language/scan.js';
import { isMissing } from '../../numeric/missing.js';
import type { Axis, Panel } from '../../output/chart/chart.js';
import { MOST_TICKS } from '../../output/chart/saved.js';
import { type AxisName, extentOf, numberTicks } from '../../output/chart/scale.js';
import { isStringFormat } from '../../output/format.js';
import type { Context } from '../context.js';
import type { GivenOptions } from './graph-options.js';
import { isQuoted, labelText, plainText } from './label-text.js';
import { strokeStyle } from './styles.js';
import { defined, type Ignored, SubOptions } from './sub-options.js';

const FULL_DATES: Readonly<Record<string, string>> = { '%td': '%tdDDmonCCYY', '%tc': '%tcDDmonCCYY_HH:MM:SS' };
const ANGLES: Readonly<Record<string, number>> = {
  Horizontal: 0,
  zero: 0,
  Vertical: 90,
  ninety: 90,
  RVertical: -90,
  forty_five: 45,
};

/** Applies the title, scale, label and line options to each axis of a panel. */
export function withAxisOptions(panel: Panel, options: GivenOptions, context: Context, ignored: Ignored): Panel {
  let changed = panel;
  for (const name of panel.y2 ? (['x', 'y', 'y2'] as const) : (['x', 'y'] as const)) {
    changed = { ...changed, [name]: new AxisReader(panel, name, options, context, ignored).read() };
  }
  return changed;
}

class AxisReader {
  private axis: Axis;

  constructor(
    private readonly panel: Panel,
    private readonly name: AxisName,
    private readonly options: GivenOptions,
    private readonly context: Context,
    private readonly ignored: Ignored,
  ) {
    this.axis = panel[name] ?? {};
  }

  read(): Axis {
    this.each('title', (head) => this.set({ title: head === '' ? undefined : labelText(head) }));
    this.each('scale', (_, options) => {
      const range = options.take('Range');
      this.set({
        range: range ? [...(this.axis.range ?? []), ...this.values(range)] : undefined,
        log: options.toggle('log', 'nolog'),
        reverse: options.toggle('REVerse', 'noREVerse'),
      });
    });
    this.each('line', (head, options) => {
      const stroke = strokeStyle(options, this.ignored);
      const lines = [...(this.axis.lines ?? []), ...this.values(head).map((value) => ({ value, ...stroke }))];
      this.set({ lines: this.limited(lines) });
    });
    this.readLabels();
    if (this.axis.log && !this.isPositive()) {
      this.set({ log: false });
      this.ignored.add(`${this.name[0]}scale(log) for values of 0 or less`);
    }
    return this.axis;
  }

  private set(fields: Axis): void {
    this.axis = { ...this.axis, ...defined(fields) };
  }

  /** Visits each use of an option that is meant for this axis. */
  private each(suffix: string, visit: (head: string, options: SubOptions) => void): void {
    const option = this.name[0] + suffix;
    for (const text of this.options.all(option)) {
      const [head, options] = SubOptions.after(option, suffix === 'scale' ? `,${text}` : text);
      const axes = words(options.take('AXis') ?? '1');
      if (axes.some((axis) => axis !== '1' && !(axis === '2' && this.name !== 'x' && this.panel.y2))) {
        this.ignored.add(`${option}() for an axis that no plot uses`);
      }
      if (!axes.includes(this.name === 'y2' ? '2' : '1')) continue;
      visit(head, options);
      options.finish(this.ignored);
    }
  }

  /** A numlist in which dates may stand for numbers, as in `2000q1(8)2008q1` or `td(15sep2008)`. */
  private values(text: string): number[] {
    const format = this.panel[this.name]?.format ?? '';
    const numbers = text
      .replace(/\b[dwmqh]\(/g, 't$&')
      .replace(/\b(t[cCdwmqh]|mdy|y[wmqh])\([^()]*\)/g, (call) => String(evaluateNumber(call, this.context)))
      .replace(/[^\s(),[\]]+/g, (word) => {
        if (!/\d[a-df-z]|^[a-z]{3,}\d|^\d+([-/.])\d+\1\d+$/i.test(word)) return word;
        const time = readTime(word, format, calendarsOf(this.context));
        if (!isMissing(time)) return String(time);
        const hint = unitOf(format) ? `The axis has the format ${format}.` : 'The axis is not in a date format.';
        return fail(RC.syntax, `${word} is not a value on the ${this.name[0]} axis`, hint);
      });
    return this.limited(parseNumlist(numbers).filter((value) => !isMissing(value)));
  }

  private limited<Item>(items: Item[]): Item[] {
    return items.length > MOST_TICKS ? fail(RC.limit, `an axis takes at most ${MOST_TICKS} labels or lines`) : items;
  }

  private readLabels(): void {
    let fixed: Map<number, string | undefined> | undefined;
    this.each('label', (head, options) => {
      const format = options.take('Format');
      if (format !== undefined && (!isValidFormat(unquote(format)) || isStringFormat(unquote(format)))) {
        fail(RC.invalidFormat, `invalid format ${format} in ${this.name[0]}label()`);
      }
      this.set({
        format: format && (FULL_DATES[format] ?? unquote(format)),
        angle: this.angle(options.take('ANGle')),
        grid: options.toggle('grid', 'nogrid'),
      });
      const adds = options.flag('add');
      if (options.flag('noLABels') || head === 'none') fixed = new Map();
      else if (/^#\d+$/.test(head)) {
        this.set({ tickCount: Math.min(Math.max(Number(head.slice(1)), 2), 50) });
        fixed = undefined;
      } else if (adds && !fixed) this.ignored.add(`${this.name[0]}label(, add) on automatic labels`);
      else if (head !== '' && head !== '.') fixed = new Map([...(adds && fixed ? fixed : []), ...this.labelled(head)]);
    });
    if (fixed) this.fixTicks(fixed);
  }

  private fixTicks(fixed: Map<number, string | undefined>): void {
    const { format = '' } = this.axis;
    const values = this.limited([...fixed.keys()]).sort((a, b) => a - b);
    const ticks = numberTicks(values, format).map(({ value, label }) => ({
      value,
      label: fixed.get(value) ?? (unitOf(format) ? valueText(value, format, calendarsOf(this.context)) : label),
    }));
    this.set({ ticks });
  }

  /** Values, each perhaps followed by its own text: `0(1)3 4 "Four"`. */
  private labelled(rule: string): [number, string | undefined][] {
    if (rule === 'minmax') {
      const extent = extentOf(this.panel, this.name);
      const isDate = unitOf(this.axis.format ?? '') !== undefined;
      return extent.map((value) => [
        value,
        isDate ? undefined : numberTicks([Number(value.toPrecision(7))], this.axis.format)[0].label,
      ]);
    }
    const entries: [number, string | undefined][] = [];
    let pending: string[] = [];
    for (const word of [...words(rule), undefined]) {
      if (word !== undefined && !isQuoted(word)) {
        pending.push(word);
        continue;
      }
      const values = pending.length > 0 ? this.values(pending.join(' ')) : [];
      const text = word === undefined ? undefined : plainText(unquote(word));
      if (text !== undefined && values.length === 0) fail(RC.syntax, `the label ${word} needs a value before it`);
      for (const [at, value] of values.entries()) entries.push([value, at === values.length - 1 ? text : undefined]);
      pending = [];
    }
    return entries;
  }

  private angle(text: string | undefined): number | undefined {
    if (text === undefined) return undefined;
    const degrees = ANGLES[findPattern(text, Object.keys(ANGLES)) ?? ''] ?? Number(text);
    const angle = degrees >= 270 ? degrees - 360 : degrees;
    if (Math.abs(angle) <= 90) return angle;
    this.ignored.add(`angle(${text})`);
    return undefined;
  }

  private isPositive(): boolean {
    return this.panel.layers.every(({ x, y, base, secondAxis }) => {
      if (this.name !== 'x' && Boolean(secondAxis) !== (this.name === 'y2')) return true;
      const columns = this.name === 'x' ? [x] : typeof base === 'object' ? [y, base] : [y];
      return columns.every((values) => values.every((value) => value > 0));
    });
  }
}
