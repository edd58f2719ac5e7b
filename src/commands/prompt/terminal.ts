import type { Slot } from '../context.js';

export interface SheetColumn {
  readonly name: string;
  readonly label: string;
  readonly numeric: boolean;
  /** The value at a row of the sheet, as `list` shows it. */
  text(row: number): string;
  /** The same with every digit, and without its value label. */
  exact(row: number): string;
}

/** Data to scroll through. Cells are formatted only when they are asked for. */
export interface Sheet {
  /** The row of the data behind each row of the sheet. */
  readonly rows: Int32Array;
  readonly columns: readonly SheetColumn[];
}

/** What the interactive prompt lets a command do to the screen. */
export interface Terminal {
  clear(): void;
  /** Resolves when the user closes the grid. */
  browse(sheet: Sheet): Promise<void>;
}

/** Empty in a run without the prompt. */
export const TERMINAL: Slot<Terminal | undefined> = { initial: undefined, lasting: true };
