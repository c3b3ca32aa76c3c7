import type { Budget, Steps } from './budget.js';

export interface Handicap {
  /** The work that the rival gets before the other begins. */
  readonly lead: number;
  /** Its turns for each turn of the other. */
  readonly turns: number;
}

/**
 * Runs two computations of one result by turns, each from one pause to the next. The rival may give up. Its work is
 * taken off the meter again, so the allowances of the main one are as they would be without it.
 */
export function* race<T>(
  main: Steps<T>,
  rival: Steps<T | undefined>,
  { lead, turns }: Handicap,
  budget: Budget,
): Steps<T> {
  for (let turn = 1; ; turn++) {
    const before = budget.work;
    const own = rival.next();
    lead -= budget.work - before;
    budget.work = before;
    if (own.done) return own.value ?? (yield* main);
    yield;
    if (lead > 0 || turn % turns !== 0) continue;
    const step = main.next();
    if (step.done) return step.value;
    yield;
  }
}
