import type { Budget, Steps } from '../base/budget.js';
import { Heap } from '../base/heap.js';
import { IntLists } from '../base/int-lists.js';
import type { Random } from '../base/random.js';
import { clauseEnd, type Problem } from '../formula/problem.js';

/** A longer clause pulls harder only each time that it is halved, which keeps the time near-linear. */
const EXACT_PULLS = 4;

/**
 * Orders the variables as a front that moves across the formula. Each clause that the front has reached pulls on its
 * other variables, the harder the fewer are left, and the one that is pulled hardest comes next. Among equals it is the
 * one that has waited longest, which keeps the front straight. A pass ends at the rim, so the next starts there.
 */
export class Wavefront {
  /** Where each pass starts, and goes on when nothing pulls: the last one backwards. */
  private seeds: Int32Array;

  private constructor(
    private readonly clauses: Int32Array,
    private readonly occurrences: IntLists,
    private readonly budget: Budget,
  ) {
    this.seeds = new Int32Array(occurrences.start.length - 1).map((_, index) => index + 1);
  }

  static *of(problem: Pick<Problem, 'variables' | 'clauses'>, budget: Budget): Steps<Wavefront> {
    return new Wavefront(problem.clauses, yield* occurrencesOf(problem, budget), budget);
  }

  startAt(random: Random): void {
    const { seeds } = this;
    const chosen = random.below(seeds.length);
    [seeds[0], seeds[chosen]] = [seeds[chosen], seeds[0]];
  }

  /** `thrift` is how much each clause that a variable would newly reach counts against it. With no `force`, it is breadth-first. */
  *cross(thrift: number, force = 1): Steps<Int32Array> {
    const { seeds, occurrences, budget } = this;
    const front = new Front(this.clauses, occurrences, thrift, force);
    const order = new Int32Array(seeds.length);
    for (let count = 0, seed = 0; count < order.length; count++) {
      while (front.placed[seeds[seed]] !== 0) seed++;
      order[count] = front.heap.size > 0 ? front.heap.pop() : seeds[seed];
      if (budget.spend(front.place(order[count]))) yield;
    }
    this.seeds = order.slice().reverse();
    return order;
  }
}

/** By variable: where its clauses start. Reserves the memory for a wavefront too. */
export function* occurrencesOf(
  { variables, clauses }: Pick<Problem, 'variables' | 'clauses'>,
  budget: Budget,
): Steps<IntLists> {
  budget.reserve(16 * clauses.length + 50 * variables);
  const rooms = new Int32Array(variables + 1);
  for (let k = 0; k < clauses.length; k++) if (clauses[k] !== 0) rooms[clauses[k] >> 1]++;
  const occurrences = new IntLists(rooms);
  for (let from = 0, k = 0; k < clauses.length; k++) {
    if (clauses[k] === 0) from = k + 1;
    else occurrences.push(clauses[k] >> 1, from);
    if (budget.spend(2)) yield;
  }
  return occurrences;
}

class Front {
  readonly placed: Uint8Array;
  readonly heap: Heap;
  private readonly scores: Float64Array;
  private readonly reached: Uint8Array;
  /** By the start of a clause: how many of its variables are not placed, plus one; 0 until it is reached. */
  private readonly left: Int32Array;
  private readonly delay: number;
  private clock = 0;

  constructor(
    private readonly clauses: Int32Array,
    private readonly occurrences: IntLists,
    private readonly thrift: number,
    private readonly force: number,
  ) {
    const size = occurrences.start.length;
    this.placed = new Uint8Array(size);
    this.reached = new Uint8Array(size);
    this.scores = new Float64Array(size);
    this.heap = new Heap(this.scores);
    this.left = new Int32Array(clauses.length);
    this.delay = 1e-3 / size;
  }

  /** Returns the work. */
  place(variable: number): number {
    const { clauses, occurrences, left, placed, reached, scores, heap } = this;
    let work = 20;
    placed[variable] = 1;
    for (let i = occurrences.start[variable]; i < occurrences.end[variable]; i++) {
      const from = occurrences.items[i];
      const isNew = left[from] === 0;
      const rest = isNew ? clauseEnd(clauses, from) - from - 1 : left[from] - 2;
      left[from] = rest + 1;
      const gain = rest === 0 ? 0 : pull(rest) - (isNew ? -this.thrift : pull(rest + 1));
      work += 2;
      for (let k = from; gain > 0 && clauses[k] !== 0; k++, work += 2) {
        const other = clauses[k] >> 1;
        if (placed[other] !== 0) continue;
        if (reached[other] === 0) scores[other] = -this.delay * this.clock++ - this.thrift * occurrences.size(other);
        scores[other] += this.force * gain;
        if (reached[other] === 0) heap.insert(other);
        else heap.raise(other);
        reached[other] = 1;
      }
    }
    return work;
  }
}

function pull(rest: number): number {
  return 1 / (rest <= EXACT_PULLS ? rest : 2 ** (32 - Math.clz32(rest - 1)));
}
