import type { Iteration } from '../../estimation/types.js';
import { number, type Table, text } from '../../output/blocks.js';
import { formatNumber } from '../../output/format.js';
import type { Context } from '../context.js';

export interface LogSettings {
  /** The parameters' names, for `trace` and `gradient`. */
  readonly names: readonly string[];
  /** What is being maximised. The default is `log likelihood`. */
  readonly criterion?: string;
  readonly trace?: boolean;
  readonly gradient?: boolean;
}

/** A listener for the optimiser that prints each iteration as it happens. */
export function iterationLog(context: Context, settings: LogSettings): (step: Iteration) => void {
  const criterion = capitalised(settings.criterion ?? 'log likelihood');
  return (step) => {
    const technique = step.technique === 'nr' ? 'Newton-Raphson' : step.technique.toUpperCase();
    if (step.restarted) context.print(text('(starting again from other values)'));
    if (step.switched) {
      context.print(text(`(${step.iteration === 0 ? 'setting' : 'switching'} optimization to ${technique})`));
    }
    const label = `Iteration ${step.iteration}:`.padEnd(14);
    const remark = step.notConcave ? '  (not concave)' : step.backedUp ? '  (backed up)' : '';
    context.print(text(`${label}${criterion} = ${formatNumber(step.value, '%10.0g')}${remark}`));
    if (settings.trace || settings.gradient) context.print(stepTable(step, settings));
  };
}

export function capitalised(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function stepTable(step: Iteration, { names, trace, gradient }: LogSettings): Table {
  const shown = [
    ...(trace ? [{ title: 'Coefficient', values: step.parameters }] : []),
    ...(gradient ? [{ title: 'Gradient', values: step.gradient }] : []),
  ];
  return {
    kind: 'table',
    columns: [{ width: 20, divider: true }, ...shown.map(() => ({ width: 13 }))],
    head: [['', ...shown.map(({ title }) => title)]],
    rows: step.parameters.map((_, at) => [names[at] ?? `#${at + 1}`, ...shown.map(({ values }) => number(values[at]))]),
  };
}
