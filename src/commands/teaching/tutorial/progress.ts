/** Where a student stands in a lab, and the results that got them there. */
import { fail, RC } from '../../../errors.js';
import { fullName } from '../../../postestimation/estimates.js';
import type { Context } from '../../context.js';
import { STORED_ESTIMATES } from '../../postestimation/stored.js';
import type { Figures, Judge, Lab, Pass, Step } from './lab.js';

export interface Progress {
  readonly lab: Lab;
  /** The position of the step at hand. */
  readonly at: number;
  /** By step id. */
  readonly judges: Readonly<Record<string, Judge>>;
  /** By step id: the student's own for each step that they have passed, and the model answer's for the rest. */
  readonly passes: Readonly<Record<string, Pass>>;
}

const PLACEHOLDER = /\{([a-z]\w*)\}/g;

/** The model answers depend on nothing in the student's session, so each lab is worked only once. */
const worked = new Map<Lab, Progress>();

export async function begin(lab: Lab, at: number, context: Context): Promise<Progress> {
  const start = worked.get(lab) ?? (await workThrough(lab, context));
  worked.set(lab, start);
  return { ...start, at };
}

/** Runs the answers in a session of their own, so that no expected figure is written down anywhere. */
async function workThrough(lab: Lab, context: Context): Promise<Progress> {
  const model = context.spare();
  model.settings.processors = 1;
  const judges: Record<string, Judge> = {};
  const passes: Record<string, Pass> = {};
  for (const { id, answer, check } of lab.steps) {
    const finished = await model.watch(async () => {
      for (const line of answer) await model.execute(line.replace(PLACEHOLDER, '$1'));
    });
    const work = { ...finished, context: model };
    judges[id] = check(work, id);
    const verdict = judges[id](work);
    passes[id] = typeof verdict === 'object' ? verdict : fail(RC.internal, `step ${id} refuses its own answer`);
  }
  return { lab, at: 0, judges, passes };
}

/** The pass for a step whose result is there in the session, such as a variable or the active fit. */
export function standing({ judges }: Progress, id: string, context: Context): Pass | undefined {
  const verdict = judges[id]({ context, blocks: [], before: context });
  return typeof verdict === 'object' ? verdict : undefined;
}

/** The earlier steps that this one builds on and whose results are not there. */
export function lacking(progress: Progress, step: Step, context: Context): Step[] {
  const { steps } = progress.lab;
  const ids = step === steps[0] ? [] : [steps[0].id, ...(step.needs ?? [])];
  return ids.flatMap((id) => (standing(progress, id, context) ? [] : steps.filter((each) => each.id === id)));
}

/** Puts in the student's names. What is yet to be made gets a name that is free, so that nothing is overwritten. */
export function withNames(written: string, progress: Progress, context: Context): string {
  return written.replace(PLACEHOLDER, (_, id: string) => {
    const taken = (name: string): boolean => !!context.data.find(name) || context.read(STORED_ESTIMATES).has(name);
    let free = id;
    for (let count = 2; taken(free); count++) free = `${id}_${count}`;
    return standing(progress, id, context)?.name ?? free;
  });
}

export function figuresOf({ passes }: Progress, own: string): Figures {
  const absent = (what: string): never => fail(RC.internal, `the review of step ${own} found no ${what}`);
  const fitOf = (id: string) => passes[id].fit ?? absent('fit');
  const returned = (id: string) => passes[id].returned ?? absent('results');
  return {
    value: (id = own) => passes[id].value ?? absent('value'),
    series: (id = own) => passes[id].series ?? absent('series'),
    b: (name, id = own) => fitOf(id).b[fitOf(id).coefficients.map(fullName).indexOf(name)] ?? absent(name),
    e: (name, id = own) => Number(fitOf(id).results[name] ?? absent(name)),
    r: (name, id = own) => Number(returned(id)[name] ?? absent(name)),
    column(matrix, name, id = own) {
      const found = returned(id)[matrix];
      if (typeof found !== 'object') return absent(matrix);
      return found.values.map((row) => row[found.columnNames.indexOf(name)] ?? absent(name));
    },
  };
}
