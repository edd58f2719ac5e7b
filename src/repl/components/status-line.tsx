import type { ReactElement } from 'react';
import { clipped } from '../../output/chart/terminal-text.js';
import { countText, plural } from '../../output/format.js';
import type { Status } from '../protocol.js';
import { styled } from '../style.js';
import { Line } from './line.js';

const LONGEST_NAME = 24;

function dataParts({ dataset, unsaved, observations, variables, time }: Status): string[] {
  return [
    clipped(dataset, LONGEST_NAME) + (unsaved ? '*' : ''),
    `${countText(observations)} obs, ${plural(variables, 'var')}`,
    time === undefined ? 'not tsset' : `time ${time}`,
  ];
}

/** The data set, with a star if it is not saved, its size, its time variable and the active model. */
export function StatusLine({ status, width }: { readonly status?: Status; readonly width: number }): ReactElement {
  const data = status && status.variables + status.observations > 0 ? dataParts(status) : ['no data'];
  const parts = [...data, ...(status?.model ? [status.model] : [])];
  return <Line>{styled('faint', clipped(`── ${parts.join(' │ ')}`, width))}</Line>;
}
