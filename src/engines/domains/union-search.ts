import type { Budget, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Algebra } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import type { Run, Turn } from '../run.js';
import { DomainSearch, type DomainBlueprint } from './search.js';
import { Unions } from './unions.js';

/** The work between two checks of the size of the diagrams. */
const STRETCH = 1e6;

/**
 * Where models are few and hard to find, deciding the shown variables first repeats the hard part for each of their
 * assignments. This decides whatever is best, collects the assignments in a diagram, and counts that.
 */
export class UnionSearch<T> implements Run<Outcome<T>> {
  private constructor(
    private readonly unions: Unions,
    private readonly search: DomainSearch<number>,
    private readonly algebra: Algebra<T>,
    private readonly budget: Budget,
  ) {}

  /** Gives nothing if the problem has an empty clause. */
  static *of<T>(blueprint: DomainBlueprint, algebra: Algebra<T>, context: Context): Steps<UnionSearch<T> | undefined> {
    const unions = new Unions(blueprint.problem, context.budget);
    const search = yield* DomainSearch.of(blueprint, unions, true, context);
    return search && new UnionSearch(unions, search, algebra, context.budget);
  }

  get share(): number {
    return this.search.share;
  }

  get bytes(): number {
    return this.search.bytes + this.unions.bytes;
  }

  shrink(): void {
    this.search.shrink();
  }

  *step(work: number): Steps<Turn<Outcome<T>>> {
    const { unions, search, budget } = this;
    for (const end = budget.work + work; budget.work < end;) {
      const turn = yield* search.step(Math.min(STRETCH, end - budget.work));
      if (unions.outgrown) return 'gave-up';
      if (turn !== 'paused') return { ...turn, value: yield* unions.valueOf(turn.value, this.algebra) };
    }
    return 'paused';
  }
}
