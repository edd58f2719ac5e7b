/** Text that a spreadsheet will show and not run: what could start a formula gets a leading apostrophe. */
export function withoutFormula(text: string): string {
  const risky = /^[\t\r]|^\s*[=+\-@＝＋－＠]/.test(text);
  const harmless = /^ *[+-](\d+\.?\d*|\.\d+)?(e[+-]?\d+)?[*%]*$/i.test(text.length < 100 ? text : '');
  return risky && !harmless ? `'${text}` : text;
}
