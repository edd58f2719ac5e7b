import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ArchlabError, fail, RC } from '../../errors.js';
import type { Dataset } from '../dataset.js';
import { readText } from '../formats/encoding.js';
import type { BusinessCalendar, Calendars } from './business.js';
import { parseStbcal } from './stbcal.js';

/** What it takes to find a calendar's file. A command's context is one. */
export interface CalendarSource {
  readonly data: Dataset;
  inputPath?(name: string): string;
}

/** The file is read each time, so that an edit counts at once, but the same text is parsed only once. */
const lastRead = new Map<string, { text: string; calendar: BusinessCalendar }>();

function calendarPath(source: CalendarSource, file: string): string | undefined {
  try {
    if (source.inputPath) return source.inputPath(file);
  } catch (error) {
    if (!(error instanceof ArchlabError)) throw error;
  }
  const dataFile = source.data.details.source;
  const beside = dataFile && join(dirname(dataFile), file);
  return beside && existsSync(beside) ? beside : undefined;
}

function readCalendar(source: CalendarSource, name: string): BusinessCalendar | undefined {
  const file = `${name}.stbcal`;
  const path = /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? calendarPath(source, file) : undefined;
  if (!path) return undefined;
  const text = readText(path);
  const known = lastRead.get(path);
  if (known?.text === text) return known.calendar;
  const calendar = parseStbcal(text, file);
  lastRead.set(path, { text, calendar });
  return calendar;
}

/** Finds `NAME.stbcal` in the working folder, or else beside the data's file. Make one for each command. */
export function calendarsOf(source: CalendarSource): Calendars {
  const found = new Map<string, BusinessCalendar | undefined>();
  return (name) => {
    if (!found.has(name)) found.set(name, readCalendar(source, name));
    return found.get(name);
  };
}

export function requireCalendar(calendars: Calendars, name: string): BusinessCalendar {
  const hint = `Put it in the working folder, or make it with bcal create ${name}, from(DATEVAR).`;
  return calendars(name) ?? fail(RC.fileNotFound, `business calendar file ${name}.stbcal not found`, hint);
}
