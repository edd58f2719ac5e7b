import { fail, RC } from '../../errors.js';
import { unquote, words } from '../../language/scan.js';
import { LONGEST_LABEL } from '../../output/chart/saved.js';

const GREEK = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf sigma
  tau upsilon phi chi psi omega`.split(/\s+/);

const SIGNS = new Map(
  Object.entries({
    amp: '&',
    lt: '<',
    gt: '>',
    le: '≤',
    ge: '≥',
    ne: '≠',
    plusmn: '±',
    minus: '−',
    times: '×',
    infin: '∞',
    radic: '√',
    sum: '∑',
    deg: '°',
    euro: '€',
    pound: '£',
    yen: '¥',
  }),
);

const SCRIPTS = {
  sup: { from: '0123456789+-=()in', to: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱⁿ', mark: '^' },
  sub: { from: '0123456789+-=()aehijklmnoprstuvx', to: '₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ', mark: '_' },
};

function symbolNamed(name: string): string | undefined {
  const letter = GREEK.indexOf(name.toLowerCase());
  if (letter < 0) return SIGNS.get(name);
  const small = String.fromCharCode(0x3b1 + letter);
  return name === name.toLowerCase() ? small : small.toUpperCase();
}

function scripted(text: string, { from, to, mark }: (typeof SCRIPTS)['sub']): string {
  const characters = [...text].map((character) => to[from.indexOf(character)]);
  return characters.every(Boolean) ? characters.join('') : mark + (text.length > 1 ? `(${text})` : text);
}

/** Turns Stata's markup, as in `{&sigma}{sup:2}`, into Unicode. Bold and italic become plain text. */
export function plainText(marked: string): string {
  if (marked.length > LONGEST_LABEL) fail(RC.tooLong, `text on a graph is limited to ${LONGEST_LABEL} characters`);
  let text = marked.replace(/\{&(\w+)\}/g, (tag, name: string) => symbolNamed(name) ?? tag);
  for (let before = ''; before !== text; ) {
    before = text;
    text = text.replace(/\{(sup|sub|bf|it|st[A-Z])[a-z]*:([^{}]*)\}/g, (_, tag: string, inner: string) =>
      tag === 'sup' || tag === 'sub' ? scripted(inner, SCRIPTS[tag]) : inner,
    );
  }
  return text;
}

export const isQuoted = (word: string): boolean => /^`?"/.test(word);

/** Reads a title: bare words, or quoted strings that are a line each. */
export function labelText(written: string): string {
  return plainText(isQuoted(written.trim()) ? words(written).map(unquote).join('\n') : written.trim());
}
