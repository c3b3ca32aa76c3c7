import type { Budget, Pieces } from '../base/budget.js';
import { advance, drive, driveAsync } from '../base/drive.js';
import { InputError } from '../base/errors.js';
import { freshSeed } from '../base/random.js';
import type { Circuit } from '../circuit/circuit.js';
import { copyable } from '../circuit/copies.js';
import { vtreeLines } from '../formats/sdd/vtree-text.js';
import { sddLines } from '../formats/sdd/write-sdd.js';
import { ownScope } from '../formula/distribution.js';
import { checkVariables, unpackClauses, type Formula } from '../formula/formula.js';
import type { Result, WeighedModel } from '../formula/result.js';
import { withWeightMap } from '../formula/to-formula.js';
import type { Complex, Scalar } from '../numbers/complex.js';
import type { Rational } from '../numbers/rational.js';
import { compileCnf } from '../tasks/compile.js';
import { enumerateCubes } from '../tasks/enumerate/enumerate.js';
import { namingConflict } from '../tasks/explain.js';
import { vocabularyOf, type Input } from '../tasks/input.js';
import { findMarginals } from '../tasks/marginals.js';
import { findHeaviest } from '../tasks/maximize/maximize.js';
import { drawSamples } from '../tasks/sample.js';
import { compileToSdd } from '../tasks/sdd.js';
import { simplifyCnf } from '../tasks/simplify.js';
import type { Marginals } from '../values/marginals.js';
import {
  checkInput,
  checkModelCount,
  checkModels,
  checkReport,
  checkSampleCount,
  checkVtree,
  checkWithAssumptions,
  contextFor,
  solveWith,
  valuesFor,
  warnerOf,
  type AsyncCountOptions,
  type BestOptions,
  type ComplexOption,
  type CountOptions,
  type Either,
  type EnumerateOptions,
  type MarginalsOptions,
  type Options,
  type SampleOptions,
  type VtreeOptions,
  type WeightedOptions,
} from './options.js';
import { Publisher } from './publish.js';

/** The number of models, on the projection if there is one. Weights are not used. */
export function count(input: Formula<string> | Circuit, options: VtreeOptions = {}): bigint {
  const context = contextFor(options, ['vtree']);
  const checked = { ...drive(checkModels(input, options, context.budget), context.budget), weights: undefined };
  if (vocabularyOf(checked).multiplier.denominator !== 1n)
    throw new InputError('the multiplier is a fraction, so use weightedCount');
  return (drive(solveWith(checked, options, context), context.budget).value as Rational).numerator;
}

/** In complex numbers. */
export function weightedCount(input: Formula<string> | Circuit, options: CountOptions & ComplexOption): Complex;
/** The sum over the models of the product of their shown literals' weights. */
export function weightedCount(input: Formula<string> | Circuit, options?: CountOptions): Rational;
export function weightedCount(input: Formula<string> | Circuit, options: Either<CountOptions> = {}): Scalar {
  return solve(input, options).value;
}

/** In complex numbers. */
export function solve(input: Formula<string> | Circuit, options: CountOptions & ComplexOption): Result<Complex>;
/** Counts with the projection and the weights that there are, and gives the whole result. */
export function solve(input: Formula<string> | Circuit, options?: CountOptions): Result;
export function solve(input: Formula<string> | Circuit, options: Either<CountOptions> = {}): Result<Scalar> {
  const context = contextFor(options, ['weights', 'complex', 'float', 'vtree']);
  return drive(solveWith(checkedInput(input, options, context.budget), options, context), context.budget);
}

/** In complex numbers. */
export async function solveAsync(
  input: Formula<string> | Circuit,
  options: AsyncCountOptions & ComplexOption,
): Promise<Result<Complex>>;
/** The same as `solve`, but the event loop gets a turn many times a second. */
export async function solveAsync(input: Formula<string> | Circuit, options?: AsyncCountOptions): Promise<Result>;
export async function solveAsync(
  input: Formula<string> | Circuit,
  options: Either<AsyncCountOptions> = {},
): Promise<Result<Scalar>> {
  const context = contextFor(options, ['weights', 'complex', 'float', 'vtree', 'signal', 'onProgress']);
  const checked = await driveAsync(checkInput(input, options, context.budget), context.budget, options);
  return await driveAsync(solveWith(checked, options, context), context.budget, options);
}

/** A smaller formula with the same count. Its variables are numbered anew, and its multiplier holds what was taken out. */
export function simplify(formula: Formula<string>, options: Options = {}): Formula & { clauses: number[][] } {
  const context = contextFor(options);
  const simplified = drive(
    simplifyCnf(drive(checkWithAssumptions(formula, options, context.budget), context.budget), context),
    context.budget,
  );
  const { aliases, ...cnf } = drive(withWeightMap(simplified, context.budget), context.budget);
  return { ...cnf, ...(aliases.length > 0 && { aliases }), clauses: unpackClauses(cnf.clauses) };
}

/** A decision-DNNF of the formula on its shown variables, which answers any number of queries without a new search. */
export function compile(formula: Formula<string>, options: Options = {}): Circuit {
  const context = contextFor(options);
  const { budget } = context;
  const circuit = drive(compileCnf(drive(checkWithAssumptions(formula, options, budget), budget), context), budget);
  return drive(copyable(circuit, budget), budget);
}

/** An SDD of the formula on its shown variables, as the text of the SDD package's two files. */
export function compileSdd(formula: Formula<string>, options: VtreeOptions = {}): { sdd: string; vtree: string } {
  const context = contextFor(options, ['vtree']);
  const { budget } = context;
  const cnf = drive(checkWithAssumptions(formula, options, budget), budget);
  const sdd = drive(compileToSdd(cnf, drive(checkVtree(options, budget), budget), context), budget);
  const text = (pieces: Pieces): string => [...lazily(pieces, budget)].join('');
  return { sdd: text(sddLines(sdd, budget)), vtree: text(vtreeLines(sdd.vtree)) };
}

/** In complex numbers. */
export function marginals(
  input: Formula<string> | Circuit,
  options: MarginalsOptions & ComplexOption,
): Marginals<Complex>;
/** For each shown variable, the count or weight of the models in which it is true. */
export function marginals(input: Formula<string> | Circuit, options?: MarginalsOptions): Marginals;
export function marginals(input: Formula<string> | Circuit, options: Either<MarginalsOptions> = {}): Marginals<Scalar> {
  const context = contextFor(options, ['weights', 'complex', 'float', 'report']);
  const { budget } = context;
  const checked = checkedInput(input, options, budget);
  const publisher = new Publisher(valuesFor(checked, options), budget);
  const settings = drive(checkReport(checked, options, warnerOf(options), budget), budget);
  const found = drive(namingConflict(findMarginals(checked, settings, context), checked, context), budget);
  return drive(publisher.marginals(found), budget);
}

/** Independent models, each a list of all shown literals: uniform, or in proportion to their weights. */
export function sample(input: Formula<string> | Circuit, howMany: number, options: SampleOptions = {}): number[][] {
  const context = contextFor(options, ['weights', 'seed', 'float', 'report']);
  const { budget } = context;
  checkSampleCount(howMany);
  const checked = checkedInput(input, options, budget);
  const settings = drive(checkReport(checked, options, warnerOf(options), budget), budget);
  const models = drawSamples(checked, howMany, { ...settings, seed: options.seed ?? freshSeed() }, context);
  return [...lazily(namingConflict(models, checked, context), budget)];
}

/**
 * The heaviest models, the heaviest first. There are fewer only if the input has no more. With `maximize`, it is the one
 * assignment to those variables that leaves the greatest weight.
 */
export function best(input: Formula<string> | Circuit, howMany = 1, options: BestOptions = {}): WeighedModel[] {
  const context = contextFor(options, ['weights', 'maximize', 'float', 'onImprove']);
  const { budget } = context;
  checkModelCount(howMany);
  const checked = drive(checkInput(input, options, budget, true), budget);
  const [vocabulary, publisher] = [vocabularyOf(checked), new Publisher((value) => value, budget)];
  const maximize = options.maximize
    ? drive(checkVariables(options.maximize, 'maximize', ownScope(vocabulary), warnerOf(options), budget), budget)
    : vocabulary.maximize;
  const settings = { maximize, float: options.float, onImprove: publisher.listener(options.onImprove) };
  return drive(publisher.models(drive(findHeaviest(checked, howMany, settings, context), budget)), budget);
}

/** Pairwise disjoint cubes that cover just the models. Each is found only when it is asked for. */
export function enumerate(input: Formula<string> | Circuit, options: EnumerateOptions = {}): Generator<number[], void> {
  const context = contextFor(options, ['limit', 'total', 'via', 'entailment', 'shrink', 'onStep']);
  const checked = drive(checkModels(input, options, context.budget), context.budget);
  return lazily(enumerateCubes(checked, options, context), context.budget);
}

function checkedInput(input: Formula<string> | Circuit, options: WeightedOptions, budget: Budget): Input {
  return drive(checkInput(input, options, budget), budget);
}

function* lazily<T>(items: Generator<T | void, void, void>, budget: Budget): Generator<T, void> {
  for (let step = advance(items, budget); !step.done; step = advance(items, budget))
    if (step.value !== undefined) yield step.value;
}
