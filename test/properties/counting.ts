import assert from 'node:assert/strict';
import { Budget } from '../../src/base/budget.js';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { COUNTING_ENGINES, ENGINE_CHOICES, type Techniques } from '../../src/base/techniques.js';
import { Search } from '../../src/engines/search/search.js';
import { encode } from '../../src/formula/encode.js';
import { fromDimacs } from '../../src/formula/problem.js';
import { InputError, Rational, type Formula } from '../../src/index.js';
import { tangledXors } from '../../src/simplify/parity-system.js';
import { solveInput, exactValue } from '../../src/tasks/count.js';
import { IntegerAlgebra, toBigint, type Integer } from '../../src/values/integer-algebra.js';
import type { Outcome } from '../../src/values/outcome.js';
import { bruteForce, holds, modelsOf, range, shownOf, weigh, type SmallFormula } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { network } from '../support/networks.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, finish, rounded } from '../support/steps.js';

export function countWith(formula: Formula, context: Context, float = false) {
  return drive(solveInput(checked(formula), { float }, context), context.budget);
}

/** The whole pipeline, for all four tasks and any switches. */
export function countsMatchBruteForce(random: Random, tally: Tally) {
  const formula = make.chance(random, 0.1) ? make.withTask(random, network(random, 13)) : make.anyFormula(random);
  const { satisfiable, value, statistics, task } = countWith(formula, make.anyContext(random));
  assert.deepEqual({ satisfiable, value: value.toString() }, bruteForce(formula));
  addUp(tally, { ...statistics, [task]: 1, satisfiableZero: +(satisfiable && value.numerator === 0n) });
}

export function countingEnginesMatchBruteForce(random: Random, tally: Tally) {
  const [formula, engine] = [make.anyFormula(random), make.pick(random, COUNTING_ENGINES)];
  const context = make.anyContext(random, { ...make.anySwitches(random), simplify: make.chance(random, 0.3), engine });
  const { satisfiable, value, digits, statistics } = countWith(formula, context, make.chance(random, 0.2));
  if (digits === undefined) assert.deepEqual({ satisfiable, value: value.toString() }, bruteForce(formula));
  else assert.deepEqual(rounded(value, digits), rounded(weigh(formula, modelsOf(formula)), digits));
  addUp(tally, { ...statistics, [engine]: 1 });
}

/** Each with the others switched off. One that does not take a formula must say so. */
export function forcedEnginesMatchBruteForce(random: Random, tally: Tally) {
  const formula = make.chance(random, 0.2) ? make.withTask(random, network(random, 13)) : make.anyFormula(random);
  const engine = make.pick(random, ENGINE_CHOICES.slice(1));
  const context = make.anyContext(random, { ...make.anySwitches(random), engine });
  try {
    const { satisfiable, value, digits, statistics } = countWith(formula, context, make.chance(random, 0.2));
    if (digits === undefined) assert.deepEqual({ satisfiable, value: value.toString() }, bruteForce(formula));
    else assert.deepEqual(rounded(value, digits), rounded(weigh(formula, modelsOf(formula)), digits));
    const isLeftToSearch = engine === 'tables' && !satisfiable;
    if (engine !== 'forget' && !isLeftToSearch) assert.deepEqual(statistics.engines, [engine]);
    addUp(tally, { [engine]: +satisfiable });
  } catch (error) {
    const mayDecline =
      engine === 'tables' || engine === 'layers' || (engine === 'gates' && formula.projection !== undefined);
    if (!(mayDecline && error instanceof InputError && error.message.includes(`"${engine}" takes`))) throw error;
  }
}

/** Along a narrow band with long weights, the bottom-up engine turns stretches of levels into matrices. */
export function longValuesMatchBruteForce(random: Random, tally: Tally) {
  const [variables, width] = [make.between(random, 11, 14), make.between(random, 2, 3)];
  const clauses = range(variables - width + 1).map((first) => make.clauseOver(random, range(width, first), width));
  const weight = () => new Rational(BigInt(make.between(random, -2, 9)) * 10n ** BigInt(random.below(40)) + 1n);
  const weights = new Map(range(variables).flatMap((v) => [[v, weight()] as const, [-v, weight()] as const]));
  const formula = { ...make.withTask(random, { variables, clauses }), weights };
  const context = make.anyContext(random, { ...make.anySwitches(random), simplify: false, engine: 'bottom-up' });
  const { satisfiable, value, statistics } = countWith(formula, context);
  assert.deepEqual({ satisfiable, value: value.toString() }, bruteForce(formula));
  addUp(tally, statistics);
}

/** The search alone, with clauses injected as if learned and the given branching priority by variable. */
export function searchAlone(
  formula: SmallFormula,
  injected: number[][],
  priorityOf: (variable: number) => number,
  context: Context,
  cacheBytes = 1e6,
) {
  const encoding = drive(encode(checked(formula), context.budget), context.budget);
  const { origin } = encoding.problem;
  const inProblem = (literal: number) => Math.sign(literal) * origin.indexOf(Math.abs(literal));
  const usable = injected.filter((clause) => clause.every((literal) => origin.includes(Math.abs(literal))));
  const redundant = Int32Array.from(usable.flatMap((clause) => [...clause.map(inProblem).map(fromDimacs), 0]));
  const problem = { ...encoding.problem, redundant };
  const { kernel, thinning } = context.techniques;
  const equations = drive(tangledXors(problem, context), context.budget);
  const settings = { priority: Float64Array.from(origin, priorityOf), cacheBytes, kernel, thinning, equations };
  const search = drive(Search.of(problem, finish(IntegerAlgebra.of, problem), settings, context), context.budget);
  const { satisfiable, value } = drive(search.step(Infinity), context.budget) as Outcome<Integer>;
  return { satisfiable, value: finish(exactValue, [[drive(toBigint(value), context.budget), 1]], encoding).toString() };
}

export function impliedClauses(random: Random, formula: SmallFormula): number[][] {
  const models = modelsOf({ ...formula, projection: undefined });
  return range(40)
    .map(() => make.clauseOver(random, range(formula.variables - 1, 2), make.between(random, 1, 2)))
    .map((clause) => [make.signed(random, 1), ...clause])
    .filter((clause) => clause.length > 1 && models.every((model) => clause.some((literal) => holds(model, literal))));
}

/** Every combination of the search's own switches, on the shapes that poison a cache. */
export function searchMatchesBruteForce(random: Random, tally: Tally) {
  const formula = make.chance(random, 0.6) ? make.withTask(random, make.hubs(random)) : make.anyFormula(random);
  const expected = bruteForce(formula);
  // More than a few would refute the gadget at once.
  const injected = impliedClauses(random, formula)
    .filter((clause) => clause.length > 2 || make.chance(random, 0.1))
    .slice(0, 3);
  for (let bits = 0; bits < 16; bits++) {
    const [components, cache, bce, learning] = [1, 2, 4, 8].map((bit) => (bits & bit) === 0);
    const switches: Partial<Techniques> = { ...make.anySwitches(random), components, cache, bce, learning };
    const context = new Context(new Budget(), switches, make.pick(random, [1, 1e-3]));
    const hubsFirst = make.chance(random, 0.5);
    const priorityOf = (variable: number) => 1000 * (random.fraction() + +(hubsFirst && variable === 1));
    assert.deepEqual(searchAlone(formula, injected, priorityOf, context, make.pick(random, [300, 1e6])), expected);
    addUp(tally, context.statistics);
  }
}

export function floatDigitsAreCertain(random: Random, tally: Tally) {
  const formula = make.anyFormula(random);
  formula.weights ??= new Map([[1, new Rational(1n, 3n)]]);
  const exact = weigh(formula, modelsOf(formula));
  const { value, digits, statistics } = countWith(formula, make.anyContext(random), true);
  if (digits === undefined) assert.equal(value.toString(), exact.toString());
  else assert.deepEqual(rounded(value, digits), rounded(exact, digits));
  addUp(tally, { rounded: +(digits !== undefined), exact: +(digits === undefined), kernels: statistics.kernels });
}

/** Too large for brute force, and large enough for real conflicts, restarts and separators. */
export function largerFormula(random: Random): SmallFormula {
  const inputs = make.between(random, 8, 16);
  const formula = make.chance(random, 0.5)
    ? make.threeSat(random, make.between(random, 20, 42), 2.8 + 1.5 * random.fraction())
    : make.circuit(random, inputs, inputs + make.between(random, 15, 40));
  return make.withTask(random, formula);
}

/** count(F) = count(F ∧ x) + count(F ∧ ¬x) for a shown x, and names do not matter; each side has its own switches. */
export function identitiesHold(random: Random, tally: Tally) {
  const formula = largerFormula(random);
  const valueOf = (own: SmallFormula) => {
    const switches = {
      ...make.anySwitches(random),
      cache: true,
      components: true,
      engine: make.pick(random, ['auto', 'search'] as const),
    };
    const context = new Context(
      new Budget({ memory: make.pick(random, [0.02, 16]) }),
      switches,
      make.pick(random, [1, 1e-2, 1e-3]),
    );
    const { value } = countWith(own, context);
    addUp(tally, context.statistics);
    return value;
  };
  const whole = valueOf(formula).toString();

  assert.equal(valueOf(make.renamed(random, formula)).toString(), whole);

  const x = make.pick(random, shownOf(formula));
  if (x === undefined) return;
  const [a, b] = [x, -x].map((literal) => valueOf({ ...formula, clauses: [...formula.clauses, [literal]] }));
  const sum = new Rational(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);
  assert.equal(sum.toString(), whole);
}

export const PROPERTIES = [
  countsMatchBruteForce,
  countingEnginesMatchBruteForce,
  forcedEnginesMatchBruteForce,
  longValuesMatchBruteForce,
  searchMatchesBruteForce,
  floatDigitsAreCertain,
  identitiesHold,
];
