import type { Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { InputError, inWords } from '../base/errors.js';
import { NoModelError } from '../circuit/evaluate.js';
import type { Explanation } from '../formula/analyses.js';
import { describeLiteral } from '../formula/names.js';
import { fromDimacs } from '../formula/problem.js';
import { Constraints } from '../logic/constraints.js';
import { minimalCore } from '../sat/cores.js';
import { asFormula, type Input } from './input.js';
import { solverFor } from './solving.js';

/** About a second, for naming the assumptions in an error. The solver may find hard what a count has found easy. */
const NAMING_WORK = 1e8;

/**
 * The assumptions are minimised first, under all constraints, so that dropping any one of them is a way out.
 * Then the constraints are, under those assumptions.
 */
export function* explainInput(input: Input, context: Context): Steps<Explanation> {
  const { budget } = context;
  const constraints = yield* Constraints.of(yield* asFormula(input, budget), budget);
  const assumptions = yield* conflictingAssumptions(constraints, Infinity, context);
  if (assumptions === undefined) return { satisfiable: true, assumptions: [], constraints: [] };
  budget.reserve(48 * constraints.count);
  const all = Array.from({ length: constraints.count }, (_, index) => index);
  const { solver } = yield* solverFor(yield* constraints.toCnf(true, budget), context);
  for (const literal of assumptions) solver.addUnit(fromDimacs(literal));
  const selectorOf = (index: number): number => fromDimacs(constraints.variables + 1 + index);
  const core = yield* minimalCore(solver, all.map(selectorOf));
  const needed = all.filter((index) => core?.has(selectorOf(index)));
  return { satisfiable: false, assumptions, constraints: needed.map((index) => constraints.describe(index)) };
}

/** Runs a question that needs a model. If there is none, its error names the assumptions that are to blame. */
export function* namingConflict<Y, T>(
  steps: Generator<Y | void, T, void>,
  input: Input,
  context: Context,
): Generator<Y | void, T, void> {
  try {
    return yield* steps;
  } catch (error) {
    throw yield* withConflict(error, input, context);
  }
}

/** Any other error stays as it is. */
export function* withConflict(error: unknown, input: Input, context: Context): Steps<unknown> {
  if (!(error instanceof NoModelError)) return error;
  const cnf = yield* asFormula(input, context.budget);
  const constraints = cnf.assumed && (yield* Constraints.of(cnf, context.budget));
  const conflict = (constraints && (yield* conflictingAssumptions(constraints, NAMING_WORK, context))) ?? [];
  const cause =
    conflict.length === 0 ? '' : ` with ${inWords(conflict.map((literal) => describeLiteral(literal, cnf.names)))}`;
  return Object.assign(new InputError(error.message + cause), { conflict });
}

/** Gives nothing if there is a model. */
function* conflictingAssumptions(
  constraints: Constraints,
  work: number,
  context: Context,
): Steps<number[] | undefined> {
  const { assumed = [] } = constraints.cnf;
  const { solver } = yield* solverFor(yield* constraints.toCnf(false, context.budget), context);
  const core = yield* minimalCore(solver, assumed.map(fromDimacs), context.budget.work + work);
  return core && [...new Set(assumed)].filter((literal) => core.has(fromDimacs(literal)));
}
