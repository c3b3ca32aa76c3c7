import type { Context } from '../../base/context.js';
import { InputError } from '../../base/errors.js';
import { cubesOf } from '../../circuit/cubes.js';
import { isMostlyGates } from '../../engines/gates/engine.js';
import { firstCubes, sortByVariable, totalModels, type Cubes } from '../../formula/cubes.js';
import { refuseReported, reportedVariables } from '../../formula/distribution.js';
import { encode } from '../../formula/encode.js';
import type { CheckedFormula } from '../../formula/formula.js';
import { expandTables } from '../../logic/expand-tables.js';
import { toQuery } from '../compile.js';
import { isQuery, onReported, vocabularyOf, type Input } from '../input.js';
import { cubesByBlocking } from './blocking.js';
import { Calculus, type Step } from './calculus.js';
import { entailmentTest, type Entailment } from './entailment.js';
import { cubesByDiagram } from './paths.js';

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
