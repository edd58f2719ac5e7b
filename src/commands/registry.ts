import { fail, RC } from '../errors.js';
import { abbreviates } from '../language/syntax.js';
import { archCommands } from './arch/index.js';
import type { Command, CommandGroup, Estimator } from './command.js';
import { dataCommands } from './data/index.js';
import { estimationCommands } from './estimation/index.js';
import { filesCommands } from './files/index.js';
import { graphicsCommands } from './graphics/index.js';
import { likelihoodCommands } from './likelihood/index.js';
import { mgarchCommands } from './mgarch/index.js';
import { postestimationCommands } from './postestimation/index.js';
import { programmingCommands } from './programming/index.js';
import { promptCommands } from './prompt/index.js';
import { replayCommands } from './replay/index.js';
import { riskCommands } from './risk/index.js';
import { statisticsCommands } from './statistics/index.js';
import { teachingCommands } from './teaching/index.js';

export interface Entry {
  /** The full name in lower case, such as `estimates store`. */
  readonly name: string;
  readonly pattern: string;
  /** The title of its group. */
  readonly group: string;
  readonly aliases: readonly string[];
  load(): Promise<Command>;
}

export interface Found {
  readonly entry: Entry;
  /** The line after the command's name. */
  readonly rest: string;
}

const ASSIGNS = /^\s*(sca(l(ar?)?)?|mat(r(ix?)?)?)\s+\w+\s*[=[]/;
interface Spelling {
  readonly words: readonly string[];
  readonly entry: Entry;
}

const COMMAND_WORD = /\s*([@#]?[A-Za-z_][\w\u00a1-\uffff]*)/y;

/** Up to `count` leading words of a line, each with the index just past it. */
export function leadingWords(line: string, count: number): { word: string; end: number }[] {
  const found: { word: string; end: number }[] = [];
  COMMAND_WORD.lastIndex = 0;
  for (let match = COMMAND_WORD.exec(line); match && found.length < count; match = COMMAND_WORD.exec(line)) {
    found.push({ word: match[1], end: COMMAND_WORD.lastIndex });
  }
  return found;
}

/** Every command, by the ways it may be written. */
export class Registry {
  readonly entries: readonly Entry[];
  private readonly byInitial = new Map<string, Spelling[]>();

  constructor(private readonly groups: readonly CommandGroup[]) {
    const aliases = new Map<string, string[]>();
    for (const group of groups) {
      for (const alias in group.aliases)
        aliases.set(group.aliases[alias], [...(aliases.get(group.aliases[alias]) ?? []), alias]);
    }
    this.entries = groups.flatMap(({ title, commands }) =>
      Object.keys(commands).map((pattern) => {
        const name = pattern.toLowerCase();
        let loaded: Promise<Command> | undefined;
        return {
          name,
          pattern,
          group: title,
          aliases: aliases.get(name) ?? [],
          load: () => (loaded ??= commands[pattern]()),
        };
      }),
    );
  }

  /** The ways to write a command that start with a word's first letter. They are worked out on first use. */
  private spellings(word: string): Spelling[] {
    const initial = word.charAt(0);
    let found = this.byInitial.get(initial);
    if (!found) {
      found = [];
      for (const entry of this.entries) {
        if (entry.name[0] === initial) found.push({ words: entry.pattern.split(' '), entry });
        for (let at = 0; at < entry.aliases.length; at++) {
          if (entry.aliases[at][0].toLowerCase() === initial)
            found.push({ words: entry.aliases[at].split(' '), entry });
        }
      }
      this.byInitial.set(initial, found);
    }
    return found;
  }

  /** The command that starts a line. More words win over fewer, and a full name over an abbreviation. */
  find(line: string): Found | undefined {
    for (const { dialect } of this.groups) {
      const claimed = dialect?.(line);
      const entry = claimed && this.entries.find(({ name }) => name === claimed.command);
      if (claimed && entry) return { entry, rest: claimed.rest };
    }
    // In `scalar l = 1` the l is a name, and not the subcommand list.
    const typed = leadingWords(line, ASSIGNS.test(line) ? 1 : 3);
    let best: Found | undefined;
    let bestScore = 0;
    for (const { words, entry } of this.spellings(typed[0]?.word ?? '')) {
      if (words.length > typed.length || !words.every((word, at) => abbreviates(typed[at].word, word))) continue;
      const score = 4 * words.length + words.filter((word, at) => word.length === typed[at].word.length).length;
      if (score > bestScore) [best, bestScore] = [{ entry, rest: line.slice(typed[words.length - 1].end) }, score];
    }
    return best;
  }

  /** The commands whose first word this could be, such as every `estat`. */
  family(word: string): Entry[] {
    const members = this.spellings(word).filter(({ words }) => words.length > 1 && abbreviates(word, words[0]));
    return [...new Set(members.map(({ entry }) => entry))];
  }

  async estimator(key: string): Promise<Estimator> {
    const owner = this.groups.find(({ estimators = {} }) => Object.hasOwn(estimators, key));
    return owner?.estimators?.[key]() ?? fail(RC.noEstimates, `archlab has no estimator named ${key}`);
  }
}

export const registry = new Registry([
  archCommands,
  mgarchCommands,
  estimationCommands,
  postestimationCommands,
  riskCommands,
  likelihoodCommands,
  statisticsCommands,
  graphicsCommands,
  dataCommands,
  filesCommands,
  programmingCommands,
  replayCommands,
  promptCommands,
  teachingCommands,
]);
