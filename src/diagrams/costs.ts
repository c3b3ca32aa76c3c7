// Families of sets in which each level has a cost, and a set costs the sum of its levels.
import type { Steps } from '../base/budget.js';
import { PriorityQueue } from '../base/queue.js';
import { EMPTY_SET, NO_SET, type Zdd } from './zdd.js';

/** A family is the answer for every allowance from `least` up to, but not including, `bound`. */
interface Answer {
  readonly family: number;
  readonly least: number;
  readonly bound: number;
}

/** By node up to the root: the cost of its cheapest set, or of its dearest. */
function* extremes(
  zdd: Zdd,
  root: number,
  costs: Float64Array,
  pick: (a: number, b: number) => number,
): Steps<Float64Array> {
  zdd.budget.reserve(8 * root);
  const totals = new Float64Array(root + 2);
  totals[NO_SET] = -pick(Infinity, -Infinity);
  for (let node = EMPTY_SET + 1; node <= root; node++) {
    totals[node] = pick(totals[zdd.childOf(node, 0)], totals[zdd.childOf(node, 1)] + costs[zdd.levelOf(node)]);
    if (zdd.budget.spend(10)) yield;
  }
  return totals;
}

/**
 * The sets that cost at most the allowance. Costs are whole numbers, so that no sum is rounded. An answer is kept with all
 * the allowances for which it holds (Minato and others, 2022).
 */
export function* affordable(zdd: Zdd, root: number, costs: Float64Array, allowance: number): Steps<number> {
  const [cheapest, dearest] = [
    yield* extremes(zdd, root, costs, Math.min),
    yield* extremes(zdd, root, costs, Math.max),
  ];
  /** By node, ascending. */
  const answers = new Map<number, Answer[]>();
  const path: { node: number; allowance: number; low?: Answer }[] = [];
  for (let node = root; ;) {
    const known = answers.get(node) ?? [];
    let answer: Answer | undefined = known[placeIn(known, allowance)];
    if (allowance < cheapest[node]) answer = { family: NO_SET, least: -Infinity, bound: cheapest[node] };
    else if (allowance >= dearest[node]) answer = { family: node, least: dearest[node], bound: Infinity };
    if (zdd.budget.spend(100)) yield;
    if (answer === undefined || answer.least > allowance) {
      path.push({ node, allowance });
      node = zdd.childOf(node, 0);
      continue;
    }
    for (let top = path.at(-1); top?.low !== undefined; path.pop(), top = path.at(-1)) {
      const [low, level] = [top.low, zdd.levelOf(top.node)];
      answer = {
        family: zdd.node(level, low.family, answer.family),
        least: Math.max(low.least, answer.least + costs[level]),
        bound: Math.min(low.bound, answer.bound + costs[level]),
      };
      const own = answers.get(top.node) ?? [];
      answers.set(top.node, own);
      own.splice(placeIn(own, top.allowance), 0, answer);
    }
    const top = path.at(-1);
    if (top === undefined) return zdd.collect([answer.family])[answer.family];
    top.low = answer;
    [node, allowance] = [zdd.childOf(top.node, 1), top.allowance - costs[zdd.levelOf(top.node)]];
  }
}

/** Of the first answer whose bound is above the allowance. */
function placeIn(answers: readonly Answer[], allowance: number): number {
  let from = 0;
  for (let to = answers.length; from < to;) {
    const middle = (from + to) >> 1;
    if (answers[middle].bound > allowance) to = middle;
    else from = middle + 1;
  }
  return from;
}

/** A path that takes the cheaper child at every node, except at its fork and at those of its bases. */
interface Path {
  readonly cost: number;
  readonly base?: Path;
  readonly fork: number;
  /** The node after the fork. */
  readonly rest: number;
}

/**
 * Each set as its levels, the cheapest first. A path that has been listed puts two into the queue, its own cheapest
 * detour and its base's next one, so the queue grows by at most one for each set.
 */
export function* cheapestFirst(zdd: Zdd, root: number, costs: Float64Array): Generator<number[] | void, void, void> {
  const cheapest = yield* extremes(zdd, root, costs, Math.min);
  /** What the high child costs more than the low one. */
  const surcharge = (node: number): number =>
    cheapest[zdd.childOf(node, 1)] + costs[zdd.levelOf(node)] - cheapest[zdd.childOf(node, 0)];
  const better = (node: number): number => (surcharge(node) < 0 ? 1 : 0);
  const queue = new PriorityQueue<Path>((a, b) => b.cost - a.cost);

  /** Detours are taken by their cost, and at equal costs from the top down. */
  function enqueueDetour(base: Path, after?: number): void {
    const spent = after === undefined ? -1 : Math.abs(surcharge(after));
    let [fork, least] = [0, Infinity];
    for (let node = base.rest; node > EMPTY_SET; node = zdd.childOf(node, better(node))) {
      const extra = Math.abs(surcharge(node));
      if (extra < least && (extra > spent || (extra === spent && node < (after ?? 0)))) [fork, least] = [node, extra];
      zdd.budget.work += 10;
    }
    if (fork !== 0) queue.push({ cost: base.cost + least, base, fork, rest: zdd.childOf(fork, 1 - better(fork)) });
  }

  let path: Path | undefined = root === NO_SET ? undefined : { cost: cheapest[root], fork: 0, rest: root };
  for (; path !== undefined; path = queue.pop()) {
    const [forks, levels]: number[][] = [[], []];
    for (let own = path; own.base !== undefined; own = own.base) forks.push(own.fork);
    for (let node = root, value; node > EMPTY_SET; node = zdd.childOf(node, value)) {
      value = node === forks.at(-1) ? 1 - better(forks.pop() as number) : better(node);
      if (value === 1) levels.push(zdd.levelOf(node));
      zdd.budget.work += 10;
    }
    yield levels;
    enqueueDetour(path);
    if (path.base !== undefined) enqueueDetour(path.base, path.fork);
    if (zdd.budget.spend(100)) yield;
  }
}
