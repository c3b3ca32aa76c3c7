import { divisionOf, type Division, type Job } from '../engines/jobs.js';
import type { Algebra } from '../values/algebra.js';
import { addBounds, exactly, multiplyBounds, tighter, UNBOUNDED, type Bounds } from '../values/bounds.js';
import type { Outcome } from '../values/outcome.js';

/** A value that is still missing. */
export class Slot<T> {
  kind: 'job' | 'sum' | 'product' = 'job';
  /** How many of its parts are still missing. */
  missing = 0;
  /** The values of its satisfiable parts. */
  readonly values: T[] = [];
  filled = false;
  /** What a thread has last reported of it. */
  bounds = UNBOUNDED;

  constructor(
    readonly parent: Slot<T> | undefined,
    /** Its rough share of the whole work. */
    readonly weight: number,
  ) {}

  /** False once a sibling without a model has settled a product around it. */
  get needed(): boolean {
    if (this.filled) return false;
    for (let slot = this.parent; slot !== undefined; slot = slot.parent) if (slot.filled) return false;
    return true;
  }
}

/** Combines the results of jobs, which may be divided again at any time. */
export class JobTree<T> {
  readonly root = new Slot<T>(undefined, 1);
  outcome: Outcome<T> | undefined;
  /** The weight of the jobs that are done. */
  share = 0;
  private readonly waiting: { slot: Slot<T>; job: Job }[] = [];
  /** Each stands after its parent. */
  private slots = [this.root];

  constructor(private readonly algebra: Algebra<T>) {}

  /** The largest job that is waiting, or the smallest. */
  take(isSmallest = false): { slot: Slot<T>; job: Job } | undefined {
    const { waiting } = this;
    waiting.sort((a, b) => (isSmallest ? -1 : 1) * (a.slot.weight - b.slot.weight));
    while (waiting.at(-1)?.slot.needed === false) waiting.pop();
    return waiting.pop();
  }

  /** Puts the division in the slot's place, and returns the slot of the part that its search has kept. */
  divide(slot: Slot<T>, division: Division<T>): Slot<T> | undefined {
    let kept: Slot<T> | undefined;
    const pending: [Slot<T>, Division<T>][] = [[slot, division]];
    this.slots = this.slots.filter(({ filled }) => !filled);
    for (const [own, part] of pending) {
      if (own !== slot) this.slots.push(own);
      if (part.kind === 'kept') kept = own;
      else if (part.kind === 'job') this.waiting.push({ slot: own, job: part.job });
      else if (part.kind === 'value') this.fill(own, { satisfiable: true, value: part.value });
      else if (part.parts.length === 0) this.fill(own, { satisfiable: false, value: this.algebra.zero });
      else {
        own.kind = part.kind;
        own.missing = part.parts.length;
        // A finished branch is half of its sum, while a known factor is nothing of its product.
        const weightless = (inner: Division<T>): boolean => part.kind === 'product' && inner.kind === 'value';
        const weight = own.weight / part.parts.filter((inner) => !weightless(inner)).length;
        for (const inner of part.parts) pending.push([new Slot(own, weightless(inner) ? 0 : weight), inner]);
      }
    }
    return kept;
  }

  fill(slot: Slot<T>, outcome: Outcome<T>): void {
    if (!slot.needed) return;
    this.share += slot.weight;
    let value = outcome.satisfiable ? outcome.value : undefined;
    slot.filled = true;
    for (let { parent } = slot; parent !== undefined; parent = parent.parent) {
      const { kind, values } = parent;
      if (value !== undefined) values.push(value);
      if (kind === 'sum' || value !== undefined) {
        if (--parent.missing > 0) return;
        value = kind === 'product' ? this.algebra.product(values, 0, values.length) : this.sum(values);
      }
      parent.filled = true;
    }
    this.outcome = { satisfiable: value !== undefined, value: value ?? this.algebra.zero };
  }

  /** The whole as values and open jobs, given the same for each slot that a thread has in hand. */
  remainder(inHand: ReadonlyMap<Slot<T>, Division<T>>): Division<T> {
    if (this.outcome !== undefined) return divisionOf(this.outcome);
    const open = new Map(inHand);
    for (const { slot, job } of this.waiting) open.set(slot, { kind: 'job', job });
    const whole: Division<T>[] = [];
    const partsOf = new Map<Slot<T> | undefined, Division<T>[]>([[undefined, whole]]);
    for (const slot of this.slots) {
      const [siblings, own, { kind }] = [partsOf.get(slot.parent), open.get(slot), slot];
      if (slot.filled || siblings === undefined) continue;
      if (own !== undefined) siblings.push(own);
      else if (kind === 'job') throw new Error('a job is neither waiting nor in hand');
      else {
        const parts = slot.values.map((value): Division<T> => ({ kind: 'value', value }));
        partsOf.set(slot, parts);
        siblings.push({ kind, parts });
      }
    }
    return whole[0];
  }

  bounds(): Bounds {
    const parts = new Map<Slot<T> | undefined, Bounds[]>();
    for (const slot of this.slots.filter(({ filled }) => !filled).reverse()) {
      const known = slot.values.map((value) => this.algebra.boundsOf?.(value) ?? UNBOUNDED);
      const all = known.concat(parts.get(slot) ?? []);
      let { bounds } = slot;
      if (slot.kind === 'sum') bounds = tighter(bounds, all.reduce(addBounds, exactly(-Infinity)));
      if (slot.kind === 'product') bounds = tighter(bounds, all.reduce(multiplyBounds, exactly(0)));
      parts.set(slot.parent, [...(parts.get(slot.parent) ?? []), bounds]);
    }
    return parts.get(undefined)?.[0] ?? UNBOUNDED;
  }

  private sum(values: readonly T[]): T | undefined {
    return values.length === 0 ? undefined : values.reduce((a, b) => this.algebra.sum(0, a, b));
  }
}
