import { fail, RC } from '../../errors.js';
import { firstWord } from '../../language/scan.js';
import { text } from '../../output/blocks.js';
import { formatNumber } from '../../output/format.js';
import type { Command } from '../command.js';
import type { Slot } from '../context.js';

interface Timer {
  readonly seconds: number;
  readonly runs: number;
  readonly startedAt?: number;
}

const timers: Slot<ReadonlyMap<number, Timer>> = { initial: new Map() };

export const timer: Command = {
  syntax: { main: { kind: 'text', label: 'on # | off # | list [#] | clear [#]', min: 1, completes: 'nothing' } },
  help: {
    summary: 'Time commands, to the microsecond, with timers 1 to 100',
    stores: { 'r(t#)': 'seconds on timer #, after timer list', 'r(nt#)': 'how often it ran' },
    examples: ['sysuse dem2gbp', 'timer on 1', 'quietly arch y, arch(1) garch(1)', 'timer off 1', 'timer list'],
  },
  run({ main }, context) {
    const now = performance.now() / 1000;
    const [action, which] = firstWord(main);
    const number = Number(which);
    if (!/^(on|off|list|clear)$/.test(action)) fail(RC.syntax, `timer ${action}: use on, off, list or clear`);
    if ((which !== '' || action.startsWith('o')) && !(Number.isInteger(number) && number >= 1 && number <= 100)) {
      fail(RC.syntax, `timer ${action} needs a number from 1 to 100`);
    }
    const all = new Map(context.read(timers));
    const chosen = [...all].filter(([key]) => which === '' || key === number).sort(([a], [b]) => a - b);
    if (action === 'list') {
      const finished = chosen.filter(([, { runs }]) => runs > 0);
      for (const [key, { seconds, runs }] of finished) {
        const [total, mean] = [seconds, seconds / runs].map((value) => formatNumber(value, '%12.6f'));
        context.print(text(`${String(key).padStart(4)}: ${total} / ${String(runs).padStart(8)} = ${mean}`));
      }
      return Object.fromEntries(
        finished.flatMap(([key, { seconds, runs }]) => [
          [`t${key}`, seconds],
          [`nt${key}`, runs],
        ]),
      );
    }
    const { seconds = 0, runs = 0, startedAt } = all.get(number) ?? {};
    if (action === 'clear') for (const [key] of chosen) all.delete(key);
    else if (action === 'on') all.set(number, { seconds, runs, startedAt: now });
    else if (startedAt !== undefined) all.set(number, { seconds: seconds + now - startedAt, runs: runs + 1 });
    context.write(timers, all);
  },
};
