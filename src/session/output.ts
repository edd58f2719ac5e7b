import { LIMITS } from '../limits.js';
import type { Block } from '../output/blocks.js';

export type Visibility = 'shown' | 'quiet' | 'silent';

/** Decides which blocks are shown, and hands those to every listener. */
export class Output {
  visibility: Visibility = 'shown';
  private readonly listeners = new Set<(block: Block) => void>();
  private readonly recorders = new WeakSet<(block: Block) => void>();
  private unfinishedLine: string | undefined;

  listen(listener: (block: Block) => void, everyCommand = false): () => void {
    this.listeners.add(listener);
    if (everyCommand) this.recorders.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Hands a command that is not echoed to the listeners that want every command. */
  record(block: Block): void {
    const recorders = [...this.listeners].filter((listener) => this.recorders.has(listener));
    if (recorders.length > 0) this.finishLine();
    for (const recorder of recorders) recorder(block);
  }

  print(block: Block): void {
    const urgent = block.kind === 'error' || (block.kind === 'warning' && this.visibility === 'quiet');
    if (this.visibility !== 'shown' && !urgent) return;
    if (block.kind === 'text' && (block.unfinished || this.unfinishedLine !== undefined)) {
      this.unfinishedLine = (this.unfinishedLine ?? '') + block.text;
      if (!block.unfinished || this.unfinishedLine.length > LIMITS.textLength.most) this.finishLine();
      return;
    }
    this.finishLine();
    this.send(block);
  }

  /** Sends what `display ... _continue` left waiting. */
  finishLine(): void {
    const text = this.unfinishedLine;
    this.unfinishedLine = undefined;
    if (text !== undefined) this.send({ kind: 'text', text });
  }

  private send(block: Block): void {
    for (const listener of [...this.listeners]) listener(block);
  }
}
