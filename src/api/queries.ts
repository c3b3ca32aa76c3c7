import type { Steps } from '../base/budget.js';
import type { Context, Meters } from '../base/context.js';
import { InputError } from '../base/errors.js';
import { Circuit } from '../circuit/circuit.js';
import { cubesOf } from '../circuit/cubes.js';
import { evaluate, findLive, type Query } from '../circuit/evaluate.js';
import { marginalsOf, type Marginals } from '../circuit/marginals.js';
import { samplesOf } from '../circuit/sample.js';
import { Calculus, type Step } from '../enumerate/calculus.js';
import { firstCubes, sortByVariable, totalModels, type Cubes } from '../formula/cubes.js';
import { encode } from '../formula/encode.js';
import { shownVariables, taskOf, type CheckedFormula, type Vocabulary } from '../formula/formula.js';
import { resultOf, type Answer, type Result } from '../formula/result.js';
import { compileCnf } from '../schedule/compile.js';
import { countCnf, type CountSettings } from '../schedule/count.js';

/** What a question is about: a formula, with any assumptions among its clauses, or a circuit. */
export type Input = CheckedFormula | Query;

export interface Enumeration {
  /** Stop after this many cubes. */
  readonly limit?: number;
  /** Give complete models rather than partial cubes. */
  readonly total?: boolean;
  /** The default for a formula is the calculus. */
  readonly via?: 'calculus' | 'circuit';
  /** If false, a model is taken as soon as the trail satisfies every clause, as in the paper. */
  readonly shrink?: boolean;
  /** Gets each step of the calculus. */
  readonly onStep?: (step: Step) => void;
}

function isQuery(input: Input): input is Query {
  return 'circuit' in input && input.circuit instanceof Circuit;
}

export function vocabularyOf(input: Input): Vocabulary {
  return isQuery(input) ? { ...input.circuit.vocabulary, weights: input.weights } : input;
}

function* toQuery(input: Input, context: Context): Steps<Query> {
  return isQuery(input)
    ? input
    : { circuit: yield* compileCnf(input, context), assumptions: [], weights: input.weights };
}

export function countInput(input: Input, settings: CountSettings, context: Context): Steps<Answer> {
  return isQuery(input) ? countCircuit(input, context) : countCnf(input, settings, context);
}

export function* solveInput(input: Input, settings: CountSettings, context: Context): Steps<Result> {
  return yield* resultOf(yield* countInput(input, settings, context), context.budget);
}

function* countCircuit(query: Query, { budget, statistics }: Meters): Steps<Answer> {
  const evaluation = yield* evaluate(query, budget);
  const satisfiable = evaluation.total !== 0n || (yield* findLive(query, budget)).at(-1) === 1;
  return {
    task: taskOf(vocabularyOf(query)),
    satisfiable,
    value: yield* evaluation.unscale(evaluation.total),
    statistics,
  };
}

export function* findMarginals(input: Input, context: Context): Steps<Marginals> {
  return yield* marginalsOf(yield* toQuery(input, context), context.budget);
}

export function* drawSamples(input: Input, count: number, seed: number, context: Context): Cubes {
  yield* samplesOf(yield* toQuery(input, context), count, seed, context.budget);
}

/** Pairwise disjoint cubes that cover just the models. Unless `sorted`, literals come in the order of the search. */
export function enumerateCubes(input: Input, settings: Enumeration, context: Context, sorted = true): Cubes {
  const { limit, total, via = isQuery(input) ? 'circuit' : 'calculus', onStep } = settings;
  if (via === 'calculus' && isQuery(input)) throw new InputError('the calculus needs a CNF, not a circuit');
  if (via === 'circuit' && onStep !== undefined) throw new InputError('only the calculus can be traced, not a circuit');
  let cubes = via === 'circuit' || isQuery(input) ? viaCircuit(input, context) : viaCalculus(input, settings, context);
  if (total) cubes = totalModels(cubes, shownVariables(vocabularyOf(input)), context.budget);
  else if (sorted) cubes = sortEach(cubes);
  return limit === undefined ? cubes : firstCubes(cubes, limit);
}

function* sortEach(cubes: Cubes): Cubes {
  for (const cube of cubes) yield cube && sortByVariable(cube);
}

function* viaCircuit(input: Input, context: Context): Cubes {
  yield* cubesOf(yield* toQuery(input, context), context.budget);
}

function* viaCalculus(cnf: CheckedFormula, { shrink = true, onStep }: Enumeration, context: Context): Cubes {
  const { problem } = yield* encode({ ...cnf, weights: undefined }, context.budget, { asWritten: true });
  const calculus = yield* Calculus.of(problem, { shrink, onStep }, context);
  while (!calculus.done) yield calculus.advance() ? calculus.cube() : undefined;
}
