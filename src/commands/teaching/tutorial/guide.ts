/** Leads a student from step to step. */
import { blank, heading, paragraph, text } from '../../../output/blocks.js';
import { AFTER_COMMAND, type Context, type Finished, type Slot } from '../../context.js';
import type { Pass, Step } from './lab.js';
import { LABS } from './labs/index.js';
import { figuresOf, lacking, type Progress, standing, withNames } from './progress.js';

/** The lab under way or paused. Students type `clear all` by habit, so it lasts through that. */
export const PROGRESS: Slot<Progress | undefined> = { initial: undefined, lasting: true };
export const FINISHED_LABS: Slot<readonly string[]> = { initial: [], lasting: true };

function say(written: string, progress: Progress, context: Context): void {
  const filled = withNames(written, progress, context);
  context.print(blank, written.startsWith('  ') ? text(filled) : paragraph(filled));
}

/** Shows the step at hand and waits for its result, or goes on if that is there already. */
export async function present(progress: Progress, context: Context): Promise<void> {
  const { lab, at } = progress;
  const step = lab.steps[at];
  context.write(PROGRESS, progress);
  // A new listener each time, so that the command which led here is not judged against this step too.
  context.write(AFTER_COMMAND, (finished) => judge(progress, finished, context));
  context.print(blank, heading(`Step ${at + 1} of ${lab.steps.length}: ${step.title}`));
  for (const each of step.lesson) say(each, progress, context);
  const pass = standing(progress, step.id, context);
  if (pass) return advance(progress, pass, 'You have this already.', context);
  say(`Your turn: ${step.task}`, progress, context);
  const caution = missingGround(progress, context);
  if (caution) say(caution, progress, context);
  if (at === 0 && context.data.details.changed && context.data.variables.length > 0) {
    const choice = 'The data in memory has unsaved changes. Save it first, or add the option clear to let it go.';
    say(choice, progress, context);
  }
}

async function judge(progress: Progress, finished: Finished, context: Context): Promise<void> {
  const step = progress.lab.steps[progress.at];
  const verdict = progress.judges[step.id]({ ...finished, context });
  if (typeof verdict === 'object') return advance(progress, verdict, 'Right.', context);
  if (verdict === undefined) return;
  say(
    `Not yet. ${missingGround(progress, context) ?? `${verdict} Try again, or type tutorial hint.`}`,
    progress,
    context,
  );
}

function missingGround(progress: Progress, context: Context): string | undefined {
  const { steps } = progress.lab;
  const [gone] = lacking(progress, steps[progress.at], context);
  return (
    gone &&
    `This step builds on step ${steps.indexOf(gone) + 1}, whose result has since changed or been replaced. Make it again, or let tutorial resume do so.`
  );
}

async function advance(earlier: Progress, pass: Pass, opening: string, context: Context): Promise<void> {
  const { lab, at, passes } = earlier;
  const { id, review } = lab.steps[at];
  const progress = { ...earlier, passes: { ...passes, [id]: pass } };
  say(`${opening} ${review(figuresOf(progress, id))}`.trim(), progress, context);
  if (at + 1 < lab.steps.length) return present({ ...progress, at: at + 1 }, context);
  context.write(PROGRESS, undefined);
  context.write(AFTER_COMMAND, undefined);
  context.write(FINISHED_LABS, [...context.read(FINISHED_LABS), lab.name]);
  context.print(blank, heading(`End of the lab: ${lab.title}`));
  say(lab.conclusion, progress, context);
  const next = LABS[LABS.indexOf(lab) + 1];
  if (next) say(`Next comes ${next.title}: tutorial ${next.name}`, progress, context);
}

export function showHint(progress: Progress, context: Context): void {
  say(progress.lab.steps[progress.at].hint, progress, context);
}

export function showAnswer(progress: Progress, context: Context): void {
  const { answer } = progress.lab.steps[progress.at];
  say('One way to do it:', progress, context);
  say(answer.map((line) => `  ${line}`).join('\n'), progress, context);
}

async function runAnswer(progress: Progress, step: Step, quietly: boolean, context: Context): Promise<void> {
  for (const line of step.answer.map((each) => withNames(each, progress, context))) {
    const command = quietly ? `quietly ${line}` : line;
    context.print({ kind: 'command', text: command });
    await context.execute(command);
  }
}

/** Makes again, in the open, whatever a step builds on and is gone. No answer clears data or reuses a name. */
export async function catchUp(progress: Progress, step: Step, context: Context): Promise<void> {
  // Making a variable again may change the active fit, so the list is drawn up afresh each time.
  for (let left = progress.lab.steps.length; left > 0; left--) {
    const [gone] = lacking(progress, step, context);
    if (!gone) return;
    await catchUp(progress, gone, context);
    await runAnswer(progress, gone, true, context);
  }
}

export async function skip(progress: Progress, context: Context): Promise<void> {
  const step = progress.lab.steps[progress.at];
  await catchUp(progress, step, context);
  const finished = await context.watch(() => runAnswer(progress, step, false, context));
  const blocks = finished.blocks.filter(({ kind }) => kind !== 'command');
  const verdict = progress.judges[step.id]({ ...finished, blocks, context });
  // With the output hidden there is nothing to judge, and the model answer's own result stands in.
  await advance(progress, typeof verdict === 'object' ? verdict : progress.passes[step.id], '', context);
}
