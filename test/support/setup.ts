import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

fc.configureGlobal({ seed: 20261220, numRuns: 100 });

// History and downloads go to a throwaway folder, never to the developer's own.
const home = mkdtempSync(join(tmpdir(), 'archlab-home-'));
process.env.ARCHLAB_HOME = home;
afterAll(() => rmSync(home, { recursive: true, force: true }));
