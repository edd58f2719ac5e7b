import type { Dataset } from '../../data/dataset.js';
import { readDta } from '../../data/formats/dta/read.js';
import type { Loaded } from '../../data/formats/loaded.js';
import { note } from '../../output/blocks.js';
import type { Context } from '../context.js';
import { openInput } from './input.js';

/** Reads a .dta file by name or URL, as `merge` and `append` do, and leaves the data in memory alone. */
export async function loadDta(name: string, context: Context, encoding?: string): Promise<Dataset> {
  const input = await openInput(name, '.dta', context);
  return announced(readDta(input.bytes(), name, encoding), context).withDetails({ source: input.path, changed: false });
}

/** Prints what the reader detected, and returns the data. */
export function announced({ data, notes }: Loaded, context: Context): Dataset {
  context.print(...notes.map(note));
  return data;
}
