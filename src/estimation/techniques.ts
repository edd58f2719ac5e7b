import { fail, RC } from '../errors.js';
import type { Technique, TechniqueSpell } from './types.js';

const TECHNIQUES: readonly Technique[] = ['bhhh', 'bfgs', 'dfp', 'nr'];
/** How long a technique runs when the list gives no count, as in Stata. */
const DEFAULT_SPELL = 5;

/** Reads the inside of `technique()`, such as "bhhh 5 bfgs 10". */
export function parseTechniques(text: string): TechniqueSpell[] {
  const words = text.trim().toLowerCase().split(/\s+/);
  const spells: TechniqueSpell[] = [];
  for (let index = 0; index < words.length; index++) {
    const technique = TECHNIQUES.find((name) => name === words[index]);
    if (!technique) {
      fail(
        RC.syntax,
        `technique(${text.trim()}) is not valid`,
        'List bhhh, bfgs, dfp or nr, each with an optional number of iterations, as in technique(bhhh 5 bfgs 10).',
      );
    }
    const counted = /^0*[1-9]\d*$/.test(words[index + 1] ?? '');
    spells.push({ technique, iterations: counted ? Number(words[++index]) : DEFAULT_SPELL });
  }
  return spells;
}

/** The technique whose turn it is. */
export function techniqueAt(spells: readonly TechniqueSpell[], iteration: number): Technique {
  let rest = iteration % spells.reduce((total, spell) => total + spell.iterations, 0);
  for (const { technique, iterations } of spells) {
    if (rest < iterations) return technique;
    rest -= iterations;
  }
  return spells[0].technique;
}
