import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dataset } from '../../../src/data/dataset.js';
import { readBytes } from '../../../src/data/formats/disk.js';
import { readDta } from '../../../src/data/formats/dta/read.js';
import { writeDta } from '../../../src/data/formats/dta/write.js';
import { numericVariable, stringVariable } from '../../../src/data/variable.js';
import { ArchlabError } from '../../../src/errors.js';
import { missingCode } from '../../../src/numeric/missing.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { anyDataset } from './arbitraries.js';

const RELEASES = [113, 114, 115, 117, 118, 119];
const bytesOf = (data: Dataset, release?: number) => Buffer.concat([...writeDta(data, release)]);
const again = (data: Dataset, release?: number) => readDta(bytesOf(data, release), 'x').data;

const panel = Dataset.of(
  [
    numericVariable('firm', 'byte', Float64Array.of(1, 1, 2), { valueLabel: 'firms' }),
    numericVariable('day', 'long', Float64Array.of(7, 14, 7), { format: '%td' }),
    stringVariable('remark', ['café', '', 'x']),
  ],
  {
    label: 'Two firms',
    sortedBy: ['firm', 'day'],
    timeSettings: { time: 'day', panel: 'firm', delta: 7, tradingDays: true },
    valueLabels: new Map([
      [
        'firms',
        new Map([
          [-1, 'none'],
          [1, 'Škoda'],
          [missingCode(2), 'refused'],
        ]),
      ],
    ]),
    characteristics: new Map([['day', new Map([['note1', 'Fridays']])]]),
  },
);
const withLongText = panel.add(stringVariable('essay', ['é'.repeat(3000), '', 'short']));

function edited(bytes: Buffer, from: string, to: string) {
  expect(bytes.includes(from, 0, 'latin1')).toBe(true);
  return Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');
}

describe('.dta round trips', () => {
  it('keeps every value, type and label in every release', () => {
    fc.assert(
      fc.property(anyDataset(), fc.constantFrom(...RELEASES), (data, release) => {
        expect(again(data, release).variables).toEqual(data.variables);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it.each(RELEASES)('keeps the tsset, sort order, value labels and notes in %i', (release) => {
    expect(again(panel, release).details).toEqual(panel.details);
  });

  it('keeps long strings from 117 on, and refuses them before', () => {
    for (const release of [117, 118, 119])
      expect(again(withLongText, release).variables).toEqual(withLongText.variables);
    expect(() => bytesOf(withLongText, 115)).toThrow('essay does not fit');
  });

  it("writes delta in Stata's hexadecimal form", () => {
    // 7 is 1.75 times 2^2, and 0.75 is c/16.
    expect(bytesOf(panel).includes('+1.c000000000000X+002')).toBe(true);
  });

  it('does not guess at a tradingdays setting of a later version, or of another variable', () => {
    const later = readDta(edited(bytesOf(panel), '1 day\0', '2 day\0'), 'x');
    expect(later.data.details.timeSettings).toBeUndefined();
    expect(later.notes[0]).toContain('not tsset');
    const other = readDta(edited(bytesOf(panel), '1 day\0', '1 dax\0'), 'x').data;
    expect(other.details.timeSettings).toEqual({ time: 'day', panel: 'firm', delta: 7 });
  });

  it('does not believe a false sort order', () => {
    expect(again(panel.withDetails({ sortedBy: ['day'] })).details.sortedBy).toEqual([]);
  });

  it('reads a legacy code page, guessed or named', () => {
    const bytes = edited(bytesOf(panel, 114), 'Two firms', 'Two \x80\xe9rms');
    expect(readDta(bytes, 'x').data.details.label).toBe('Two €érms');
    expect(readDta(bytes, 'x').notes[0]).toContain('windows-1252');
    expect(readDta(bytes, 'x', 'cp1251').data.details.label).toBe('Two Ђйrms');
  });
});

describe('a damaged .dta', () => {
  it('is refused when its header claims more than it holds', () => {
    const bytes = bytesOf(panel);
    bytes.writeUInt32LE(40_000_000, bytes.indexOf('<N>') + 3);
    expect(() => readDta(bytes, 'x')).toThrow('the 40000000 observations that it claims');
    bytes.writeUInt16LE(30_000, bytes.indexOf('<K>') + 3);
    expect(() => readDta(bytes, 'x')).toThrow('the 30000 variables that it claims');
  });

  it('is named for what it is', () => {
    expect(() => readDta(Buffer.from('t,y\n1,2\n'), 'x')).toThrow('it is plain text');
    expect(() => readDta(edited(bytesOf(panel), '118', '120'), 'x')).toThrow('format 120');
  });

  it('either loads or fails with an error of ours, whatever is changed or cut', () => {
    const files = [bytesOf(panel, 114), bytesOf(panel), bytesOf(withLongText, 117)];
    const change = fc.tuple(fc.nat(), fc.oneof(fc.constantFrom(0, 0x7f, 0xff), fc.nat(255)));
    let refused = 0;
    fc.assert(
      fc.property(
        fc.nat(2),
        fc.array(change, { minLength: 1, maxLength: 6 }),
        fc.option(fc.nat()),
        fc.boolean(),
        (file, changes, cut, early) => {
          const bytes = Buffer.from(files[file]);
          for (const [at, byte] of changes) bytes[at % (early ? 400 : bytes.length)] = byte;
          try {
            readDta(cut === null || cut % 4 > 0 ? bytes : bytes.subarray(0, cut % bytes.length), 'x');
          } catch (error) {
            if (!(error instanceof ArchlabError)) throw error;
            refused++;
          }
        },
      ),
      { seed: 2, numRuns: 3000 },
    );
    expect(refused).toBeGreaterThan(500);
  });
});

describe.skipIf(!hasShared)('files that Stata wrote', () => {
  it.each([
    ['stocks', 't'],
    ['urates', 't'],
    ['wpi1', 't'],
    ['irates4', 't'],
  ])('%s arrives tsset', (name, time) => {
    const { data } = readDta(readBytes(sharedPath('data', `${name}.dta`)), name);
    expect(data.details.timeSettings).toEqual({ time, delta: 1 });
  });
});
