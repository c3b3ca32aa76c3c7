import type { Budget } from '../base/budget.js';
import { advance, drive, driveAsync } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import { freshSeed } from '../base/random.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Marginals } from '../circuit/marginals.js';
import type { Cubes } from '../formula/cubes.js';
import { unpackClauses, type Formula } from '../formula/formula.js';
import type { Result } from '../formula/result.js';
import { withWeightMap } from '../formula/to-formula.js';
import type { Rational } from '../numbers/rational.js';
import { compileCnf } from '../schedule/compile.js';
import { simplifyCnf } from '../schedule/simplify.js';
import {
  checkInput,
  checkWithAssumptions,
  contextFor,
  type AsyncCountOptions,
  type CountOptions,
  type EnumerateOptions,
  type Options,
  type SampleOptions,
  type WeightedOptions,
} from './options.js';
import { drawSamples, enumerateCubes, findMarginals, solveInput, vocabularyOf, type Input } from './queries.js';

/** The number of models, on the projection if there is one. Weights are not used. */
export function count(input: Formula | Circuit, options: Options = {}): bigint {
  const context = contextFor(options);
  const checked = { ...checkedInput(input, options, context.budget), weights: undefined };
  if (vocabularyOf(checked).multiplier.denominator !== 1n)
    throw new InputError('the multiplier is a fraction, so use weightedCount');
  return drive(solveInput(checked, {}, context), context.budget).value.numerator;
}

/** The sum over the models of the product of their shown literals' weights. */
export function weightedCount(input: Formula | Circuit, options: WeightedOptions = {}): Rational {
  const context = contextFor(options, ['weights']);
  return drive(solveInput(checkedInput(input, options, context.budget), {}, context), context.budget).value;
}

/** Counts with the projection and the weights that there are, and gives the whole result. */
export function solve(input: Formula | Circuit, options: CountOptions = {}): Result {
  const context = contextFor(options, ['weights', 'float']);
  return drive(solveInput(checkedInput(input, options, context.budget), options, context), context.budget);
}

/** The same as `solve`, but the event loop gets a turn many times a second. */
export async function solveAsync(input: Formula | Circuit, options: AsyncCountOptions = {}): Promise<Result> {
  const context = contextFor(options, ['weights', 'float', 'signal', 'onProgress']);
  const checked = await driveAsync(checkInput(input, options, context.budget), context.budget, options);
  return await driveAsync(solveInput(checked, options, context), context.budget, options);
}

/** A smaller formula with the same count. Its variables are numbered anew, and its multiplier holds what was taken out. */
export function simplify(formula: Formula, options: Options = {}): Formula & { clauses: number[][] } {
  const context = contextFor(options);
  const simplified = drive(
    simplifyCnf(drive(checkWithAssumptions(formula, options, context.budget), context.budget), context),
    context.budget,
  );
  const { aliases, ...cnf } = drive(withWeightMap(simplified, context.budget), context.budget);
  return { ...cnf, ...(aliases.length > 0 && { aliases }), clauses: unpackClauses(cnf.clauses) };
}

/** A decision-DNNF of the formula on its shown variables, which answers any number of queries without a new search. */
export function compile(formula: Formula, options: Options = {}): Circuit {
  const context = contextFor(options);
  return drive(
    compileCnf(drive(checkWithAssumptions(formula, options, context.budget), context.budget), context),
    context.budget,
  );
}

/** For each shown variable, the count or weight of the models in which it is true. */
export function marginals(input: Formula | Circuit, options: WeightedOptions = {}): Marginals {
  const context = contextFor(options, ['weights']);
  return drive(findMarginals(checkedInput(input, options, context.budget), context), context.budget);
}

/** Independent models, each a list of all shown literals: uniform, or in proportion to their weights. */
export function sample(input: Formula | Circuit, howMany: number, options: SampleOptions = {}): number[][] {
  const context = contextFor(options, ['weights', 'seed']);
  if (!Number.isSafeInteger(howMany) || howMany < 0)
    throw new InputError('the number of samples must be a whole number, 0 or more');
  return [
    ...lazily(
      drawSamples(checkedInput(input, options, context.budget), howMany, options.seed ?? freshSeed(), context),
      context.budget,
    ),
  ];
}

/** Pairwise disjoint cubes that cover just the models. Each is found only when it is asked for. */
export function enumerate(input: Formula | Circuit, options: EnumerateOptions = {}): Generator<number[], void> {
  const context = contextFor(options, ['limit', 'total', 'via', 'shrink', 'onStep']);
  return lazily(enumerateCubes(checkedInput(input, options, context.budget), options, context), context.budget);
}

function checkedInput(input: Formula | Circuit, options: WeightedOptions, budget: Budget): Input {
  return drive(checkInput(input, options, budget), budget);
}

function* lazily(cubes: Cubes, budget: Budget): Generator<number[], void> {
  for (let step = advance(cubes, budget); !step.done; step = advance(cubes, budget))
    if (step.value !== undefined) yield step.value;
}
