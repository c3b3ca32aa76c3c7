import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { IntList } from '../../base/int-list.js';
import type { Random } from '../../base/random.js';
import { clauseEnd } from '../../formula/problem.js';
import { logWeightsOf, type LogWeights } from '../../values/bounds.js';
import { Series, type Evidence, type Guaranteed, type Mandate } from '../evidence.js';
import type { Source } from '../instance.js';
import { disjunctionOf } from './terms.js';

/** Trials are cheap, so the relative error is held to this even where the tolerance allows more. */
const LARGEST_ERROR = 0.1;

/**
 * Karp and Luby's estimator for a disjunction of terms. A trial draws a term by its weight and then one of its models, and
 * succeeds if no earlier term has that model. The stopping rule is that of Dagum, Karp, Luby and Ross (2000).
 */
export function* countByTerms(
  source: Source,
  { epsilon, delta, claim }: Mandate,
  random: Random,
  evidence: Evidence,
  { budget, statistics }: Context,
): Steps<Guaranteed | undefined> {
  const disjunction = yield* disjunctionOf(source, budget);
  if (disjunction === undefined) return undefined;
  const { units, terms } = disjunction;
  const weights = yield* logWeightsOf(source.encoding.problem, budget);
  const logChanceOf = (literals: Iterable<number>): number =>
    Array.from(literals).reduce((sum, own) => sum + weights.ofLiteral[own] - weights.ofTotal[own >> 1], 0);
  const [starts, logs] = [new IntList(), new Array<number>()];
  let largest = -Infinity;
  for (let from = 0, to; from < terms.length; from = to + 1) {
    starts.push(from);
    logs.push(logChanceOf(terms.subarray(from, (to = clauseEnd(terms, from)))));
    largest = Math.max(largest, logs[logs.length - 1]);
    if (budget.spend(50 + 5 * (to - from))) yield;
  }
  const unit = weights.whole + logChanceOf(units) + largest;
  // A total of 0 is left to the exact engines, which also say whether there is a model.
  if (!Number.isFinite(unit) || !claim()) return undefined;
  evidence.lower = unit;
  let sum = 0;
  const sums = Float64Array.from(logs, (log) => (sum += Math.exp(log - largest)));

  const error = Math.min(epsilon / (1 + epsilon), LARGEST_ERROR);
  const needed = 1 + ((1 + error) * 4 * (Math.E - 2) * Math.log(2 / delta)) / error ** 2;
  const [model, trials] = [new LazyModel(terms, weights, random), new Series()];
  for (let successes = 0; successes < needed; statistics.trials++) {
    const term = firstAbove(sums, sum * random.fineFraction());
    model.drawWithin(starts.items[term]);
    let earlier = 0;
    for (; earlier < term && !model.satisfies(starts.items[earlier]); earlier++) if (budget.spend(4)) yield;
    trials.add(earlier === term ? unit + Math.log(sum) : -Infinity);
    if (earlier === term) {
      successes++;
      evidence.findings = trials.findings.map((finding) => ({ ...finding, isBounded: true }));
    }
    if (budget.spend(100)) yield;
  }
  return { log: unit + Math.log((sum * needed) / trials.count) };
}

/** An assignment whose values are drawn only when they are asked for. */
class LazyModel {
  /** By variable: its true literal, which holds while its stamp is that of this model. */
  private readonly literals: Int32Array;
  private readonly stamps: Float64Array;
  private stamp = 0;
  /** By variable: that of being true. */
  private readonly chances: Float64Array;

  constructor(
    private readonly terms: Int32Array,
    { ofLiteral, ofTotal }: LogWeights,
    private readonly random: Random,
  ) {
    [this.literals, this.stamps] = [new Int32Array(ofTotal.length), new Float64Array(ofTotal.length)];
    this.chances = ofTotal.map((total, v) => Math.exp(ofLiteral[2 * v] - total));
  }

  drawWithin(term: number): void {
    this.stamp++;
    for (let k = term; this.terms[k] !== 0; k++) this.set(this.terms[k]);
  }

  satisfies(term: number): boolean {
    for (let k = term; this.terms[k] !== 0; k++) {
      const variable = this.terms[k] >> 1;
      if (this.stamps[variable] !== this.stamp)
        this.set(2 * variable + (this.random.fineFraction() < this.chances[variable] ? 0 : 1));
      if (this.literals[variable] !== this.terms[k]) return false;
    }
    return true;
  }

  private set(literal: number): void {
    this.literals[literal >> 1] = literal;
    this.stamps[literal >> 1] = this.stamp;
  }
}

function firstAbove(ascending: Float64Array, value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] > value) high = middle;
    else low = middle + 1;
  }
  return low;
}
