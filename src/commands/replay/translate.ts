import { extname } from 'node:path';
import { writeAtomically } from '../../data/formats/disk.js';
import { readText } from '../../data/formats/encoding.js';
import { fail, RC } from '../../errors.js';
import { listItems } from '../../language/scan.js';
import { note, text } from '../../output/blocks.js';
import type { Command } from '../command.js';
import { REPLAYING } from './recording.js';
import { isSmcl, smclLines } from './smcl.js';

export const translate: Command = {
  syntax: {
    main: { kind: 'text', label: 'input.smcl output.log', min: 1, completes: 'paths' },
    options: {
      replace: { help: 'overwrite the output' },
      Translator: { takes: 'choice', choices: ['smcl2log', 'smcl2txt'], help: 'write text whatever the extension' },
      LInesize: { takes: 'integer', help: 'accepted; lines are never wrapped' },
    },
  },
  help: {
    summary: 'Turn a .smcl log into plain text',
    examples: ['log using lab', 'display 1 + 1', 'log close', 'translate lab.smcl lab.log'],
    seeAlso: ['log'],
  },
  run({ main, options }, context) {
    if (context.read(REPLAYING)) return context.print(note('skipped: a replay writes no logs'));
    const [from, to, extra] = listItems(main);
    if (to === undefined || extra !== undefined) fail(RC.syntax, 'translate takes an input file and an output file');
    if (!options.has('translator') && !/^(\.log|\.txt|)$/i.test(extname(to))) {
      const hint = 'archlab report FILE.do makes a page that a browser can print.';
      fail(RC.syntax, `translate writes .log and .txt files, not ${extname(to)}`, hint);
    }
    const source = readText(context.inputPath(from, 'smcl'));
    const lines = isSmcl(source) ? smclLines(source).filter((line) => line !== undefined) : [source];
    writeAtomically(context.outputPath(to, 'log', options.has('replace')), lines.join('\n'));
    context.print(text(`file ${to} saved as text`));
  },
};
