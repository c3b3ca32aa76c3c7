import type { Budget, Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Random } from '../../base/random.js';
import { countClauses, DEFINED, HIDDEN, type Problem } from '../../formula/problem.js';
import { logWeightsOf, type LogWeights } from '../../values/bounds.js';
import { Series, type Evidence, type Finding } from '../evidence.js';
import { Walk } from './walk.js';

/** The range of beta is cut into this many stretches, each with its own number of sweeps. */
const STRETCHES = 40;
/** The last beta exceeds the logarithm of the number of clauses by this much, so that few are violated by chance. */
const LAST_MARGIN = 2;
/** Of the sweeps: what is spread evenly, so that no stretch goes unobserved. */
const EVEN_SHARE = 0.15;
/** After this many runs, their length doubles unless the effective samples after the first are this share of them. */
const RUNS_TO_JUDGE = 16;
const ENOUGH_SHARE = 0.1;
/** The findings of so many shorter lengths are kept. */
const LENGTHS_KEPT = 2;

/**
 * Annealed importance sampling (Neal, 2001). A run begins with a random assignment, and cools it until it violates no
 * clause. What it violated on the way gives it a weight whose mean is the count. It never ends of itself, and gives up
 * if there are hidden variables.
 */
export function* anneal(problem: Problem, random: Random, evidence: Evidence, context: Context): Steps<undefined> {
  if (problem.roles.includes(HIDDEN, 1)) return undefined;
  const { budget, statistics } = context;
  const weights = yield* logWeightsOf(problem, budget);
  // A defined variable has two values here, of which the clauses leave one.
  const start = weights.whole + Math.LN2 * problem.roles.filter((role) => role === DEFINED).length;
  const walk = yield* Walk.of(problem, weights, random, budget);
  const cooling = new Cooling(lastBetaOf(problem, weights));
  let [sweeps, shorter, series] = [2 * STRETCHES, new Array<Finding>(), new Series()];
  for (; ; statistics.annealings++) {
    const log = yield* cooling.run(walk, sweeps, budget);
    series.add(walk.energy === 0 ? start + log : -Infinity);
    if (walk.energy === 0) evidence.lower = Math.max(evidence.lower, walk.logWeight);
    evidence.findings = [...shorter, ...series.findings];
    const samples = series.findings.at(0)?.samples ?? 0;
    if (series.count >= RUNS_TO_JUDGE && samples - 1 < ENOUGH_SHARE * series.count)
      [sweeps, shorter, series] = [2 * sweeps, evidence.findings.slice(-LENGTHS_KEPT), new Series()];
  }
}

function lastBetaOf({ clauses }: Problem, { ofLiteral }: LogWeights): number {
  const steepest = ofLiteral.reduce((most, log, literal) => Math.max(most, log - ofLiteral[literal ^ 1]), 0);
  return Math.log(1 + countClauses(clauses)) + steepest + LAST_MARGIN;
}

/**
 * A schedule for beta. The variance of a run's weight is least if each stretch gets sweeps in proportion to the root of
 * its friction: the energy's variance times its correlation time (Sivak and Crooks, 2012). Earlier runs show that.
 */
class Cooling {
  private readonly frictions = new Float64Array(STRETCHES).fill(1);

  constructor(private readonly last: number) {}

  /** Gives the logarithm of the run's weight. */
  *run(walk: Walk, sweeps: number, budget: Budget): Steps<number> {
    const roots = this.frictions.map(Math.sqrt);
    const total = roots.reduce((sum, root) => sum + root, Number.MIN_VALUE);
    yield* walk.restart();
    let log = 0;
    for (let stretch = 0; stretch < STRETCHES; stretch++) {
      const count = 1 + Math.ceil(sweeps * (EVEN_SHARE / STRETCHES + ((1 - EVEN_SHARE) * roots[stretch]) / total));
      const [rise, first] = [this.last / STRETCHES / count, walk.energy];
      let [sum, squares, jumps] = [0, 0, 0];
      for (let i = 1; i <= count; i++) {
        const before = walk.energy;
        log -= rise * before;
        walk.sweep(rise * (stretch * count + i));
        sum += walk.energy - first;
        squares += (walk.energy - first) ** 2;
        jumps += (walk.energy - before) ** 2;
        if (budget.spend(0)) yield;
      }
      const variance = squares / count - (sum / count) ** 2;
      this.frictions[stretch] +=
        ((jumps === 0 ? 0 : (variance ** 2 * count) / jumps) - this.frictions[stretch]) / RUNS_TO_JUDGE;
    }
    return log;
  }
}
