import { fail, RC } from '../../../errors.js';
import { didYouMean } from '../../../language/suggest.js';
import { blank, heading, paragraph } from '../../../output/blocks.js';
import type { Command } from '../../command.js';
import { AFTER_COMMAND, type Context } from '../../context.js';
import { catchUp, FINISHED_LABS, PROGRESS, present, showAnswer, showHint, skip } from './guide.js';
import type { Lab } from './lab.js';
import { LABS } from './labs/index.js';
import { begin, type Progress } from './progress.js';

const CONTROLS =
  'Type any commands you like; the lab moves on when the result is right. If you are stuck, type tutorial hint, tutorial answer or tutorial skip. To stop, type tutorial quit.';

const ACTIONS: Readonly<Record<string, (progress: Progress, context: Context) => void | Promise<void>>> = {
  hint: showHint,
  answer: showAnswer,
  skip,
  resume,
  quit({ lab, at }, context) {
    context.write(AFTER_COMMAND, undefined);
    const later = `In another session, type tutorial ${lab.name}, step(${at + 1})`;
    context.print(blank, paragraph(`The lab is paused, and tutorial resume goes on with it. ${later}`));
  },
};

export const tutorial: Command = {
  syntax: {
    main: { kind: 'text', label: '[lab | hint | answer | skip | quit | resume]', completes: 'nothing' },
    options: { step: { takes: 'integer', min: 1, help: 'start the lab at this step, after making what it builds on' } },
  },
  help: {
    summary: 'Learn volatility models in guided labs',
    details: [
      `On its own, tutorial lists the labs: ${LABS.map(({ name }) => name).join(', ')}. Start one by its name or its number. Each step explains an idea and sets a task. Any commands that give the right result will do, under any names.`,
      'hint gives a nudge, answer shows a solution, and skip runs that solution and moves on. quit pauses the lab. resume shows the step again, and first remakes any earlier result that it needs. A lab never clears your data: loading its own is your first task.',
    ],
    examples: ['tutorial', 'tutorial garch', 'sysuse sp500', 'tutorial hint', 'tutorial skip', 'tutorial quit'],
    seeAlso: ['explain', 'models', 'help'],
  },
  async run({ main, options }, context) {
    const word = main.trim().toLowerCase();
    const step = options.number('step');
    const isAction = Object.hasOwn(ACTIONS, word);
    if (step !== undefined && (isAction || word === '')) fail(RC.syntax, 'step() goes with the name of a lab');
    if (word === '') return listLabs(context);
    if (!isAction) return start(findLab(word), step ?? 1, context);
    const progress = context.read(PROGRESS) ?? fail(RC.invalid, 'no lab is under way', 'tutorial lists the labs.');
    return ACTIONS[word](progress, context);
  },
};

function findLab(word: string): Lab {
  const names = LABS.map(({ name }) => name);
  const hint = didYouMean(word, [...names, ...Object.keys(ACTIONS)]) ?? `The labs are ${names.join(', ')}.`;
  const found = LABS.find(({ name }, at) => word === String(at + 1) || (word.length > 2 && name.startsWith(word)));
  return found ?? fail(RC.notFound, `there is no lab named ${word}`, hint);
}

async function start(lab: Lab, step: number, context: Context): Promise<void> {
  if (step > lab.steps.length) fail(RC.outOfRange, `the lab ${lab.name} has ${lab.steps.length} steps`);
  const progress = await begin(lab, step - 1, context);
  context.print(blank, heading(lab.title), blank, paragraph(lab.introduction), blank, paragraph(CONTROLS));
  await resume(progress, context);
}

async function resume(progress: Progress, context: Context): Promise<void> {
  await catchUp(progress, progress.lab.steps[progress.at], context);
  await present(progress, context);
}

function listLabs(context: Context): void {
  const progress = context.read(PROGRESS);
  const state = (lab: Lab): string => {
    if (progress?.lab === lab) return `at step ${progress.at + 1}`;
    return context.read(FINISHED_LABS).includes(lab.name) ? 'done' : '';
  };
  context.print(
    blank,
    {
      kind: 'table',
      columns: [{ width: 3 }, { width: 15, align: 'left' }, { width: 36, align: 'left' }, {}, { align: 'left' }],
      head: [['', 'Lab', 'Subject', 'Steps', '']],
      rows: LABS.map((lab, at) => [`${at + 1}.`, lab.name, lab.title, String(lab.steps.length), state(lab)]),
    },
    blank,
    paragraph(
      progress
        ? 'Type tutorial resume to go on where you were.'
        : `Each builds on those before it. To start, type tutorial ${LABS[0].name}`,
    ),
  );
}
