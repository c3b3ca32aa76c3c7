import type { Budget, Steps } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import type { Arithmetic, Step } from './arithmetic.js';
import type { Scoped, Sizes } from './dense.js';
import { eliminate } from './eliminate.js';

/** An elimination with all its tables, from which marginals, samples and a maximum come by going back. */
export class Trace<T extends Scoped, N> {
  private constructor(
    /** The last one first. */
    private readonly steps: readonly Step<T>[],
    readonly root: T,
    private readonly sizes: Sizes,
    private readonly arithmetic: Arithmetic<T, N>,
  ) {}

  /** The maximised domains must be the last of the order. */
  static *of<T extends Scoped, N>(
    tables: readonly T[],
    order: readonly number[],
    sizes: Sizes,
    arithmetic: Arithmetic<T, N>,
    maximized?: ReadonlySet<number>,
  ): Steps<Trace<T, N>> {
    const steps: Step<T>[] = [];
    const root = yield* eliminate(tables, order, sizes, {
      one: arithmetic.one,
      *contract(a, b, contraction) {
        const isMaximum = maximized?.has(contraction.summed[0]);
        const result = yield* arithmetic.contract(a, b, { ...contraction, isMaximum });
        if (isMaximum !== false) steps.push({ a, b, summed: contraction.summed, result });
        return result;
      },
    });
    return new Trace(steps.reverse(), root, sizes, arithmetic);
  }

  /**
   * For each wanted domain that was eliminated: a table of the weight of the models that have each value. Every table of the
   * trace gets the product of all that is outside it, summed down to its scope. That is the derivative of the total by its
   * entries (Darwiche, 2003).
   */
  *marginals(wanted: ReadonlySet<number>): Steps<Map<number, T>> {
    const { arithmetic } = this;
    // The outside of a result is needed only on the way to a wanted domain.
    const needed = new Set<T>();
    for (const { a, b, summed, result } of this.steps.toReversed())
      if (wanted.has(summed[0]) || needed.has(a) || needed.has(b)) needed.add(result);
    const [marginals, outsides] = [new Map<number, T>(), new Map([[this.root, arithmetic.one]])];
    for (const { a, b, summed, result } of this.steps) {
      const outside = outsides.get(result);
      if (outside === undefined) continue;
      outsides.delete(result);
      if (needed.has(a)) outsides.set(a, yield* arithmetic.project(outside, b, a.scope, summed));
      if (needed.has(b)) outsides.set(b, yield* arithmetic.project(outside, a, b.scope, summed));
      if (!wanted.has(summed[0])) continue;
      const known = a.scope.includes(summed[0]) ? outsides.get(a) : undefined;
      const around = known ?? (yield* arithmetic.project(outside, b, [...new Set([...a.scope, ...summed])], []));
      marginals.set(summed[0], yield* arithmetic.project(around, a, summed, []));
    }
    return marginals;
  }

  /** By maximised domain: its best value. Only their steps have been kept. */
  *maximum(budget: Budget): Steps<Int32Array> {
    const values = new Int32Array(this.sizes.length);
    yield* budget.each(this.steps, 100, (step) => this.arithmetic.choose(step, values));
    return values;
  }

  /** By domain: a value. Each is drawn given those that were eliminated after it. */
  *sample(random: Random, budget: Budget): Steps<Int32Array> {
    const values = new Int32Array(this.sizes.length);
    for (const step of this.steps) {
      if (step.summed.length === 0) continue;
      this.arithmetic.draw(step, values, random);
      if (budget.spend(100)) yield;
    }
    return values;
  }
}
