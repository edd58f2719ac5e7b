import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Block } from '../../src/output/blocks.js';
import { Session } from '../../src/session/session.js';

/** A new folder, removed with the test file's home folder. */
export function scratchFolder() {
  return mkdtempSync(join(process.env.ARCHLAB_HOME ?? tmpdir(), 'lab-'));
}

/** A session whose failures throw. */
export class Lab {
  readonly session: Session;
  /** The output of the last run. */
  blocks: readonly Block[] = [];

  constructor(readonly folder = scratchFolder()) {
    this.session = new Session({ folder });
  }

  get context() {
    return this.session.context;
  }

  async run(source: string) {
    const result = await this.session.run(source, { file: 'test' });
    this.blocks = result.blocks;
    if (!result.ok) throw new Error(result.text.split('\n').slice(-40).join('\n'));
    return result.text;
  }

  async fails(source: string) {
    const result = await this.session.run(source);
    this.blocks = result.blocks;
    if (result.ok) throw new Error(`expected a failure from: ${source}\n${result.text}`);
    return result.failures[0];
  }

  /** NaN if missing. */
  value(expression: string) {
    return this.session.value(expression) as number;
  }

  /** NaN where missing. */
  column(name: string) {
    return this.session.column(name) as number[];
  }
}

/** A new session that has run these commands. */
export async function labAfter(source: string) {
  const lab = new Lab();
  await lab.run(source);
  return lab;
}
