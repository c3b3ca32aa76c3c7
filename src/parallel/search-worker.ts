import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { Statistics } from '../base/statistics.js';
import { Search } from '../search/search.js';
import type { Algebra } from '../values/algebra.js';
import { EXACT, FLOAT } from '../values/value-types.js';
import type { Order, Report } from './pool.js';

/** The work between two looks at the orders. */
export const SHIFT_WORK = 150_000;
const SHIFTS_PER_PROGRESS = 50;

/** One search that takes job after job, and so keeps its learned clauses and what it may of its cache. */
export class Member<T = unknown> {
  private asked = false;
  private shifts = 0;

  constructor(
    private readonly context: Context,
    private readonly report: (report: Report<T>) => void,
    private search?: Search<T>,
    /** Of the job in hand; 0 for none. */
    private ticket = 0,
  ) {}

  get busy(): boolean {
    return this.ticket !== 0;
  }

  *obey(order: Order): Steps {
    this.asked = order.kind === 'divide' && this.busy;
    if (order.kind === 'divide') return;
    this.ticket = order.kind === 'job' ? order.ticket : 0;
    if (order.kind === 'job') this.search?.start(order.job);
    if (order.kind !== 'plan') return;
    const { budget } = this.context;
    this.search = undefined;
    budget.dropCaches = () => this.search?.dropCache();
    const algebra = (yield* (order.arithmetic === 'exact' ? EXACT : FLOAT).algebraFor(
      order.problem,
      budget,
    )) as Algebra<T>;
    this.search = yield* Search.of(order.problem, algebra, order.settings, this.context);
  }

  *workShift(): Steps {
    const { search, ticket } = this;
    if (search === undefined) return;
    const division = this.asked ? search.divide() : undefined;
    if (division !== undefined) {
      this.asked = false;
      // A value may be deferred until the next pause, and must be there when it is sent.
      yield;
      return this.report({ kind: 'divided', ticket, division });
    }
    const outcome = yield* search.run(this.context.scaled(SHIFT_WORK));
    if (outcome === undefined) return;
    yield;
    this.ticket = 0;
    this.report({ kind: 'done', ticket, outcome });
    yield* search.settle();
  }

  /** For a member with a context of its own: call after each shift. */
  reportProgress(): void {
    const { statistics, budget } = this.context;
    if (++this.shifts % SHIFTS_PER_PROGRESS !== 0 && this.busy) return;
    const [share, { cacheBytes }] = [this.search?.share ?? 0, budget];
    this.report({ kind: 'progress', ticket: this.ticket, share, cacheBytes, statistics: { ...statistics } });
    Object.assign(statistics, new Statistics());
  }
}
