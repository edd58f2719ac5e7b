import type { Dataset } from '../../data/dataset.js';
import { fail, RC } from '../../errors.js';
import { parseNumlist } from '../../language/numlist.js';
import { words } from '../../language/scan.js';
import { expandVariables, findVariable } from '../../language/varlist.js';
import { blank, paragraph, text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import { namesOf } from './columns.js';

/** Notes are the characteristics `note1`, `note2` and so on of their owner. `note0` holds the highest number. */
export function notesOf(data: Dataset, owner: string): [number, string][] {
  const numbered = [...(data.details.characteristics.get(owner) ?? [])].filter(([key]) => /^note[1-9]\d*$/.test(key));
  return numbered.map(([key, note]): [number, string] => [Number(key.slice(4)), note]).sort(([a], [b]) => a - b);
}

function withNotes(data: Dataset, owner: string, notes: readonly [number, string][]): Dataset {
  const others = [...(data.details.characteristics.get(owner) ?? [])].filter(([key]) => !/^note\d+$/.test(key));
  const own = new Map([...others, ...notes.map(([number, note]) => [`note${number}`, note] as const)]);
  if (notes.length > 0) own.set('note0', String(notes[notes.length - 1][0]));
  return data.withDetails({ characteristics: new Map(data.details.characteristics).set(owner, own) });
}

function owners(list: string, data: Dataset): string[] {
  if (list === '' || list === '_all') return ['_dta', ...data.names];
  return words(list).flatMap((word) => (word === '_dta' ? word : namesOf(expandVariables(word, data))));
}

export const notes: Command = {
  syntax: { main: { kind: 'raw', label: '[varname]: text | [list] [varlist] | drop varlist [in #[/#]]' } },
  help: {
    summary: 'Add, show or drop notes on the data or on a variable',
    details: ['Notes are saved with the data. _dta stands for the data set itself.'],
    examples: ['sysuse dem2gbp', 'notes y: checked against the source', 'notes', 'notes drop y'],
  },
  run(args, context) {
    const added = /^\s*([^\s:]*)\s*:(.*)$/s.exec(args.main);
    if (added) {
      const owner = ['', '_dta'].includes(added[1]) ? '_dta' : findVariable(added[1], context.data).name;
      const old = notesOf(context.data, owner);
      context.data = withNotes(context.data, owner, [...old, [(old.at(-1)?.[0] ?? 0) + 1, added[2].trim()]]);
      return;
    }
    const [, action, list = '', range] =
      /^(?:(list|drop)(?:\s+|$))?(.*?)(?:(?:^|\s+)in\s+(.+))?$/s.exec(args.main.trim()) ?? [];
    const numbers = range ? parseNumlist(range) : undefined;
    const chosen = ([number]: [number, string]): boolean => numbers?.includes(number) ?? true;
    if (action === 'drop' && list === '') fail(RC.required, 'name the variables whose notes to drop, or _dta, or _all');
    for (const owner of owners(list, context.data)) {
      const all = notesOf(context.data, owner);
      if (!all.some(chosen)) continue;
      if (action === 'drop')
        context.data = withNotes(
          context.data,
          owner,
          all.filter((note) => !chosen(note)),
        );
      else
        context.print(
          blank,
          text(`${owner}:`),
          ...all.filter(chosen).map(([number, note]) => paragraph(`  ${number}.  ${note}`)),
        );
    }
  },
};
