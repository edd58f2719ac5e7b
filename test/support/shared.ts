import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { packagePath } from '../../src/paths.js';

/** Reference results and data that may not be redistributed sit beside the checkout. Tests skip without them. */
export const sharedPath = (...parts: string[]) => packagePath('..', 'shared', ...parts);

export const hasShared = existsSync(sharedPath('reference'));

export const hasTool = (name: string) =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
