import { Budget, type Steps } from './budget.js';
import { noteAnswer, noteWork, Statistics } from './statistics.js';
import { chooseTechniques, type Techniques } from './techniques.js';

/** For what does work and counts it, but has no switch. */
export type Meters = Pick<Context, 'budget' | 'statistics'>;

/** What every phase of one run shares. */
export class Context {
  readonly techniques: Techniques;

  constructor(
    readonly budget = new Budget(),
    techniques: Partial<Techniques> = {},
    /** Shrinks every interval and allowance, so that tests reach on small formulas what only large ones would. */
    readonly scale = 1,
    readonly statistics = new Statistics(),
  ) {
    this.techniques = chooseTechniques(techniques);
    budget.countDecisions = () => this.statistics.decisions;
  }

  /** For a part of the same run that has other switches. */
  with(changes: Partial<Techniques>): Context {
    return new Context(this.budget, { ...this.techniques, ...changes }, this.scale, this.statistics);
  }

  /** For a part of the same run that keeps its own statistics. */
  apart(): Context {
    const { countDecisions } = this.budget;
    const context = new Context(this.budget, this.techniques, this.scale);
    this.budget.countDecisions = countDecisions;
    return context;
  }

  scaled(amount: number): number {
    return Math.ceil(amount * this.scale);
  }
}

/** Notes the work of these steps under a name. */
export function* metered<T>(name: string, steps: Steps<T>, { budget, statistics }: Meters): Steps<T> {
  for (; ; yield) {
    const before = budget.work;
    const step = steps.next();
    if (budget.work > before) noteWork(statistics, name, budget.work - before);
    if (step.done) return step.value;
  }
}

/** The same for an engine, which has answered if the steps give anything. */
export function* answering<T>(engine: string, steps: Steps<T>, meters: Meters): Steps<T> {
  const result = yield* metered(engine, steps, meters);
  if (result !== undefined) noteAnswer(meters.statistics, engine);
  return result;
}
