import { readText } from '../data/formats/encoding.js';
import { RC } from '../errors.js';
import { number, type Table } from '../output/blocks.js';
import { plural } from '../output/format.js';
import { printable } from '../output/width.js';
import type { Comparison, Difference } from '../session/replay/compare.js';
import { replayLog } from '../session/replay/replay.js';
import { batchSession, printing, runFirst, sumUp } from './batch.js';
import type { Flags } from './flags.js';
import { jsonRecord } from './json.js';
import { printBlock, printError, printLine } from './streams.js';

/** `archlab replay`. Returns the exit status. */
export async function runReplay(name: string, path: string, flags: Flags): Promise<number> {
  const { onOutput, onCommand } = printing(flags);
  const session = batchSession(flags, path, { onOutput, keep: path });
  const keepGoing = flags['keep-going'];
  const opening = await runFirst(session, flags, { echo: true, onCommand });
  if (!opening.ok) return 1;
  const { failures, comparison } = await replayLog(session, readText(path), name, { keepGoing, onCommand });
  const status = sumUp(failures, flags);
  if (failures.some(({ code }) => code === RC.notFound || code === RC.fileNotFound)) {
    printError('A log lacks what ran before it was opened. To run a command first, add -e COMMAND.');
  }
  if (!flags.compare) return status;
  if (flags.json) printLine(jsonRecord({ file: name, comparison }));
  else printComparison(name, comparison);
  return comparison.differences.length > 0 ? 1 : status;
}

function printComparison(name: string, { tables, figures, differences, omissions }: Comparison): void {
  const found = differences.length > 0 ? plural(differences.length, 'material difference') : 'no material difference';
  const scope = `Compared ${plural(figures, 'figure')} in ${plural(tables, 'table')} of ${name}: ${found}.`;
  const nothing = `Nothing was compared${omissions.length > 0 ? '' : `: ${name} shows no coefficient table`}.`;
  printLine(printable(`\n${tables > 0 ? scope : nothing}`));
  if (differences.length > 0) printBlock(differenceTable(differences));
  if (omissions.length > 0) printLine('\nNot compared:');
  for (const { line, reason } of omissions) printLine(printable(`  line ${line}: ${reason}`));
}

function differenceTable(differences: readonly Difference[]): Table {
  return {
    kind: 'table',
    framed: true,
    columns: [{ width: 6 }, { align: 'left', divider: true }, ...Array.from({ length: 4 }, () => ({ width: 12 }))],
    head: [['Line', 'Figure', 'Logged', 'archlab', 'Difference', 'Allowed']],
    rows: differences.map(({ line, figure, logged, ours, allowance }) => [
      String(line),
      figure,
      number(logged, '%10.0g'),
      number(ours, '%10.0g'),
      number(ours - logged),
      number(allowance),
    ]),
  };
}
