import type { Budget, Steps } from '../base/budget.js';
import type { Random } from '../base/random.js';
import type { Problem } from '../formula/problem.js';

/** A variable whose clauses spread over this share of the order goes to its head. */
const HUB_SPREAD = 0.3;
const MOST_PASSES = 1000;
/** Each pass repeats this share of the move before, which speeds up the iteration. */
const MOMENTUM = 0.6;
/** A longer clause pulls less: it carries only one bit across a cut, whether it is satisfied. */
const SHORT_CLAUSE = 5;

/** The variables in a row, with those that share clauses close together. Each call starts from other positions. */
export function* orderByForce(problem: Problem, work: number, random: Random, budget: Budget): Steps<Int32Array> {
  const positions = new Float64Array(problem.variables + 1).map(() => random.fraction());
  const speeds = new Float64Array(positions.length);
  const pulls = pullsOf(problem, 1.5 + random.fraction());
  for (let pass = passesFor(problem, work); pass > 0; pass--) {
    relax(problem.clauses, positions, speeds, pulls);
    if (budget.spend(2 * problem.clauses.length)) yield;
  }
  const order = inOrderOf(positions);
  order.forEach((variable, place) => (positions[variable] = place));
  const spreads = spreadsOf(problem, positions);
  const isHub = (variable: number): boolean => spreads[variable] > HUB_SPREAD * order.length;
  return order.sort((a, b) => Number(isHub(b)) - Number(isHub(a)) || positions[a] - positions[b]);
}

/**
 * The anchors in the given order, and each other variable amid those that it shares clauses with. Where many parts hang
 * on the same few variables, as words on a word, this lays the parts side by side, where `orderByForce` has them end to end.
 */
export function* orderThrough(anchors: Int32Array, problem: Problem, work: number, budget: Budget): Steps<Int32Array> {
  const positions = new Float64Array(problem.variables + 1).fill(0.5);
  const [speeds, pulls] = [new Float64Array(positions.length), pullsOf(problem, 0)];
  for (let pass = passesFor(problem, work); ; pass--) {
    anchors.forEach((variable, place) => (positions[variable] = place / Math.max(1, anchors.length - 1)));
    if (pass === 0) return inOrderOf(positions);
    relax(problem.clauses, positions, speeds, pulls);
    if (budget.spend(2 * problem.clauses.length)) yield;
  }
}

function passesFor({ clauses }: Problem, work: number): number {
  return Math.min(MOST_PASSES, Math.ceil(work / (2 * clauses.length)));
}

function inOrderOf(positions: Float64Array): Int32Array {
  return new Int32Array(positions.length - 1).map((_, index) => index + 1).sort((a, b) => positions[a] - positions[b]);
}

/** By variable: how far apart the centres of its short clauses lie. Each centre is taken at the rarest other variable. */
function spreadsOf({ clauses }: Problem, positions: Float64Array): Float64Array {
  const occurrences = new Int32Array(positions.length);
  for (let i = 0; i < clauses.length; i++) occurrences[clauses[i] >> 1]++;
  const [least, most] = [positions.slice(), positions.slice()];
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    let rarest = clauses[from] >> 1;
    for (to = from; clauses[to] !== 0; to++)
      if (occurrences[clauses[to] >> 1] < occurrences[rarest]) rarest = clauses[to] >> 1;
    for (let k = from; k < to && to - from <= SHORT_CLAUSE; k++) {
      least[clauses[k] >> 1] = Math.min(least[clauses[k] >> 1], positions[rarest]);
      most[clauses[k] >> 1] = Math.max(most[clauses[k] >> 1], positions[rarest]);
    }
  }
  return most.map((position, variable) => position - least[variable]);
}

/** A variable that is everywhere costs one bit wherever it stands, so it should not draw all its clauses together. */
function pullsOf({ variables, clauses }: Problem, discount: number): Float64Array {
  const occurrences = new Float64Array(variables + 1);
  for (let i = 0; i < clauses.length; i++) occurrences[clauses[i] >> 1]++;
  return occurrences.map((count) => Math.max(count, 1) ** -discount);
}

/**
 * Moves each variable to the centre of its clauses, as FORCE does (Aloul, Markov and Sakallah, 2003). The positions are
 * scaled rather than ranked, which makes this a power iteration towards the Fiedler vector.
 */
function relax(clauses: Int32Array, positions: Float64Array, speeds: Float64Array, pulls: Float64Array): void {
  const sums = new Float64Array(positions.length);
  const weights = new Float64Array(positions.length);
  for (let from = 0, to; from < clauses.length; from = to + 1) {
    let moment = 0;
    let mass = 0;
    for (to = from; clauses[to] !== 0; to++) {
      moment += pulls[clauses[to] >> 1] * positions[clauses[to] >> 1];
      mass += pulls[clauses[to] >> 1];
    }
    const weight = to - from > SHORT_CLAUSE ? 1 / (to - from) ** 2 : 1;
    for (let k = from; k < to; k++) {
      const variable = clauses[k] >> 1;
      const others = mass - pulls[variable];
      sums[variable] += weight * (moment - 0.9 * pulls[variable] * positions[variable]);
      weights[variable] += weight * (others + 0.1 * pulls[variable]);
    }
  }
  let [least, most] = [Infinity, -Infinity];
  for (let v = 1; v < positions.length; v++) {
    if (weights[v] > 0) positions[v] += speeds[v] = MOMENTUM * speeds[v] + sums[v] / weights[v] - positions[v];
    least = Math.min(least, positions[v]);
    most = Math.max(most, positions[v]);
  }
  for (let v = 1; v < positions.length && most > least; v++) {
    positions[v] = (positions[v] - least) / (most - least);
    speeds[v] /= most - least;
  }
}
