const PAGE_WIDTH = 79;
/** No directive may ask for more room than Stata's widest page. */
const WIDEST = 255;
const DEEPEST = 8;

const CHARACTERS = new Map([
  ...Object.entries({ '-(': '{', ')-': '}', 'S|': '$', "'g": '`', '|': '|', '-': '-', '+': '+' }),
  ...Object.entries({ TT: '-', BT: '-', LT: '|', RT: '|', TLC: '+', TRC: '+', BLC: '+', BRC: '+' }),
]);

export function escapeSmcl(text: string): string {
  return text.replace(/[{}]/g, (brace) => (brace === '{' ? '{c -(}' : '{c )-}'));
}

export function isSmcl(text: string): boolean {
  return /^\s*\{smcl\}/.test(text) || /^\{com\}\. /m.test(text);
}

/** Each line of SMCL as plain text. A line that `{...}` joins to the next is undefined, so lines keep their numbers. */
export function smclLines(source: string): (string | undefined)[] {
  let carried = '';
  return source.split(/\r\n?|\n/).map((line) => {
    const joined = line.endsWith('{...}') || line.trim() === '{smcl}';
    const text = render(line, carried, 0);
    carried = joined ? text : '';
    return joined ? undefined : text;
  });
}

/** Adds a line's text to what is `before` it, which `{col}` counts from. */
function render(line: string, before: string, depth: number): string {
  const closes = matchBraces(line);
  let text = before;
  for (let at = 0; at < line.length; at++) {
    const close = depth < DEEPEST ? closes.get(at) : undefined;
    text += close === undefined ? line[at] : directive(line.slice(at + 1, close), text.length, depth);
    at = close ?? at;
  }
  return text;
}

function matchBraces(line: string): Map<number, number> {
  const closes = new Map<number, number>();
  const open: number[] = [];
  for (const { index, 0: brace } of line.matchAll(/[{}]/g)) {
    if (brace === '{') open.push(index);
    else closes.set(open.pop() ?? -1, index);
  }
  return closes;
}

function directive(inside: string, column: number, depth: number): string {
  const [, name, argument, content] = /^([^\s:]*)\s*((?:"[^"]*"|[^:])*)(?::(.*))?$/s.exec(inside) ?? [];
  const count = Math.min(WIDEST, Math.max(0, Number.parseInt(argument, 10) || 0));
  const text = content === undefined ? '' : render(content, '', depth + 1);
  switch (name) {
    case 'c':
    case 'char':
      return CHARACTERS.get(argument.trim()) ?? (count >= 32 ? String.fromCharCode(count) : '');
    case 'hline':
    case '.-':
      return '-'.repeat(argument ? count : Math.max(0, PAGE_WIDTH - column));
    case 'col':
      return ' '.repeat(Math.max(0, count - 1 - column));
    case 'space':
      return ' '.repeat(count);
    case 'tab':
      return ' '.repeat(8 - (column % 8));
    case 'dup':
      return text.repeat(Math.min(count, Math.ceil(WIDEST / (text.length || 1))));
    case 'ralign':
      return text.padStart(count);
    case 'lalign':
      return text.padEnd(count);
    case 'center':
    case 'centre':
    case 'rcenter':
      return text.padStart(Math.floor((count + text.length) / 2)).padEnd(count);
    case 'help':
    case 'helpb':
    case 'search':
      return content === undefined ? argument : text;
    case '*':
      return '';
    default:
      return text;
  }
}
