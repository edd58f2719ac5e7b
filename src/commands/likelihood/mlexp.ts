import { pickRows } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { parenthesised } from '../../language/scan.js';
import { expandSeries } from '../../language/series.js';
import { Evaluator } from '../../models/formula/evaluator.js';
import { fitFormula } from '../../models/formula/fit.js';
import type { Term } from '../../models/formula/model.js';
import { sum } from '../../numeric/summary.js';
import { note } from '../../output/blocks.js';
import { type Coefficient, fullName, sampleOf } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import type { Context } from '../context.js';
import { CONSTRAINT_OPTIONS, readConstraints } from '../estimation/constraints.js';
import { MAXIMIZE_OPTIONS, readMaximize } from '../estimation/maximize-options.js';
import { DISPLAY_OPTIONS, readDisplay, readVce, vceOptions, vceResults } from '../estimation/options.js';
import { keptOnly, screenRegressors } from '../estimation/regressors.js';
import { replayIfBare } from '../estimation/replay.js';
import { readFrom } from '../estimation/starting-values.js';
import { likelihoodEstimates, reportFit } from './results.js';
import { type Member, Substitution } from './substitution.js';

/** A free parameter with no starting value tries these in turn, since 0 is no use to a standard deviation. */
const DEFAULT_STARTS = [0, 1, 0.5, 0.1, 5];

export const mlexp: Command = {
  syntax: {
    main: { kind: 'text', label: '(log likelihood)' },
    if: true,
    in: true,
    weights: ['fweight', 'iweight', 'pweight'],
    options: {
      VARiables: { takes: 'varlist', help: 'also leave out the rows where these are missing' },
      DERIVative: {
        takes: 'text',
        repeats: true,
        label: '/name = exp',
        help: 'accepted; exact derivatives are worked out anyway',
      },
      TItle: { takes: 'text', help: 'a title for the table' },
      ...CONSTRAINT_OPTIONS,
      ...vceOptions(['oim', 'opg', 'robust']),
      ...DISPLAY_OPTIONS,
      ...MAXIMIZE_OPTIONS,
    },
  },
  by: 'repeat',
  help: {
    summary: "Maximise a log likelihood written as one expression for each observation's share",
    details: [
      '{name} is a parameter, and {name=#} gives it a starting value. {xb: x1 x2 _cons} is a linear combination with a coefficient for each variable; {xb:} uses it again, and {xb:x1} is then one of its coefficients. Rows in which the expression lacks data are left out.',
      'The scores are exact, and so is the Hessian for up to 20 parameters. A parameter may stand inside arithmetic, comparisons, cond, min, max, abs, sqrt, exp, ln, the trigonometric functions, logit, invlogit, lngamma, lnfactorial, normal, lnnormal, normalden, lnnormalden and tden. The rest of the expression may use any function.',
      'Afterwards predict gives xb, a linear combination chosen by equation(). A likelihood that refers to its own past, as GARCH does, needs frml and maximize.',
    ],
    stores: {
      'e(ll), e(N), e(converged)': 'the maximum, the observations, and 1 if it converged',
      'e(b), e(V)': 'the estimates and their covariance',
      'e(lexp)': 'the expression',
    },
    examples: [
      'sysuse dem2gbp',
      'mlexp (lnnormalden(y, {xb: monday _cons}, exp({lnsigma}))), nolog',
      'nlcom exp(_b[/lnsigma])',
      'mlexp (lnnormalden(y, {mu}, sqrt({a0=0.2} + {a1=0.1}*(L.y - {mu})^2))), nolog',
    ],
    seeAlso: ['maximize', 'arch', 'nlcom'],
  },
  async run(args, context) {
    if (await replayIfBare(args, context, 'mlexp')) return;
    const { options, weight } = args;
    const [text, extra] = parenthesised(args.main) ?? [];
    if (text === undefined || extra !== undefined) fail(RC.syntax, 'mlexp takes one expression, in parentheses');
    const display = readDisplay(options, context);
    const vce = readVce(options, weight?.kind === 'pweight' ? 'robust' : 'oim');
    if (weight?.kind === 'pweight' && vce !== 'robust')
      fail(RC.notAllowed, `pweights are not allowed with vce(${vce})`);
    if (options.has('derivative'))
      context.print(note('derivative() is not used: exact derivatives come from the expression.'));

    const substitution = new Substitution(text, context, args.selected());
    const { members, columns } = substitution;
    const weights = args.weights();
    const needed = [
      ...columns,
      ...members.flatMap(({ series }) => series ?? []),
      ...expandSeries(options.text('variables') ?? '', context.data, { factors: true }),
    ];
    const rows = args
      .rows(...needed.map(({ values }) => values), ...(weights ? [weights] : []))
      .filter((row) => weights?.[row] !== 0);
    if (rows.length === 0) fail(RC.noObservations, 'no observations');
    const coefficients = markOmitted(members, rows, context);
    const kept = keptOnly(coefficients, members);

    const series = columns.map(({ name, values }) => ({ name, values: pickRows(values, rows) }));
    const indices = new Map<Float64Array, number>();
    const seriesTerm = ({ name, values }: (typeof series)[number]): Term => {
      const index = indices.get(values) ?? series.push({ name, values: pickRows(values, rows) }) - 1;
      indices.set(values, index);
      return { series: index, lag: 0 };
    };
    const density = substitution.term(kept, seriesTerm);
    const weightTerm = weights ? seriesTerm({ name: 'the weight', values: weights }) : 1;
    // In a sandwich, a weight that does not count repeats scales the score, so the outer product holds its square.
    const weighted =
      weight && weight.kind !== 'fweight' && vce === 'robust'
        ? { likelihood: { call: '*', args: [weightTerm, density] } }
        : { likelihood: density, weight: weightTerm };
    const observations = weights && weight?.kind === 'fweight' ? sum(pickRows(weights, rows)) : rows.length;

    const constraints = readConstraints(options, coefficients, context);
    const from = keptOnly(coefficients, readFrom(options, coefficients, context) ?? coefficients.map(() => undefined));
    const given = kept.map(({ start }, at) => from[at] ?? start);
    const open = kept.some(({ series: multiplied }, at) => given[at] === undefined && !multiplied);
    const starts = DEFAULT_STARTS.slice(0, open ? undefined : 1).map((value) =>
      kept.map((member, at) => given[at] ?? (member.series ? 0 : value)),
    );
    const names = kept.map(fullName);
    const fit = fitFormula(
      new Evaluator({ parameters: names, series, formulas: [] }, [0, rows.length]),
      {
        ...weighted,
        title: 'the log likelihood',
        starts,
        vce,
        observations,
        constraints: constraints.map((each) => ({ ...each, weights: keptOnly(coefficients, each.weights) })),
        rowNumber: (row) => rows[row] + 1,
      },
      readMaximize(options, context, { names, criterion: vceResults(vce).crittype }),
    );

    const { notes, results, ...table } = likelihoodEstimates(fit, { coefficients, constraints, vce, observations });
    const described = {
      cmd: 'mlexp',
      cmdline: args.line,
      title: options.string('title') ?? 'Maximum likelihood estimation',
      lexp: text.trim(),
      ...(weight ? { wtype: weight.kind, wexp: `= ${weight.expression}` } : {}),
    };
    const sample = sampleOf(context.data, rows);
    await reportFit(
      { ...table, estimator: 'mlexp', results: { ...results, ...described }, sample, model: { notes } },
      fit,
      display,
      context,
    );
  },
};

/** The coefficients, with base levels and collinear variables marked within each linear combination. */
function markOmitted(members: readonly Member[], rows: Int32Array, context: Context): Coefficient[] {
  const omitted = new Map<Member, Coefficient['omitted']>();
  for (const equation of new Set(members.map((member) => member.equation))) {
    const own = members.filter((member) => member.equation === equation);
    const slopes = own.filter(({ series }) => series);
    const { all } = screenRegressors(
      slopes.flatMap(({ series }) => series ?? []),
      rows,
      { constant: slopes.length < own.length },
      context,
    );
    for (const [at, member] of slopes.entries()) omitted.set(member, all[at].omitted);
  }
  return members.map((member) => {
    const { equation, name } = member;
    return omitted.get(member) ? { equation, name, omitted: omitted.get(member) } : { equation, name };
  });
}
