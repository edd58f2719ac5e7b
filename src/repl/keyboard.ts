import { emitKeypressEvents, type Interface, type Key as Keypress } from 'node:readline';
import type { Key } from './protocol.js';

/** In milliseconds: for the rest of an escape sequence, of a burst of lines, and of a paste whose end is lost. */
const PATIENCE = { escape: 50, lines: 25, paste: 3000 };

const AS_TEXT: Readonly<Record<string, string>> = { enter: '\n', tab: '\t' };

function keyOf({ name, sequence = '', ctrl, meta, shift }: Keypress): Key {
  if (!/\p{Cc}/u.test(sequence)) return { name: 'text', text: sequence };
  if (sequence === '\x1f') return { name: 'ctrl-_' };
  if (name === 'escape') return { name };
  const modifier = ctrl ? 'ctrl-' : meta ? 'alt-' : shift && name === 'tab' ? 'shift-' : '';
  return { name: modifier + (name === 'return' ? 'enter' : (name ?? sequence.slice(1))) };
}

const textOf = (keys: readonly Key[]): string => keys.map(({ name, text }) => text ?? AS_TEXT[name] ?? '').join('');

/** Several lines at once were pasted by a terminal that does not mark its pastes, or were typed ahead. */
function areLines(keys: readonly Key[]): boolean {
  return keys.every(({ name }) => name === 'text' || name in AS_TEXT) && /\n./s.test(textOf(keys));
}

/** How many of those keys are text. A tab after a word in the unfinished last line was typed, to complete it. */
function textLength(keys: readonly Key[]): number {
  const lastLine = keys.findLastIndex(({ name }) => name === 'enter');
  const tab = keys.findIndex(({ name }, at) => at > lastLine && name === 'tab' && keys[at - 1]?.text !== undefined);
  return tab < 0 ? keys.length : tab;
}

/**
 * Turns a terminal's input into keys. A marked paste comes as one `paste`, and an unmarked one as `lines`.
 * Ink's own reader cannot tell Delete from Backspace, and splits neither kind of paste.
 */
export function readKeys(input: NodeJS.ReadableStream, onKey: (key: Key) => void): void {
  let keys: Key[] = [];
  let state: 'typing' | 'lines' | 'paste' = 'typing';
  let previous: string | undefined;
  let timer: NodeJS.Timeout | undefined;

  const flush = (): void => {
    const count = state === 'paste' ? keys.length : state === 'lines' ? textLength(keys) : 0;
    const ready = count > 0 ? [{ name: state, text: textOf(keys.slice(0, count)) }, ...keys.slice(count)] : keys;
    [keys, state] = [[], 'typing'];
    for (const key of ready) onKey(key);
  };
  const afterChunk = (): void => {
    clearTimeout(timer);
    if (state !== 'paste') state = areLines(keys) ? 'lines' : 'typing';
    if (state === 'typing') flush();
    else timer = setTimeout(flush, PATIENCE[state]);
  };

  let scheduled = false;
  // Node asks for a readline interface, and this timeout is the one setting that we need of it.
  emitKeypressEvents(input, { escapeCodeTimeout: PATIENCE.escape } as unknown as Interface);
  input.on('keypress', (_text: string | undefined, keypress: Keypress) => {
    const { name, sequence } = keypress;
    if (name === 'paste-start' || name === 'paste-end') flush();
    else if (sequence !== '\n' || previous !== '\r') keys.push(keyOf(keypress));
    if (name === 'paste-start') state = 'paste';
    previous = sequence;
    if (scheduled) return;
    scheduled = true;
    queueMicrotask(() => {
      scheduled = false;
      afterChunk();
    });
  });
}
