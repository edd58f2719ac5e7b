import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeSmcl, smclLines } from '../../../src/commands/replay/smcl.js';
import { Lab } from '../../support/session.js';

const read = (lab: Lab, name: string) => readFileSync(join(lab.folder, name), 'utf8');

test('a log has a versioned header, and is on disk through a failure and clear all without being closed', async () => {
  const lab = new Lab();
  await lab.run('capture log close\nlog using a.log\ndisplay 6*7\nquietly display 99*9');
  await lab.fails('summarize nothing');
  await lab.run('clear all\ndisplay "after"');
  const log = read(lab, 'a.log');
  expect(log).toMatch(/^-+\n +name: +<unnamed>\n.*a\.log\n +log type: +text\n.*\n +format: +archlab log 1\n/);
  expect(log).toContain('. display 6*7\n42\n');
  expect(log).toMatch(/r\(111\);[\s\S]*\nafter\n$/);
  expect(log).not.toMatch(/^891$/m);
});

test('logs are named, paused, appended to, and never overwritten unasked', async () => {
  const lab = new Lab();
  await lab.run('log using a, text\nlog using b, name(two)\nlog off\ndisplay "unseen"\nlog on\nlog query two');
  expect([lab.value('r(type)'), lab.value('r(status)')]).toEqual(['smcl', 'on']);
  expect((await lab.fails('log using c')).code).toBe(604);
  expect((await lab.fails('log using a.log, name(three) replace')).code).toBe(604);
  await lab.run('log close _all\nlog close _all');
  expect([read(lab, 'a.log').includes('unseen'), read(lab, 'b.smcl').includes('unseen')]).toEqual([false, true]);
  expect((await lab.fails('log close')).code).toBe(606);
  expect((await lab.fails('log using a.log')).code).toBe(602);
  expect((await lab.fails('log clsoe')).hint).toContain('close');
  await lab.run('log using a.log, append\nlog close');
  expect(read(lab, 'a.log').match(/opened on:\s+\d.*\n +format/g)).toHaveLength(2);
});

test('a log that can no longer be written is closed with a warning, and the command succeeds', async () => {
  const lab = new Lab();
  mkdirSync(join(lab.folder, 'gone'));
  await lab.run('log using gone/a.log');
  rmSync(join(lab.folder, 'gone'), { recursive: true });
  expect(await lab.run('display 6*7')).toMatch(/warning: the log is closed[\s\S]*42/);
});

test('translate turns our SMCL into the text log of the same session, or a PDF', async () => {
  const lab = new Lab();
  const body = (name: string) => /\. forvalues[\s\S]*\. log close/.exec(read(lab, name))?.[0];
  await lab.run('log using a\nlog using b.log, name(b)\nforvalues i = 1/2 {\ndisplay "}{c -(}x"\n}\nlog close _all');
  await lab.run('translate a.smcl a.log\ntranslate a.smcl a.pdf');
  expect(body('b.log')).toContain('  3. }');
  expect(body('a.log')).toBe(body('b.log'));
  expect(read(lab, 'a.pdf')).toMatch(/^%PDF/);
});

test('any line survives SMCL', () => {
  const line = fc.string({ unit: fc.constantFrom(...'{}c -()|:.a', '{...}', '{smcl}', '{hline 3}') });
  fc.assert(fc.property(line, (text) => void expect(smclLines(escapeSmcl(text))).toEqual([text])));
});

test('cmdlog writes what was typed, and not the lines of the do-files that it ran', async () => {
  const lab = new Lab();
  await lab.run('cmdlog using one.do\nforvalues i = 1/2 {\ndisplay 7\n}\ncmdlog off\ndisplay 8\ncmdlog close');
  await lab.run('cmdlog using two\ndo one\ncmdlog close');
  expect([read(lab, 'one.do'), read(lab, 'two.txt')]).toEqual(['forvalues i = 1/2 {\ndisplay 7\n}\n', 'do one\n']);
});
