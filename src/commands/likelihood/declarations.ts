import { checkName } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { unquote, words } from '../../language/scan.js';
import type { OptionTable } from '../../language/syntax.js';
import { checkLimit } from '../../limits.js';
import { parseFormula, parseItems } from '../../models/formula/parse.js';
import { orMissing } from '../../numeric/missing.js';
import { note, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { ARCH_BY_HAND } from './examples.js';
import { readInstruction } from './rats-syntax.js';
import { Resolver } from './resolve.js';
import { FORMULAS, findNamed, matchName, PARAMETERS, type Parameter } from './workspace.js';

const LIMIT_KINDS: Readonly<Record<string, 'lower' | 'upper' | 'fixed'>> = {
  '>=': 'lower',
  '<=': 'upper',
  '=': 'fixed',
  '==': 'fixed',
};

function checkOwnName(name: string): string {
  return name.toLowerCase() === 't'
    ? fail(RC.syntax, `${name} stands for the row, so it cannot be given a meaning`)
    : checkName(name);
}

export const nonlin: Command = {
  syntax: { main: { kind: 'raw', label: 'name ... [name>=# name<=# name=#]', min: 1, completes: 'nothing' } },
  help: {
    summary: 'Name the parameters of a likelihood that you write yourself (RATS)',
    details: [
      'The list replaces the last one. Each parameter is a scalar: compute gives it a starting value, and maximize leaves its estimate there. name>=# and name<=# bound a parameter, and name=# fixes it.',
    ],
    examples: ARCH_BY_HAND,
    seeAlso: ['frml', 'compute', 'maximize'],
  },
  run(args, context) {
    const { rest } = readInstruction(args.main, {});
    let parameters: Parameter[] = [];
    for (const word of words(rest.replace(/ ?([<>=]+) ?/g, '$1').replaceAll(',', ' '))) {
      const [, typed, relation, limit] = /^([^<>=]*)([<>=]*)(.*)$/.exec(word) ?? [];
      const known = findNamed(checkOwnName(typed), parameters);
      if (known && relation === '') fail(RC.syntax, `parameter ${typed} is named twice`);
      let parameter = known ?? { name: typed };
      if (relation !== '') {
        const kind = LIMIT_KINDS[relation] ?? fail(RC.syntax, `${word} is not a restriction`, 'Use >=, <= or =.');
        const names = parameters.map(({ name }) => name);
        const value = new Resolver(context, { parameters: names }).number(parseFormula(limit), `the limit in ${word}`);
        if (!Number.isFinite(value)) fail(RC.missingValues, `the limit in ${word} is missing`);
        parameter = { ...parameter, [kind]: value };
      }
      if ((parameter.lower ?? -Infinity) > (parameter.upper ?? Infinity))
        fail(RC.syntax, `no value of ${typed} is within its bounds`);
      parameters = known ? parameters.with(parameters.indexOf(known), parameter) : [...parameters, parameter];
      checkLimit('parameters', parameters.length);
    }
    context.write(PARAMETERS, parameters);
    context.write(
      FORMULAS,
      context.read(FORMULAS).filter(({ name }) => !findNamed(name, parameters)),
    );
    for (const { name } of parameters) noteHidden(name, 'parameter', context);
  },
};

function noteHidden(name: string, kind: string, context: Context): void {
  const variable = findNamed(name, context.data.variables);
  if (variable) context.print(note(`in formulas, ${name} now means the ${kind}, not the variable ${variable.name}.`));
}

const FRML_OPTIONS: OptionTable = {
  PREsample: { takes: 'text', label: 'expression', help: 'its value in every row before the sample' },
};

export const frml: Command = {
  syntax: { main: { kind: 'raw', label: '[(presample=expression)] name = expression', min: 1 } },
  help: {
    summary: 'Define a formula, such as a residual, a variance or a log likelihood (RATS)',
    details: [
      'A formula may use parameters, variables, scalars and other formulas, defined before or after it. x(t-1) and x{1} are the value one row earlier, t is the row number, and ** is a power. Names match in any letter case.',
      'A formula may use its own past. Before the sample it then equals its own mean over the sample, unless presample= says otherwise. That expression may hold numbers, parameters and %mean(), the mean over the sample at the current parameters: presample=%mean(e**2) is the rule of arch. Any other formula is computed from the earlier rows, unless it too is given a presample value.',
      'Functions: log, exp, sqrt, abs, sin, cos, tan, atan, tanh, %if(test,a,b), %min, %max, %sign, %valid, %lngamma, %digamma, %density, %cdf, %logcdf, %tdensity(x,df), %logdensity(variance,x) and %logtdensity(variance,x,df). Comparisons: == <> < <= > >=, joined by .and. .or. .not.',
      'A formula may also be a list, as in u(t) = e(t), h(t) = v(t), %logdensity(h,u). Its value is the last item. A variable that it assigns to supplies its own presample values, and holds the fitted values afterwards.',
    ],
    examples: [
      'sysuse dem2gbp',
      'nonlin mu a0 a1 b1',
      'frml(presample=sqrt(%mean(e**2))) e = y - mu',
      'frml(presample=%mean(e**2)) h = a0 + a1*e{1}**2 + b1*h{1}',
      'frml L = %logdensity(h,e)',
      'compute mu = 0, a0 = 0.02, a1 = 0.1, b1 = 0.8',
      'maximize L',
    ],
    seeAlso: ['nonlin', 'maximize', 'mlexp', 'arch'],
  },
  run(args, context) {
    const { options, rest } = readInstruction(args.main, FRML_OPTIONS);
    const [, name, body] =
      /^([^\s=]+)\s*=(.*)$/s.exec(rest) ?? fail(RC.syntax, 'a formula is defined as: frml name = expression');
    if (findNamed(checkOwnName(name), context.read(PARAMETERS)))
      fail(RC.alreadyDefined, `${name} is already a parameter`);
    const presample = options.text('presample');
    if (
      parseItems(body)
        .slice(0, -1)
        .some(({ targets }) => targets.length === 0)
    ) {
      fail(RC.syntax, 'in a list, each item but the last must assign to a name, as in h(t) = ...');
    }
    if (presample !== undefined) parseFormula(presample);
    const others = context.read(FORMULAS).filter((each) => each.name.toLowerCase() !== name.toLowerCase());
    checkLimit('parameters', others.length);
    if (others.length === context.read(FORMULAS).length) noteHidden(name, 'formula', context);
    context.write(FORMULAS, [
      ...others,
      { name, text: body.trim(), ...(presample === undefined ? {} : { presample }) },
    ]);
  },
};

export const compute: Command = {
  syntax: { main: { kind: 'raw', label: 'name = expression [, name = expression ...]', min: 1 } },
  help: {
    summary: 'Set scalars, such as starting values (RATS)',
    details: [
      'The expressions are those of frml. They may use one value of a variable, as y(5), and what linreg and maximize leave: %beta(#), %stderrs(#), %tstats(#), %nobs, %nreg, %logl, %seesq, %rsquared and so on.',
    ],
    examples: [
      'sysuse dem2gbp',
      'linreg y\n# constant monday',
      'compute slope = %beta(2), sd = sqrt(%seesq)',
      'display slope',
    ],
    seeAlso: ['linreg', 'nonlin', 'scalar'],
  },
  run(args, context) {
    const values: Record<string, number> = Object.create(null);
    const { scalars } = context;
    for (const { targets, value } of parseItems(args.main.replace(/\s*;$/, ''))) {
      if (targets.length === 0) fail(RC.syntax, 'compute takes name = expression, with commas between');
      // A bare variable has no single value, so here a scalar of the same name is the one meant.
      const numbers = [...scalars].filter((entry): entry is [string, number] => typeof entry[1] === 'number');
      const constants = { ...Object.fromEntries(numbers), ...values };
      const result = new Resolver(context, { constants }).number(value, `the value of ${targets[0]}`);
      for (const target of targets) values[matchName(checkOwnName(target), Object.keys(constants)) ?? target] = result;
    }
    for (const [name, value] of Object.entries(values)) scalars.set(name, orMissing(value));
  },
};

export const ratsDisplay: Command = {
  syntax: { main: { kind: 'raw', label: '"text" expression ...', min: 1 } },
  help: {
    summary: 'Show what RATS commands leave; written as display %name',
    details: [
      'A display line that names such a value is read this way. Its items are quoted text and expressions without spaces.',
    ],
    examples: ['sysuse dem2gbp', 'linreg y\n# constant monday', 'display "n R-squared:" %nobs*%rsquared'],
    seeAlso: ['compute', 'display'],
  },
  run(args, context) {
    const items = words(args.main.replace(/\s*;$/, '')).map((item) =>
      item.startsWith('"')
        ? unquote(item)
        : numberText(new Resolver(context).number(parseFormula(item), item), '%10.0g'),
    );
    context.print(text(items.join(' ')));
  },
};
