import type { Steps } from '../../base/budget.js';
import type { Context } from '../../base/context.js';
import { Random } from '../../base/random.js';
import { noTotalFor } from '../../circuit/evaluate.js';
import type { CoveringSample } from '../../formula/analyses.js';
import { reportedVariables } from '../../formula/distribution.js';
import { fromDimacs } from '../../formula/problem.js';
import { findBackbone } from '../../sat/backbone.js';
import { TRUE } from '../../sat/trail.js';
import { asFormula, type Input } from '../input.js';
import type { SampleSettings } from '../sample.js';
import { solverFor } from '../solving.js';
import type { Combinations } from './combinations.js';
import { findCoveringModel } from './next-model.js';
import { modelOf, possibleCombinations, type Space } from './possible.js';

export const MOST_T = 3;
/** Each model is chosen for at most about so many of the combinations that are left. */
const MOST_WANTED = 2 ** 17;
const RARITY_EXPONENT = 4;

/** Few models that together have every possible combination of t reported literals, or of all if there are fewer. */
export function* coverCombinations(
  input: Input,
  t: number,
  { report, seed }: SampleSettings,
  context: Context,
): Steps<CoveringSample> {
  const { budget } = context;
  const cnf = yield* asFormula(input, budget);
  const reported = Array.from(reportedVariables(cnf, report));
  const { solver, clauses } = yield* solverFor(cnf, context);
  const all = reported.flatMap((variable) => [2 * variable, 2 * variable + 1]);
  const backbone = yield* findBackbone(solver, all.slice(), { clauses });
  if (backbone === undefined) throw noTotalFor('samples', false);
  const fixed = new Set(backbone.map((literal) => literal >> 1));
  const literals = Int32Array.from(all.filter((literal) => !fixed.has(literal >> 1)));
  const space: Space = { solver, literals, random: new Random(seed) };

  // A combination has some free literals, and the backbone's for the rest.
  const size = Math.min(t, literals.length / 2);
  const possible = (yield* possibleCombinations(space, size)).slice(0, size);
  const combinations = [1, ...possible.map(({ count }) => count)].reduce(
    (sum, count, free) => sum + BigInt(count) * binomial(fixed.size, Math.min(t, reported.length) - free),
    0n,
  );
  const read = (): number[] =>
    reported.map((variable) => (solver.values[2 * variable] === TRUE ? variable : -variable));
  if (size === 0) {
    yield* solver.solve(Infinity);
    return { models: [read()], combinations };
  }
  function* coverAll(left: Combinations, weights: Float64Array): Steps<number[][]> {
    const models: number[][] = [];
    while (left.count > 0) {
      yield* findCoveringModel(space, yield* left.list(budget, MOST_WANTED, space.random), size, weights);
      models.push(read());
      yield* left.removeAllOf(modelOf(space), budget);
    }
    return models;
  }

  // The last models of a pass are spent on rare literals, so a second pass gives those the most weight.
  const first = yield* coverAll(possible[size - 1].copy(), new Float64Array(literals.length).fill(1));
  const uses = new Int32Array(solver.values.length);
  yield* budget.each(first, reported.length, (model) => model.forEach((literal) => uses[fromDimacs(literal)]++));
  const rarities = Float64Array.from(literals, (literal) => (first.length / uses[literal]) ** RARITY_EXPONENT);
  const second = yield* coverAll(possible[size - 1], rarities);
  return { models: second.length < first.length ? second : first, combinations };
}

function binomial(n: number, k: number): bigint {
  let result = 1n;
  for (let i = 0; i < k; i++) result = (result * BigInt(Math.max(0, n - i))) / BigInt(i + 1);
  return result;
}
