import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseScript } from '../../src/language/statements.js';
import { readFits } from '../../src/session/replay/fits.js';
import { replayLog } from '../../src/session/replay/replay.js';
import { readTranscript } from '../../src/session/replay/transcript.js';
import { runCli } from '../support/cli.js';
import { Lab, scratchFolder } from '../support/session.js';
import { hasShared, sharedPath } from '../support/shared.js';

const header = (width: number) =>
  `${'-'.repeat(width)}\n      name:  <unnamed>\n       log:  C:\\lab\\a.log\n  log type:  text\n\n`;
const squeezed = (text: string) => text.replace(/\s+/g, ' ');
const commandsOf = (log: string) =>
  readTranscript(log, 'a.log').flatMap(({ statement }) => squeezed(statement.text) || []);

async function replayed(log: string, lab = new Lab()) {
  const { failures, comparison } = await replayLog(lab.session, log, 'a.log');
  expect(failures).toEqual([]);
  return { lab, comparison };
}

describe("reading Stata's echo", () => {
  const wrapped = (line: string, width: number): string =>
    line.length <= width ? line : `${line.slice(0, width)}\n${wrapped(`> ${line.slice(width)}`, width)}`;

  test('a command comes back whole at any page width, in each way of continuing a line', () => {
    const words = fc.array(fc.stringMatching(/^[a-z]{1,9}$/), { minLength: 1, maxLength: 30, size: 'max' });
    const style = fc.constantFrom([' ///\n', ''], [' /// and a remark\n', ''], [' /*\n*/ ', ' // why'], ['\n ', ';']);
    const rows = fc.array(words, { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(rows, style, fc.integer({ min: 40, max: 100 }), (parts, [join, end], width) => {
        const lines = `list ${parts.map((part) => part.join(' ')).join(join)}${end}`.split('\n');
        const echo = lines.map((line, at) => wrapped(`${at === 0 ? '.' : '>'} ${line}`, width));
        // Where the page ends just before or after a remark, the log does not show who broke the line.
        const full = echo.flatMap((each) => each.split('\n')).filter((each) => each.length === width);
        fc.pre(!(join.includes('remark') && full.some((each) => /(\/ ?|k)$/.test(each))));
        expect(commandsOf(`${header(width)}${echo.join('\n')}\n\n. \n`)).toEqual([`list ${parts.flat().join(' ')}`]);
      }),
      { numRuns: 400 },
    );
  });

  test('spaces that were added, stripped or made unbreakable do not change a command', () => {
    const command = `list ${'a'.repeat(32)} ${'b'.repeat(45)} c`;
    const log = `${header(40)}${wrapped(`. ${command}`, 40)}\n`;
    const saved = [log.replace(/$/gm, ' '), log.replace(/ +$/gm, ''), log.replaceAll(' ', '\u00a0')];
    expect(saved.map(commandsOf)).toEqual([[command], [command], [command]]);
  });

  test('a semicolon ends a command only where #delimit ; may be in force', () => {
    const echo = ['list a;', '#delimit cr', 'tsp SMPL; ARCH Y C;', '#d ;', 'list\n> b ;'];
    const commands = ['list a', '#delimit cr', 'tsp SMPL; ARCH Y C;', '#delimit ;', 'list b'];
    expect(commandsOf(echo.map((each) => `. ${each}\n\n`).join(''))).toEqual(commands);
  });

  test('loops, programs, input rows and branches run once, and numbered output is not run', async () => {
    const { lab } = await replayed(`${header(80)}. input x

             x
  1. 2
  2. 5
  3. end

. program define twice
  1.     replace x = 2*x
  2. end

. foreach k in 1 2 {
  2.     * a remark
.     twice
  3. 
. }
(2 real changes made)
(2 real changes made)

. list, clean

        x
  1.    8
  2.   20

. if x > 100 {
.     replace x = 0
. }

. else {
.     replace x = x + 1
(2 real changes made)
. }

. display "a" _n ". . . 50"
a
. . . 50
`);
    expect(lab.column('x')).toEqual([9, 21]);
  });

  test("each do-file has its own locals and arguments, and the editor's file need not exist", async () => {
    const { lab } = await replayed(`${header(80)}. local a outer

. do "C:\\Users\\me\\AppData\\Local\\Temp\\STD0000.tmp" 7

. local a inner

. global given \`1'

. sumarize
command sumarize is unrecognized
r(199);

end of do-file

r(199);

. global after \`a'

. set obs 3
no; something went wrong there
r(4);

. browse

. log close
`);
    expect([...lab.context.globals]).toEqual([
      ['given', '7'],
      ['after', 'outer'],
    ]);
    expect(lab.value('_N')).toBe(0);
  });

  test('a block that Stata did not echo is named, and does not swallow what follows', async () => {
    const lab = new Lab();
    const shown: string[] = [];
    lab.context.listen(({ kind }) => shown.push(kind));
    await replayed('. quietly {\n\n. scalar n = 1\n', lab);
    expect([shown.includes('warning'), lab.value('n')]).toEqual([true, 1]);
  });

  test('a log from a newer archlab, and a file with no commands, are refused', async () => {
    await expect(replayed(' opened on:  today\n    format:  archlab log 2\n\n. display 1')).rejects.toThrow('newer');
    await expect(replayed('display 1')).rejects.toThrow('no commands');
  });

  test('no text makes the readers throw', () => {
    const pieces = [
      ...[
        '\n',
        '\n',
        '\n. ',
        '\n> ',
        '\n  2. ',
        '{',
        '}',
        ' {\n',
        ';',
        '/*',
        '*/',
        ' ///',
        '"',
        '|',
        '1.5',
        '-',
        'L1.',
        'x',
      ],
      ...['{smcl}\n', '{col 999999999}', '{dup 99999:', '{...}', 'input', 'program p', 'end', 'else', 'qui', '#d ;'],
      ...['\nend of do-file\n', '\nr(1);\n', '\ny | Coef. Std. Err. z P\n', '\n---+---\n', 'Number of obs = '],
    ];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 80, size: 'max' }), (parts) => {
        const rows = readTranscript(parts.join(''), 'a.log').flatMap(({ output }) =>
          readFits(output).flatMap((fit) => fit.rows),
        );
        expect(rows.every(({ b }) => Number.isFinite(b.value))).toBe(true);
      }),
      { numRuns: 1000 },
    );
  });
});

describe('our own logs', () => {
  const source = `sysuse eustocks
* a remark
#delimit ;
regress r_dax
  L.r_dax r_smi ;
#delimit cr
display ". drop _all"
forvalues i = 1/2 {
  do inner \`i'
}
do inner 1
if 1 {
  arch r_dax, arch(1) /// more
    garch(1) distribution(t)
}
else display 2
mgarch dvech (r_dax r_smi), arch(1)`;

  test.each(['a.log', 'a.smcl'])('%s replays with no difference, and runs each command once', async (name) => {
    const lab = new Lab();
    writeFileSync(join(lab.folder, 'inner.do'), "* inner\nglobal runs $runs `1'\nnewey r_dax, lag(`1')\n* last");
    await lab.run(`log using ${name}\n${source}\nlog close`);
    const again = await replayed(readFileSync(join(lab.folder, name), 'utf8'), new Lab(lab.folder));
    expect(again.comparison).toMatchObject({ tables: 6, differences: [], omissions: [] });
    expect(again.lab.context.globals.get('runs')).toBe('1 2 1');
    const typed = parseScript(source).statements.flatMap(({ text }) => squeezed(text) || []);
    expect(commandsOf(readFileSync(join(lab.folder, name), 'utf8'))).toEqual(expect.arrayContaining(typed));
  });

  test('archlab replay --compare reports the one edited coefficient, and never writes over the log', () => {
    const cwd = scratchFolder();
    const path = join(cwd, 'a.log');
    const commands = [
      'log using a.log',
      'sysuse dem2gbp',
      'arch y, arch(1) garch(1)',
      'log close',
      'log using a.log, append',
    ];
    runCli(
      commands.flatMap((command) => ['-e', command]),
      { cwd },
    );
    const clean = runCli(['replay', 'a', '--compare'], { cwd });
    expect([clean.status, clean.stdout.split('\n').at(-2)]).toEqual([
      0,
      'Compared 10 figures in 1 table of a: no material difference.',
    ]);

    const edited = `${readFileSync(path, 'utf8').replace(/\.8059\d+/, '.8159740')}\n. log using a.log, replace\n\n. esttab using a.log, replace\n`;
    writeFileSync(path, edited);
    const { status, stdout, stderr } = runCli(['replay', 'a.log', '--compare', '--json', '--keep-going'], { cwd });
    const line = edited.split('\n').findIndex((each) => each.includes('.8159740')) + 1;
    const { comparison } = JSON.parse(stdout.trim().split('\n').at(-1) ?? '');
    expect(comparison.differences).toMatchObject([{ line, figure: '_b[ARCH:L.garch]', logged: 0.815974 }]);
    expect([status, readFileSync(path, 'utf8')]).toEqual([1, edited]);
    expect(stderr).toContain('is being replayed');
    writeFileSync(path, edited.replace(/\. esttab.*/, ''));
    expect(runCli(['replay', 'a.log', '--compare'], { cwd })).toMatchObject({ status: 1, stderr: '' });
    expect(existsSync(join(cwd, 'a.smcl'))).toBe(false);
  });

  test('-e supplies the data of a log that was opened late', () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'late.log'), '. summarize y\n');
    expect(runCli(['replay', 'late'], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('-e COMMAND'),
    });
    expect(runCli(['replay', 'late', '-e', 'sysuse dem2gbp'], { cwd }).stdout).toContain('1,974');
  });

  test('least squares is held to its printed digits, and a likelihood fit to a share of its standard error', async () => {
    const lab = new Lab();
    await lab.run('log using a.log\nsysuse dem2gbp\nregress y\narch y, arch(1) garch(1)\nlog close');
    const log = readFileSync(join(lab.folder, 'a.log'), 'utf8');
    const moved = async (pattern: RegExp, by: number) => {
      const edited = log.replace(pattern, (figure) => (Number(figure) + by).toFixed(7));
      return (await replayed(edited)).comparison.differences.map(({ figure }) => figure);
    };
    // The standard error of L.garch is .0166.
    expect([await moved(/\.8059\d+/, 0.0003), await moved(/\.8059\d+/, 0.0004)]).toEqual([[], ['_b[ARCH:L.garch]']]);
    expect(await moved(/-\.01642\d+/, 3e-7)).toEqual(['_b[_cons]']);
    expect(await moved(/(?<=^Log likelihood = )\S+/m, 0.003)).toEqual(['log likelihood']);
    const lacking = await replayed(log.replace(/ +garch \|/, '       other |'));
    expect(lacking.comparison.omissions.map(({ reason }) => reason).join()).toMatch(/L\.other.*L\.garch/);
  });
});

type Layout = 'Stata 12' | 'Stata 18' | 'SMCL';

/** A reference case's figures, laid out as Stata prints them. */
function stataLog(name: string, layout: Layout): string {
  const { setup, command, N, ll, coef } = JSON.parse(
    readFileSync(sharedPath('reference', 'stata', `${name}.json`), 'utf8'),
  );
  const old = layout === 'Stata 12';
  const short = (label: string) => (label.length > 12 ? `${label.slice(0, 10)}~${label.at(-1)}` : label);
  const rule = `${'-'.repeat(13)}+${'-'.repeat(64)}`;
  const rows: string[] = [];
  let [equation, group] = ['', ''];
  for (const { eq, name: full, b, se = '(constrained)' } of coef) {
    const pair = old ? /^corr\((.*),(.*)\)$/.exec(full) : null;
    const [, operator, variable] = /^(?:([LD\d]+)\.)?(.*)$/.exec(full) ?? [];
    const free = eq === '/' || eq === 'SIGMA2';
    const title = pair ? 'Correlation' : free ? '' : !old && eq === 'Adjustment' ? '/Adjustment' : eq;
    if (eq !== equation) rows.push(rule, ...(title ? [`${short(title).padEnd(12)} |`] : []));
    if (pair) rows.push(`  ${pair[1].padEnd(10)} |`);
    else if (operator && (variable !== group || eq !== equation)) rows.push(`${short(variable).padStart(12)} |`);
    [equation, group] = [eq, variable];
    const plain = eq === 'SIGMA2' ? '/SIGMA2' : free ? (full.startsWith('corr') ? full : `/${full}`) : short(full);
    const label = pair?.[2] ?? (operator ? `${operator === 'L' ? 'L1' : operator}.` : plain);
    rows.push(`${label.padStart(12)} |${b.padStart(11)} ${se.padStart(10)}     1.00   0.317           0           1`);
  }
  const output = [
    `Iteration 0:  ${old ? ' l' : 'L'}og likelihood = -9999.9999  `,
    `Sample: 1 ${old ? '-' : 'thru'} 9                                Number of obs     = ${Number(N).toLocaleString('en-US').padStart(10)}`,
    `Log likelihood = ${ll}                      Prob > chi2       =          .`,
    '',
    '-'.repeat(78),
    `           y | ${old ? '     Coef.   Std. Err.' : 'Coefficient  Std. err.'}      z    P>|z|     [95% conf. interval]`,
    ...rows,
    '-'.repeat(78),
  ];
  const commands = [...setup, command].map((each) => `. ${each}`);
  if (layout !== 'SMCL')
    return `${header(255)}${commands.join('\n\n')}\n\n${output.join('\n')}\n`.replaceAll('\n', '\r\n');
  const marked = output.map((line) =>
    line
      .replace(/-{13}\+-+/, '{hline 13}{c +}{hline 11}{hline 53}')
      .replace(/^-+$/, '{hline 13}{c BT}{hline 64}')
      .replace(
        /^( +)(\S+) \|( +)(?=[-.\d])/,
        (_, gap, label, pad) => `{space ${gap.length}}${label} {c |}{col 14}{res}{space ${pad.length}}`,
      )
      .replace(/ +Number of obs +=/, '{col 49}{txt}Number of obs{col 67}= {...}\n{res}')
      .replace(/= (-?\d+\.\d+)/, '= {res:$1}'),
  );
  return `{smcl}\n{com}{sf}{ul off}{txt}{.-}\n${commands.map((each) => `{com}${each}\n{txt}\n`).join('')}{txt}${marked.join('\n{txt}')}\n`;
}

describe.skipIf(!hasShared)("Stata's own figures", () => {
  const cases = [
    'od_garch_t',
    'od_constraint',
    'od_archm',
    'od_egarch',
    'od_ccc',
    'od_dvech',
    'ur_arma',
    'lecture_garch_x',
    'lecture_dcc',
  ];
  const layouts: Layout[] = ['Stata 12', 'Stata 18', 'SMCL'];
  test.each(
    cases.flatMap((name, at) =>
      (name.startsWith('lecture') ? [layouts[at % 3]] : layouts).map((layout) => [name, layout] as const),
    ),
  )('%s in the layout of %s is compared whole, with no difference', async (name, layout) => {
    const log = stataLog(name, layout);
    const { comparison } = await replayed(log, new Lab(sharedPath('data')));
    expect(comparison.differences).toEqual([]);
    // The reference files leave out df, which is a function of /lndfm2.
    expect(comparison.omissions.filter(({ reason }) => !reason.startsWith('our df'))).toEqual([]);
    expect(comparison.figures).toBeGreaterThanOrEqual(2 + 2 * 4);
  });
});
