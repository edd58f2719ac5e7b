import { appendFileSync } from 'node:fs';
import { onDisk, writeAtomically } from '../../data/formats/disk.js';
import { ArchlabError, fail, RC } from '../../errors.js';
import type { Options } from '../../language/options.js';
import { type Block, warning } from '../../output/blocks.js';
import type { Context, Slot } from '../context.js';

export const ALREADY_OPEN = 604;
export const NONE_OPEN = 606;

/** Set while a log is replayed. The commands that write logs then do nothing. */
export const REPLAYING: Slot<boolean> = { initial: false, lasting: true };

/** A file that a session's output is being added to. */
export interface Recording {
  readonly path: string;
  readonly type: 'text' | 'smcl' | 'command';
  paused: boolean;
  add(text: string): void;
  close(): void;
}

// Not a slot: an open file is outside the session, so neither a rollback nor `clear all` may forget it.
const sessions = new WeakMap<Context, Map<string, Recording>>();

/** The session's open logs, by name. */
export function recordings(context: Context): Map<string, Recording> {
  const open = sessions.get(context) ?? new Map<string, Recording>();
  sessions.set(context, open);
  return open;
}

/** The path to record to, under the options `replace` and `append`. */
export function recordingPath(name: string, extension: string, options: Options, context: Context): string {
  if (options.has('replace') && options.has('append')) fail(RC.syntax, 'replace and append may not be combined');
  const path = context.outputPath(name, extension, options.has('replace') || options.has('append'));
  if ([...recordings(context).values()].some((each) => each.path === path)) {
    fail(ALREADY_OPEN, `${name} is already open as a log`);
  }
  return path;
}

export interface Start extends Pick<Recording, 'path' | 'type'> {
  readonly name: string;
  readonly append: boolean;
  readonly header: string;
  render(block: Block): string;
}

/** Each block goes to disk as it is shown, so a run that is cut short leaves all that came before. */
export function startRecording({ name, path, type, append, header, render }: Start, context: Context): Recording {
  const write = (text: string): void => onDisk(path, 'written', () => appendFileSync(path, text));
  if (append) write(header);
  else writeAtomically(path, header);
  const stop = context.listen((block) => {
    if (!recording.paused) recording.add(render(block));
  }, true);
  const recording: Recording = {
    path,
    type,
    paused: false,
    add(text) {
      try {
        if (text !== '') write(text);
      } catch (thrown) {
        if (!(thrown instanceof ArchlabError)) throw thrown;
        recording.close();
        context.print(warning(`the log is closed, because ${thrown.message}`));
      }
    },
    close() {
      stop();
      recordings(context).delete(name);
    },
  };
  recordings(context).set(name, recording);
  return recording;
}
