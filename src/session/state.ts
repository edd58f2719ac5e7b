import { availableParallelism } from 'node:os';
import type { Frame, Settings, Slot } from '../commands/context.js';
import { Dataset } from '../data/dataset.js';
import { Random } from '../numeric/random.js';
import type { Estimates, NamedMatrix, Results } from '../postestimation/estimates.js';

/** Stata's seed at start-up. */
const FIRST_SEED = 123456789;

/** What a failed command must leave as it found it. Each part is immutable, so a snapshot is four references. */
export interface Snapshot {
  readonly data: Dataset;
  readonly estimates: Estimates | undefined;
  readonly returned: Results;
  readonly slots: ReadonlyMap<Slot<unknown>, unknown>;
}

/** Everything that a session remembers between commands. */
export class State {
  data = Dataset.of();
  estimates: Estimates | undefined;
  returned: Results = {};
  returnCode = 0;
  random = new Random(FIRST_SEED);
  frame: Frame = { locals: new Map(), cleanups: [], outermost: true };
  readonly globals = new Map<string, string>();
  readonly scalars = new Map<string, number | string>();
  readonly matrices = new Map<string, NamedMatrix>();
  readonly settings: Settings = { level: 95, type: 'float', width: 80, processors: availableParallelism() };
  private slots: Snapshot['slots'] = new Map();

  get locals(): Map<string, string> {
    return this.frame.locals;
  }

  read<Value>(slot: Slot<Value>): Value {
    return this.slots.has(slot) ? (this.slots.get(slot) as Value) : slot.initial;
  }

  write<Value>(slot: Slot<Value>, value: Value): void {
    this.slots = new Map(this.slots).set(slot, value);
  }

  reset(): void {
    const slots = new Map([...this.slots].filter(([slot]) => slot.lasting));
    this.restore({ data: Dataset.of(), estimates: undefined, returned: {}, slots });
    this.scalars.clear();
    this.matrices.clear();
  }

  protected snapshot(): Snapshot {
    const { data, estimates, returned, slots } = this;
    return { data, estimates, returned, slots };
  }

  protected restore(snapshot: Snapshot): void {
    Object.assign(this, snapshot);
  }
}
