import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/paths.js';

const page = readFileSync(packagePath('docs', 'library.md'), 'utf8');
const examples = [...page.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);

test('the library page has examples', () => {
  expect(examples.length).toBeGreaterThan(0);
});

// Inside the package, `import 'archlab'` reaches the built entry points just as it does for a user.
test.each(examples.map((code, at) => [at + 1, code] as const))(
  'example %i prints what its comments say',
  (_at, code) => {
    const { stdout, status } = spawnSync(process.execPath, ['--input-type=module'], {
      cwd: packagePath(),
      input: code,
      encoding: 'utf8',
    });
    const promised = [...code.matchAll(/^console\.log.*; \/\/ (.*)$/gm)].map(([, line]) => `${line}\n`);
    expect({ status, stdout }).toEqual({ status: 0, stdout: promised.join('') });
  },
);
