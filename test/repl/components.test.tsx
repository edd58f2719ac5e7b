import { cleanup, render } from 'ink-testing-library';
import { afterEach, expect, test } from 'vitest';
import { ActivityLine } from '../../src/repl/components/activity-line.js';
import { App, frameOf } from '../../src/repl/components/app.js';
import { CompletionMenu } from '../../src/repl/components/completion-menu.js';
import { unstyled } from '../../src/repl/style.js';
import { ctrl, Desk, KEY, pasted } from './support.js';

afterEach(cleanup);

const drawn = (element) =>
  unstyled(render(element).lastFrame() ?? '')
    .split('\n')
    .map((line) => line.trimEnd());
const screen = ({ view, size }: Desk) => drawn(<App view={view} size={size} />);

test('an empty session shows the prompt and the status line', () => {
  expect(screen(new Desk())).toEqual(['', '.', '', '── no data']);
});

test('the status line follows the data and the model', async () => {
  const desk = new Desk();
  await desk.enter('sysuse dem2gbp');
  expect(screen(desk).at(-1)).toBe('── dem2gbp │ 1,974 obs, 3 vars │ time t');
  await desk.enter('arch y, arch(1) garch(1)', 'predict h, variance');
  expect(screen(desk).at(-1)).toBe('── dem2gbp* │ 1,974 obs, 4 vars │ time t │ GARCH(1,1) of y');
  await desk.type(ctrl('d'));
  expect(screen(desk)[1]).toBe('The data in memory is not saved. Leave anyway? (y/N)');
});

test('a block has numbered lines, and the cursor counts wide characters twice', async () => {
  const desk = await new Desk().type('quietly {\r', 'cd ///\r', '漢字');
  expect(screen(desk)).toEqual(['', '. quietly {', '  2. cd ///', '> 漢字', '  cd [folder]', '── no data']);
  expect(frameOf(desk.view, desk.size).cursor).toEqual({ column: 6, row: 3 });
});

test('a long paste never outgrows the window', async () => {
  const desk = await new Desk().type(pasted(Array.from({ length: 300 }, (_, at) => `display ${at + 1}`).join('\n')));
  const { lines, cursor } = frameOf(desk.view, desk.size);
  expect(lines.length).toBeLessThan(desk.size.rows);
  expect(unstyled(lines[cursor?.row ?? 0])).toBe('300. display 300');
  expect(frameOf(desk.view, { columns: 3, rows: 2 }).lines).toHaveLength(2);
});

test('the menu marks its choice and turns pages', () => {
  const candidates = [...'abcdefghij'].map((letter) => ({ text: letter.repeat(4) }));
  const page = (selected) => drawn(<CompletionMenu menu={{ candidates, selected }} width={20} height={3} />);
  expect(page(1)).toEqual(['  aaaa ›bbbb  cccc', '  dddd  eeee  ffff', '  1-6 of 10']);
  expect(page(9)).toEqual(['  gggg  hhhh  iiii', ' ›jjjj', '  7-10 of 10']);
});

test('long work shows a bar, the time and the queue', () => {
  const progress = { label: 'rolling', done: 500, total: 2000 };
  expect(drawn(<ActivityLine activity={{ milliseconds: 3000, state: 'running', queued: 2, progress }} />)).toEqual([
    '⠋ rolling █████░░░░░░░░░░░░░░░ 500/2,000  3 s, 2 queued, Ctrl-C stops',
  ]);
});

test('browse shows the selected rows, with labels, and scrolls both ways', async () => {
  const desk = new Desk();
  Object.assign(desk.size, { columns: 32, rows: 7 });
  await desk.enter('set obs 100', 'generate n = _n', 'generate s = "漢" + char(27)', 'generate half = n / 2');
  await desk.enter('label define count 2 "two"', 'label values n count', 'generate last = -n');
  await desk.enter('browse if mod(n, 2) == 0');
  expect(screen(desk)).toEqual([
    '     │      n  s         half',
    '─────┼─────────────────────────',
    '   2 │[   two] 漢␛          1',
    '   4 │      4  漢␛          2',
    '   6 │      6  漢␛          3',
    'n[2] = 2',
    '── row 1 of 50, column 1 of 4 …',
  ]);
  await desk.type('51\r', KEY.pageDown, '$');
  expect(screen(desk).slice(0, 3)).toEqual([
    '     │ s         half    last',
    '─────┼─────────────────────────',
    '  58 │ 漢␛         29 [   -58]',
  ]);
  expect(screen(await desk.type(KEY.end))[5]).toBe('last[100] = -100');
  await desk.type('q');
  expect(await desk.enter('edit n in 2, nolabel')).toContain('read-only');
  expect(screen(desk)[2]).toBe(' 2 │[     2]');
});
