import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseRange, splitClauses } from '../../src/language/clauses.js';
import { coefficientIndex, readCoefficientName } from '../../src/language/coefficients.js';
import { readLines } from '../../src/language/lines.js';
import { parseNumlist } from '../../src/language/numlist.js';
import { parseOptions } from '../../src/language/options.js';
import { expandSeries } from '../../src/language/series.js';
import { parseScript } from '../../src/language/statements.js';
import { Lab } from '../support/session.js';

const commands = (source: string) =>
  readLines(source)
    .lines.map(({ text }) => text.replace(/\s+/g, ' '))
    .filter(Boolean);

test.each([
  ['a // note\n* b\nc', ['a', 'c']],
  ['a ///  note\r\n  b\r\nc', ['a b', 'c']],
  ['a /* x /* y */\n z */ b', ['a b']],
  ['use "http://host/a // b"', ['use "http://host/a // b"']],
  ['use http://host/a', ['use http://host/a']],
  ['* note ///\nstill a note\na', ['a']],
  ['* a "quote\nb', ['b']],
  ['#delimit ;\na\n b; c ";";\n* x\n y;\n#d cr\nd', ['#delimit ;', 'a b', 'c ";"', '#delimit cr', 'd']],
])('lines of %j', (source, expected) => {
  expect(commands(source)).toEqual(expected);
});

test.each(['foreach x in a {', 'a ///', 'a /* b', 'program define p\n a', 'input x\n1', 'linreg y'])(
  '%j asks for more',
  (source) => {
    expect(parseScript(source).complete).toBe(false);
  },
);

test.each([
  ['1/3 5', [1, 2, 3, 5]],
  ['1,2', [1, 2]],
  ['3/1', [3, 2, 1]],
  ['0(.1).3', [0, 0.1, 0.2, 0.3]],
  ['10 8 to 4', [10, 8, 6, 4]],
  ['-1[2]4', [-1, 1, 3]],
])('numlist %s', (text, expected) => {
  expect(parseNumlist(text)).toEqual(expected);
});

test('a list of numbers reads back as itself', () => {
  const numbers = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0));
  fc.assert(fc.property(numbers, (list) => void expect(parseNumlist(list.join(' '))).toEqual(list)));
});

test('clauses come in any order, and keywords inside quotes or brackets are text', () => {
  const syntax = { main: { kind: 'text', label: '' }, if: true, in: true, weights: ['iweight'] } as const;
  expect(splitClauses('y (a if b) in f/-2 [iw=w*2] if(s=="a, in b"), level(90)', syntax)).toEqual({
    main: 'y (a if b)',
    inText: 'f/-2',
    ifText: '(s=="a, in b")',
    weight: { kind: 'iweight', expression: 'w*2' },
    options: ' level(90)',
  });
  expect(() => splitClauses('y [aw=w]', syntax)).toThrow('aweights not allowed');
  expect(parseRange('-3/l', 10)).toEqual([7, 10]);
  expect(() => parseRange('5/11', 10)).toThrow('out of range');
});

test('options take abbreviations, and refuse what would be lost', () => {
  const table = { noCONStant: { help: '' }, Lags: { takes: 'numlist', integers: true, min: 1, help: '' } } as const;
  const options = parseOptions('nocons l (1/2)', table);
  expect([options.has('noconstant'), options.numlist('lags')]).toEqual([true, [1, 2]]);
  expect(() => parseOptions('nocon', table)).toThrow('not allowed');
  expect(() => parseOptions('lags(1) lags(2)', table)).toThrow('twice');
  expect(() => parseOptions('lags(0)', table)).toThrow('at least 1');
  expect(() => parseOptions('lags', table)).toThrow('needs an argument');
});

test.each([
  ['alpha-day', 'alpha beta day'],
  ['*a al', 'alpha beta alpha'],
  ['l(1/2).(alpha b)', 'L.alpha L2.alpha L.beta L2.beta'],
  ['dl.alpha L(0/1).D.beta LF.alpha', 'LD.alpha D.beta LD.beta alpha'],
  ['i.day', '1.day 2.day'],
  ['i.day#c.L.beta', '1.day#cL.beta 2.day#cL.beta'],
])('varlist %s, whose names read back', async (text, names) => {
  const lab = new Lab();
  lab.session.setData({ t: [1, 2, 3], alpha: [1, 2, 4], beta: [3, 5, 9], day: [1, 2, 2] });
  await lab.run('tsset t');
  const series = expandSeries(text, lab.context.data, { factors: true });
  expect(series.map(({ name }) => name).join(' ')).toBe(names);
  for (const { name, values } of series.filter(({ base }) => !base)) {
    expect(expandSeries(name, lab.context.data, { factors: true })[0].values).toEqual(values);
  }
});

test.each([
  ['_cons', 1],
  ['l.d.tenn', 0],
  ['LD.te', 0],
  ['[ARCH]L1.arch', 2],
  ['_b[ARCH:_cons]', 3],
  ['[#2]_cons', 3],
  ['/lndfm2', 4],
  ['[lndfm2]_cons', 4],
  ['[ARCH]L2.arch', -1],
  ['tenn', -1],
])('coefficient %s', (text, index) => {
  const coefficients = [
    ['y', 'LD.tenn'],
    ['y', '_cons'],
    ['ARCH', 'L.arch'],
    ['ARCH', '_cons'],
    ['/', 'lndfm2'],
  ];
  expect(
    coefficientIndex(
      coefficients.map(([equation, name]) => ({ equation, name })),
      readCoefficientName(text),
    ),
  ).toBe(index);
});

test('in a#b the first cell is the base, so the constant is its mean', async () => {
  const lab = new Lab();
  lab.session.setData({ a: [0, 0, 1, 1, 0, 1], b: [0, 1, 0, 1, 0, 1], y: [1, 5, 7, 10, 3, 12] });
  await lab.run('regress y a#b');
  expect(['_b[_cons]', '_b[0.a#1.b]', '_b[1.a#1.b]'].map((name) => lab.value(name))).toEqual(
    [2, 3, 9].map((b) => expect.closeTo(b, 10)),
  );
});
