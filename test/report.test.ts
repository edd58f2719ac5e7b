import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { proseOf, renderHtml } from '../src/output/html.js';
import { writeReport } from '../src/report.js';
import { Lab } from './support/session.js';
import { hasShared, sharedPath } from './support/shared.js';

async function report(source: string, keepGoing = false, lab = new Lab()) {
  writeFileSync(join(lab.folder, 'lab.do'), source);
  const status = await writeReport(lab.session, 'lab.do', 'lab.html', { keepGoing, replace: false });
  const html = readFileSync(join(lab.folder, 'lab.html'), 'utf8');
  const { document } = parseHTML(html);
  const texts = (selector: string) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
  return { lab, status, html, texts };
}

describe('the report', () => {
  it("holds comments as prose, commands, tables and charts, with the user's text as text", async () => {
    const label = '<script>alert(1)</script> a & b';
    const { status, html, texts } = await report(`* # Lab <1>
* ${label}
sysuse dem2gbp
label variable y "${label}"
describe y
forvalues i = 1/1 {
  display "${label}"
}
tsline y, title("${label}")`);
    expect(status).toBe(0);
    expect(texts('h1')).toEqual(['Lab <1>']);
    for (const selector of ['p.comment', 'td', 'svg text', 'pre.output']) expect(texts(selector)).toContain(label);
    expect(texts('code').join('\n')).toContain(`display "${label}"`);
    expect(html).not.toMatch(/<script|\b(src|href)=|url\(/);
  });

  it('shows a failure, and stops there unless told to go on', async () => {
    const source = 'display 1\nsummarize <b>\ndisplay 2';
    const stopped = await report(source);
    expect([stopped.status, stopped.texts('pre.output')]).toEqual([1, ['1']]);
    expect(stopped.texts('p.error')[0]).toContain('at lab.do, line 2');
    const finished = await report(source, true);
    expect([finished.status, finished.texts('pre.output')]).toEqual([1, ['1', '2']]);
  });

  it('replaces no file unasked, and never the do-file', async () => {
    const { lab } = await report('display 1');
    await expect(writeReport(lab.session, 'lab.do', 'lab.html', { keepGoing: false, replace: false })).rejects.toThrow(
      /already exists/,
    );
    await expect(writeReport(lab.session, 'lab', 'lab.do', { keepGoing: false, replace: true })).rejects.toThrow(
      /itself/,
    );
  });

  it.skipIf(!hasShared)('replays the lecture', async () => {
    const lab = new Lab();
    await lab.run(`webuse set "${sharedPath('data')}"`);
    const { status, texts } = await report(readFileSync(sharedPath('labs', 'lecture.do'), 'utf8'), false, lab);
    expect([status, texts('p.error'), texts('figure').length]).toEqual([0, [], 2]);
    expect(texts('svg text')).toEqual(expect.arrayContaining(['CV_Toy', 'CV_Nis', 'CCov_Toy_Nis', 'Trading Day']));
  });
});

describe('blocks as HTML', () => {
  it('finds headings and paragraphs in comments', () => {
    expect(
      proseOf(['*******', '* Part 1 *', '*******', '// One', '* two', '*', '/* Three\n * four */', '**## Sub']),
    ).toEqual([
      { level: 1, lines: ['Part 1'] },
      { level: 0, lines: ['One', 'two'] },
      { level: 0, lines: ['Three', 'four'] },
      { level: 2, lines: ['Sub'] },
    ]);
  });

  it('keeps the spans, alignment and rules of a table, and fills short rows', async () => {
    const html = await renderHtml([
      {
        kind: 'table',
        columns: [{ align: 'left' }, {}],
        head: [[{ content: 'Both', span: 2 }]],
        rows: [['a', { value: 0.5, format: '%9.0g' }], 'rule', ['b']],
      },
    ]);
    expect(html).toContain('<th class="left" colspan="2">Both</th></tr>');
    expect(html).toContain('<td class="right">.5</td>');
    expect(html).toContain('<tr class="ruled"><td class="left">b</td><td class="right"></td></tr>');
  });
});
