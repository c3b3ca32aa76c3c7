import type { Budget, Steps } from '../base/budget.js';
import { PriorityQueue } from '../base/queue.js';
import type { Candidate, Scales } from './candidates.js';

/** The heaviest few of a set of assignments. Each is found only when it is asked for (Huang and Chiang, 2005). */
export class Ranking {
  /** `found` has the heaviest first, and `source` gives the others, up to `length`. */
  constructor(
    readonly found: Candidate[],
    readonly length = found.length,
    private source?: Source,
  ) {}

  /** Finds one more, or else gives a part that has to find one more first. */
  extend(scales: Scales): Ranking | undefined {
    const next = this.source?.next(scales);
    if (next === undefined || next instanceof Ranking) return next;
    // The parts are let go once the ranking is complete.
    if (this.found.push(next) === this.length) this.source = undefined;
    return undefined;
  }

  /** Whether it has a candidate at this place that is not found yet. */
  lacks(place: number): boolean {
    return place < this.length && place >= this.found.length;
  }

  *all(scales: Scales, budget: Budget): Steps<readonly Candidate[]> {
    for (const path: Ranking[] = []; this.found.length < this.length;) {
      const part = (path.at(-1) ?? this).extend(scales);
      if (part === undefined) path.pop();
      else path.push(part);
      if (budget.spend(30)) yield;
    }
    return this.found;
  }
}

export interface Source {
  /** The next candidate, which must exist, or a part that lacks one that is needed to tell. */
  next(scales: Scales): Candidate | Ranking;
}

/** Of two disjoint sets on the same variables. */
export class Union implements Source {
  private i = 0;
  private j = 0;

  constructor(
    private readonly a: Ranking,
    private readonly b: Ranking,
  ) {}

  next(scales: Scales): Candidate | Ranking {
    const { a, b, i, j } = this;
    if (a.lacks(i)) return a;
    if (b.lacks(j)) return b;
    const isFirst = j === b.length || (i < a.length && scales.compare(a.found[i], b.found[j]) >= 0);
    return isFirst ? a.found[this.i++] : b.found[this.j++];
  }
}

/** The candidates at these places of two rankings, taken together. */
interface Pair {
  readonly joined: Candidate;
  readonly i: number;
  readonly j: number;
}

/** Of two sets that share no variable. Each pair enters the queue when the one pair before it has left, which is no lighter. */
export class Product implements Source {
  /** The places of the pair that was given last. */
  private i = 0;
  private j = -1;
  private queue: PriorityQueue<Pair> | undefined = undefined;

  constructor(
    private readonly a: Ranking,
    private readonly b: Ranking,
  ) {}

  next(scales: Scales): Candidate | Ranking {
    const { a, b, i, j } = this;
    if (j < 0) return scales.join(a.found[0], b.found[++this.j]);
    if (j === 0 && a.lacks(i + 1)) return a;
    if (b.lacks(j + 1)) return b;
    const queue = (this.queue ??= new PriorityQueue((x, y) => scales.compare(x.joined, y.joined)));
    if (j === 0 && i + 1 < a.length) queue.push({ joined: scales.join(a.found[i + 1], b.found[0]), i: i + 1, j });
    if (j + 1 < b.length) queue.push({ joined: scales.join(a.found[i], b.found[j + 1]), i, j: j + 1 });
    const pair = queue.pop() as Pair;
    [this.i, this.j] = [pair.i, pair.j];
    return pair.joined;
  }
}
