// Rewrites docs/commands/ from the commands' declarations. Usage: npm run docs
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { registry } from '../src/commands/registry.js';
import { referenceFiles } from '../src/commands/teaching/help/reference.js';
import { packagePath } from '../src/paths.js';

const folder = packagePath('docs', 'commands');
const files = await referenceFiles(registry);
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const [name, text] of files) writeFileSync(join(folder, name), text);
console.log(`wrote ${files.size} pages to docs/commands/`);
