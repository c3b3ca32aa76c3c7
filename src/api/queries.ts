import type { Steps } from '../base/budget.js';
import { answering, type Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import { Random } from '../base/random.js';
import { Circuit } from '../circuit/circuit.js';
import { CircuitCounter, countCircuit } from '../circuit/count.js';
import { cubesOf } from '../circuit/cubes.js';
import type { Query } from '../circuit/evaluate.js';
import { marginalsOf, type Marginals } from '../circuit/marginals.js';
import { samplesOf } from '../circuit/sample.js';
import { cubesByBlocking } from '../tasks/enumerate/blocking.js';
import { Calculus, type Step } from '../tasks/enumerate/calculus.js';
import { entailmentTest, type Entailment } from '../tasks/enumerate/entailment.js';
import { cubesByDiagram } from '../tasks/enumerate/paths.js';
import { firstCubes, restrictCubes, sortByVariable, totalModels, type Cubes } from '../formula/cubes.js';
import { refuseReported, reportedVariables } from '../formula/distribution.js';
import { encode } from '../formula/encode.js';
import type { CheckedFormula, Vocabulary } from '../formula/formula.js';
import { orderedWeights } from '../formula/ordered-weights.js';
import { resultOf, type Answer, type Result, type WeighedModel } from '../formula/result.js';
import { isMostlyGates } from '../engines/gates/engine.js';
import { Oracle } from '../tasks/queries/oracle.js';
import { expandTables } from '../logic/expand-tables.js';
import type { Scalar } from '../numbers/complex.js';
import { bestOfCircuit, bestOfCnf } from '../tasks/best.js';
import { compileForQueries } from '../tasks/compile.js';
import { countCnf, type CountSettings } from '../tasks/count.js';
import type { Answers } from '../engines/instance.js';
import { answerQuestion } from '../schedule/formula.js';

/** What a question is about: a formula, with any assumptions among its clauses, or a circuit. */
export type Input = CheckedFormula | Query;

export const ENUMERATORS = ['calculus', 'circuit', 'blocking', 'bdd'] as const;

export interface Enumeration {
  /** Stop after this many cubes. */
  readonly limit?: number;
  /** Give complete models rather than partial cubes. */
  readonly total?: boolean;
  /** The default for a formula is the calculus. */
  readonly via?: (typeof ENUMERATORS)[number];
  /** Makes the calculus take a cube as soon as this test says that the trail entails the formula. */
  readonly entailment?: Entailment;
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
  if (isQuery(input)) return input;
  const circuit = yield* compileForQueries(input, context);
  return { circuit, assumptions: [], weights: circuit.vocabulary.weights };
}

export function countInput(input: Input, settings: CountSettings, context: Context): Steps<Answer> {
  refuseReported(vocabularyOf(input));
  if (isQuery(input) && settings.vtree !== undefined)
    throw new InputError('a vtree guides the search on a formula, but this is a circuit');
  return isQuery(input)
    ? answering('circuit', countCircuit(input, context), context)
    : countCnf(input, settings, context);
}

export function* solveInput(input: Input, settings: CountSettings, context: Context): Steps<Result<Scalar>> {
  return yield* resultOf(yield* countInput(input, settings, context), context.budget);
}

/** For one input under one list of assumptions after another. */
export function* openOracle(input: Input, float: boolean, context: Context): Steps<Pick<Oracle, 'answer' | 'under'>> {
  refuseReported(vocabularyOf(input));
  return isQuery(input) ? yield* CircuitCounter.of(input, context) : new Oracle(input, float, context);
}

export function findMarginals(input: Input, context: Context): Steps<Marginals<Scalar>> {
  function* onCircuit(own: Context): Steps<Marginals<Scalar>> {
    return yield* marginalsOf(yield* toQuery(input, own), own.budget);
  }
  return isQuery(input) ? onCircuit(context) : answerQuestion({ kind: 'marginals', cnf: input }, onCircuit, context);
}

export function findBest(input: Input, most: number, context: Context): Steps<WeighedModel[]> {
  return isQuery(input) ? bestOfCircuit(input, most, context.budget) : bestOfCnf(input, most, context);
}

export function* drawSamples(input: Input, count: number, seed: number, context: Context): Cubes {
  yield* orderedWeights(vocabularyOf(input), 'sample', context.budget);
  const source = isQuery(input)
    ? input
    : yield* answerQuestion({ kind: 'sample', cnf: input }, (own) => toQuery(input, own), context);
  const models =
    typeof source === 'function' ? drawWith(source, count, seed) : samplesOf(source, count, seed, context.budget);
  yield* onReported(models, vocabularyOf(input));
}

function* drawWith(sampler: Answers['sample'], count: number, seed: number): Cubes {
  const random = new Random(seed);
  for (let drawn = 0; drawn < count; drawn++) yield yield* sampler(random);
}

export function enumeratorFor(input: Input, { via }: Enumeration): NonNullable<Enumeration['via']> {
  return via ?? (isQuery(input) ? 'circuit' : 'calculus');
}

/** Pairwise disjoint cubes that cover just the models. Unless `sorted`, literals come in the order of the search. */
export function enumerateCubes(input: Input, settings: Enumeration, context: Context, sorted = true): Cubes {
  const { limit, total, onStep, entailment } = settings;
  const via = enumeratorFor(input, settings);
  if (via !== 'circuit' && isQuery(input)) throw new InputError(`to enumerate via "${via}" needs a CNF, not a circuit`);
  if (via !== 'calculus' && onStep !== undefined) throw new InputError('only the calculus can be traced');
  if (entailment !== undefined && (via !== 'calculus' || settings.shrink))
    throw new InputError('a test of entailment is for the calculus, and takes the place of shrinking');
  const vocabulary = vocabularyOf(input);
  refuseReported(vocabulary);
  let cubes = via === 'circuit' || isQuery(input) ? viaCircuit(input, context) : viaSearch(input, settings, context);
  if (total) cubes = totalModels(cubes, reportedVariables(vocabulary), context.budget);
  else if (sorted) cubes = sortEach(cubes);
  return limit === undefined ? cubes : firstCubes(cubes, limit);
}

/** The other variables fix the parameters, so cubes stay disjoint without them. */
function onReported(cubes: Cubes, vocabulary: Vocabulary): Cubes {
  return vocabulary.distribution === undefined ? cubes : restrictCubes(cubes, new Set(reportedVariables(vocabulary)));
}

function* sortEach(cubes: Cubes): Cubes {
  for (const cube of cubes) yield cube && sortByVariable(cube);
}

function* viaCircuit(input: Input, context: Context): Cubes {
  yield* onReported(cubesOf(yield* toQuery(input, context), context.budget), vocabularyOf(input));
}

function* viaSearch(cnf: CheckedFormula, settings: Enumeration, context: Context): Cubes {
  const { via = 'calculus', shrink = true, onStep } = settings;
  const plain = yield* expandTables({ ...cnf, weights: undefined }, context.budget);
  const { problem } = yield* encode(plain, context.budget, { asWritten: via === 'calculus' });
  if (via === 'blocking') return yield* cubesByBlocking(problem, shrink, context);
  if (via === 'bdd') return yield* cubesByDiagram(problem, context);
  // Shrinking keeps the value of every gate, even of one that does not matter, so on a circuit its cubes stay long.
  const isCircuit = settings.shrink === undefined && isMostlyGates(plain, problem);
  const { entailment = isCircuit ? 'propagation' : undefined } = settings;
  const entails = entailment && (yield* entailmentTest(entailment, plain, problem, context));
  const calculus = yield* Calculus.of(problem, { shrink: shrink && entails === undefined, entails, onStep }, context);
  while (!calculus.done) yield calculus.advance() ? calculus.cube() : undefined;
}
