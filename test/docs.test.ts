import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS } from '../src/limits.js';
import { packagePath } from '../src/paths.js';
import { Lab } from './support/session.js';

const read = (page: string) => readFileSync(packagePath(page), 'utf8');
const manual = readdirSync(packagePath('docs'), { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.md'),
);
const pages = ['README.md', 'datasets/README.md', ...manual.map((name) => join('docs', name))];
const commandsOn = (page: string) => [...read(page).matchAll(/```stata\n(.*?)```/gs)].map(([, code]) => code).join('');

test.each(pages.filter(commandsOn))('the commands on %s run from top to bottom', async (page) => {
  expect((await new Lab().session.run(commandsOn(page), { file: page })).failures).toEqual([]);
});

test('every link leads to a file, and the README leads to every page', () => {
  const linksOn = (page: string) =>
    [...read(page).matchAll(/\]\((?!http|#)([^)#\s]+\.\w+)[^)]*\)/g)].map(([, target]) => join(dirname(page), target));
  expect(pages.flatMap(linksOn).filter((target) => !existsSync(packagePath(target)))).toEqual([]);
  expect(linksOn('README.md')).toEqual(expect.arrayContaining(pages.filter((page) => dirname(page) === 'docs')));
});

test('the limits page states the limits in force', () => {
  const page = read('docs/limits.md').replace(/ +/g, ' ');
  for (const { most, what } of Object.values(LIMITS))
    expect(page).toContain(`| ${most.toLocaleString('en')} | ${what} |`);
});
