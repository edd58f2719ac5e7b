import { registry } from '../../commands/registry.js';
import { REPLAYING } from '../../commands/replay/recording.js';
import { fail, RC } from '../../errors.js';
import { expandMacros } from '../../language/macros.js';
import { listItems, splitTop } from '../../language/scan.js';
import { type Statement, withoutPrefixes } from '../../language/statements.js';
import { type Block, type Failure, note, warning } from '../../output/blocks.js';
import { renderText } from '../../output/text.js';
import type { RunOptions, Session } from '../session.js';
import { Comparison } from './compare.js';
import { readFits } from './fits.js';
import { END_OF_DO_FILE, hidesItsLines, readTranscript, type Step } from './transcript.js';

export interface Replayed {
  readonly failures: readonly Failure[];
  readonly comparison: Comparison;
}

type ReplayOptions = Pick<RunOptions, 'keepGoing' | 'onCommand'>;

const WINDOWS = /^(br|bro|brow|brows|browse|ed|edi|edit|h|he|hel|help|search|doed|doedi|doedit|db|view|tutorial)$/;

/** Why a statement is not run, if it is not. */
function reasonToSkip({ statement, failed }: Step): string | undefined {
  // A simple command that failed changed nothing. A loop did, and so did a fit that did not converge.
  if (failed && failed !== RC.noConvergence && !statement.block) return `it failed in the log with r(${failed})`;
  if (WINDOWS.test(withoutPrefixes(statement.text)[0] ?? '')) return 'it only opens a window';
  return undefined;
}

class Replay {
  readonly failures: Failure[] = [];
  readonly comparison = new Comparison();
  /** For each do-file that the log has entered, what ends its scope. */
  private readonly scopes: (() => void)[] = [];
  private at = 0;

  constructor(
    private readonly session: Session,
    private readonly steps: readonly Step[],
    private readonly options: ReplayOptions,
  ) {}

  async run(): Promise<void> {
    while (this.at < this.steps.length && (this.options.keepGoing || this.failures.length === 0)) {
      const ends = await this.take(this.steps[this.at++]);
      for (let count = 0; count < ends; count++) this.scopes.pop()?.();
    }
    for (const { output } of this.steps.slice(this.at))
      this.comparison.omit(readFits(output), 'the replay had stopped');
    for (const leave of this.scopes.reverse()) leave();
  }

  /** Replays a step, and returns how many of the open do-files end with it. */
  private async take(step: Step): Promise<number> {
    const { statement, ends } = step;
    const reason = reasonToSkip(step);
    const found = registry.find(statement.text);
    if (reason) {
      await this.pass(statement, note(`skipped: ${reason}`));
      this.comparison.omit(readFits(step.output), reason);
    } else if (found?.entry.name === 'do') {
      await this.pass(statement, note('its commands follow in the log'));
      const [, ...given] = listItems(splitTop(expandMacros(found.rest, this.session.context), ',')[0]);
      this.scopes.push(this.session.enter(given));
    } else if (found?.entry.name === 'include') {
      await this.pass(statement, note('its commands follow in the log'));
    } else if (statement.block?.length === 0 && hidesItsLines(statement.line.text)) {
      await this.pass(statement, warning('Stata does not log the lines of this block, so they cannot be replayed'));
    } else return this.execute(step);
    return ends;
  }

  /** Echoes a statement without running it. */
  private async pass(statement: Statement, remark: Block): Promise<void> {
    const { line, file, following } = statement;
    await this.session.runStatement(
      { line, file, following, text: '' },
      {
        echo: true,
        onCommand: (record) => {
          this.session.context.print(remark);
          this.options.onCommand?.(record);
        },
      },
    );
  }

  private async execute(step: Step): Promise<number> {
    const { statement, failed } = step;
    const shown: Block[] = [];
    const stop = this.session.context.listen((block) => shown.push(block));
    const guarded = failed ? { ...statement, text: `capture noisily ${statement.text}` } : statement;
    const { failures } = await this.session.runStatement(guarded, { ...this.options, echo: true });
    stop();
    this.failures.push(...failures);
    const covered = [step, ...this.skipEchoes(shown.slice(1))];
    const logged = readFits(covered.flatMap(({ output }) => output));
    if (failed === RC.noConvergence) this.comparison.omit(logged, 'the fit did not converge in the log');
    else if (logged.length > 0) {
      const lines = shown.flatMap((block) => (block.kind === 'chart' ? [] : renderText(block)));
      const ours = readFits(lines.map((text) => ({ text, number: 0 })));
      if (failures.length > 0 && ours.length !== logged.length) this.comparison.omit(logged, 'the command failed here');
      else this.comparison.add(logged, ours);
    }
    const ownEnds = shown.filter((block) => block.kind === 'text' && block.text === END_OF_DO_FILE).length;
    return covered.reduce((sum, { ends }) => sum + ends, 0) - ownEnds;
  }

  /** A `do` inside a loop or a program has run from its file, so the log's echo of that file must not run again. */
  private skipEchoes(shown: readonly Block[]): Step[] {
    const start = this.at;
    const isComment = (): boolean => this.steps[this.at]?.statement.line.text === '';
    for (const block of shown) {
      if (block.kind !== 'command') continue;
      while (isComment()) this.at++;
      this.at = Math.min(this.at + 1, this.steps.length);
    }
    if (this.at > start) while (isComment()) this.at++;
    return this.steps.slice(start, this.at);
  }
}

/** Runs the commands of a log, and holds the estimates that they print against the logged ones. */
export async function replayLog(
  session: Session,
  source: string,
  file: string,
  options: ReplayOptions = {},
): Promise<Replayed> {
  const steps = readTranscript(source, file);
  if (steps.every(({ statement }) => statement.line.text === '')) {
    const hint = `A log shows each command after ". ". To run a do-file, use archlab do ${file}.`;
    fail(RC.badFile, `${file} holds no commands to replay`, hint);
  }
  session.context.write(REPLAYING, true);
  const replay = new Replay(session, steps, options);
  await replay.run();
  return replay;
}
