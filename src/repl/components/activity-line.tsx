import type { ReactElement } from 'react';
import type { Progress } from '../../output/blocks.js';
import { clipped } from '../../output/chart/terminal-text.js';
import { countText } from '../../output/format.js';
import type { Activity } from '../runner.js';
import { styled } from '../style.js';
import { Line } from './line.js';

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const BAR = 20;
/** Most commands end sooner, and a spinner for them would only flicker. */
const QUIET_MILLISECONDS = 200;

function bar({ label, done, total }: Progress): string {
  const filled = Math.max(0, Math.min(BAR, Math.floor((BAR * done) / total)));
  return `${clipped(label, 24)} ${'█'.repeat(filled)}${'░'.repeat(BAR - filled)} ${countText(done)}/${countText(total)}`;
}

export function ActivityLine({ activity }: { readonly activity: Activity }): ReactElement {
  const { milliseconds, state, progress, queued } = activity;
  if (state === 'stuck')
    return <Line>{styled('warning', 'Not stopping yet. Wait, or press Ctrl-C again to give up the session.')}</Line>;
  if (state === 'running' && milliseconds < QUIET_MILLISECONDS) return <Line>{''}</Line>;
  const spinner = SPINNER[Math.floor(milliseconds / 100) % SPINNER.length];
  const work = state === 'running' && progress && progress.done < progress.total ? bar(progress) : state;
  const remarks = [`${Math.floor(milliseconds / 1000)} s`, ...(queued > 0 ? [`${queued} queued`] : []), 'Ctrl-C stops'];
  return <Line>{`${styled('name', spinner)} ${work}  ${styled('faint', remarks.join(', '))}`}</Line>;
}
