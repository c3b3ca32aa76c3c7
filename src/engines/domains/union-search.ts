import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Problem } from '../../formula/problem.js';
import type { Algebra } from '../../values/algebra.js';
import type { Engine, Outcome } from '../../values/engine.js';
import type { Network } from './network.js';
import { DomainSearch } from './search.js';
import { Unions } from './unions.js';

/** The work between two looks at the size of the diagrams. */
const STRETCH = 1e6;

/**
 * Where models are few and hard to find, deciding the shown variables first repeats the hard part for each of their
 * assignments. This decides whatever is best, collects the assignments in a diagram, and counts that.
 */
export class UnionSearch<T> implements Engine<T> {
  /** Absent once the diagrams have grown too large. */
  private running: { unions: Unions; search: DomainSearch<number> } | undefined;

  constructor(
    problem: Problem,
    network: Network,
    private readonly algebra: Algebra<T>,
    private readonly context: Context,
  ) {
    const unions = new Unions(problem, context.budget);
    this.running = {
      unions,
      search: new DomainSearch(network, unions, { anyOrder: true, isWeighted: () => true }, context),
    };
  }

  get share(): number {
    return this.running?.search.share ?? 0;
  }

  dropCache(): void {
    this.running = undefined;
  }

  *run(work: number): Steps<Outcome<T> | undefined> {
    const { budget } = this.context;
    for (const end = budget.work + work; this.running !== undefined && budget.work < end;) {
      const { unions, search } = this.running;
      const outcome = yield* search.run(Math.min(STRETCH, end - budget.work));
      if (unions.outgrown) this.running = undefined;
      else if (outcome !== undefined) return { ...outcome, value: yield* unions.valueOf(outcome.value, this.algebra) };
    }
    return undefined;
  }
}
