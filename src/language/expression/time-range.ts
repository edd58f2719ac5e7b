import { calendarsOf } from '../../data/time/calendars.js';
import { readTime } from '../../data/time/literal.js';
import { timeIndex } from '../../data/time-index.js';
import { fail, RC } from '../../errors.js';
import { isMissing } from '../../numeric/missing.js';
import type { Environment } from '../environment.js';
import { type Compiled, numberOf } from './operations.js';

/** `tin(a,b)` includes its ends and `twithin(a,b)` does not. An end that is left out is open. */
export function timeRange(name: 'tin' | 'twithin', text: string, environment: Environment): Compiled {
  const { data } = environment;
  const { values, format } = data.numeric(timeIndex(data).settings.time);
  const ends = text.split(',').map((end) => end.trim());
  if (ends.length !== 2) fail(RC.syntax, `${name}() takes two dates, with a comma between them`);
  const [first = -Infinity, last = Infinity] = ends.map((end) => {
    if (end === '') return undefined;
    const time = readTime(end, format, calendarsOf(environment));
    return isMissing(time) ? fail(RC.syntax, `${end} is not a date in the time variable's format, ${format}`) : time;
  });
  const inside = (time: number): boolean =>
    name === 'tin' ? time >= first && time <= last : time > first && time < last;
  return numberOf((row) => Number(!isMissing(values[row]) && inside(values[row])));
}
