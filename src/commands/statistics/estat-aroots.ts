import { fail, RC } from '../../errors.js';
import { armaPolynomials } from '../../models/arima/model.js';
import { inverseRoots, ON_CIRCLE } from '../../models/arima/polynomials.js';
import { blank, number, text } from '../../output/blocks.js';
import { numberText } from '../../output/format.js';
import type { NamedMatrix } from '../../postestimation/estimates.js';
import type { Command } from '../command.js';
import { keptOnly } from '../estimation/regressors.js';
import { activeEstimates } from '../postestimation/active.js';
import type { SavedArima } from './arima-specification.js';

export const estatAroots: Command = {
  syntax: { options: { noGRaph: { help: 'accepted; no graph is drawn' } } },
  help: {
    summary: 'Check that an ARIMA model is stationary and invertible',
    details: [
      'It lists the inverse roots of the AR and MA polynomials, with seasonal factors multiplied out. All should have modulus below 1. An MA root at 1 suggests one difference too many.',
    ],
    stores: {
      'r(Re_ar), r(Im_ar), r(Modulus_ar)': 'the inverse AR roots',
      'r(Re_ma), r(Im_ma), r(Modulus_ma)': 'the inverse MA roots',
    },
    examples: ['sysuse usmacro', 'arima unemp, ar(1 2) ma(1) nolog', 'estat aroots'],
    seeAlso: ['arima'],
  },
  run(_, context) {
    const { estimator, model, coefficients, b } = activeEstimates(context);
    if (estimator !== 'arima') fail(RC.wrongEstimates, 'estat aroots follows arima');
    const { spec } = model as SavedArima;
    if (spec.factors.length === 0) fail(RC.wrongEstimates, 'the model has no AR or MA terms');
    const polynomials = armaPolynomials(spec, keptOnly(coefficients, b));
    const results: Record<string, NamedMatrix> = {};
    for (const [part, condition] of [
      ['ar', 'stability'],
      ['ma', 'invertibility'],
    ] as const) {
      const roots = inverseRoots(polynomials[part]);
      if (roots.length === 0) continue;
      const inside = roots[0].modulus < 1 - ON_CIRCLE;
      context.print(
        blank,
        {
          kind: 'table',
          title: `Eigenvalue ${condition} condition`,
          framed: true,
          columns: [{ width: 11 }, { width: 13, align: 'left', divider: true }, { width: 11 }],
          head: [[{ content: 'Eigenvalue', span: 2, align: 'center' }, 'Modulus']],
          rows: roots.map(({ real, imaginary, modulus }) => [
            number(real),
            imaginary === 0 ? '' : `${imaginary < 0 ? '-' : '+'} ${numberText(Math.abs(imaginary))}i`,
            number(modulus, '%8.0g'),
          ]),
        },
        text(
          inside
            ? 'All the eigenvalues lie inside the unit circle.'
            : 'An eigenvalue lies on or outside the unit circle.',
        ),
        text(`${part.toUpperCase()} parameters ${inside ? 'satisfy' : 'do not satisfy'} the ${condition} condition.`),
      );
      for (const [name, field] of [
        ['Re', 'real'],
        ['Im', 'imaginary'],
        ['Modulus', 'modulus'],
      ] as const) {
        const columnNames = roots.map((_, at) => `c${at + 1}`);
        results[`${name}_${part}`] = { values: [roots.map((root) => root[field])], rowNames: ['r1'], columnNames };
      }
    }
    return results;
  },
};
