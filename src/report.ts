import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { writeAtomically } from './data/formats/disk.js';
import { readText } from './data/formats/encoding.js';
import { fail, RC } from './errors.js';
import type { Block } from './output/blocks.js';
import { proseOf, renderHtml } from './output/html.js';
import { htmlPage } from './output/html-page.js';
import type { Session } from './session/session.js';

/**
 * Runs a do-file and writes its comments, commands and output as one HTML page. If a command fails, the page still
 * shows how far it came, and the exit status is 1. A file that cannot be read or written is thrown.
 */
export async function writeReport(
  session: Session,
  doFile: string,
  outputFile: string,
  options: { keepGoing: boolean; replace: boolean },
): Promise<number> {
  const { context } = session;
  // Both paths are settled first, since the do-file may change folder, and may run for long.
  const input = context.inputPath(doFile, '.do');
  const output = resolve(context.folder, outputFile);
  if (!existsSync(dirname(output)))
    fail(RC.cannotOpenFile, `file ${outputFile} could not be opened: its folder does not exist`);
  if (existsSync(output)) {
    if (realpathSync(output) === realpathSync(input))
      fail(RC.fileExists, `the report would overwrite ${doFile} itself`);
    if (!options.replace) fail(RC.fileExists, `file ${outputFile} already exists`, 'Add --replace to overwrite it.');
  }

  const source = readText(input);
  const blocks: Block[] = [];
  const stopListening = context.listen((block) => blocks.push(block));
  // The page names the do-file without its folder, which is of no use to a reader elsewhere.
  const { ok } = await session.run(source, { file: basename(input), echo: true, keepGoing: options.keepGoing });
  stopListening();

  const [first] = blocks;
  const opening = first?.kind === 'comment' ? proseOf([first.text]) : [];
  const title = opening.length === 1 && opening[0].level === 1 ? opening[0].lines[0] : undefined;
  writeAtomically(output, htmlPage(title ?? basename(input), await renderHtml(blocks.slice(title ? 1 : 0))));
  return ok ? 0 : 1;
}
