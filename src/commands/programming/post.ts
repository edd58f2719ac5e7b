import { Dataset } from '../../data/dataset.js';
import { writeAtomically } from '../../data/formats/disk.js';
import { writeDta } from '../../data/formats/dta/write.js';
import { checkName, isNumericType, numericVariable, stringVariable, type Variable } from '../../data/variable.js';
import { fail, RC } from '../../errors.js';
import { evaluate } from '../../language/expression/evaluate.js';
import { firstWord, parenthesised } from '../../language/scan.js';
import { parseNewVariables } from '../../language/varlist.js';
import { plural } from '../../output/format.js';
import type { Command } from '../command.js';
import type { Context, Slot } from '../context.js';

interface Posting {
  readonly path: string;
  readonly columns: readonly { name: string; type: string }[];
  /** Added to in place, since copying it for each row would take time in proportion to the rows squared. */
  readonly rows: (number | string)[][];
}

const POSTINGS: Slot<ReadonlyMap<string, Posting>> = { initial: new Map() };

const EXAMPLE = [
  'sysuse sp500',
  'postfile results year sd using volatility',
  'forvalues y = 2005/2010 {',
  "  quietly summarize ret if year(date) == `y'",
  "  post results (`y') (r(sd))",
  '}',
  'postclose results',
  'use volatility, clear',
  'list',
];

function postingNamed(name: string, context: Context): Posting {
  return context.read(POSTINGS).get(name) ?? fail(RC.notFound, `post ${name} not found`, 'Open it with postfile.');
}

function write({ path, columns, rows }: Posting): void {
  const variables = columns.map(
    ({ name, type }, at): Variable =>
      isNumericType(type)
        ? numericVariable(
            name,
            type,
            Float64Array.from(rows, (row) => Number(row[at])),
          )
        : stringVariable(
            name,
            rows.map((row) => String(row[at])),
            { width: Number(type.slice('str'.length)) || 1 },
          ),
  );
  writeAtomically(path, writeDta(Dataset.of(variables)));
}

export const postfile: Command = {
  syntax: {
    main: { kind: 'text', label: 'name newvars', min: 1, completes: 'nothing' },
    using: 'required',
    options: {
      replace: { help: 'overwrite the file' },
      EVery: { takes: 'integer', min: 1, help: 'accepted; the rows are written by postclose' },
    },
  },
  help: {
    summary: 'Start a data file that post adds rows to, leaving the data in memory alone',
    details: ['The file is written by postclose. Until then any old file of that name stays as it was.'],
    examples: EXAMPLE,
    seeAlso: ['post', 'postclose', 'statsby', 'simulate'],
  },
  run({ main, using = '', options }, context) {
    const [name, list] = firstWord(main);
    const open = context.read(POSTINGS);
    if (open.has(checkName(name)))
      fail(RC.alreadyDefined, `post ${name} already exists`, `Use postclose ${name} first.`);
    const columns = parseNewVariables(list, Dataset.of()).map(({ name, type = context.settings.type }) => ({
      name: checkName(name),
      type,
    }));
    if (columns.length === 0) fail(RC.required, 'varlist required');
    const path = context.outputPath(using, 'dta', options.has('replace'));
    context.write(POSTINGS, new Map(open).set(name, { path, columns, rows: [] }));
  },
};

export const post: Command = {
  syntax: { main: { kind: 'raw', label: 'name (exp) (exp) ...', min: 1 } },
  help: { summary: 'Add a row to a file that postfile started', examples: EXAMPLE, seeAlso: ['postfile'] },
  run({ main }, context) {
    const [, name, rest] = /^([^\s(]*)(.*)$/s.exec(main) ?? [];
    const { columns, rows } = postingNamed(name, context);
    const expressions = parenthesised(rest) ?? fail(RC.syntax, 'each expression of post goes in parentheses');
    if (expressions.length !== columns.length) {
      fail(RC.syntax, `post ${name} takes ${plural(columns.length, 'expression')}, not ${expressions.length}`);
    }
    const row = expressions.map((expression) => evaluate(expression, context));
    const wrong = columns.find(({ type }, at) => isNumericType(type) !== (typeof row[at] === 'number'));
    if (wrong) fail(RC.typeMismatch, `type mismatch: ${wrong.name} is ${wrong.type}`);
    Dataset.checkSize(rows.length + 1, columns.length);
    rows.push(row);
  },
};

export const postclose: Command = {
  syntax: { main: { kind: 'text', label: 'name', min: 1, completes: 'nothing' } },
  help: { summary: 'Write the file that postfile started', examples: EXAMPLE, seeAlso: ['postfile'] },
  run({ main }, context) {
    write(postingNamed(main, context));
    context.write(POSTINGS, new Map([...context.read(POSTINGS)].filter(([name]) => name !== main)));
  },
};

export const postutilClear: Command = {
  syntax: {},
  help: {
    summary: 'Abandon every open postfile, without writing it',
    examples: ['postutil clear'],
    seeAlso: ['postfile'],
  },
  run: (_args, context) => context.write(POSTINGS, new Map()),
};
