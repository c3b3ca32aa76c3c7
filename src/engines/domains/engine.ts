import { MEGABYTE, type Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { partition, separate } from '../../formula/parts.js';
import { HIDDEN, SHOWN, type Problem } from '../../formula/problem.js';
import { isNumeric, type Algebra } from '../../values/algebra.js';
import type { Engine, Outcome } from '../../values/engine.js';
import type { ValueType } from '../../values/value-types.js';
import { Groups, MOST_VALUES } from './groups.js';
import { Network, networkBytes } from './network.js';
import { DomainSearch } from './search.js';
import { UnionSearch } from './union-search.js';

/** Of a component. Each decision scans a set of groups for each group. */
const MOST_GROUPS = 512;
/** With fewer variables in groups, a formula is about something else, and the search on clauses does better. */
const LEAST_GROUPED_SHARE = 0.75;

interface Part {
  readonly problem: Problem;
  readonly groups: Groups;
}

/** The ways to count a problem on finite domains: none if it does not suit, and two if it is projected. */
export function* openDomainEngines<T>(problem: Problem, type: ValueType<T>, context: Context): Steps<Engine<T>[]> {
  const { budget } = context;
  const whole = yield* partition(problem, context);
  if (whole.sizes.some((size) => size > MOST_GROUPS * MOST_VALUES)) return [];
  const parts: Part[] = [];
  // At a small scale every formula suits, so that tests reach all kinds of groups.
  const mostUngrouped = ((1 - LEAST_GROUPED_SHARE) * problem.variables) / context.scale;
  const room = Math.max(MEGABYTE, budget.room() / 4);
  let ungrouped = 0;
  for (const part of yield* separate(problem, whole, budget)) {
    const groups = yield* Groups.of(part, context);
    ungrouped += groups.loners;
    if (groups.domains.length > MOST_GROUPS || ungrouped > mostUngrouped) return [];
    // A challenger must not end a run that the search could finish within the limit.
    if (networkBytes(groups.domains) > room) return [];
    parts.push({ problem: part, groups });
  }
  const algebra = yield* type.algebraFor(problem, budget);
  if (!isNumeric(algebra)) return [];
  const isProjected = problem.roles.includes(HIDDEN, 1) && problem.roles.includes(SHOWN);
  const orders = isProjected && context.techniques.unions ? [false, true] : [false];
  return orders.map((anyOrder) => new PartByPart(parts, anyOrder, type, algebra, context));
}

/** Counts the components in turn, each as a network of its own. */
class PartByPart<T> implements Engine<T> {
  private readonly values: T[] = [];
  private current: Engine<T> | undefined = undefined;

  constructor(
    private readonly parts: readonly Part[],
    private readonly anyOrder: boolean,
    private readonly type: ValueType<T>,
    private readonly algebra: Algebra<T>,
    private readonly context: Context,
  ) {}

  get share(): number {
    return (this.values.length + (this.current?.share ?? 0)) / this.parts.length;
  }

  dropCache(): void {
    this.current?.dropCache?.();
  }

  *run(work: number): Steps<Outcome<T> | undefined> {
    const { parts, values, algebra } = this;
    const { budget } = this.context;
    for (const end = budget.work + work; values.length < parts.length; this.current = undefined) {
      this.current ??= yield* this.open(parts[values.length]);
      if (this.current === undefined) return { satisfiable: false, value: algebra.zero };
      const outcome = yield* this.current.run(end - budget.work);
      if (!outcome?.satisfiable) return outcome;
      values.push(outcome.value);
    }
    return { satisfiable: true, value: algebra.product(values, 0, values.length) };
  }

  /** Gives nothing if the part has an empty clause. */
  private *open({ problem, groups }: Part): Steps<Engine<T> | undefined> {
    const { context } = this;
    const network = yield* Network.of(problem, groups, context.budget);
    if (network === undefined) return undefined;
    const algebra = yield* this.type.algebraFor(problem, context.budget);
    if (!isNumeric(algebra) || this.anyOrder) return new UnionSearch(problem, network, algebra, context);
    const isWeighted = (literal: number): boolean => (problem.weights?.[literal] ?? 1n) !== 1n;
    return new DomainSearch(network, algebra, { anyOrder: false, isWeighted }, context);
  }
}
