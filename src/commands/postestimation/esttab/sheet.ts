/** A figure that we wrote, with any significance marks. Anything else in a sheet is a user's text. */
interface Figure {
  readonly figure: string;
  readonly marks?: string;
}

export type SheetCell = string | Figure;

/** A table of results, before it takes the form of text, CSV, Markdown or LaTeX. Every row is as wide as the others. */
export interface Sheet {
  readonly title?: string;
  readonly head: readonly (readonly SheetCell[])[];
  /** The coefficients, equation by equation, and then the statistics. A rule goes between sections. */
  readonly sections: readonly (readonly (readonly SheetCell[])[])[];
  readonly notes: readonly string[];
}

export function plainText(cell: SheetCell): string {
  return typeof cell === 'string' ? cell : cell.figure + (cell.marks ?? '');
}

export function columnCount({ head, sections }: Sheet): number {
  return (head[0] ?? sections[0]?.[0] ?? ['']).length;
}
