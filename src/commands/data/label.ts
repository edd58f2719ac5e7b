import type { Dataset } from '../../data/dataset.js';
import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { unquote, words } from '../../language/scan.js';
import { didYouMean } from '../../language/suggest.js';
import { expandVariables, findVariable } from '../../language/varlist.js';
import { isMissing, parseMissing } from '../../numeric/missing.js';
import { text } from '../../output/blocks.js';
import { exactText } from '../../output/format.js';
import type { Command } from '../command.js';

const DEFINE = 'label define day 0 "other day" 1 "Monday"';

export function withValueLabel(data: Dataset, name: string, labels: ReadonlyMap<number, string>): Dataset {
  return data.withDetails({ valueLabels: new Map(data.details.valueLabels).set(checkName(name), labels) });
}

function definedNames(list: string, { details: { valueLabels } }: Dataset): string[] {
  const known = [...valueLabels.keys()];
  if (list.trim() === '' || list.trim() === '_all') return known;
  return words(list).map((name) =>
    valueLabels.has(name) ? name : fail(RC.notFound, `value label ${name} not found`, didYouMean(name, known)),
  );
}

export const labelVariable: Command = {
  syntax: { main: { kind: 'raw', label: 'varname ["label"]', min: 1 } },
  help: {
    summary: 'Describe a variable, for charts and describe',
    examples: ['sysuse dem2gbp', 'label variable y "Daily return, percent"'],
  },
  run(args, context) {
    const [, name, label] = /^\s*([^\s"`]+)(.*)$/s.exec(args.main) ?? fail(RC.required, 'varname required');
    context.data = context.data.replace({ ...findVariable(name, context.data), label: unquote(label.trim()) });
  },
};

export const labelData: Command = {
  syntax: { main: { kind: 'raw', label: '["label"]', completes: 'nothing' } },
  help: { summary: 'Describe the data set', examples: ['sysuse dem2gbp', 'label data "Mark against the pound"'] },
  run(args, context) {
    context.data = context.data.withDetails({ label: unquote(args.main.trim()) });
  },
};

export const labelDefine: Command = {
  syntax: {
    main: { kind: 'text', label: 'lblname # "text" [# "text" ...]', min: 1, completes: 'nothing' },
    options: {
      Add: { help: 'add values to an existing label' },
      modify: { help: 'add or change values; empty text removes one' },
      replace: { help: 'start the label afresh' },
      nofix: { help: 'leave display formats alone, as is always done' },
    },
  },
  help: {
    summary: 'Define names for the values of a variable',
    examples: ['sysuse dem2gbp', DEFINE, 'label values monday day', 'list in 1/5'],
    seeAlso: ['label values', 'encode'],
  },
  run({ main, options }, context) {
    const [name, ...pairs] = words(main);
    if (pairs.length === 0 || pairs.length % 2 === 1)
      fail(RC.syntax, 'each value needs one text; quote a text that has spaces');
    const old = options.has('replace') ? undefined : context.data.details.valueLabels.get(name);
    if (old && !options.has('add') && !options.has('modify')) {
      fail(RC.alreadyDefined, `label ${name} already defined`, 'Use the option add, modify or replace.');
    }
    const labels = new Map(old);
    for (let at = 0; at < pairs.length; at += 2) {
      const value = parseMissing(pairs[at]) ?? Number(pairs[at]);
      if (pairs[at] === '.' || !Number.isInteger(value)) fail(RC.syntax, `may not label ${pairs[at]}`);
      if (old?.has(value) && !options.has('modify'))
        fail(180, `${pairs[at]} already has a label in ${name}`, 'Use the option modify.');
      const label = unquote(pairs[at + 1]);
      if (label === '') labels.delete(value);
      else labels.set(value, label);
    }
    context.data = withValueLabel(context.data, name, labels);
  },
};

export const labelValues: Command = {
  syntax: {
    main: { kind: 'text', label: 'varlist [lblname|.]', min: 1 },
    options: { nofix: { help: 'leave display formats alone, as is always done' } },
  },
  help: {
    summary: 'Attach a value label to variables, or detach it',
    examples: ['sysuse dem2gbp', DEFINE, 'label values monday day'],
    seeAlso: ['label define'],
  },
  run(args, context) {
    const list = words(args.main);
    const name = list.length > 1 ? list.pop() : undefined;
    const valueLabel = name && name !== '.' ? checkName(name) : undefined;
    for (const variable of expandVariables(list.join(' '), context.data)) {
      if (variable.type === 'string') fail(181, `may not label strings: ${variable.name}`);
      context.data = context.data.replace({ ...variable, valueLabel });
    }
  },
};

export const labelList: Command = {
  syntax: { main: { kind: 'text', label: '[lblnames]', completes: 'nothing' } },
  help: {
    summary: 'Show value labels',
    stores: { 'r(k)': 'labelled values in the last label', 'r(min), r(max)': 'the least and greatest of them' },
    examples: [DEFINE, 'label list'],
  },
  run(args, context) {
    let values: number[] = [];
    for (const name of definedNames(args.main, context.data)) {
      const entries = [...(context.data.details.valueLabels.get(name) ?? [])].sort(([a], [b]) => a - b);
      const rows = entries.map(([value, label]) => [exactText(value), label]);
      context.print({ kind: 'table', title: `${name}:`, columns: [{ width: 12 }, { align: 'left' }], head: [], rows });
      values = entries.map(([value]) => value);
    }
    const numbers = values.filter((value) => !isMissing(value));
    const hasemiss = Number(numbers.length < values.length);
    return { k: values.length, min: numbers[0] ?? Number.NaN, max: numbers.at(-1) ?? Number.NaN, hasemiss };
  },
};

export const labelDir: Command = {
  syntax: {},
  help: { summary: 'Name the value labels', stores: { 'r(names)': 'their names' }, examples: [DEFINE, 'label dir'] },
  run(_, context) {
    const names = definedNames('', context.data);
    context.print(...names.map(text));
    return { names: names.join(' ') };
  },
};

export const labelDrop: Command = {
  syntax: { main: { kind: 'text', label: 'lblnames|_all', min: 1, completes: 'nothing' } },
  help: { summary: 'Remove value labels', examples: [DEFINE, 'label drop day'] },
  run(args, context) {
    const valueLabels = new Map(context.data.details.valueLabels);
    for (const name of definedNames(args.main, context.data)) valueLabels.delete(name);
    context.data = context.data.withDetails({ valueLabels });
  },
};
