import type { Budget, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import { HIDDEN, SHOWN, type Problem } from '../../formula/problem.js';
import { Decomposer } from '../../order/decomposer.js';
import { exactWork, sizeOf, type Scoped } from './dense.js';
import { eliminate, type Calculus } from './eliminate.js';
import type { Pruned } from './prune.js';

export interface Mode {
  /** Or else the entries are doubles. */
  readonly isExact: boolean;
  /** Whether every table is kept for a pass back. */
  readonly isTraced: boolean;
  /** The whole work, in multiples of that of the elimination. */
  readonly passes: number;
  /** The domains that go only after all others, since they are maximised. */
  readonly last?: ReadonlySet<number>;
}

export interface Plan {
  /** The domains that have more than one value. */
  readonly order: readonly number[];
  readonly work: number;
  /** About the most memory that it holds at once. */
  readonly bytes: number;
}

/** The search for an order begins with this much work, and goes on while that is a small share of the plan's. */
const ORDER_WORK = { first: 1e6, most: 1e8, growth: 3, share: 0.1 };
/** No better order brings a plan within reach that is this far beyond it. */
const HOPELESS_WORK = 1e16;
const BIGINT_BYTES = 32;
const WIDEST_SCOPE = 60;

export function* findPlan(network: Pruned, mode: Mode, context: Context): Steps<Plan> {
  const { problem, owners } = inBits(network);
  const isEarly = (domain: number): boolean => mode.last?.has(domain) === false;
  // A decomposition has the hidden variables below the others.
  owners.forEach((domain, bit) => isEarly(domain) && (problem.roles[bit] = HIDDEN));
  const decomposer = yield* Decomposer.of(problem, context);
  let best: Plan | undefined;
  for (let work = ORDER_WORK.first; ; work *= ORDER_WORK.growth) {
    const { order, core } = yield* decomposer.improve(context.scaled(work));
    const domains = new Set([...order, ...core].filter((bit) => bit < owners.length).map((bit) => owners[bit]));
    const sorted = [...domains].sort((a, b) => +isEarly(b) - +isEarly(a));
    const plan = yield* forecast(network, sorted, mode, context.budget);
    if (best === undefined || plan.work < best.work) best = plan;
    if (work >= Math.min(ORDER_WORK.most, ORDER_WORK.share * best.work) || best.work > HOPELESS_WORK) return best;
  }
}

/** A problem of the same shape, with a clause for each table, and about a variable for each bit of a domain. */
function inBits({ sizes, tables }: Pruned): { problem: Problem; owners: number[] } {
  const owners = [-1];
  const bits = sizes.map((size, domain) =>
    Array.from({ length: Math.round(Math.log2(size)) }, () => 2 * (owners.push(domain) - 1)),
  );
  const clauses = new IntList();
  for (const { scope } of tables) if (scope.length > 1) clauses.append([...scope.flatMap((domain) => bits[domain]), 0]);
  // The bits of one domain hold together even if it shares no table.
  for (const own of bits) if (own.length > 1) clauses.append([...own, 0]);
  const [roles, origin] = [new Uint8Array(owners.length).fill(SHOWN, 1), new Int32Array(owners.length)];
  const problem = {
    variables: owners.length - 1,
    clauses: clauses.view(),
    redundant: new Int32Array(0),
    roles,
    origin,
  };
  return { problem, owners };
}

/** A table without its entries. */
interface Outline extends Scoped {
  readonly bits: number;
  readonly bytes?: number;
}

/** Eliminates on the scopes alone. */
function* forecast({ tables, sizes }: Pruned, order: number[], mode: Mode, budget: Budget): Steps<Plan> {
  let [work, held, bytes] = [0, 0, 0];
  const calculus: Calculus<Outline> = {
    one: { scope: [], bits: 0 },
    *contract(a, b, { scope, summed }) {
      const [size, terms] = [sizeOf(scope, sizes), sizeOf(summed, sizes)];
      const bits = a.bits + b.bits + Math.log2(terms);
      const own = size * (mode.isExact ? BIGINT_BYTES + bits / 8 : 8);
      work += size * terms * mode.passes * (mode.isExact ? exactWork(a.bits, b.bits) : 1);
      bytes = Math.max(bytes, (held += own));
      if (!mode.isTraced) held -= (a.bytes ?? 0) + (b.bytes ?? 0);
      if (budget.spend(100 + 10 * scope.length)) yield;
      // A hopeless plan must not make the forecast quadratic.
      return { scope: scope.slice(-WIDEST_SCOPE), bits, bytes: own };
    },
  };
  yield* eliminate<Outline>(tables, order, sizes, calculus);
  return { order, work, bytes };
}
