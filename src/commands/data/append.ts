import { listItems } from '../../language/scan.js';
import type { Arguments } from '../arguments.js';
import type { Command } from '../command.js';
import { loadDta } from '../files/load.js';
import { joinedDetails, narrowed, stacked, widenings } from './combine.js';
import { compactVariable } from './storage.js';

/** The files after `using`. One quoted name has already lost its quotes, and may hold spaces. */
function usingFiles({ using = '', line }: Arguments): string[] {
  return line.includes(`"${using}"`) ? [using] : listItems(using);
}

export const append: Command = {
  syntax: {
    using: 'required',
    options: {
      GENerate: {
        takes: 'text',
        label: 'newvar',
        help: 'mark each source: 0 for the data in memory, 1 for the first file',
      },
      keep: { takes: 'text', label: 'varlist', help: 'take only these variables from the files' },
      noLabel: { help: "leave out the files' value labels" },
      force: { help: 'where one has strings and the other numbers, leave the new rows missing' },
    },
  },
  help: {
    summary: 'Add the observations of .dta files below those in memory',
    examples: [
      'sysuse usmacro',
      'keep in 101/l',
      'save later',
      'sysuse usmacro',
      'keep in 1/100',
      'append using later',
    ],
    seeAlso: ['merge'],
  },
  async run(args, context) {
    const { options } = args;
    const ends = [context.data.rows];
    for (const file of usingFiles(args)) {
      const master = context.data;
      const using = narrowed(await loadDta(file, context), options.text('keep'));
      const both = stacked(master, using, options.has('force'));
      context.data = both.withDetails(joinedDetails(master, using, !options.has('nolabel')));
      context.print(...widenings(master, both));
      ends.push(both.rows);
    }
    const marker = options.text('generate');
    if (!marker) return;
    const sources = new Float64Array(context.data.rows);
    for (let file = 1; file < ends.length; file++) sources.fill(file, ends[file - 1], ends[file]);
    context.data = context.data.add(compactVariable(marker, sources));
  },
};
