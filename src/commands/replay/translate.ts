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
    main: { kind: 'text', label: 'input output', min: 1, completes: 'paths' },
    options: {
      replace: { help: 'overwrite the output' },
      Translator: {
        takes: 'choice',
        choices: ['smcl2log', 'smcl2txt', 'smcl2pdf', 'log2pdf', 'txt2pdf'],
        help: 'the format, whatever the extension',
      },
      LInesize: { takes: 'integer', help: 'accepted; the lines keep their width' },
    },
  },
  help: {
    summary: 'Turn a .smcl log into plain text, or any log into a PDF',
    examples: ['log using lab', 'display 1 + 1', 'log close', 'translate lab.smcl lab.log'],
    seeAlso: ['log'],
  },
  async run({ main, options }, context) {
    if (context.read(REPLAYING)) return context.print(note('skipped: a replay writes no logs'));
    const [from, to, extra] = listItems(main);
    if (to === undefined || extra !== undefined) fail(RC.syntax, 'translate takes an input file and an output file');
    const kind = options.choice('translator')?.slice(-3) ?? (extname(to).slice(1).toLowerCase() || 'log');
    if (!['log', 'txt', 'pdf'].includes(kind))
      fail(RC.syntax, `translate writes .log, .txt and .pdf files, not .${kind}`);
    const source = readText(context.inputPath(from, 'smcl'));
    const lines = isSmcl(source) ? smclLines(source).filter((line) => line !== undefined) : source.split(/\r?\n/);
    const path = context.outputPath(to, kind, options.has('replace'));
    writeAtomically(path, kind === 'pdf' ? await (await import('./pdf.js')).linesToPdf(lines) : lines.join('\n'));
    context.print(text(`file ${to} saved as ${kind === 'pdf' ? 'PDF' : 'text'}`));
  },
};
