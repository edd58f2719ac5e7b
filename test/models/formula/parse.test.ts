import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ArchlabError, RC } from '../../../src/errors.js';
import { Evaluator } from '../../../src/models/formula/evaluator.js';
import { parseFormula, parseItems } from '../../../src/models/formula/parse.js';
import { constantValue } from '../../../src/models/formula/translate.js';

const toTerm = (written) =>
  typeof written === 'number' ? written : { call: written.operator, args: written.args.map(toTerm) };
const valueOfText = (text) => constantValue(toTerm(parseFormula(text)));

describe('the formula parser', () => {
  it.each([
    ['-2**2', -4],
    ['2**3**2', 512],
    ['2^-1', 0.5],
    ['8/4/2 - 3 - 1', -3],
    ['1.5e1*.2', 3],
    ['1.and.0.or.2>1', 1],
    ['.not.1<>1', 1],
    ['3.GE.4', 0],
  ])('reads %s as %d', (text, value) => {
    expect(valueOfText(text)).toBe(value);
  });

  it('reads lags, subscripts and lists of assignments', () => {
    expect(parseItems('(u(t) = e{2}), a = b = f(1), u == 1')).toEqual([
      { targets: ['u'], value: { name: 'e', lag: 2 } },
      { targets: ['a', 'b'], value: { name: 'f', args: [1] } },
      { targets: [], value: { operator: '==', args: [{ name: 'u' }, 1] } },
    ]);
  });

  it('agrees with plain arithmetic on sums of products', () => {
    const product = fc.array(fc.tuple(fc.constantFrom('*', '/'), fc.integer({ min: 1, max: 9 })), { maxLength: 4 });
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.constantFrom('+', '-'), product), { minLength: 1 }), (terms) => {
        const text = terms.map(([sign, factors]) => `${sign} 1${factors.flat().join('')}`).join(' ');
        const values = terms.map(([sign, factors]) =>
          factors.reduce(
            (value, [mark, factor]) => (mark === '*' ? value * factor : value / factor),
            Number(`${sign}1`),
          ),
        );
        expect(valueOfText(text)).toBeCloseTo(
          values.reduce((a, b) => a + b),
          9,
        );
      }),
    );
  });

  it('either reads any text or refuses it cleanly', () => {
    const piece = fc.constantFrom(
      ...'( ) { } , = == ** * / - + . .and. .not. <> 1 .5 1e 1e999 x t %if é "'.split(' '),
      ' ',
    );
    fc.assert(
      fc.property(fc.oneof(fc.string({ unit: piece, maxLength: 14 }), fc.string({ unit: 'binary' })), (text) => {
        try {
          parseItems(text);
        } catch (error) {
          expect(error).toBeInstanceOf(ArchlabError);
        }
      }),
      { numRuns: 3000 },
    );
  });

  it.each(['(', '-', '2**', '2*', '1+', '.not.', 'f(', 'x{', 'a=', '1<'])(
    'refuses %s repeated without end',
    (piece) => {
      expect(() => parseItems(`${piece.repeat(100_000)}1`)).toThrow(expect.objectContaining({ code: RC.limit }));
    },
  );
});

describe('a recursive formula', () => {
  const y = [0.3, -1.2, 0.5, 2, -0.4, 0.1, -0.9];
  const call = (name, ...args) => ({ call: name, args });
  const [mu, beta] = [{ parameter: 0 }, { parameter: 1 }];
  const square = (lag) => call('^', { formula: 0, lag }, 2);
  const model = {
    parameters: ['mu', 'beta'],
    series: [{ name: 'y', values: Float64Array.from(y) }],
    formulas: [
      { name: 'e', body: call('-', { series: 0, lag: 0 }, mu) },
      {
        name: 'h',
        body: call('+', 0.1, square(1), call('*', beta, { formula: 1, lag: 1 })),
        presample: [{ mean: square(0) }],
      },
    ],
  };
  const naive = ([level, weight]) => {
    let h = y.slice(1).reduce((total, value) => total + (value - level) ** 2, 0) / 6;
    return y.slice(1).reduce((total, value, row) => {
      h = 0.1 + (y[row] - level) ** 2 + weight * h;
      return total - 0.5 * (Math.log(2 * Math.PI * h) + (value - level) ** 2 / h);
    }, 0);
  };

  it('has the value and both derivatives of a naive loop, through its presample mean', () => {
    const objective = new Evaluator(model, [1, 7]).objective(
      call('%logdensity', { formula: 1, lag: 0 }, { formula: 0, lag: 0 }),
    );
    const slope = (f, index) => (b) => {
      const rise = (step) => f(b.with(index, b[index] + step)) - f(b.with(index, b[index] - step));
      return (8 * rise(1e-4) - rise(2e-4)) / 12e-4;
    };
    const share = fc.double({ min: 0.1, max: 0.9, noNaN: true });
    fc.assert(
      fc.property(fc.tuple(share, share), (b) => {
        const [gradient, hessian] = [new Float64Array(2), new Float64Array(4)];
        expect(objective.hessian(Float64Array.from(b), gradient, hessian)).toBeCloseTo(naive(b), 10);
        for (const i of [0, 1]) {
          expect(gradient[i]).toBeCloseTo(slope(naive, i)(b), 4);
          for (const j of [0, 1]) expect(hessian[2 * i + j]).toBeCloseTo(slope(slope(naive, i), j)(b), 3);
        }
      }),
    );
  });
});
