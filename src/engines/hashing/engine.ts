import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import type { Random } from '../../base/random.js';
import { addLogs } from '../../numbers/logs.js';
import type { Evidence, Finding, Guaranteed, Mandate, Subject } from '../evidence.js';
import { Cells, supportOf } from './cells.js';
import { planFor } from './plan.js';
import { withoutWeights } from './weights.js';

/** The matrix and its slots grow with the square of this, and setting it up with the cube. */
const LARGEST_SUPPORT = 3000;
/** Of ln(1 + ε): what the rounding of weights may take. */
const ROUNDING_SHARE = 0.25;

/** A cell that has been counted to the end. */
interface Cell {
  readonly depth: number;
  readonly models: number;
}

/**
 * ApproxMC 6. Each round cuts the models down by random XORs until few enough are left to list, and scales their number up.
 * Gives nothing if the support is too large, or the weights too fine, or another estimator has the mandate.
 */
export function* countByHashing(
  given: Subject,
  { epsilon, delta, claim }: Mandate,
  random: Random,
  evidence: Evidence,
  context: Context,
): Steps<Guaranteed | undefined> {
  const unweighted = yield* withoutWeights(given.problem, ROUNDING_SHARE * Math.log1p(epsilon), context.budget);
  if (unweighted === undefined || supportOf(unweighted.problem).length > LARGEST_SUPPORT) return undefined;
  const { problem, shift, error } = unweighted;
  const plan = planFor({ epsilon: (1 + epsilon) / Math.exp(error) - 1, delta });
  const cells = new Cells(problem, given.equations, random, context, (found) => {
    evidence.lower = Math.log(found) + shift - error;
  });
  const models = yield* cells.countCell(0, plan.threshold + 1);
  if (models <= plan.threshold)
    return { log: Math.log(models) + shift, ...((given.problem.weights === undefined || models === 0) && { models }) };

  const counted: Cell[] = [];
  let guess = yield* guessDepth(cells);
  if (!claim()) return undefined;
  for (let round = 0; round < plan.rounds; round++) {
    cells.drawAnew();
    yield* findSmallCell(cells, guess, plan.threshold, (cell) => {
      counted[round] = cell;
      evidence.findings = findingsOf(counted, shift, error);
    });
    // Starting one deeper costs little, and starting too shallow wastes a whole cell.
    guess = counted[round].depth + 1;
  }
  const logs = counted.map((cell) => Math.log(plan.rounded(cell.models)) + Math.LN2 * cell.depth);
  return { log: logs.sort((a, b) => a - b)[plan.rounds >> 1] + shift };
}

/** About the depth at which cells become empty. That takes only one model for each depth that is tried. */
function* guessDepth(cells: Cells): Steps<number> {
  let [occupied, empty] = [0, Infinity];
  while (empty - occupied > 2) {
    const depth = Math.min(occupied + 4 + (occupied >> 1), (occupied + Math.min(empty, 2 ** 30)) >> 1);
    if ((yield* cells.countCell(depth, 1)) > 0) occupied = depth;
    else empty = depth;
  }
  return Math.max(1, occupied - 2);
}

/**
 * Reports ever larger cells, the last of which is the largest with at most `threshold` models. Each is the one before and
 * the part outside it, so no part of the space is searched twice.
 */
function* findSmallCell(cells: Cells, guess: number, threshold: number, report: (cell: Cell) => void): Steps {
  let depth = guess;
  let models: number;
  for (let step = 1; (models = yield* cells.countCell(depth, threshold + 1)) > threshold; step *= 2) depth += step;
  for (; models <= threshold; depth--) {
    report({ depth, models });
    models += yield* cells.countOutside(depth, threshold + 1 - models);
  }
}

/** The XORs are pairwise independent, so the variance of a cell's count is at most its mean. */
function findingsOf(cells: readonly Cell[], shift: number, rounding: number): Finding[] {
  const samples = cells.reduce((sum, { models }) => sum + models, 0);
  const share = cells.reduce((sum, { depth }) => addLogs(sum, -Math.LN2 * depth), -Infinity);
  const error = 1 / Math.sqrt(samples) + rounding / 2;
  return samples === 0 ? [] : [{ log: Math.log(samples) - share + shift, error, samples, isBounded: true }];
}
