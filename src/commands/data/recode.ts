import { fail, RC } from '../../errors.js';
import { indexOfTop, parenthesised, readNumber, unquote, words } from '../../language/scan.js';
import { abbreviates } from '../../language/syntax.js';
import { expandVariables, parseNewVariables } from '../../language/varlist.js';
import { isMissing, MISSING, parseMissing } from '../../numeric/missing.js';
import { text } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import type { Command } from '../command.js';
import { presentRows } from './columns.js';
import { withValueLabel } from './label.js';
import { Sample } from './statistics.js';
import { promoted, withNumbers } from './storage.js';

interface Rule {
  matches(value: number): boolean;
  readonly result: number;
  readonly label?: string;
}

/** Reads `1 3/5 = 2 "label"`. `min` and `max` are those of the variable being recoded. */
function parseRule(rule: string, { min, max }: Sample, round: (value: number) => number): Rule {
  const refuse = (): never => fail(RC.syntax, `(${rule}) is not a rule such as (1 3/5 = 2)`);
  const read = (word: string): number =>
    word === 'min' ? min : word === 'max' ? max : (readNumber(word) ?? parseMissing(word) ?? refuse());
  const equals = indexOfTop(rule, '=');
  const [result, label, ...extra] = words(rule.slice(equals + 1));
  if (equals < 1 || !result || extra.length > 0) refuse();
  const tests = words(rule.slice(0, equals).replace(/\s*\/\s*/g, '/')).map((word): Rule['matches'] => {
    if (word === 'else' || word === '*') return () => true;
    if (abbreviates(word, 'MISsing')) return isMissing;
    if (abbreviates(word, 'NONMissing')) return (value) => !isMissing(value);
    const [low, high = low, ...more] = word.split('/').map(read).map(round);
    return more.length > 0 ? refuse() : (value) => value >= low && value <= high;
  });
  return {
    matches: (value) => tests.some((test) => test(value)),
    result: read(result),
    label: label && unquote(label),
  };
}

export const recode: Command = {
  syntax: {
    main: { kind: 'text', label: 'varlist (rule) [(rule) ...]', min: 1 },
    if: true,
    in: true,
    options: {
      Generate: { takes: 'text', label: 'newvars', help: 'put the results in new variables' },
      PREfix: { takes: 'text', help: 'the same, named by this prefix and the old name' },
      Label: { takes: 'text', label: 'lblname', help: "the name of the value label that the rules' texts define" },
      COPYrest: { help: 'copy the observations outside if and in' },
    },
  },
  help: {
    summary: 'Map values and ranges to new values',
    details: [
      'A rule is (values = # ["label"]). Its values are numbers, ranges such as 1/5 or min/0, missing, nonmissing or else. The first rule that fits is used; a value that none fits stays.',
    ],
    examples: ['sysuse sp500', 'recode ret (min/0 = 0 "down") (nonmissing = 1 "up"), generate(up)'],
    seeAlso: ['replace', 'egen'],
  },
  run(args, context) {
    const { options } = args;
    // One rule may go without its parentheses.
    const main = args.main.includes('(') ? args.main : args.main.replace(/\s([-.\d].*)$/s, ' ($1)');
    const start = main.indexOf('(');
    const written =
      (start > 0 && parenthesised(main.slice(start))) ||
      fail(RC.syntax, 'recode takes variables and then rules, as in x (1/5 = 1)');
    const sources = expandVariables(main.slice(0, start), context.data).map(({ name }) => context.data.numeric(name));
    const prefix = options.text('prefix');
    const list = options.text('generate') ?? (prefix && sources.map(({ name }) => prefix + name).join(' '));
    const targets = list ? parseNewVariables(list, context.data) : undefined;
    if (targets && targets.length !== sources.length)
      fail(RC.syntax, 'generate() needs one new name for each variable');
    const rows = args.rows();
    for (const [at, old] of sources.entries()) {
      // A float holds .1 only roughly, and a rule for .1 must still find it.
      const round = (value: number): number => (old.type === 'float' && !isMissing(value) ? Math.fround(value) : value);
      const sample = Sample.at(old.values, presentRows(old.values, rows));
      const rules = written.map((rule) => parseRule(rule, sample, round));
      const values = targets && !options.has('copyrest') ? old.values.map(() => MISSING) : old.values.slice();
      for (const row of rows)
        values[row] = rules.find((rule) => rule.matches(old.values[row]))?.result ?? old.values[row];
      const made = withNumbers(
        old,
        values,
        rules.reduce((type, { result }) => promoted(type, result), old.type),
      );
      const changes = rows.filter((row) => made.values[row] !== old.values[row]).length;
      const name = targets?.[at].name ?? old.name;
      const labels = new Map(rules.flatMap(({ result, label }) => (label ? [[result, label] as const] : [])));
      const valueLabel = labels.size > 0 ? (options.text('label') ?? name) : targets ? undefined : old.valueLabel;
      if (valueLabel && labels.size > 0) context.data = withValueLabel(context.data, valueLabel, labels);
      const variable = { ...made, name, valueLabel, label: targets ? `RECODE of ${old.name}` : old.label };
      context.data = targets ? context.data.add(variable) : context.data.replace(variable);
      context.print(
        text(
          targets
            ? `(${plural(changes, 'difference')} between ${old.name} and ${name})`
            : `(${plural(changes, 'change')} made to ${name})`,
        ),
      );
    }
  },
};
