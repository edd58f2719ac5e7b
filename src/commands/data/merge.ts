import type { Dataset } from '../../data/dataset.js';
import { eachGroup, groupRows } from '../../data/sort.js';
import { numericVariable, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { firstWord, words } from '../../language/scan.js';
import { abbreviates } from '../../language/syntax.js';
import { expandVariables } from '../../language/varlist.js';
import { isBlank, MISSING } from '../../numeric/missing.js';
import { blank, number, type Row, type Table } from '../../output/blocks.js';
import type { Command } from '../command.js';
import { loadDta } from '../files/load.js';
import { checkNewName, namesOf } from './columns.js';
import { joined, joinedDetails, narrowed, stacked, widenings } from './combine.js';
import { notUnique } from './duplicates.js';
import { withValueLabel } from './label.js';

/** The outcomes for a row, in the order of their codes from 1. */
const OUTCOMES = [
  { pattern: 'MASters', label: 'Master only' },
  { pattern: 'USings', label: 'Using only' },
  { pattern: 'MATches', label: 'Matched' },
  { pattern: 'MATCH_UPdates', label: 'Missing updated' },
  { pattern: 'MATCH_CONflicts', label: 'Nonmissing conflict' },
];

function outcomeCodes(list: string | undefined): number[] {
  if (list === undefined) return [1, 2, 3, 4, 5];
  return words(list).map((word) => {
    const found = OUTCOMES.findIndex(
      ({ pattern }, at) => word === String(at + 1) || abbreviates(word.replace('matched', 'match'), pattern),
    );
    return found < 0
      ? fail(RC.syntax, `${word} is not one of master, using, match, match_update and match_conflict`)
      : found + 1;
  });
}

/** For each row of the result, its row in each data set, or -1. */
interface Pairing {
  readonly master: Int32Array;
  readonly using: Int32Array;
}

function pairByPosition(master: Dataset, using: Dataset): Pairing {
  const rows = new Int32Array(Math.max(master.rows, using.rows));
  const upTo = (count: number): Int32Array => rows.map((_, row) => (row < count ? row : -1));
  return { master: upTo(master.rows), using: upTo(using.rows) };
}

/** As in Stata, the master's rows come first, in order of the keys; then further matches, and rows only in using. */
function pairByKeys(kind: string, keys: readonly string[], master: Dataset, using: Dataset): Pairing {
  const only = (data: Dataset): Dataset => data.withVariables(keys.map((name) => data.get(name)));
  const both = stacked(only(master), only(using), false);
  const [firstMaster, firstUsing, laterMaster, laterUsing]: number[][] = [[], [], [], []];
  for (const rows of eachGroup(groupRows(both.variables, both.rows))) {
    let own = 0;
    while (rows[own] < master.rows) own++;
    if (own > 1 && kind[0] === '1') fail(RC.badData, notUnique(keys, 'observations in the master data'));
    if (rows.length - own > 1 && kind[2] === '1') fail(RC.badData, notUnique(keys, 'observations in the using data'));
    for (let at = 0; at < own; at++) {
      firstMaster.push(rows[at]);
      firstUsing.push(own < rows.length ? rows[own] - master.rows : -1);
    }
    for (let at = own > 0 ? own + 1 : 0; at < rows.length; at++) {
      laterMaster.push(own > 0 ? rows[0] : -1);
      laterUsing.push(rows[at] - master.rows);
    }
  }
  return {
    master: new Int32Array(firstMaster.concat(laterMaster)),
    using: new Int32Array(firstUsing.concat(laterUsing)),
  };
}

function report(codes: Float64Array, marker: string | undefined, updating: boolean): Table {
  const counts = [0, 0, 0, 0, 0, 0];
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  const line = (label: string, ...shown: number[]): Row => [
    `    ${label}`,
    number(
      shown.reduce((sum, code) => sum + counts[code], 0),
      '%12.0fc',
    ),
    marker && shown.length === 1 ? ` (${marker}==${shown[0]})` : '',
  ];
  const sides = counts[1] + counts[2] > 0 ? [line('    from master', 1), line('    from using', 2), []] : [];
  const updates = [
    line('Matched', 3, 4, 5),
    line('    not updated', 3),
    line('    missing updated', 4),
    line('    nonmissing conflict', 5),
  ];
  return {
    kind: 'table',
    columns: [{ width: 28, align: 'left' }, { width: 17 }, { align: 'left' }],
    head: [['    Result', 'Number of obs']],
    rows: [line('Not matched', 1, 2), ...sides, ...(updating ? updates : [line('Matched', 3)]), 'rule'],
  };
}

export const merge: Command = {
  syntax: {
    main: { kind: 'text', label: '1:1|m:1|1:m varlist | 1:1 _n', min: 1 },
    using: 'required',
    options: {
      KEEPUSing: { takes: 'text', label: 'varlist', help: 'take only these variables from the file' },
      GENerate: {
        takes: 'text',
        label: 'newvar',
        help: 'the name of the variable that marks the outcome; _merge by default',
      },
      noGENerate: { help: 'do not make that variable' },
      keep: {
        takes: 'text',
        choices: ['master', 'using', 'match'],
        label: 'outcomes',
        help: 'keep only these outcomes',
      },
      assert: {
        takes: 'text',
        choices: ['master', 'using', 'match'],
        label: 'outcomes',
        help: 'fail if there is any other outcome',
      },
      update: { help: 'fill missing values from the file' },
      replace: { help: "with update, let the file's values win wherever it has one" },
      noLabel: { help: "leave out the file's value labels" },
      noREPort: { help: 'do not print the table of outcomes' },
      force: { help: 'where one has strings and the other numbers, ignore those in the file' },
      sorted: { help: 'changes nothing here' },
    },
  },
  help: {
    summary: 'Join the variables of a .dta file to the data in memory, by key',
    details: [
      '1 says that the keys are unique on that side, and m that they may repeat. _merge is 1 for a row only in memory (master), 2 for one only in the file (using) and 3 for a match. Where both have a variable, the values in memory stand.',
    ],
    examples: [
      'sysuse eustocks',
      'keep t ftse',
      'save london',
      'sysuse eustocks',
      'keep t dax',
      'merge 1:1 t using london, keep(match) nogenerate',
    ],
    seeAlso: ['append', 'isid'],
  },
  async run(args, context) {
    const { options } = args;
    const master = context.data;
    const [kind, list] = firstWord(
      args.main.replace(/\s*:\s*/, ':').replace(/^n:|(?<=:)n\b/g, (many) => many.replace('n', 'm')),
    );
    if (!['1:1', 'm:1', '1:m'].includes(kind) || !list || (list === '_n' && kind !== '1:1')) {
      const hint =
        kind === 'm:m'
          ? 'm:m pairs rows by their order, which is seldom meant. Add a key that makes one side unique.'
          : undefined;
      fail(RC.syntax, 'merge takes 1:1, m:1 or 1:m, and then the key variables', hint);
    }
    const [updating, replacing] = [options.has('update'), options.has('replace')];
    if (replacing && !updating) fail(RC.syntax, 'option replace needs update');
    const marker = options.has('nogenerate') ? undefined : checkNewName(options.text('generate') ?? '_merge', master);
    const keys = list === '_n' ? [] : namesOf(expandVariables(list, master));
    const using = narrowed(await loadDta(args.using ?? '', context), options.text('keepusing'), keys);
    for (const key of keys) if (!using.find(key)) fail(RC.notFound, `variable ${key} not found in the using data`);
    const pairs = keys.length > 0 ? pairByKeys(kind, keys, master, using) : pairByPosition(master, using);
    const codes = Float64Array.from(pairs.master, (row, at) => (row < 0 ? 2 : pairs.using[at] < 0 ? 1 : 3));
    const overrides = (own: Variable, other: Variable, row: number): boolean => {
      const [old, offered] = [own.values[row], other.values[pairs.using[row]]];
      if (old === offered || offered === '' || offered === MISSING || (isBlank(offered) && !isBlank(old))) return false;
      codes[row] = Math.max(codes[row], isBlank(old) ? 4 : 5);
      return isBlank(old) || replacing;
    };
    let result = joined(master, pairs.master, using, pairs.using, {
      force: options.has('force'),
      overrides: updating ? overrides : undefined,
    });
    const [expected, kept] = [outcomeCodes(options.text('assert')), outcomeCodes(options.text('keep'))];
    const stray = codes.find((code) => !expected.includes(code));
    if (stray)
      fail(
        RC.assertionFalse,
        `after merge, not all observations are as asserted: some are "${OUTCOMES[stray - 1].label}"`,
      );
    result = result.withDetails(joinedDetails(master, using, !options.has('nolabel')));
    if (marker) {
      const labels = new Map(OUTCOMES.map(({ label }, at) => [at + 1, `${label} (${at + 1})`]));
      const variable = numericVariable(marker, 'byte', codes, {
        label: 'Matching result from merge',
        valueLabel: '_merge',
      });
      result = withValueLabel(result, '_merge', labels).add(variable);
    }
    const rows = pairs.master.map((_, row) => row).filter((row) => kept.includes(codes[row]));
    context.data = rows.length < result.rows ? result.takeRows(rows) : result;
    context.print(...widenings(master, result));
    if (!options.has('noreport'))
      context.print(
        blank,
        report(
          codes.filter((code) => kept.includes(code)),
          marker,
          updating,
        ),
      );
  },
};
