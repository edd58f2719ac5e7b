import { plural } from '../../../output/format.js';
import { Dataset } from '../../dataset.js';
import { numericVariable, stringVariable, type Variable } from '../../variable.js';
import type { Loaded } from '../loaded.js';
import { type Column, importedType } from './column.js';
import { contradiction, decimalMark, type MarkRules } from './decimal-mark.js';
import { type Body, type ColumnPlan, eachObservation, gatherColumns } from './gather.js';
import type { Mark } from './numeral.js';
import { cellKind, excerpt } from './rows.js';

export interface Typing {
  readonly real: 'float' | 'double';
  readonly marks: MarkRules;
  /** The name and label of each of these columns. */
  readonly describe: (columns: readonly number[]) => { name: string; label: string }[];
}

const MOST_REMARKS = 8;

/** Reads the rows of a text file or a worksheet into typed variables, and says what it had to work out. */
export function readTable(body: Body, plan: ColumnPlan, { real, marks, describe }: Typing): Loaded {
  const notes: string[] = [];
  const gathered = gatherColumns(body, plan, notes);
  const columns = withoutPadding(gathered.columns, body);
  const described = describe(columns.map(({ index }) => index));
  const names = described.map(({ name }) => name);
  const remarks = columns.flatMap((column, at) => checkNumbers(column, names[at], marks.declared));
  notes.push(...remarks.slice(0, MOST_REMARKS));
  if (remarks.length > MOST_REMARKS)
    notes.push(`and so on for ${plural(remarks.length - MOST_REMARKS, 'more variable')}`);
  rereadText(columns, body);

  const numeric = columns.filter((column) => !column.texts);
  const evidence = new Set(numeric.flatMap(({ point, comma }): Mark[] => (point ? ['.'] : comma ? [','] : [])));
  const variables = columns.map((column, at): Variable => {
    const { name, label } = described[at];
    const texts = column.finishText();
    if (texts) return stringVariable(name, texts, { label });
    const mark = decimalMark(column, name, evidence, marks);
    if (mark === ',' && (column.comma || column.unsure[','])) column.features.add('decimal commas');
    const values = column.finish(mark);
    return numericVariable(name, importedType(values, real), values, { label });
  });

  for (const feature of new Set(numeric.flatMap(({ features }) => [...features]))) {
    const having = names.filter((_, at) => !columns[at].texts && columns[at].features.has(feature));
    notes.push(`read ${feature} in ${shortList(having)}`);
  }
  const words = new Set(numeric.flatMap(({ missingWords }) => [...missingWords]));
  if (words.size > 0) notes.push(`read ${shortList([...words].map(excerpt))} as missing`);
  const skippedText = body.skippedAbove > 0;
  const numbers = names.filter((_, at) => {
    const { texts, features, missingWords } = columns[at];
    return !texts && (skippedText || features.size > 0 || [...missingWords].some((word) => !word.startsWith('.')));
  });
  const tidied = { rows: gathered.skipped, numbers };
  return { data: Dataset.of(variables, { changed: true, tidied }, gathered.rows), notes };
}

/** Spreadsheets leave columns with no heading and no cells. Without a header, only the last ones are such padding. */
function withoutPadding(columns: readonly Column[], { header }: Body): Column[] {
  const used = columns.map(
    (column) => Boolean(header?.text(column.index).trim()) || !column.isEmpty || column.mustReread,
  );
  return header ? columns.filter((_, at) => used[at]) : columns.slice(0, used.lastIndexOf(true) + 1);
}

/** Turns a column whose numbers disagree into text, and explains any text that the user may have meant as numbers. */
function checkNumbers(column: Column, name: string, declared: Mark | undefined): string[] {
  const { firstText, texts, forced, numbers } = column;
  const clash = texts ? undefined : contradiction(column, declared);
  if (clash) {
    column.mustReread = true;
    return [`${name} is a string variable: ${excerpt(clash.text)} on line ${clash.line} has another decimal mark`];
  }
  if (!firstText) return [];
  const example = `${excerpt(firstText.text)} on line ${firstText.line}`;
  if (forced > 0) return [`${plural(forced, 'cell')} of text in ${name} became missing (first: ${example})`];
  if (firstText.text.trim().endsWith('%') && cellKind(firstText.text) === 'value') {
    return [
      `${name} is a string variable, since it has percent signs; destring ${name}, replace percent gives fractions`,
    ];
  }
  const later = texts?.slice(Math.max(column.length - 20, 0), column.length).filter((text) => text !== '') ?? [];
  const mostlyNumbers =
    later.filter((text) => !Number.isNaN(Number(text.replace(',', '.')))).length * 2 >= later.length;
  return numbers > 0 || mostlyNumbers ? [`${name} is a string variable: ${example} is not a number`] : [];
}

function rereadText(columns: readonly Column[], body: Body): void {
  const late = columns.filter((column) => column.mustReread);
  if (late.length === 0) return;
  for (const column of late) column.restartAsText();
  eachObservation(body, (row) => {
    for (const column of late) column.add(row);
  });
}

function shortList(items: readonly string[]): string {
  return items.length <= 8 ? items.join(', ') : `${items.slice(0, 6).join(', ')} and ${items.length - 6} more`;
}
