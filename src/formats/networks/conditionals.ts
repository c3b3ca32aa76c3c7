// What makes a product of tables a Bayesian network. In each scope, the child comes last.
import type { Budget, Steps } from '../../base/budget.js';
import type { Place, Warn } from '../../base/errors.js';
import type { Rational } from '../../numbers/rational.js';
import type { Network } from './network.js';

/** Published tables are rounded, and are taken as they stand. A row that is further from 1 is likely to be a mistake. */
const ROW_TOLERANCE = 0.02;

/** Warns of the first row that does not add up to 1. */
export class RowCheck {
  private isWarned = false;

  constructor(
    private readonly warn: Warn,
    private readonly hint = '',
  ) {}

  check(row: readonly Rational[], place: Place): void {
    if (this.isWarned) return;
    const sum = row.reduce((total, entry) => total + entry.toNumber(), 0);
    if (Math.abs(sum - 1) <= ROW_TOLERANCE) return;
    this.isWarned = true;
    this.warn(`a row adds up to ${Number(sum.toPrecision(6))}, not 1; it is taken as it stands${this.hint}`, place);
  }
}

/** A variable that is its own ancestor, if there is one. */
export function* findCycle({ variables, tables }: Network, budget: Budget): Steps<number | undefined> {
  const parents = new Map<number | undefined, readonly number[]>();
  yield* budget.each(tables, 30, ({ scope }) => parents.set(scope.at(-1), scope.slice(0, -1)));
  /** By variable: how many of its parents have been entered, or -1 once all its ancestors are done. */
  const progress = new Int32Array(variables.length);
  for (let start = 0; start < variables.length; start++) {
    for (const path = progress[start] === 0 ? [start] : []; path.length > 0;) {
      const child = path[path.length - 1];
      const parent = parents.get(child)?.at(progress[child]++);
      if (parent === undefined) progress[path.pop() as number] = -1;
      else if (progress[parent] > 0) return parent;
      else if (progress[parent] === 0) path.push(parent);
      if (budget.spend(10)) yield;
    }
  }
  return undefined;
}
