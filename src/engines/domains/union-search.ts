import type { Budget, Steps } from '../../base/budget.js';
import type { Algebra } from '../../values/algebra.js';
import type { Outcome } from '../../values/outcome.js';
import type { Instance } from '../instance.js';
import type { SavedJobs } from '../jobs.js';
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
  /** Set while the diagram is counted, which loses all other sets. */
  private isWeighing = false;

  private constructor(
    private readonly unions: Unions,
    private readonly search: Run<Outcome<number>>,
    private readonly algebra: Algebra<T>,
    private readonly budget: Budget,
  ) {}

  /** Gives nothing if the problem has an empty clause. */
  static *of<T>(
    blueprint: DomainBlueprint,
    algebra: Algebra<T>,
    instance: Instance<T>,
    saved: SavedJobs | undefined,
  ): Steps<UnionSearch<T> | undefined> {
    const { budget } = instance.context;
    const unions = new Unions(blueprint.problem, budget.ledger.room(), budget);
    const search = yield* DomainSearch.of(blueprint, unions, true, instance.context);
    return search && new UnionSearch(unions, instance.onAllThreads(search, unions.transfer, saved), algebra, budget);
  }

  get share(): number {
    return this.search.share ?? 0;
  }

  get bytes(): number {
    return this.search.bytes + this.unions.bytes;
  }

  get isFinished(): boolean {
    return this.search.isFinished ?? false;
  }

  *save(cacheBytes: number): Steps<unknown> {
    return this.isWeighing || this.search.save === undefined ? undefined : yield* this.search.save(cacheBytes);
  }

  shrink(): void {
    this.search.shrink?.();
  }

  close(): void {
    this.search.close?.();
  }

  *step(work: number): Steps<Turn<Outcome<T>>> {
    const { unions, search, budget } = this;
    for (const end = budget.work + work; budget.work < end;) {
      const turn = yield* search.step(Math.min(STRETCH, end - budget.work));
      if (unions.outgrown || turn === 'gave-up') return 'gave-up';
      if (turn === 'paused') continue;
      this.isWeighing = true;
      return { ...turn, value: yield* unions.valueOf(turn.value, this.algebra) };
    }
    return 'paused';
  }
}
