import type { Draft } from './protocol.js';

const UNDO_STEPS = 200;
const WORD = /[\p{L}\p{M}\p{N}_]/u;

type Motion = (draft: Draft) => number;

let segmenter: Intl.Segmenter | undefined;

/** The start and end of the character, as a reader counts them, that holds this index. */
function characterAt(text: string, index: number): [number, number] {
  segmenter ??= new Intl.Segmenter();
  const found = segmenter.segment(text).containing(index);
  return found ? [found.index, found.index + found.segment.length] : [Math.max(0, index), Math.max(0, index)];
}

const left: Motion = ({ text, cursor }) => characterAt(text, cursor - 1)[0];
const right: Motion = ({ text, cursor }) => characterAt(text, cursor)[1];
const lineStart: Motion = ({ text, cursor }) => text.slice(0, cursor).lastIndexOf('\n') + 1;
const lineEnd: Motion = ({ text, cursor }) => `${text}\n`.indexOf('\n', cursor);

/** Passes over what is not a word, and then over a word. */
function byWord(step: 1 | -1, word: RegExp): Motion {
  return ({ text, cursor }) => {
    const characters = step > 0 ? [...text.slice(cursor)] : [...text.slice(0, cursor)].reverse();
    const start = characters.findIndex((each) => word.test(each));
    const end = start < 0 ? -1 : characters.findIndex((each, at) => at > start && !word.test(each));
    return cursor + step * characters.slice(0, end < 0 ? undefined : end).join('').length;
  };
}

const wordLeft = byWord(-1, WORD);
const wordRight = byWord(1, WORD);

const MOVES: Readonly<Record<string, Motion>> = {
  left,
  right,
  home: lineStart,
  end: lineEnd,
  'ctrl-b': left,
  'ctrl-f': right,
  'ctrl-a': lineStart,
  'ctrl-e': lineEnd,
  'alt-b': wordLeft,
  'alt-f': wordRight,
  'alt-left': wordLeft,
  'alt-right': wordRight,
  'ctrl-left': wordLeft,
  'ctrl-right': wordRight,
  'alt-<': () => 0,
  'alt->': ({ text }) => text.length,
};

const DELETIONS: Readonly<Record<string, Motion>> = { backspace: left, delete: right, 'ctrl-d': right };

/** Deletions that Ctrl-Y brings back. */
const KILLS: Readonly<Record<string, Motion>> = {
  'ctrl-k': (draft) => (lineEnd(draft) > draft.cursor ? lineEnd(draft) : right(draft)),
  'ctrl-u': (draft) => (lineStart(draft) < draft.cursor ? lineStart(draft) : left(draft)),
  'ctrl-w': byWord(-1, /\S/),
  'alt-backspace': wordLeft,
  'alt-d': wordRight,
  'ctrl-delete': wordRight,
};

/** The entry being typed, and the Emacs keys that change it. */
export class Editor {
  draft: Draft = { text: '', cursor: 0 };
  private killed = '';
  private earlier: Draft[] = [];
  private lastAction = '';

  /** Starts afresh, with nothing to undo. */
  reset(text = '', cursor = text.length): void {
    this.draft = { text, cursor };
    this.earlier = [];
    this.lastAction = '';
  }

  replace(start: number, end: number, inserted: string, action = ''): void {
    const { text } = this.draft;
    // A run of typing or deleting is undone as one.
    if (action === '' || action !== this.lastAction) this.earlier = [...this.earlier.slice(-UNDO_STEPS), this.draft];
    this.lastAction = action;
    this.draft = { text: text.slice(0, start) + inserted + text.slice(end), cursor: start + inserted.length };
  }

  insert(text: string): void {
    this.replace(this.draft.cursor, this.draft.cursor, text, /^\S$/u.test(text) ? 'type' : '');
  }

  /** Goes to the line above or below. False if there is none. */
  moveLine(step: 1 | -1): boolean {
    const { text, cursor } = this.draft;
    const neighbour = { text, cursor: step > 0 ? lineEnd(this.draft) + 1 : lineStart(this.draft) - 1 };
    if (neighbour.cursor < 0 || neighbour.cursor > text.length) return false;
    const target = Math.min(lineStart(neighbour) + cursor - lineStart(this.draft), lineEnd(neighbour));
    this.moveTo(characterAt(text, target)[0]);
    return true;
  }

  /** Acts on an editing key, and passes over any other. */
  press(name: string): void {
    const { draft } = this;
    if (name in MOVES) this.moveTo(MOVES[name](draft));
    else if (name in DELETIONS) this.remove(DELETIONS[name](draft), 'delete');
    else if (name in KILLS) this.kill(KILLS[name](draft));
    else if (name === 'ctrl-y') this.insert(this.killed);
    else if (name === 'ctrl-t') this.transpose();
    else if (name === 'alt-enter') this.insert('\n');
    else if (name === 'ctrl-_') [this.draft, this.lastAction] = [this.earlier.pop() ?? draft, ''];
  }

  private moveTo(cursor: number): void {
    this.draft = { text: this.draft.text, cursor };
    this.lastAction = '';
  }

  private remove(to: number, action: string): string {
    const { text, cursor } = this.draft;
    const [start, end] = to < cursor ? [to, cursor] : [cursor, to];
    if (start < end) this.replace(start, end, '', action);
    return text.slice(start, end);
  }

  private kill(to: number): void {
    const backwards = to < this.draft.cursor;
    const kept = this.lastAction === 'kill' ? this.killed : '';
    const removed = this.remove(to, 'kill');
    if (removed !== '') this.killed = backwards ? removed + kept : kept + removed;
  }

  private transpose(): void {
    const { text, cursor } = this.draft;
    const middle = { text, cursor: cursor === lineEnd(this.draft) ? left(this.draft) : cursor };
    if (middle.cursor <= lineStart(this.draft)) return;
    const [start, end] = [left(middle), right(middle)];
    this.replace(start, end, text.slice(middle.cursor, end) + text.slice(start, middle.cursor));
  }
}
