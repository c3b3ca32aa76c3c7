import type { Budget, Steps } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { randomBelow } from '../../numbers/integers.js';
import { contractExactly, EXACT_ONE, indexIn, type Exact, type Sizes } from './dense.js';
import { eliminate } from './eliminate.js';
import type { Pruned } from './prune.js';

interface Step {
  readonly a: Exact;
  readonly b: Exact;
  readonly summed: readonly number[];
  readonly result: Exact;
}

/** An exact elimination with all its tables, from which marginals and samples come by going back. */
export class Trace {
  private constructor(
    /** The last one first. */
    private readonly steps: readonly Step[],
    private readonly root: Exact,
    private readonly sizes: Sizes,
    private readonly budget: Budget,
  ) {}

  static *of({ tables, sizes }: Pruned, order: readonly number[], budget: Budget): Steps<Trace> {
    const steps: Step[] = [];
    const root = yield* eliminate(tables, order, sizes, {
      one: EXACT_ONE,
      *contract(a, b, contraction) {
        const result = yield* contractExactly(a, b, contraction, sizes, budget);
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
    const { sizes } = this;
    const values = new Int32Array(sizes.length);
    const entryOf = (table: Exact): bigint => table.entries[indexIn(table, values, sizes)];
    for (const { a, b, summed, result } of this.steps) {
      if (summed.length === 0) continue;
      for (let draw = randomBelow(entryOf(result), random); (draw -= entryOf(a) * entryOf(b)) >= 0n;)
        values[summed[0]]++;
      if (this.budget.spend(100 + result.bits)) yield;
    }
    return values;
  }
}
