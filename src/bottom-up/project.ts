import type { Budget, Steps } from '../base/budget.js';
import { clauseEnd, SHOWN, type Problem } from '../formula/problem.js';
import { Bdd, FALSE_BDD, TRUE_BDD, UNFINISHED } from './bdd.js';

/** Bounds the depth of recursion. */
export const MOST_LEVELS = 1500;
/** The steps of one operation between two pauses. It doubles, since the table of results may forget some. */
const FIRST_STEPS = 50_000;
const MOST_STEPS = 4_000_000;
const BYTES_PER_NODE = 200;

/** A diagram for a formula on its shown variables. */
export interface Projection {
  readonly bdd: Bdd;
  readonly root: number;
  /** By level: its variable. */
  readonly order: Int32Array;
}

/** A conjunct, with the levels of the variables that are not shown and that it may depend on, ascending. */
interface Factor {
  readonly root: number;
  readonly hidden: readonly number[];
}

/**
 * Bucket elimination on decision diagrams (Pan and Vardi, 2004). A hidden variable that nothing defines keeps the search
 * from splitting, and its cache from seeing that two remainders are the same; a diagram is canonical, so it does see
 * that. Gives up at `workLimit` or at `bytes`.
 */
export function* project(
  problem: Problem,
  order: Int32Array,
  { workLimit, bytes }: { workLimit: number; bytes: number },
  budget: Budget,
): Steps<Projection | undefined> {
  const { clauses, roles } = problem;
  const bdd = new Bdd(order.length, budget);
  const levels = new Int32Array(order.length + 1);
  order.forEach((variable, level) => (levels[variable] = level));
  // A factor waits for its deepest hidden level. Those that have none are conjoined last, also from the bottom up.
  const buckets = Array.from(order, (): Factor[] => []);
  const finished: Factor[] = [];
  const file = (factor: Factor): void => {
    (factor.hidden.length === 0 ? finished : buckets[factor.hidden[factor.hidden.length - 1]]).push(factor);
  };

  function* conjoin(factors: Factor[], quantified?: number): Steps<number> {
    factors.sort((a, b) => bdd.nodes[4 * b.root] - bdd.nodes[4 * a.root]);
    let root = TRUE_BDD;
    for (const [index, factor] of factors.entries()) {
      let result = UNFINISHED;
      for (let steps = FIRST_STEPS; result === UNFINISHED; steps *= 2) {
        if (budget.work >= workLimit || steps > MOST_STEPS || BYTES_PER_NODE * bdd.size > bytes) return UNFINISHED;
        result = bdd.and(root, factor.root, steps, index === factors.length - 1 ? quantified : undefined);
        if (budget.spend(0)) yield;
      }
      root = result;
    }
    return root;
  }

  for (let from = 0, to; from < clauses.length; from = to + 1) {
    to = clauseEnd(clauses, from);
    const literals = Array.from(clauses.subarray(from, to)).sort((a, b) => levels[a >> 1] - levels[b >> 1]);
    const root = literals.reduceRight(
      (rest, literal) =>
        literal & 1 ? bdd.node(levels[literal >> 1], TRUE_BDD, rest) : bdd.node(levels[literal >> 1], rest, TRUE_BDD),
      FALSE_BDD,
    );
    file({
      root,
      hidden: literals.filter((literal) => roles[literal >> 1] !== SHOWN).map((literal) => levels[literal >> 1]),
    });
    if (budget.spend(50 * (to - from))) yield;
  }
  for (let level = order.length - 1; level >= 0; level--) {
    if (buckets[level].length === 0) continue;
    const root = yield* conjoin(buckets[level], level);
    if (root === UNFINISHED) return undefined;
    const hidden = new Set(buckets[level].flatMap((factor) => factor.hidden));
    hidden.delete(level);
    file({ root, hidden: [...hidden].sort((a, b) => a - b) });
  }
  const root = yield* conjoin(finished);
  return root === UNFINISHED ? undefined : { bdd, root, order };
}
