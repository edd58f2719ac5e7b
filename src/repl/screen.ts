import { displayWidth } from '../output/width.js';
import type { Position } from './layout.js';
import type { Size } from './protocol.js';
import { CLEAR_SCREEN, unstyled } from './style.js';

export interface Frame {
  readonly lines: readonly string[];
  /** Hidden if there is none. */
  readonly cursor?: Position;
  /** Drawn on the terminal's second screen, which leaves the scrollback alone. */
  readonly fullScreen?: boolean;
}

const mode = (code: number, on: boolean): string => `\x1b[?${code}${on ? 'h' : 'l'}`;
const MODE = { cursor: 25, secondScreen: 1049, markedPaste: 2004, heldUpdate: 2026 };
const up = (rows: number): string => (rows > 0 ? `\x1b[${rows}A` : '');
/** Clears from the second column, because tmux copies the screen to the scrollback when cleared from its corner. */
const ERASE_DOWN = '\r\x1b[K\x1b[C\x1b[J\r';
const EMPTY: Frame = { lines: [''], cursor: { column: 0, row: 0 } };

/**
 * Keeps a live frame under ordinary scrolling output. Ink lays the frames out but does not paint them: its painter
 * keeps all output in memory, breaks long lines for good, wipes the scrollback when a frame outgrows the window,
 * and draws nothing when CI is set.
 */
export class Screen {
  private frame = EMPTY;
  private shown: Frame | undefined;

  constructor(
    private readonly output: NodeJS.WriteStream,
    private readonly color: boolean,
  ) {}

  get size(): Size {
    return { columns: this.output.columns || 80, rows: this.output.rows || 24 };
  }

  open(): void {
    this.shown ??= EMPTY;
    this.update(mode(MODE.markedPaste, true));
  }

  /** Removes the frame, and puts back every mode. Nothing is drawn until it is opened again. */
  close(): void {
    const { frame } = this;
    this.frame = EMPTY;
    this.update(mode(MODE.markedPaste, false));
    [this.frame, this.shown] = [frame, undefined];
  }

  /** Shows a frame, and adds whole lines to the scrollback above it. */
  draw(frame: Frame, printed = ''): void {
    this.frame = frame;
    this.update(printed);
  }

  clear(): void {
    this.update(CLEAR_SCREEN);
  }

  private update(printed: string): void {
    const { frame, shown } = this;
    if (!shown) return;
    const erase = shown.fullScreen ? '' : up(this.rowsAboveCursor(shown)) + ERASE_DOWN;
    const leave = shown.fullScreen && (!frame.fullScreen || printed !== '') ? mode(MODE.secondScreen, false) : '';
    const enter = frame.fullScreen && (!shown.fullScreen || leave) ? mode(MODE.secondScreen, true) : '';
    const { lines, cursor } = frame;
    const body = (frame.fullScreen ? `\x1b[H${ERASE_DOWN}` : '') + lines.join('\r\n');
    const place = cursor ? `${up(lines.length - 1 - cursor.row)}\x1b[${cursor.column + 1}G` : '\r';
    const text = [
      mode(MODE.cursor, false),
      erase,
      leave,
      printed,
      enter,
      body,
      place,
      mode(MODE.cursor, !!cursor),
    ].join('');
    this.shown = frame;
    this.output.write(
      mode(MODE.heldUpdate, true) + (this.color ? text : unstyled(text)) + mode(MODE.heldUpdate, false),
    );
  }

  /** A window that has become narrower has wrapped the frame's lines again. */
  private rowsAboveCursor({ lines, cursor = { column: 0, row: lines.length - 1 } }: Frame): number {
    const { columns } = this.size;
    const heights = lines.slice(0, cursor.row).map((line) => Math.ceil(displayWidth(unstyled(line)) / columns) || 1);
    return heights.reduce((sum, height) => sum + height, Math.floor(cursor.column / columns));
  }
}
