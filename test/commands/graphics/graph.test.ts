import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { extentOf } from '../../../src/output/chart/scale.js';
import { hasTool } from '../../support/shared.js';
import { ChartLab } from './support.js';

const THREE = `sysuse usmacro
tsline infl, name(a) title("<script> a & b") nodraw
tsline unemp, name(b) title(B) nodraw
tsline tbilrate, name(c) title(C) nodraw`;

describe('graphs in memory', () => {
  it('are named, shown, renamed and dropped', async () => {
    const lab = await ChartLab.using(THREE);
    expect(lab.charts).toEqual([]);
    expect(await lab.fails('tsline cpi, name(b)')).toMatchObject({ code: 110 });
    expect((await lab.panel('graph display b')).title).toBe('B');
    await lab.run('graph rename d\ngraph drop a\ntsline cpi\ntsline cpi\ngraph close _all\ngraph dir');
    expect(lab.value('r(list)')).toBe('Graph c d');
    expect(await lab.fails('graph display b')).toMatchObject({ code: 111 });
    expect(await lab.fails('graph drop _all\ngraph export x.svg')).toMatchObject({ code: 693 });
  });

  it('are combined, from memory and from files', async () => {
    const lab = await ChartLab.using(THREE);
    const panels = await lab.panels('graph save b saved\ngraph combine c saved.gph a, cols(2) colfirst ycommon');
    expect(panels.map(({ title }) => title)).toEqual(['C', '<script> a & b', 'B']);
    expect(new Set(panels.map((panel) => String(extentOf(panel, 'y')))).size).toBe(1);
  });

  it('follow set graphics and set scheme', async () => {
    const lab = await ChartLab.using(THREE);
    expect(await lab.panels('set graphics off\nset scheme s1mono\ntsline cpi')).toEqual([]);
    expect((await lab.panel('set graphics on\ngraph display')).monochrome).toBe(true);
  });
});

describe('graph files', () => {
  it.each([
    'twoway (rarea infl unemp quarter, color(gs12%50)) (tsline cpi, yaxis(2) lw(thin)), tline(1980q1) ylabel(#3) legend(order(2) pos(3)) xsize(5)',
    'histogram infl, normal kdensity',
    'scatter infl unemp, msymbol(oh) xscale(log reverse) xlabel(4 "four" 8, angle(45) grid)',
    'ac infl',
  ])('hold all of: %s', async (command) => {
    const lab = await ChartLab.using('sysuse usmacro');
    const drawn = await lab.panel(command);
    expect(await lab.panel('graph save "my graph"\ngraph drop _all\nclear\ngraph use "my graph"')).toEqual(drawn);
  });

  it('are not overwritten unasked, and a foreign one is named as such', async () => {
    const lab = await ChartLab.using(`${THREE}\ntsline cpi, saving(kept)\ngraph export kept.svg`);
    expect(await lab.fails('graph save kept')).toMatchObject({ code: 602 });
    expect(await lab.fails('graph export kept.svg')).toMatchObject({ code: 602 });
    expect(await lab.fails('graph export kept.docx')).toMatchObject({ code: 198 });
    writeFileSync(join(lab.folder, 'stata.gph'), 'StataFileTM:00001:01000:LiveGPH:');
    expect(await lab.fails('graph use stata')).toMatchObject({ code: 610, hint: expect.stringContaining('Stata') });
  });
});

describe('graph export', () => {
  it('writes a PNG of the size asked for, with its text drawn', async () => {
    const lab = await ChartLab.using(THREE);
    const png = async (title: string) => {
      await lab.run(`tsline cpi, title(${title})\ngraph export g.png, width(400) height(300) replace`);
      return readFileSync(join(lab.folder, 'g.png'));
    };
    const first = await png('One');
    expect([first.toString('latin1', 1, 4), first.readUInt32BE(16), first.readUInt32BE(20)]).toEqual(['PNG', 400, 300]);
    expect(first.equals(await png('Two'))).toBe(false);
  });

  it.each([
    ['g.eps, preview(on) cmyk(on)', 'g.eps.pdf', '%PDF'],
    ['g.emf', 'g.emf.svg', '<svg'],
    ['g, as(jpg) quality(90) width(100)', 'g.jpg.png', 'PNG'],
  ])('stands in for the format of %s, and says so', async (asked, written, mark) => {
    const lab = await ChartLab.using('twoway function x');
    expect(await lab.run(`graph export ${asked}`)).toMatch(new RegExp(`warning: .*not made.*${written}`, 's'));
    expect(readdirSync(lab.folder)).toEqual([written]);
    expect(readFileSync(join(lab.folder, written), 'latin1')).toContain(mark);
  });

  it('refuses a PNG that would take minutes to draw', async () => {
    const lab = await ChartLab.using('set obs 20000\ngenerate x = mod(_n, 2)\nline x x, nodraw');
    expect(await lab.fails('graph export g.png')).toMatchObject({ code: 1000, hint: expect.stringContaining('sort') });
    expect(await lab.fails('line x x in 1/2\ngraph export g.png, width(16000)')).toMatchObject({ code: 1000 });
  });

  it.skipIf(!hasTool('pdftotext'))('writes a vector PDF whose labels are text', async () => {
    const lab = await ChartLab.using(`${THREE}\ngraph export g.pdf, name(a)`);
    const path = join(lab.folder, 'g.pdf');
    const text = execFileSync('pdftotext', [path, '-'], { encoding: 'utf8' });
    expect(text).toContain('<script> a & b');
    expect(text).toContain('1980q1');
    expect(readFileSync(path, 'latin1')).not.toContain('/Subtype /Image');
  });
});
