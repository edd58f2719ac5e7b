import { fail, RC } from '../../errors.js';
import { isMissing, MISSING, orMissing } from '../../numeric/missing.js';
import type { Environment } from '../environment.js';
import { didYouMean } from '../suggest.js';
import type { Node } from './ast.js';
import { dateFunctions } from './functions/dates.js';
import type { Argument, FunctionTable } from './functions/definition.js';
import { mathFunctions } from './functions/maths.js';
import { matrixFunctions } from './functions/matrices.js';
import { patternFunctions } from './functions/patterns.js';
import { probabilityFunctions } from './functions/probability.js';
import { randomFunctions } from './functions/random.js';
import { stringFunctions } from './functions/strings.js';
import { type Compiled, numberOf, stringOf } from './operations.js';
import { needMatrix } from './references.js';

export const FUNCTIONS: FunctionTable = {
  ...mathFunctions,
  ...stringFunctions,
  ...patternFunctions,
  ...dateFunctions,
  ...probabilityFunctions,
  ...randomFunctions,
  ...matrixFunctions,
};

/** Checks a call against the function's declaration, and compiles it. */
export function compileCall(
  name: string,
  args: readonly Node[],
  environment: Environment,
  compile: (node: Node) => Compiled,
): Compiled {
  if (!Object.hasOwn(FUNCTIONS, name)) {
    fail(RC.unknownFunction, `unknown function ${name}()`, didYouMean(name, Object.keys(FUNCTIONS)));
  }
  const definition = FUNCTIONS[name];
  const letters = definition.takes.replace('*', '');
  const fewest = letters.replace(/[A-Z]/g, '').length;
  const most = definition.takes.endsWith('*') ? Infinity : letters.length;
  if (args.length < fewest || args.length > most) {
    const count = fewest === most ? fewest : most === Infinity ? `at least ${fewest}` : `${fewest} to ${most}`;
    fail(RC.syntax, `${name}() takes ${count} argument${most === 1 ? '' : 's'}, not ${args.length}`);
  }
  let shared: Compiled['type'] | undefined;
  const readers = args.map((node, at): ((row: number) => Argument) => {
    const letter = letters[Math.min(at, letters.length - 1)].toLowerCase();
    if (letter === 'm') {
      const matrix = needMatrix(node, environment);
      return () => matrix;
    }
    const { type, at: read } = compile(node);
    if (letter === 'x') shared ??= type;
    const wanted = { n: 'number', s: 'string', x: shared }[letter] ?? type;
    if (type !== wanted) fail(RC.typeMismatch, `type mismatch: argument ${at + 1} of ${name}() must be a ${wanted}`);
    return read;
  });
  const apply = 'apply' in definition ? definition.apply : definition.bind(environment);
  const values = new Array<Argument>(readers.length);
  const gather = (row: number): boolean => {
    let complete = true;
    for (let at = 0; at < readers.length; at++) {
      const value = readers[at](row);
      if (typeof value === 'number' && isMissing(value)) complete = false;
      values[at] = value;
    }
    return complete || definition.seesMissing === true;
  };
  return definition.gives === 's' || (definition.gives === 'x' && shared === 'string')
    ? stringOf((row) => (gather(row) ? String(apply(...values)) : ''))
    : numberOf((row) => (gather(row) ? orMissing(Number(apply(...values))) : MISSING));
}
