import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { History } from '../../src/repl/history.js';
import { layOutEntry } from '../../src/repl/layout.js';
import { Pipe } from '../../src/repl/pipe.js';
import { unstyled } from '../../src/repl/style.js';
import { advise } from '../../src/repl/worker/advice.js';
import { complete } from '../../src/repl/worker/complete.js';
import { Lab, scratchFolder } from '../support/session.js';
import { alt, ctrl, Desk, KEY, pasted } from './support.js';

describe('editing', () => {
  test.each([
    [`one two${ctrl('a')}x`, 'x|one two'],
    [`one two${alt('b')}${ctrl('k')}${ctrl('a')}${ctrl('y')}`, 'two|one '],
    [`one L.two${ctrl('w')}`, 'one |'],
    [`one L.two${alt(KEY.backspace)}`, 'one L.|'],
    [`a b c${ctrl('w')}${ctrl('w')}${ctrl('y')}`, 'a b c|'],
    [`one two${ctrl('a')}${alt('f')}${alt('d')}`, 'one|'],
    [`abc${KEY.left}${ctrl('u')}`, '|c'],
    [`abc${KEY.left}${KEY.left}${KEY.delete}`, 'a|c'],
    [`abc${KEY.left}${KEY.backspace}`, 'a|c'],
    [`abc${ctrl('b')}${ctrl('d')}${ctrl('d')}`, 'ab|'],
    [`sumamrize${KEY.left.repeat(5)}${ctrl('t')}`, 'summa|rize'],
    [`keep this${ctrl('u')}\x1f`, 'keep this|'],
    [`漢👍🏽e\u0301${KEY.backspace}${KEY.left}`, '漢|👍🏽'],
    [`long line${alt('\r')}ab${KEY.up}`, 'lo|ng line\nab'],
    [`typo${ctrl('c')}`, '|'],
  ])('%j', async (keys, entry) => expect((await new Desk().type(keys)).entry).toBe(entry));

  test('an entry wraps within the width and loses nothing', () => {
    const text = fc.string({ unit: fc.constantFrom('a', '漢', '\u0301', '😀'), maxLength: 60 });
    fc.assert(
      fc.property(text, fc.integer({ min: 4, max: 30 }), (typed, width) => {
        const { rows, cursor } = layOutEntry({ text: typed, cursor: typed.length }, [], width, 100);
        const cells = rows.map((row) => unstyled(row).replaceAll('\u0301', '').replace(/漢|😀/gu, 'ww').length);
        expect(rows.map((row) => unstyled(row).slice(2)).join('')).toBe(typed);
        expect(Math.max(...cells)).toBeLessThanOrEqual(width);
        expect(cursor).toEqual({ row: rows.length - 1, column: cells.at(-1) });
      }),
    );
  });
});

describe('entries of several lines', () => {
  test.each([
    [['forvalues i = 1/2 {', "display `i' * 7", '}'], '7\n14\n'],
    [['display 1 + ///', '41'], '42\n'],
    [['display /* a', 'b */ 42'], '42\n'],
    [['#delimit ;', 'display 6 *', '7;'], '42\n'],
  ])('%j runs only when complete', async (lines, ending) => {
    const desk = new Desk();
    expect(await desk.enter(...lines.slice(0, -1))).not.toContain('display');
    expect((await desk.enter(...lines.slice(-1))).endsWith(ending)).toBe(true);
  });

  test.each([
    [['if 0 {', '}', 'else {', 'display 6 * 7', '}'], ['42']],
    [['if 1 {', 'if 0 display 1', '}', 'else display 2'], []],
    [['if 0 display 1', '* why', 'else if 1 display 2', 'else display 3'], ['2']],
    [
      ['if 0 display 1', 'else if 0 display 2', 'else display 3', 'else display 4'],
      ['3', 'r(199);'],
    ],
    [
      ['if 0 display 1', 'display 2', 'else display 3'],
      ['2', 'r(199);'],
    ],
    [
      ['if nothing display 1', 'else display 2'],
      ['r(111);', 'r(199);'],
    ],
  ])('a typed else belongs to the if just before it: %j', async (lines, results) => {
    const printed = await new Desk().enter(...lines);
    expect(printed.match(/^(\d+|r\(\d+\);)$/gm) ?? []).toEqual(results);
  });

  test('a continued line survives a paste that doubles each CRLF', async () => {
    const desk = await new Desk().type(pasted('display 40 ///\r\r + 2\r\r'), '\r');
    expect(desk.output).toMatch(/^42$/m);
  });

  test('Tab offers the graphs in memory', async () => {
    const desk = new Desk();
    await desk.enter('twoway function x, name(slope) nodraw');
    expect((await desk.type('graph combine sl', '\t')).entry).toBe('graph combine slope|');
  });

  const branches = 'if 0 {\r\n\tdisplay 1\r\n}\r\n* why\r\nelse {\r\n\tdisplay 6 * 7\r\n}\r\n';

  test('a marked paste waits for Enter, and stops at its first failure', async () => {
    const desk = await new Desk().type(pasted(`${branches}nonsense\rdisplay 9 * 9\r`));
    expect([desk.output, desk.view.hint]).toEqual(['', '9 lines pasted: Enter runs, Ctrl-C drops']);
    expect(await desk.enter('')).toMatch(/\n42\n.*r\(199\);\nnote: 1 later command did not run[^\n]*\n$/s);
    expect(desk.history.entries).toHaveLength(1);
  });

  test('an unmarked paste runs as if typed, but keeps else with its if', async () => {
    const desk = await new Desk().type(`${branches}nonsense\rdisplay 9 * 9\rsysu\t`);
    expect(desk.output).toMatch(/\n42\n.*r\(199\);.*\n81\n$/s);
    expect([desk.history.entries.length, desk.entry]).toEqual([3, 'sysuse |']);
  });

  test('control characters reach neither the entry nor the transcript', async () => {
    const desk = await new Desk().type(pasted('a\x1b[2J\x03b'));
    expect(desk.entry).toBe('ab|');
    await desk.type(ctrl('c'));
    expect(await desk.enter('display char(27) + "[2J"')).toContain('␛[2J');
  });
});

describe('history', () => {
  test('Up and Down walk it, by prefix if something is typed, and keep the draft', async () => {
    const desk = new Desk();
    await desk.enter('display 1', 'quietly {', '}', 'pwd');
    expect((await desk.type(KEY.up, KEY.up)).entry).toBe('quietly {\n}|');
    expect((await desk.type(KEY.up, KEY.up)).entry).toBe('display 1|');
    expect((await desk.type(ctrl('c'), 'di', KEY.up)).entry).toBe('display 1|');
    expect((await desk.type(KEY.down)).entry).toBe('di|');
  });

  test('Ctrl-R finds older matches, and does not run a stale one', async () => {
    const desk = new Desk();
    await desk.enter('display (11)', 'pwd', 'display (12)');
    expect((await desk.type(ctrl('r'), '(1')).entry).toBe('display |(12)');
    expect((await desk.type(ctrl('r'))).entry).toBe('display |(11)');
    expect(await desk.enter('')).toMatch(/\n11\n$/);
    await desk.type(ctrl('r'), 'pwx');
    expect([await desk.enter(''), desk.entry]).toEqual(['', '|']);
  });

  const open = (path: string) => new History(path, (message) => expect.fail(message));

  test('any entries come back whole, from two sessions at once', () => {
    fc.assert(
      fc.property(fc.uniqueArray(fc.string({ unit: 'binary-ascii' })), (entries) => {
        const path = join(scratchFolder(), 'new', 'history');
        const sessions = [open(path), open(path)];
        for (const [at, entry] of entries.entries()) sessions[at % 2].add(entry);
        expect(open(path).entries).toEqual(entries);
      }),
      { numRuns: 25 },
    );
  });

  test('damage and later versions cost only their own lines, and the file stays bounded', () => {
    const path = join(scratchFolder(), 'history');
    writeFileSync(path, '{"version":1,"entry":"a"}\n\0\xff\nnull\n{"version":2,"entry":"b"}\n{"version":1,"en');
    open(path).add('c');
    expect(open(path).entries).toEqual(['a', 'c']);
    appendFileSync(path, '{"version":1,"entry":"old"}\n'.repeat(5000));
    open(path).add('new');
    expect(readFileSync(path, 'utf8').trim().split('\n')).toHaveLength(2001);
  });

  test('a file that cannot be written gets one warning', () => {
    const warnings: string[] = [];
    const history = new History(scratchFolder(), (message) => warnings.push(message));
    history.add('a');
    history.add('b');
    expect([history.entries, warnings.length]).toEqual([['a', 'b'], 1]);
  });
});

describe('completion and advice', () => {
  const desk = new Desk();
  beforeAll(async () => {
    mkdirSync(join(desk.folder, 'my data'));
    for (const name of ['lab.do', 'lab.dta', 'my data/rates.csv']) writeFileSync(join(desk.folder, name), '');
    await desk.enter('sysuse dem2gbp', 'generate 收益率 = y', 'arch y, arch(1) garch(1)', 'estimates store plain');
    await desk.enter('local depth 1', 'global place 2', 'program mine', 'end');
  });

  test.each([
    ['summ', 'summarize '],
    ['min', 'mine '],
    ['est sto', 'est store '],
    ['estat archl', 'estat archlm '],
    ['cap qui: summ', 'cap qui: summarize '],
    ['bysort mo', 'bysort monday'],
    ['by monday: su y, d', 'by monday: su y, detail '],
    ['arch y L(1/2).mo', 'arch y L(1/2).monday'],
    ['list ld.收', 'list ld.收益率'],
    ['arch y, arch(1,2) ega', 'arch y, arch(1,2) egarch('],
    ['arch y, vce(ro', 'arch y, vce(robust)'],
    ['arch y, het(mo', 'arch y, het(monday'],
    [`arch y, ///\r  nolo`, 'arch y, ///\n  nolog '],
    ['mgarch dcc (y = mo', 'mgarch dcc (y = monday'],
    ['mgarch dcc (y, nocon', 'mgarch dcc (y, noconstant '],
    ['twoway (line y t) (sca', 'twoway (line y t) (scatter '],
    ['predict h, vari', 'predict h, variance '],
    ['generate z = cond(y, mo', 'generate z = cond(y, monday'],
    ['generate z = sqr', 'generate z = sqrt('],
    ['estimates restore p', 'estimates restore plain'],
    ['test [ARCH]L.g', 'test [ARCH]L.garch'],
    ['lincom L.a', 'lincom [ARCH]L.arch'],
    ['display _b[ARCH:L.g', 'display _b[ARCH:L.garch]'],
    ['display e(conv', 'display e(converged)'],
    ['display `de', "display `depth'"],
    ['display $pl', 'display $place'],
    ['sysuse eu', 'sysuse eustocks'],
    ['help mgarch dc', 'help mgarch dcc '],
    ['do l', 'do lab.do'],
    ['use y using l', 'use y using lab.dta'],
    ['import delimited m\t', 'import delimited "my data/rates.csv"'],
    ['summarize y // mo', 'summarize y // mo'],
    ['display "mo', 'display "mo'],
  ])('%j', async (typed, completed) => {
    expect((await desk.type(ctrl('c'), ...typed.split(/(?<=\r)/), '\t')).entry).toBe(`${completed}|`);
  });

  test('Tab opens a menu and cycles, and Enter takes the choice without running', async () => {
    await desk.type(ctrl('c'), 'arch y, archm\t');
    expect(desk.view.menu?.candidates.map(({ text }) => text)).toEqual(['archm', 'archmexp(', 'archmlags(']);
    await desk.type(`\t\t\t${KEY.shiftTab}`);
    expect([await desk.enter(''), desk.entry, desk.view.menu]).toEqual(['', 'arch y, archmexp(|', undefined]);
  });

  test.each([
    ['qui su y', /^summarize \[varlist\]/],
    ['arch y, garch(1', /^garch\(\w+\) {2}\w/],
    ['estat ', /^estat .*archlm/],
    ['nonsense ', /^$/],
  ])('the hint for %j', async (typed, hint) => expect((await desk.type(ctrl('c'), typed)).view.hint).toMatch(hint));

  test('colours follow the declarations and the data', async () => {
    const line = 'qui su L.y nothing if "a" == "$b", wrong detail // y\nnonsense $b';
    const { spans } = (await desk.type(ctrl('c'), pasted(line))).view;
    expect(spans.map(({ start, end, style }) => `${style} ${line.slice(start, end)}`)).toEqual([
      'strong qui',
      'strong su',
      'name y',
      'string "a"',
      'string "$b"',
      'wrong wrong',
      'faint // y',
      'wrong nonsense',
      'macro $b',
    ]);
  });

  test('no half-typed text breaks them', async () => {
    const { context } = new Lab();
    const piece = fc.constantFrom(
      ...'arch |qui |by |use |test |twoway |#d ;|/*|///|"|`|(|)|[|,|:|;|\n|}| |x'.split('|'),
    );
    await fc.assert(
      fc.asyncProperty(fc.string({ unit: piece }), fc.nat(), fc.boolean(), async (text, place, semicolons) => {
        const draft = { text, cursor: place % (text.length + 1) };
        expect((await complete(draft, context, semicolons)).length).toBeLessThanOrEqual(draft.cursor);
        const edges = (await advise(draft, context, semicolons)).spans.flatMap(({ start, end }) => [start, end]);
        expect([...edges, text.length]).toEqual([...edges, text.length].sort((a, b) => a - b));
      }),
      { numRuns: 500 },
    );
  });
});

describe('leaving', () => {
  test('is at once with nothing to lose', async () => expect((await new Desk().type(ctrl('d'))).left).toBe(true));

  test.each([ctrl('d'), 'exit\r'])('%j asks about unsaved data, and only y agrees', async (keys) => {
    const desk = new Desk();
    await desk.enter('set obs 1', 'generate y = 1');
    expect((await desk.type(keys)).view.question).toBe('leave');
    expect(await desk.enter('summarize y')).toContain('Mean');
    expect((await desk.type(keys, '\r')).left).toBe(false);
    expect((await desk.type(keys, 'y')).left).toBe(true);
  });

  test('a command that ignores Ctrl-C can be given up, after a question', async () => {
    const desk = new Desk();
    await desk.enter('set obs 5');
    // The link answers only when the test yields, so until then the command is stuck.
    for (const key of [{ name: 'lines', text: 'pwd\n' }, { name: 'ctrl-c' }]) desk.prompt.press(key);
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 5000);
    desk.prompt.press({ name: 'ctrl-c' });
    clock.mockRestore();
    expect(desk.view.question).toBe('restart');
    desk.prompt.press({ name: 'text', text: 'y' });
    expect(desk.warnings).toEqual([expect.stringContaining('would not stop')]);
    expect(await desk.enter('display _N')).toMatch(/\n0\n$/);
  });
});

test('the pipe carries whole lines unchanged, round and round its ring', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: fc.constantFrom('a', '漢', '😀', '\n') })), (pieces) => {
      const writer = new Pipe(new SharedArrayBuffer(4 + 53));
      const reader = new Pipe(writer.memory);
      const read = [...pieces, '\n'].map((piece) => {
        writer.write(piece);
        return reader.read();
      });
      expect(read.filter((text) => !/(^|\n)$/.test(text))).toEqual([]);
      expect(read.join('')).toBe(`${pieces.join('')}\n`);
    }),
  );
});

test('without the prompt, browse checks its arguments, prints a note and carries on', async () => {
  const lab = new Lab();
  expect(await lab.run('sysuse dem2gbp\ncls\nbrowse y in 1/3\nedit\ndisplay 42')).toMatch(
    /browse needs.*edit needs.*42/s,
  );
  expect((await lab.fails('browse nothing')).code).toBe(111);
});
