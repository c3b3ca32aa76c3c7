import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { InputError } from '../base/errors.js';
import type { Query } from '../circuit/query.js';
import { rankCircuit } from '../circuit/rank.js';
import { sortByVariable } from '../formula/cubes.js';
import { ownScope, refuseReported } from '../formula/distribution.js';
import { encode } from '../formula/encode.js';
import { shownMarks, withUnits, type CheckedFormula, type Vocabulary } from '../formula/formula.js';
import { orderedWeights } from '../formula/ordered-weights.js';
import type { WeighedModel } from '../formula/result.js';
import type { Weights } from '../formula/weights.js';
import { expandTables } from '../logic/expand-tables.js';
import { divideByPowers, expand, Factors } from '../numbers/powers.js';
import { ONE, type Rational } from '../numbers/rational.js';
import { answerQuestion, forcedEncoding } from '../schedule/formula.js';
import { countInRounds } from '../schedule/rounds.js';
import { literalsOf, Scales, type Candidate } from '../values/candidates.js';
import { Ranker, RankingAlgebra } from '../values/ranker.js';
import type { Ranking } from '../values/ranking.js';
import type { ValueType } from '../values/value-types.js';
import { forgetHidden } from './forget.js';
import { freeVariables } from './free-variables.js';
import { isQuery, type Input } from './input.js';

/** All the models are held in memory. */
export const MOST_RANKED = 100_000;

/** The heaviest models, the heaviest first. */
function* bestOfCnf(cnf: CheckedFormula, most: number, context: Context): Steps<WeighedModel[]> {
  yield* checkOrdered(cnf, context.budget);
  return yield* answerQuestion({ kind: 'best', cnf, most }, (own) => bestOfClauses(cnf, most, own), context);
}

export function* bestOfCircuit(query: Query, most: number, budget: Budget): Steps<WeighedModel[]> {
  const vocabulary = { ...query.circuit.vocabulary, weights: query.weights };
  const weights = yield* checkOrdered(vocabulary, budget);
  const ranker = new Ranker(most, yield* Scales.of(vocabulary, weights, budget), budget);
  const ranking = yield* rankCircuit(query, ranker, budget);
  return yield* weighEach(yield* ranker.candidatesOf(ranking), vocabulary, weights, budget);
}

export function checkOrdered(vocabulary: Vocabulary, budget: Budget): Steps<Weights<Rational> | undefined> {
  refuseReported(vocabulary);
  if (vocabulary.multiplier.numerator < 0n) throw new InputError('cannot rank the models: the multiplier is negative');
  return orderedWeights(vocabulary, 'rank the models', budget);
}

function* bestOfClauses(given: CheckedFormula, most: number, context: Context): Steps<WeighedModel[]> {
  const { budget } = context;
  const cnf = yield* expandTables(given, budget);
  if (context.techniques.engine === 'forget') {
    const inner = context.with({ engine: 'auto' });
    return yield* bestOfClauses(yield* forgetHidden(cnf, inner), most, inner);
  }
  const weights = yield* checkOrdered(cnf, budget);
  const ranker = new Ranker(most, yield* Scales.of(cnf, weights, budget), budget);
  const [shown, needed] = [shownMarks(cnf), new Array<number>()];
  yield* budget.each(weights ?? [], 10, ([literal, { numerator }]) => {
    if (numerator === 0n && shown[Math.abs(literal)] === 1) needed.push(-literal);
  });
  // Models of weight 0 are looked at only if there are too few others.
  let ranking = yield* rankClauses(withUnits(cnf, needed), ranker, context);
  if (ranking.length < most && needed.length > 0) ranking = yield* rankClauses(cnf, ranker, context);
  return yield* weighEach(yield* ranker.candidatesOf(ranking), cnf, weights, budget);
}

/** The rewrites see no weights, and keep the models. Those that keep only the count would lose the one that is asked for. */
function* rankClauses(weighted: CheckedFormula, ranker: Ranker, context: Context): Steps<Ranking> {
  const { budget } = context;
  const cnf = { ...weighted, weights: undefined };
  budget.phase = 'simplifying';
  const encoding = yield* forcedEncoding({ cnf }, context) ?? encode(cnf, budget);
  const rankings: ValueType<Ranking> = {
    *algebraFor(problem) {
      if (budget.spend(10)) yield;
      return new RankingAlgebra(ranker, problem);
    },
  };
  const count = yield* countInRounds(
    encoding.problem,
    rankings,
    { source: { cnf, encoding }, keepModels: true },
    context,
  );
  if (!count.satisfiable) return ranker.zero;
  budget.phase = 'evaluating';
  const factors = [count.value, ranker.assignment(Array.from(count.fixed), [])];
  yield* budget.each(yield* freeVariables(cnf, count, budget), 50, (variable) => factors.push(ranker.either(variable)));
  return yield* ranker.productOf(factors);
}

/** With the multiplier, so that the weights of all models add up to the count. */
function* weighEach(
  candidates: readonly Candidate[],
  vocabulary: Vocabulary,
  weights: Weights<Rational> | undefined,
  budget: Budget,
): Steps<WeighedModel[]> {
  const models: WeighedModel[] = [];
  const { variables } = ownScope(vocabulary);
  for (const candidate of candidates) {
    const literals = sortByVariable(literalsOf(candidate));
    const [top, bottom] = [new Factors(budget), new Factors(budget)];
    const include = ({ numerator, denominator }: Rational): void => (
      top.include(numerator),
      bottom.include(denominator)
    );
    include(vocabulary.multiplier);
    yield* budget.each(literals, 20, (literal) => include(weights?.get(literal) ?? ONE));
    const weight = yield* divideByPowers(yield* expand(top.powers, budget), bottom.powers, budget);
    models.push({ literals: literals.filter((literal) => Math.abs(literal) <= variables), weight });
  }
  return models;
}

export function findBest(input: Input, most: number, context: Context): Steps<WeighedModel[]> {
  return isQuery(input) ? bestOfCircuit(input, most, context.budget) : bestOfCnf(input, most, context);
}
