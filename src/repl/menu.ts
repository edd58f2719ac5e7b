import type { Editor } from './editor.js';
import type { Candidate, Completion } from './protocol.js';

function commonStart(candidates: readonly Candidate[]): string {
  let common = [...candidates[0].text];
  for (const { text } of candidates) while (!text.startsWith(common.join(''))) common = common.slice(0, -1);
  return common.join('');
}

/** The candidates for a word that Tab could not finish. Selecting one puts it in the entry. */
export class Menu {
  selected: number | undefined;

  private constructor(
    readonly candidates: readonly Candidate[],
    private readonly editor: Editor,
    private readonly start: number,
  ) {}

  /** Types as much as the candidates agree on, and returns a menu if a choice is left. */
  static open({ length, candidates }: Completion, editor: Editor): Menu | undefined {
    if (candidates.length === 0) return undefined;
    const { text, cursor } = editor.draft;
    const start = cursor - length;
    if (candidates.length === 1) {
      const [{ text: word, suffix = '' }] = candidates;
      editor.replace(start, cursor + (text.startsWith(suffix, cursor) ? suffix.length : 0), word + suffix);
      return undefined;
    }
    const common = commonStart(candidates);
    if (common.length > length) editor.replace(start, cursor, common);
    return new Menu(candidates, editor, start);
  }

  step(direction: 1 | -1): void {
    const { length } = this.candidates;
    this.selected = ((this.selected ?? (direction > 0 ? -1 : 0)) + direction + length) % length;
    this.editor.replace(this.start, this.editor.draft.cursor, this.candidates[this.selected].text, 'complete');
  }
}
