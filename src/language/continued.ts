import type { Line } from './lines.js';

const TSP = /^(?:[Tt][Ss][Pp]|ARCH)\b/;
const RATS = /^(?:nonlin|frml|com(?:pute)?|maximize)\b/i;

/**
 * The whole of a TSP or RATS statement that goes on into the lines from `next`, and the first line after it.
 * TSP's runs to a semicolon, and RATS's past each line that ends in `$`. Undefined for any other line.
 */
export function continuedStatement(
  text: string,
  lines: readonly Line[],
  next: number,
): { text: string; next: number } | undefined {
  if (TSP.test(text)) {
    const parts = [withoutRemark(text)];
    let at = next;
    while (!parts[parts.length - 1].endsWith(';')) {
      // Our `tsp` needs no semicolon, so a line without one is whole unless a later line supplies it.
      if (at >= lines.length || TSP.test(lines[at].text) || RATS.test(lines[at].text)) return undefined;
      parts.push(withoutRemark(lines[at++].text));
    }
    return at > next ? { text: parts.join(' '), next: at } : undefined;
  }
  if (!RATS.test(text) || !text.endsWith('$')) return undefined;
  const parts = [text];
  let at = next;
  while (parts[parts.length - 1].endsWith('$') && at < lines.length) parts.push(lines[at++].text);
  return { text: parts.map((part) => part.replace(/\$$/, '')).join(' '), next: at };
}

function withoutRemark(text: string): string {
  return text.split('?')[0].trim();
}
