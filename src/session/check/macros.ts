import { unquote } from '../../language/scan.js';
import { LIMITS } from '../../limits.js';

/** Stands for the text of a macro that only a run can tell. It reads as a letter, so the line still parses. */
export const UNKNOWN = '\u01c2';

const REFERENCE = /`(?!")([^`']*)'|\$\{([^{}`]*)\}|\$([A-Za-z_]\w*)(?![\w`])/g;
const LONGEST = 10_000;

/** The macros whose text can be read from a do-file without running it. */
export class KnownMacros {
  readonly locals = new Map<string, string>();

  constructor(readonly globals = new Map<string, string>()) {}

  expand(text: string): string {
    let expanded = text;
    for (let level = 0; level < LIMITS.nesting.most; level++) {
      const next = expanded.replace(
        REFERENCE,
        (_whole, local?: string, braced?: string, global?: string) =>
          (local === undefined ? this.globals.get(braced ?? global ?? '') : this.locals.get(local)) ?? UNKNOWN,
      );
      if (next === expanded || next.length > text.length + LONGEST) break;
      expanded = next;
    }
    return expanded;
  }

  /** Notes what follows `local` or `global`. Only plain text is known, not `= exp` or `: function`. */
  assign(scope: 'local' | 'global', text: string): void {
    const [, name = '', value = ''] = /^\s*(?:\+\+|--)?([^\s=:"]*)\s*(.*)$/s.exec(text) ?? [];
    const macros = scope === 'local' ? this.locals : this.globals;
    const plain = /^=\s*"[^"]*"$/.test(value) ? value.slice(1) : value;
    if (/^[=:]/.test(plain) || /^\s*(\+\+|--)/.test(text) || plain.length > LONGEST) macros.delete(name);
    else macros.set(name, unquote(plain));
  }
}
