import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RC } from '../../src/errors.js';
import { commandLines, FUZZ_DATA, fuzzedCommands } from '../support/fuzz.js';
import { Lab } from '../support/session.js';

/** FUZZ_RUNS=300 makes a long run of it. */
const RUNS = Number(process.env.FUZZ_RUNS ?? 8);

const FITS = ['arch y x, arch(1)', 'regress y x', 'mgarch ccc (y x), arch(1)'];

let succeeded = 0;

/** Runs a line, and returns what is wrong with how it failed, if anything. */
async function fault(lab: Lab, line: string) {
  const { data, estimates } = lab.context;
  const { failures, text } = await lab.session.run(line);
  const [failure] = failures;
  if (!failure) succeeded++;
  const lost =
    failure &&
    (lab.context.data !== data || (lab.context.estimates !== estimates && failure.code !== RC.noConvergence));
  Object.assign(lab.context, { data, estimates });
  if (failure?.code === RC.internal) return `${line} -> ${failure.message}`;
  if (/\bundefined\b(?<!\) undefined)|\[object |\bNaN\b/.test(text))
    return `${line} -> prints ${/.*(undefined|\[object |NaN).*/.exec(text)?.[0]}`;
  return lost ? `${line} -> changed the data or the estimates` : undefined;
}

test.each(FITS)(
  'after %s, no command crashes or loses anything',
  async (fit) => {
    const faults = [];
    succeeded = 0;
    const base = new Lab();
    await base.run(`${FUZZ_DATA}\ncapture ${fit}`);
    const { predict } = await base.context.registry.estimator(base.context.estimates?.estimator ?? '');
    for (const [seed, entry] of fuzzedCommands.entries()) {
      const lab = new Lab(base.folder);
      await lab.run('scalar k = 2\nmatrix A = (1, 2 \\ 2, 5)');
      Object.assign(lab.context, { data: base.context.data, estimates: base.context.estimates });
      const { syntax } = entry.name === 'predict' ? predict : await entry.load();
      const lines = fc.sample(commandLines(entry.name, syntax), {
        numRuns: RUNS,
        seed: seed + 1000 * FITS.indexOf(fit),
      });
      for (const line of lines) faults.push(await fault(lab, line));
      await lab.session.run('capture log close _all\ncapture cmdlog close');
      lab.session.close();
    }
    expect(faults.filter(Boolean)).toEqual([]);
    // If nearly every line were refused by the parser, the commands themselves would go untested.
    expect(succeeded / faults.length).toBeGreaterThan(0.1);
  },
  15_000 * RUNS,
);

test('no text crashes the line reader, the macros or the expressions', async () => {
  const lab = new Lab();
  await lab.run(FUZZ_DATA);
  const pieces = [
    ...'`\'"$(){}[]\\/*,.;=!-^ \n',
    '///',
    '/*',
    '#delimit ;',
    'x',
    's',
    'A',
    '1',
    'L.',
    '_b',
    'r(',
    'cond(',
    'substr(',
    ':word',
    '_dup(',
  ];
  const text = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: 'binary', maxLength: 1 })), {
    maxLength: 12,
  });
  const start = fc.constantFrom(
    'display ',
    'local a ',
    'matrix B = ',
    'generate new = ',
    'summarize ',
    'forvalues i = ',
  );
  const lines = fc.sample(fc.tuple(start, text), 250 * RUNS).map(([command, parts]) => command + parts.join(''));
  const crashes = [];
  for (const line of lines) {
    const { failures } = await lab.session.run(line);
    if (failures[0]?.code === RC.internal) crashes.push(`${JSON.stringify(line)} -> ${failures[0].message}`);
    if (lab.session.usesSemicolons) await lab.run('#delimit cr');
  }
  expect(crashes).toEqual([]);
});
