import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { Dataset } from '../../../src/data/dataset.js';
import { numericVariable, stringVariable } from '../../../src/data/variable.js';
import { MISSING, missingCode } from '../../../src/numeric/missing.js';
import { Lab } from '../../support/session.js';
import { hasShared, hasTool, sharedPath } from '../../support/shared.js';

const finds = 'import importlib.util as u; assert u.find_spec("pandas") and u.find_spec("openpyxl")';
const python = ['/usr/bin/python3', 'python3'].find((path) => spawnSync(path, ['-c', finds]).status === 0);

const ours = Dataset.of(
  [
    numericVariable('day', 'long', Float64Array.of(-1, 0, 21_974), { format: '%td' }),
    numericVariable('rating', 'byte', Float64Array.of(1, 2, missingCode(1)), { valueLabel: 'rating' }),
    numericVariable('lots', 'int', Float64Array.of(-300, MISSING, missingCode(26))),
    numericVariable('single', 'float', Float64Array.of(0.5, missingCode(2), MISSING)),
    numericVariable('ret', 'double', Float64Array.of(0.1, missingCode(3), -2.5), { label: 'Return' }),
    stringVariable('city', ['Bern, CH', '', 'Oslo']),
  ],
  {
    label: 'From archlab',
    valueLabels: new Map([
      [
        'rating',
        new Map([
          [1, 'low'],
          [2, 'high'],
        ]),
      ],
    ]),
  },
);
const ESSAY = ['Zürich'.repeat(500), '', 'short'];

async function labWithOurs() {
  const lab = new Lab();
  lab.context.data = ours;
  await lab.run(`saveold ours11, version(11)\nsaveold ours12, version(12)\nsaveold ours13
    export delimited day single city using ours\nexport excel ours, firstrow(variables)`);
  lab.context.data = ours.add(stringVariable('essay', ESSAY));
  await lab.run('save ours');
  return lab;
}

describe.skipIf(!python)('pandas', () => {
  let lab: Lab;
  let found: Record<string, Record<string, Record<string, unknown>>>;
  beforeAll(async () => {
    lab = await labWithOurs();
    const script = fileURLToPath(new URL('oracle.py', import.meta.url));
    found = JSON.parse(execFileSync(python ?? '', [script], { cwd: lab.folder }).toString());
  }, 60_000);

  it.each(['ours11', 'ours12', 'ours13', 'ours'])('reads %s.dta', (name) => {
    expect(found[`${name}.dta`]).toMatchObject({
      label: 'From archlab',
      labels: { ret: 'Return' },
      valueLabels: { rating: { 1: 'low', 2: 'high' } },
      columns: {
        day: ['1959-12-31 00:00:00', '1960-01-01 00:00:00', '2020-02-29 00:00:00'],
        rating: ['1', '2', '.a'],
        lots: ['-300', '.', '.z'],
        single: ['0.5', '.b', '.'],
        ret: ['0.1', '.c', '-2.5'],
        city: ['Bern, CH', '', 'Oslo'],
        ...(name === 'ours' ? { essay: ESSAY } : {}),
      },
    });
  });

  it('reads our CSV and our workbook', () => {
    expect(found['ours.csv'].columns).toMatchObject({
      day: ['31dec1959', '01jan1960', '29feb2020'],
      city: ['Bern, CH', 'nan', 'Oslo'],
    });
    expect(found['ours.xlsx'].columns).toMatchObject({
      day: ['1959-12-31 00:00:00', '1960-01-01 00:00:00', '2020-02-29 00:00:00'],
      rating: ['low', 'high', 'nan'],
      ret: ['0.1', 'nan', '-2.5'],
    });
  });

  const dtaFiles = [114, 117, 118, 119].flatMap((release) => [
    `use theirs${release}little,`,
    `use theirs${release}big,`,
  ]);
  it.each([...dtaFiles, 'import excel theirs, firstrow', 'import delimited theirs, asdouble parsedates'])(
    'wrote what we read with %s',
    async (command) => {
      await lab.run(`${command} clear`);
      const { data } = lab.context;
      expect(Object.fromEntries(data.names.map((name) => [name, lab.column(name)]))).toEqual({
        day: [-1, 21_974, NaN],
        small: [-5, 0, 100],
        medium: [-300, 0, 300],
        large: [-70_000, 0, 70_000],
        single: [0.5, NaN, -1.25],
        ret: [0.1, -1e-300, NaN],
        rating: command.startsWith('use') ? [0, 1, 0] : ['low', 'high', 'low'],
        city: ['Zürich', '', 'Oslo'],
      });
      expect(data.get('day').format).toBe('%td');
      if (!command.startsWith('use')) return;
      expect([data.details.label, data.get('ret').label]).toEqual(['From pandas', 'Return']);
      expect(data.details.valueLabels.get(data.numeric('rating').valueLabel ?? '')).toEqual(
        new Map([
          [0, 'low'],
          [1, 'high'],
        ]),
      );
    },
  );
});

describe.skipIf(!hasTool('readstat'))('readstat', () => {
  const readstat = (...args: string[]) => execFileSync('readstat', args, { stdio: 'pipe' }).toString();

  it('reads our files', async () => {
    const lab = await labWithOurs();
    for (const name of ['ours11', 'ours12', 'ours13', 'ours']) {
      const lines = readstat(join(lab.folder, `${name}.dta`), '-').split('\n');
      expect(lines[1]).toContain('1959-12-31,1,-300,0.500000,0.100000,"Bern, CH"');
      expect(lines[3]).toContain('2020-02-29,,,,-2.500000,"Oslo"');
      if (name === 'ours') expect(lines[1]).toContain(ESSAY[0]);
    }
  });

  it('copies our file with values, labels and missing codes intact', async () => {
    const lab = await labWithOurs();
    readstat(join(lab.folder, 'ours13.dta'), join(lab.folder, 'copy.dta'));
    await lab.run('use copy');
    const { variables, details } = lab.context.data;
    // Its copy keeps no display formats.
    const essence = ({ name, label, values }) => ({ name, label, values });
    expect(variables.map(essence)).toEqual(ours.variables.map(essence));
    expect([...details.valueLabels.values()]).toEqual([...ours.details.valueLabels.values()]);
  });

  it.skipIf(!hasShared).each(['stocks', 'irates4', 'dow1', 'wpi1'])('agrees with us on %s.dta', async (name) => {
    const lab = new Lab();
    const path = sharedPath('data', `${name}.dta`);
    await lab.run(`use "${path}"`);
    const [heading, ...rows] = readstat(path, '-')
      .trimEnd()
      .split('\n')
      .map((line) => line.replaceAll('"', '').split(','));
    expect(lab.context.data.names).toEqual(heading);
    for (const [at, { name: variable, type, format }] of lab.context.data.variables.entries()) {
      if (type === 'string' || format.startsWith('%td')) continue;
      // readstat prints floats to six decimals.
      const apart = lab
        .column(variable)
        .filter((value, row) =>
          rows[row][at] === '' ? !Number.isNaN(value) : !(Math.abs(value - Number(rows[row][at])) < 6e-7),
        );
      expect([lab.context.data.rows, apart]).toEqual([rows.length, []]);
    }
  });
});
