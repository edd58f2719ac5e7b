import { fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import { parenthesised } from '../../language/scan.js';
import { dot } from '../../numeric/matrix.js';
import { blank, text } from '../../output/blocks.js';
import type { Estimates } from '../../postestimation/estimates.js';
import type { Command, Outcome } from '../command.js';
import type { Context, Slot } from '../context.js';
import { findEquation, matchCoefficients } from '../estimation/coefficient-list.js';
import { restrictionLine } from '../estimation/restriction-text.js';
import { equalityOf, type Restriction, readRestrictions } from '../estimation/restrictions.js';
import { activeEstimates } from './active.js';
import { DF_OPTION, JOINT_RESULTS, reportJointTest, residualDf } from './joint-test.js';
import { MTEST_OPTION, reportSeparateTests } from './separate-tests.js';

const LAST_TEST: Slot<{ estimates: Estimates; restrictions: Restriction[] } | undefined> = { initial: undefined };

export const test: Command = {
  syntax: {
    main: {
      kind: 'text',
      label: 'coefficients | exp = exp | [eq] | [eq1 = eq2] | (spec) (spec) ...',
      completes: 'coefficients',
    },
    options: {
      Accumulate: { help: 'test these together with the hypotheses of the last test' },
      NOTest: { help: 'keep the hypotheses for a later accumulate, without testing' },
      CONStant: { help: 'include _cons when a whole equation is tested' },
      common: { help: 'compare only the coefficients that the equations share' },
      ...MTEST_OPTION,
      ...DF_OPTION,
    },
  },
  help: {
    summary: 'Wald test of linear hypotheses about the last estimates',
    details: [
      'A coefficient is written as [ARCH]L.arch, _b[ARCH:L.arch], /lndfm2 or just its name. A list of coefficients tests that each is 0, and [eq] that all of an equation but its constant are. Put several hypotheses in parentheses to test them jointly. With nothing after it, test shows the last test again.',
    ],
    stores: { ...JOINT_RESULTS, 'r(mtest)': 'with mtest, a row for each hypothesis: statistic, df, p and adjusted p' },
    examples: [
      'sysuse dem2gbp',
      'arch y monday, arch(1) garch(1) nolog',
      'test [ARCH]L.arch + [ARCH]L.garch = 1',
      'test monday, accumulate',
      'test [ARCH]',
    ],
    seeAlso: ['testparm', 'testnl', 'lincom', 'lrtest'],
  },
  run({ main, options }, context) {
    const estimates = activeEstimates(context);
    const last = context.read(LAST_TEST);
    const earlier = last?.estimates === estimates && (options.has('accumulate') || !main) ? last.restrictions : [];
    const rules = { constant: options.has('constant'), common: options.has('common') };
    const added = (main ? (parenthesised(main) ?? [main]) : []).flatMap((hypothesis) =>
      readRestrictions(hypothesis, estimates.coefficients, context, rules),
    );
    if (!main && earlier.length === 0) fail(302, 'last test not found', 'Give a hypothesis to test.');
    return testRestrictions([...earlier, ...added], estimates, options, context);
  },
};

export const testparm: Command = {
  syntax: {
    main: { kind: 'text', label: 'varlist', min: 1, completes: 'coefficients' },
    options: {
      Equal: { help: 'test that the coefficients are equal to each other, not that they are 0' },
      EQuation: { takes: 'text', label: 'name|#n', help: 'look only in this equation' },
      ...DF_OPTION,
    },
  },
  help: {
    summary: 'Wald test that a list of coefficients, with wildcards, lags or factors, are all zero',
    stores: JOINT_RESULTS,
    examples: [
      'sysuse dem2gbp',
      'arch y L(1/3).y i.monday, arch(1/2) nolog',
      'testparm L(1/3).y',
      'testparm *.arch, equal',
    ],
    seeAlso: ['test'],
  },
  run({ main, options }, context) {
    const estimates = activeEstimates(context);
    const { coefficients } = estimates;
    const equation = options.text('equation');
    const within = equation === undefined ? undefined : findEquation(equation, coefficients);
    const chosen = matchCoefficients(main, coefficients, context.data, within).filter(
      (at) => !coefficients[at].omitted && (coefficients[at].name !== '_cons' || main.includes('_cons')),
    );
    const restrictions = options.has('equal')
      ? chosen.slice(1).map((at) => equalityOf(coefficients.length, at, chosen[0]))
      : chosen.map((at) => equalityOf(coefficients.length, at));
    return testRestrictions(restrictions, estimates, options, context);
  },
};

async function testRestrictions(
  restrictions: Restriction[],
  estimates: Estimates,
  options: Options,
  context: Context,
): Promise<Outcome> {
  if (restrictions.length === 0) fail(RC.notFound, 'too few estimated coefficients are named for a test');
  context.write(LAST_TEST, { estimates, restrictions });
  const lines = restrictions.map(({ weights, value }, at) =>
    restrictionLine(at, weights, value, estimates.coefficients),
  );
  context.print(blank, text(lines.join('\n')));
  if (options.has('notest')) return;
  const values = restrictions.map(({ weights, value }) => dot(weights, estimates.b) - value);
  const gradients = restrictions.map(({ weights }) => weights);
  const denominator = residualDf(options, estimates);
  const separate = await reportSeparateTests(values, gradients, estimates, denominator, options, context);
  return { ...(await reportJointTest(values, gradients, estimates, denominator, context)), ...separate };
}
