import Papa from 'papaparse';
import { withoutFormula } from '../../../data/formats/formula-guard.js';
import type { Row, Table } from '../../../output/blocks.js';
import { escapeMarkup } from '../../../output/markup.js';
import { printable } from '../../../output/width.js';
import { columnCount, plainText, type Sheet, type SheetCell } from './sheet.js';

const oneLine = (text: string): string => printable(text).replaceAll('\n', ' ');

/** Marks hang to the right of the figures, so that the digits line up. */
export function asTable(sheet: Sheet, stubWidth: number, modelWidth: number): Table {
  const marksOf = (cell: SheetCell): string => (typeof cell === 'string' ? '' : (cell.marks ?? ''));
  const overhang = sheet.sections.flat(2).reduce((most: number, cell) => Math.max(most, marksOf(cell).length), 0);
  const line = ([stub, ...cells]: readonly SheetCell[]): string[] => [
    plainText(stub),
    ...cells.map((cell) => plainText(cell) + ' '.repeat(overhang - marksOf(cell).length)),
  ];
  const figures = Array.from({ length: columnCount(sheet) - 1 }, () => ({ width: modelWidth + 1 + overhang }));
  return {
    kind: 'table',
    title: sheet.title,
    framed: true,
    columns: [{ width: stubWidth, align: 'left' }, ...figures],
    head: sheet.head.map(line),
    rows: sheet.sections.flatMap((rows, at): Row[] => [...(at > 0 ? ['rule' as const] : []), ...rows.map(line)]),
    footnotes: sheet.notes,
  };
}

export function asDelimited({ title, head, sections, notes }: Sheet, delimiter: string): string {
  const rows = [...(title ? [[title]] : []), ...head, ...sections.flat(), ...notes.map((note) => [note])];
  const cellText = (cell: SheetCell): string => withoutFormula(oneLine(plainText(cell)));
  return `${Papa.unparse(
    rows.map((row) => row.map(cellText)),
    { delimiter, newline: '\n' },
  )}\n`;
}

export function asMarkdown(sheet: Sheet): string {
  const escaped = (cell: SheetCell): string => oneLine(plainText(cell)).replace(/[\\`*_[\]<>|~&$#!]/g, '\\$&');
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  // Markdown has one heading row, so the rows of ours are joined.
  const heading = Array.from({ length: columnCount(sheet) }, (_, at) =>
    sheet.head
      .map((row) => escaped(row[at]))
      .join(' ')
      .trim(),
  );
  const table = [
    line(heading),
    line(heading.map((_, at) => (at === 0 ? ':--' : '--:'))),
    ...sheet.sections.flat().map((row) => line(row.map(escaped))),
  ];
  const title = sheet.title ? [`**${escaped(sheet.title)}**`] : [];
  return `${[...title, table.join('\n'), ...sheet.notes.map(escaped)].join('\n\n')}\n`;
}

const LATEX_COMMANDS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
};

function latexText(text: string): string {
  return oneLine(text).replace(/[\\~^<>|&%$#_{}]/g, (mark) => LATEX_COMMANDS[mark] ?? `\\${mark}`);
}

function latexCell(cell: SheetCell): string {
  if (typeof cell === 'string') return latexText(cell);
  const figure = cell.figure.replace(/(?<!e)-/g, '$$-$$');
  return cell.marks ? `${figure}\\textsuperscript{${latexText(cell.marks)}}` : figure;
}

/** A `tabular`, inside a `table` if it has a title. A `fragment` is just the rows. */
export function asLatex(sheet: Sheet, { booktabs, fragment }: { booktabs: boolean; fragment: boolean }): string {
  const [top, middle, bottom] = booktabs
    ? ['\\toprule', '\\midrule', '\\bottomrule']
    : ['\\hline\\hline', '\\hline', '\\hline\\hline'];
  const count = columnCount(sheet);
  // After the \\ that ends a row, a bracket or a star would be read as its argument.
  const line = (row: readonly SheetCell[]): string =>
    `${row
      .map(latexCell)
      .join(' & ')
      .replace(/^\s*[[*]/, '{}$&')} \\\\`;
  const parts = [sheet.head, ...sheet.sections].filter((rows) => rows.length > 0);
  const body = parts.flatMap((rows, at) => [...(at > 0 ? [middle] : []), ...rows.map(line)]);
  if (fragment) return `${body.join('\n')}\n`;
  const notes = sheet.notes.map((note) => `\\multicolumn{${count}}{l}{\\footnotesize ${latexText(note)}} \\\\`);
  const tabular = [`\\begin{tabular}{l${'c'.repeat(count - 1)}}`, top, ...body, bottom, ...notes, '\\end{tabular}'];
  if (!sheet.title) return `${tabular.join('\n')}\n`;
  return `${['\\begin{table}[htbp]\\centering', `\\caption{${latexText(sheet.title)}}`, ...tabular, '\\end{table}'].join('\n')}\n`;
}

/** A table that needs no page around it, so that another can follow it in the file. */
export function asHtml(sheet: Sheet): string {
  const escaped = (text: string): string => escapeMarkup(oneLine(text));
  const cell = (each: SheetCell, at: number, tag: string): string => {
    const marks = typeof each !== 'string' && each.marks ? `<sup>${escaped(each.marks)}</sup>` : '';
    const style = `padding:.1em .8em;text-align:${at === 0 ? 'left' : 'center'}`;
    return `<${tag} style="${style}">${escaped(typeof each === 'string' ? each : each.figure)}${marks}</${tag}>`;
  };
  const part = (rows: Sheet['head'], group: string, tag: string): string[] => [
    `<${group} style="border-top:1px solid;border-bottom:1px solid">`,
    ...rows.map((row) => `<tr>${row.map((each, at) => cell(each, at, tag)).join('')}</tr>`),
    `</${group}>`,
  ];
  return [
    '<meta charset="utf-8">',
    '<table style="border-collapse:collapse">',
    ...(sheet.title ? [`<caption>${escaped(sheet.title)}</caption>`] : []),
    ...part(sheet.head, 'thead', 'th'),
    ...sheet.sections.flatMap((rows) => part(rows, 'tbody', 'td')),
    '</table>',
    ...sheet.notes.map((note) => `<div><small>${escaped(note)}</small></div>`),
    '',
  ].join('\n');
}

function richText(text: string): string {
  // RTF is ASCII, and takes anything else as a signed UTF-16 unit.
  return oneLine(text).replace(/[\\{}]|[^ -~]/g, (mark) =>
    mark < '\x7f' && mark >= ' ' ? `\\${mark}` : `\\u${(mark.charCodeAt(0) << 16) >> 16}?`,
  );
}

/** An RTF document. Its first line is the preamble. */
export function asRichText(sheet: Sheet): string {
  const [stubWidth, modelWidth] = [2000, 1450];
  const cell = (each: SheetCell, at: number): string => {
    const content =
      typeof each === 'string' ? richText(each) : `${richText(each.figure)}{\\super ${richText(each.marks ?? '')}}`;
    return `\\pard\\intbl\\${at === 0 ? 'ql' : 'qc'} ${content}\\cell`;
  };
  const rows = [sheet.head, ...sheet.sections].flatMap((part) =>
    part.map((row, line) => {
      const rules = `${line === 0 ? '\\clbrdrt\\brdrs\\brdrw10' : ''}${line === part.length - 1 ? '\\clbrdrb\\brdrs\\brdrw10' : ''}`;
      const edges = row.map((_, at) => `${rules}\\cellx${stubWidth + at * modelWidth}`);
      return `\\trowd\\trgaph100${edges.join('')}${row.map(cell).join('')}\\row`;
    }),
  );
  const paragraph = (text: string): string => `\\pard ${richText(text)}\\par`;
  const body = [...(sheet.title ? [paragraph(sheet.title)] : []), ...rows, ...[...sheet.notes, ''].map(paragraph)];
  return `{\\rtf1\\ansi\\deff0{\\fonttbl{\\f0 Times New Roman;}}\\fs22\n${body.join('\n')}\n}\n`;
}
