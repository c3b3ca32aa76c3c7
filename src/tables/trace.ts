import type { Budget, Steps } from '../base/budget.js';
import { PriorityQueue } from '../base/queue.js';
import type { Random } from '../base/random.js';
import { randomBelow } from '../numbers/integers.js';
import { contractExactly, EXACT_ONE, exactWork, type Exact, type Sizes } from './dense.js';
import { eliminate } from './eliminate.js';
import type { Pruned } from './prune.js';

interface Step {
  readonly a: Exact;
  readonly b: Exact;
  readonly summed: readonly number[];
  readonly result: Exact;
}

/** The best assignment that has the values of another before some step, and this value at it. */
interface Departure {
  readonly from: Int32Array;
  readonly step: number;
  readonly value: number;
  readonly weight: bigint;
}

/** An exact elimination with all its tables, from which marginals, samples and the heaviest models come by going back. */
export class Trace {
  private constructor(
    /** The last one first. */
    private readonly steps: readonly Step[],
    private readonly root: Exact,
    private readonly sizes: Sizes,
    private readonly budget: Budget,
  ) {}

  static *of({ tables, sizes }: Pruned, order: readonly number[], budget: Budget, maximise = false): Steps<Trace> {
    const steps: Step[] = [];
    const root = yield* eliminate(tables, order, sizes, {
      one: EXACT_ONE,
      *contract(a, b, contraction) {
        const result = yield* contractExactly(a, b, contraction, sizes, budget, maximise);
        steps.push({ a, b, summed: contraction.summed, result });
        return result;
      },
    });
    return new Trace(steps.reverse(), root, sizes, budget);
  }

  get total(): bigint {
    return this.root.entries[0];
  }

  /**
   * By domain and value: the weight of the models that have it. Each table gets the product of all that is outside it,
   * summed down to its scope. That is the derivative of the total by its entries (Darwiche, 2003).
   */
  *marginals(): Steps<(readonly bigint[])[]> {
    const { sizes, budget } = this;
    const project = (a: Exact, b: Exact, scope: readonly number[], more: readonly number[]): Steps<Exact> => {
      const summed = [...new Set([...a.scope, ...b.scope, ...more])].filter((domain) => !scope.includes(domain));
      return contractExactly(a, b, { scope, summed }, sizes, budget);
    };
    const marginals = sizes.map((): readonly bigint[] => [this.total]);
    const outsides = new Map([[this.root, EXACT_ONE]]);
    const results = new Set(this.steps.map(({ result }) => result));
    for (const { a, b, summed, result } of this.steps) {
      const outside = outsides.get(result) as Exact;
      outsides.delete(result);
      if (results.has(a)) outsides.set(a, yield* project(outside, b, a.scope, summed));
      if (results.has(b)) outsides.set(b, yield* project(outside, a, b.scope, summed));
      if (summed.length === 0) continue;
      const around = a.scope.includes(summed[0]) ? outsides.get(a) : undefined;
      const scope = [...new Set([...a.scope, ...summed])];
      marginals[summed[0]] = (yield* project(around ?? (yield* project(outside, b, scope, [])), a, summed, [])).entries;
    }
    return marginals;
  }

  /** By domain: a value. Each is drawn given those that were eliminated after it. */
  *sample(random: Random): Steps<Int32Array> {
    const values = new Int32Array(this.sizes.length);
    const entryOf = (table: Exact): bigint => this.entryAt(table, values);
    for (const { a, b, summed, result } of this.steps) {
      if (summed.length === 0) continue;
      for (let draw = randomBelow(entryOf(result), random); (draw -= entryOf(a) * entryOf(b)) >= 0n;)
        values[summed[0]]++;
      if (this.budget.spend(100 + result.bits)) yield;
    }
    return values;
  }

  /**
   * Of a trace that has maximised: the heaviest assignments. Each further one leaves an earlier one at some step, and takes
   * the best value at all later steps, so the tables say what it weighs beforehand (Lawler, 1972; Nilsson, 1998).
   */
  *heaviest(most: number): Steps<{ values: Int32Array; weight: bigint }[]> {
    const { sizes, budget } = this;
    const steps = this.steps.filter(({ summed }) => summed.length > 0);
    const found: { values: Int32Array; weight: bigint }[] = [];
    const queue = new PriorityQueue<Departure>((x, y) => (x.weight > y.weight ? 1 : x.weight < y.weight ? -1 : 0));
    queue.push({ from: new Int32Array(sizes.length), step: -1, value: 0, weight: this.total });
    for (let next = queue.pop(); next !== undefined && found.length < most; next = queue.pop()) {
      const [values, { weight }] = [next.from.slice(), next];
      if (next.step >= 0) values[steps[next.step].summed[0]] = next.value;
      found.push({ values, weight });
      for (let step = next.step + 1; step < steps.length; step++) {
        const { a, b, summed, result } = steps[step];
        const terms = Array.from({ length: sizes[summed[0]] }, (_, value) => {
          values[summed[0]] = value;
          return this.entryAt(a, values) * this.entryAt(b, values);
        });
        const largest = this.entryAt(result, values);
        values[summed[0]] = terms.indexOf(largest);
        if (budget.spend(terms.length * (100 + exactWork(result.bits, this.root.bits)))) yield;
        if (found.length === most) continue;
        const outside = weight / largest;
        for (const [value, term] of terms.entries())
          if (value !== values[summed[0]] && term > 0n)
            queue.push({ from: values, step, value, weight: outside * term });
      }
    }
    return found;
  }

  private entryAt({ scope, entries }: Exact, values: Int32Array): bigint {
    return entries[scope.reduce((index, domain) => index * this.sizes[domain] + values[domain], 0)];
  }
}
