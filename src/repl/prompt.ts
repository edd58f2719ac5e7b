import { parseScript } from '../language/statements.js';
import { plural } from '../output/format.js';
import { Editor } from './editor.js';
import { splitEntries } from './entries.js';
import type { History } from './history.js';
import { Menu } from './menu.js';
import type { Advice, Draft, GridView, Key, Link, Outcome, Reply, Status } from './protocol.js';
import { Search, Walk } from './recall.js';
import { type Activity, Runner } from './runner.js';

export type Question = 'leave' | 'restart';

/** Everything that the live part of the screen shows. */
export interface View extends Advice {
  readonly draft: Draft;
  readonly status?: Status;
  readonly activity?: Activity;
  readonly menu?: Pick<Menu, 'candidates' | 'selected'>;
  readonly search?: Pick<Search, 'query' | 'failed'>;
  readonly question?: Question;
  readonly grid?: GridView;
}

export interface Surroundings {
  readonly link: Link;
  readonly history: History;
  warn(message: string): void;
  clearScreen(): void;
  leave(): void;
}

const NO_ADVICE: Advice = { spans: [], hint: '' };
const LINE_KEYS: Readonly<Record<string, 1 | -1>> = { up: -1, 'ctrl-p': -1, down: 1, 'ctrl-n': 1 };
/** Stata's console recalls commands with PgUp and PgDn. */
const HISTORY_KEYS: Readonly<Record<string, 1 | -1>> = { ...LINE_KEYS, pageup: -1, pagedown: 1 };

/** What each key and each reply from the session does. It knows nothing of the screen or of threads. */
export class Prompt {
  private readonly editor = new Editor();
  private runner: Runner;
  private status: Status | undefined;
  private advice = NO_ADVICE;
  /** The draft that advice was last asked for, and whether the answer is still to come. */
  private advised = { draft: this.editor.draft, waiting: false };
  /** Shown in place of the hint until the next key. */
  private remark: string | undefined;
  private menu: Menu | undefined;
  private search: Search | undefined;
  private walk: Walk | undefined;
  private question: Question | undefined;
  private grid: GridView | undefined;
  /** The keys typed since a Tab that has not been answered yet. */
  private held: Key[] | undefined;

  constructor(private readonly surroundings: Surroundings) {
    this.runner = new Runner(surroundings.link);
  }

  get view(): View {
    const { status, menu, search, question, grid } = this;
    const draft = search?.found ?? this.editor.draft;
    const advice = draft.text === '' || search ? NO_ADVICE : this.advice;
    return {
      ...advice,
      hint: this.remark ?? advice.hint,
      draft,
      status,
      activity: this.runner.activity,
      menu,
      search,
      question,
      grid,
    };
  }

  press(key: Key): void {
    this.remark = undefined;
    if (this.grid) {
      // Otherwise a loop that opens the grid could never be stopped.
      if (key.name === 'ctrl-c') this.runner.interrupt();
      this.surroundings.link.send({ kind: 'grid key', key });
    } else if (this.question) this.answer(key);
    else if (key.name === 'ctrl-c') this.cancel();
    else if (this.held) this.held.push(key);
    else if (!this.pressInSearch(key) && !this.pressInMenu(key)) this.edit(key);
    this.askAdvice();
  }

  receive(reply: Reply): void {
    if (reply.kind === 'done') this.finish(reply.status, reply.outcome);
    else if (reply.kind === 'progress') this.runner.progress = reply.progress;
    else if (reply.kind === 'grid') this.grid = reply.grid;
    else if (reply.kind === 'advice') [this.advice, this.advised.waiting] = [reply.advice, false];
    else if (this.held && reply.draft.text === this.editor.draft.text) {
      const { held } = this;
      this.held = undefined;
      this.menu = Menu.open(reply.completion, this.editor);
      for (const key of held) this.press(key);
    }
    this.askAdvice();
  }

  /** Forgets a session that is gone. */
  sessionLost(reason: string): void {
    this.runner = new Runner(this.surroundings.link);
    this.advised.waiting = false;
    this.status = this.grid = this.held = this.question = undefined;
    this.surroundings.warn(`the session was lost, with the data in memory: ${reason}. This is a new one.`);
  }

  private finish(status: Status, outcome: Outcome): void {
    this.status = status;
    this.question = outcome === 'ask to leave' ? 'leave' : undefined;
    if (outcome !== 'carry on') {
      this.runner.dropQueue();
      this.held = undefined;
    }
    this.runner.next();
    if (outcome === 'leave') this.surroundings.leave();
    else if (this.held) this.askCompletion();
  }

  /** Anything but y is a no, so that a command typed without looking cannot agree with a y inside it. */
  private answer(key: Key): void {
    const { question } = this;
    const yes = key.name !== 'paste' && /^y(es)?\s*$/i.test(key.text ?? '');
    this.question = undefined;
    if (key.text !== undefined && !yes && !/^no?\s*$/i.test(key.text)) this.edit(key);
    if (yes && question === 'leave') this.surroundings.leave();
    if (yes && question === 'restart') {
      this.surroundings.link.restart();
      this.sessionLost('the command would not stop');
    }
  }

  private cancel(): void {
    const { activity } = this.runner;
    if (activity?.state === 'stuck') this.question = 'restart';
    else if (activity) this.runner.interrupt();
    else if (this.editor.draft.text === '' && !this.search) this.remark = 'To leave, type exit or press Ctrl-D';
    else this.editor.reset();
    this.menu = this.search = this.walk = this.held = undefined;
  }

  /** False if the key is left for the editor. */
  private pressInSearch({ name, text }: Key): boolean {
    const { search } = this;
    if (!search) return false;
    if (name === 'text' || name === 'paste') search.setQuery(search.query + text);
    else if (name === 'backspace') search.setQuery([...search.query].slice(0, -1).join(''));
    else if (name === 'ctrl-r' || name === 'ctrl-s') search.step(name === 'ctrl-r' ? -1 : 1);
    else {
      this.search = undefined;
      // An earlier match is still showing after a failed search, and Enter must not run it unasked.
      if (name === 'ctrl-g' || (name === 'enter' && search.failed)) return true;
      this.editor.reset(search.found.text, name === 'tab' || name === 'escape' ? undefined : search.found.cursor);
      return name === 'escape' || name === 'tab';
    }
    return true;
  }

  private pressInMenu({ name }: Key): boolean {
    const { menu } = this;
    if (!menu) return false;
    const choosing = menu.selected !== undefined;
    if (name === 'tab' || name === 'down' || (name === 'right' && choosing)) menu.step(1);
    else if (name === 'shift-tab' || ((name === 'up' || name === 'left') && choosing)) menu.step(-1);
    else {
      this.menu = undefined;
      return name === 'escape' || (name === 'enter' && choosing);
    }
    return true;
  }

  private edit({ name, text = '' }: Key): void {
    const { editor, walk } = this;
    this.walk = undefined;
    if (name in HISTORY_KEYS) {
      // Up passes over a recalled entry of many lines, until the cursor has been moved in it.
      if (!walk && name in LINE_KEYS && editor.moveLine(LINE_KEYS[name])) return;
      if (!walk && HISTORY_KEYS[name] > 0) return;
      this.walk = walk ?? new Walk(this.surroundings.history, editor.draft.text);
      editor.reset(this.walk.step(HISTORY_KEYS[name]));
    } else if (name === 'text') editor.insert(text);
    else if (name === 'paste') this.paste(text);
    else if (name === 'lines') this.enterLines(text);
    else if (name === 'enter') this.enter();
    else if (name === 'tab') this.tab();
    else if (name === 'ctrl-r') this.search = new Search(this.surroundings.history, editor.draft);
    else if (name === 'ctrl-l') this.surroundings.clearScreen();
    else if (name === 'ctrl-d' && editor.draft.text === '') this.runner.add('exit');
    else editor.press(name);
  }

  private enter(): void {
    const { text, cursor } = this.editor.draft;
    if (parseScript(text, { semicolons: this.runner.semicolons }).complete) {
      this.editor.reset();
      if (text.trim() !== '') this.submit(text);
    } else {
      const at = text.includes('\n', cursor) ? cursor : text.length;
      this.editor.replace(at, at, '\n');
      this.remark = this.runner.semicolons ? 'A ; ends the command' : 'It runs once it is complete; Ctrl-C drops it';
    }
  }

  private paste(text: string): void {
    // tmux pastes each CRLF as two line ends, and the empty line would cut a command short after ///.
    const doubled = text.includes('///') && !text.replaceAll('\n\n', '').includes('\n');
    const lines = (doubled ? text.replaceAll('\n\n', '\n') : text).replace(/\n+$/, '');
    this.editor.insert(lines);
    if (text.includes('\n'))
      this.remark = `${plural(lines.split('\n').length, 'line')} pasted: Enter runs, Ctrl-C drops`;
  }

  private enterLines(lines: string): void {
    this.editor.insert(lines);
    const { entries, rest } = splitEntries(this.editor.draft.text, this.runner.semicolons);
    this.editor.reset(rest);
    for (const entry of entries) this.submit(entry);
  }

  private submit(entry: string): void {
    this.advice = NO_ADVICE;
    this.surroundings.history.add(entry.trimEnd());
    this.runner.add(entry);
  }

  private tab(): void {
    const { text, cursor } = this.editor.draft;
    const line = text.slice(0, cursor).split('\n');
    if (line.length > 1 && line[line.length - 1].trim() === '') this.editor.insert('    ');
    else {
      this.held = [];
      this.askCompletion();
    }
  }

  /** It waits for running commands, since they may make the variable that is wanted. */
  private askCompletion(): void {
    if (!this.runner.activity) this.surroundings.link.send({ kind: 'complete', draft: this.editor.draft });
  }

  private askAdvice(): void {
    const { draft } = this.editor;
    if (draft.text === '') this.advice = NO_ADVICE;
    if (draft.text === '' || draft === this.advised.draft || this.advised.waiting || this.runner.activity) return;
    this.advised = { draft, waiting: true };
    this.surroundings.link.send({ kind: 'advise', draft });
  }
}
