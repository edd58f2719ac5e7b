import { readdirSync } from 'node:fs';
import type { Dataset } from '../../data/dataset.js';
import { readBytes } from '../../data/formats/disk.js';
import { readDta } from '../../data/formats/dta/read.js';
import { fail, RC } from '../../errors.js';
import { didYouMean } from '../../language/suggest.js';
import { number } from '../../output/blocks.js';
import { packagePath } from '../../paths.js';
import type { Command } from '../command.js';
import { CLEAR, checkMayClear, fileNamed } from './input.js';
import { adopt } from './use.js';

export function bundledNames(): string[] {
  const files = readdirSync(packagePath('datasets')).filter((file) => file.endsWith('.dta'));
  return files.map((file) => file.slice(0, -'.dta'.length)).sort();
}

function bundled(name: string): Dataset {
  const names = bundledNames();
  if (!names.includes(name)) {
    const hint = didYouMean(name, names) ?? `archlab ships ${names.join(', ')}. For Stata's own examples, try webuse.`;
    fail(RC.fileNotFound, `file ${name}.dta not found`, hint);
  }
  return readDta(readBytes(packagePath('datasets', `${name}.dta`)), name).data.withDetails({
    origin: name,
    changed: false,
  });
}

export const sysuse: Command = {
  syntax: { main: { kind: 'text', label: 'name', min: 1, completes: 'datasets' }, options: { clear: CLEAR } },
  help: {
    summary: 'Load a data set that ships with archlab',
    details: ["Each is labelled and tsset. They are not Stata's: its sp500, for one, covers other dates."],
    examples: ['sysuse dem2gbp', 'sysuse eustocks, clear'],
    seeAlso: ['sysuse dir', 'use', 'webuse'],
  },
  run(args, context) {
    checkMayClear(context.data, args.options.has('clear'));
    adopt(bundled(fileNamed(args).replace(/\.dta$/, '')), context);
  },
};

export const sysuseDir: Command = {
  syntax: {},
  help: {
    summary: 'List the data sets that ship with archlab',
    stores: { 'r(files)': 'their names' },
    examples: ['sysuse dir'],
    seeAlso: ['sysuse'],
  },
  run(_args, context) {
    const names = bundledNames();
    context.print({
      kind: 'table',
      columns: [{ align: 'left' }, { width: 8, divider: true }, { align: 'left' }],
      head: [['Name', 'Obs', 'Contents']],
      rows: names.map((name) => {
        const { rows, details } = bundled(name);
        return [name, number(rows, '%7.0fc'), details.label];
      }),
    });
    return { files: names.join(' ') };
  },
};
