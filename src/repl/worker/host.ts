import { parse } from 'node:path';
import type { Context } from '../../commands/context.js';
import { type Sheet, TERMINAL } from '../../commands/prompt/terminal.js';
import { RC } from '../../errors.js';
import { interruptFlag } from '../../interrupt.js';
import { parseScript } from '../../language/statements.js';
import { type Block, note, type Progress } from '../../output/blocks.js';
import { plural } from '../../output/format.js';
import { asArchlabError, failureOf } from '../../session/failure.js';
import { Session } from '../../session/session.js';
import type { Draft, Key, Reply, Request, Size, Status } from '../protocol.js';
import { CLEAR_SCREEN } from '../style.js';
import { advise } from './advice.js';
import { Browser } from './browser.js';
import { complete } from './complete.js';
import { lateElse, takesElse } from './late-else.js';
import { transcriptLines } from './transcript.js';

const PROGRESS_MILLISECONDS = 80;
/** A long table goes out in pieces of this many lines, so that Ctrl-C can cut it short. */
const LINES_A_PIECE = 100;

export interface HostOptions {
  readonly size: Size;
  readonly color: boolean;
  /** For a terminal that only prints lines, and has echoed the entry itself. */
  readonly plain?: boolean;
  readonly folder?: string;
  write(text: string): void;
  reply(reply: Reply): void;
}

function statusOf({ data, estimates }: Context): Status {
  const { origin = 'untitled', source = origin, changed, timeSettings } = data.details;
  const { cmd, model, depvar } = estimates?.results ?? {};
  const name =
    cmd === 'arch' ? [String(model).replace(' with Gaussian errors', '')] : [cmd, model === 'ols' ? undefined : model];
  const of = typeof depvar === 'string' ? ['of', depvar] : [];
  return {
    dataset: parse(source).name,
    observations: data.rows,
    variables: data.variables.length,
    unsaved: changed,
    time: timeSettings && [timeSettings.time, timeSettings.panel].filter(Boolean).join(' by '),
    model: estimates && [...name, ...of].filter((part) => typeof part === 'string').join(' '),
  };
}

/** The session's side of the prompt: it runs entries, and answers whatever needs the commands or the data. */
export class Host {
  private readonly session: Session;
  private size: Size;
  private browsing: { browser: Browser; close(): void } | undefined;
  private running: Promise<void> | undefined;
  private lastCommand = '';
  private refusedToLeave = false;
  private awaitsElse = false;
  /** The next command block is the entry itself. */
  private echoed = false;
  private progressShownAt = 0;

  constructor(private readonly options: HostOptions) {
    this.session = new Session({
      folder: options.folder,
      interactive: true,
      onOutput: (block) => this.show(block),
      onProgress: (progress) => this.showProgress(progress),
    });
    this.size = options.size;
    this.resize(options.size);
    if (options.plain) return;
    this.session.context.write(TERMINAL, {
      clear: () => options.write(`${CLEAR_SCREEN}\n`),
      browse: (sheet) => this.browse(sheet),
    });
  }

  async handle(request: Request): Promise<void> {
    if (request.kind === 'run') {
      this.running = this.run(request.source);
      await this.running;
    } else if (request.kind === 'resize') this.resize(request.size);
    else if (request.kind === 'grid key') this.pressInGrid(request.key);
    else if (request.kind === 'close') await this.close();
    else await this.assist(request.kind, request.draft);
  }

  /** Reports a fault of ours that nothing else caught. */
  reportFault(thrown: unknown): void {
    this.show(failureOf(asArchlabError(thrown)));
  }

  private async assist(kind: 'advise' | 'complete', draft: Draft): Promise<void> {
    const { context, usesSemicolons } = this.session;
    // A fault in reading half a line must not take the session, and its data, down with it.
    if (kind === 'advise') {
      const advice = await advise(draft, context, usesSemicolons).catch(() => ({ spans: [], hint: '' }));
      this.options.reply({ kind: 'advice', advice });
    } else {
      const completion = await complete(draft, context, usesSemicolons).catch(() => ({ length: 0, candidates: [] }));
      this.options.reply({ kind: 'completion', draft, completion });
    }
  }

  private async run(source: string): Promise<void> {
    const { statements } = parseScript(source, { semicolons: this.session.usesSemicolons });
    let left = statements.filter(({ line }) => line.text !== '').length;
    this.refusedToLeave = false;
    this.echoed = true;
    const options = { echo: true, onCommand: () => left-- };
    const resumed = this.awaitsElse && left === 1 ? lateElse(source, this.session) : undefined;
    const { ok, exited } = await (resumed
      ? this.session.runStatement(resumed, options)
      : this.session.run(source, options));
    const last = resumed ?? statements.findLast(({ line }) => line.text !== '');
    if (last) this.awaitsElse = ok && takesElse(last);
    if (!ok && left > 0 && !this.refusedToLeave) {
      this.show(note(`${plural(left, 'later command')} did not run; Up brings the entry back`));
    }
    const outcome = exited ? 'leave' : this.refusedToLeave ? 'ask to leave' : 'carry on';
    this.options.reply({ kind: 'done', status: statusOf(this.session.context), outcome });
  }

  private show(block: Block): void {
    const { context } = this.session;
    if (block.kind === 'command') this.lastCommand = block.text;
    if (this.options.plain && (block.kind === 'command' || block.kind === 'comment') && this.echoed) {
      this.echoed = false;
      return;
    }
    if (block.kind === 'error' && block.code === RC.dataWouldBeLost) {
      this.refusedToLeave = context.registry.find(this.lastCommand)?.entry.name === 'exit';
      if (this.refusedToLeave) return;
    }
    const lines = transcriptLines(block, { width: this.size.columns, color: this.options.color }, context);
    const flag = interruptFlag();
    for (let start = 0; start < lines.length; start += LINES_A_PIECE) {
      const cut = start > 0 && flag !== undefined && Atomics.load(flag, 0) !== 0;
      this.options.write(`${cut ? '(the rest is not shown)' : lines.slice(start, start + LINES_A_PIECE).join('\n')}\n`);
      if (cut) return;
    }
  }

  private showProgress(progress: Progress): void {
    if (progress.done < progress.total && Date.now() - this.progressShownAt < PROGRESS_MILLISECONDS) return;
    if (progress.done < progress.total) this.progressShownAt = Date.now();
    this.options.reply({ kind: 'progress', progress });
  }

  private resize(size: Size): void {
    this.size = size;
    this.session.context.settings.width = Math.max(40, size.columns);
    if (this.browsing) this.showGrid();
  }

  private async browse(sheet: Sheet): Promise<void> {
    try {
      await new Promise<void>((close) => {
        this.browsing = { browser: new Browser(sheet), close };
        this.showGrid();
      });
    } finally {
      this.browsing = undefined;
      this.showGrid();
    }
  }

  private pressInGrid(key: Key): void {
    if (this.browsing?.browser.press(key, this.size) === 'close') this.browsing.close();
    else this.showGrid();
  }

  private showGrid(): void {
    this.options.reply({ kind: 'grid', grid: this.browsing?.browser.view(this.size) });
  }

  private async close(): Promise<void> {
    this.browsing?.close();
    await this.running;
    this.session.close();
  }
}
