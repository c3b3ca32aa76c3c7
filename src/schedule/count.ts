import type { Budget, Steps } from '../base/budget.js';
import type { Context } from '../base/context.js';
import { IntList } from '../base/int-list.js';
import type { Vtree } from '../circuit/vtree.js';
import { encode, type Encoding } from '../formula/encode.js';
import { taskOf, type CheckedFormula } from '../formula/formula.js';
import type { Problem } from '../formula/problem.js';
import type { Answer } from '../formula/result.js';
import { expandTables } from '../logic/expand-tables.js';
import { certainDigits, FLOAT_DIGITS } from '../numbers/decimal.js';
import type { Float } from '../numbers/float.js';
import { divideByPowers, expand, isZero, type Powers } from '../numbers/powers.js';
import { Rational } from '../numbers/rational.js';
import { solveXorLines } from '../simplify/xor-lines.js';
import { toBigint } from '../values/integer-algebra.js';
import { EXACT, FLOAT } from '../values/value-types.js';
import { evaluateProblem } from './evaluate.js';
import { forgetHidden } from './forget.js';
import { chosenMethod, type Method } from './methods.js';
import { countOnTables } from './networks.js';
import type { Helpers } from './portfolio.js';
import type { Count } from './rounds.js';
import { checkAlongVtree } from './structured.js';

export interface CountSettings {
  readonly float?: boolean;
  readonly helpers?: Helpers;
  readonly vtree?: Vtree;
}

/** A literal of weight 0 adds nothing to the count, so its negation becomes a unit clause. */
export interface CountingEncoding extends Encoding {
  /** The problem without those units, if there are any: it may have a model where the other has none. */
  readonly unrestricted?: Problem;
}

export function countCnf(cnf: CheckedFormula, settings: CountSettings, context: Context): Steps<Answer> {
  if (settings.vtree !== undefined) checkAlongVtree(cnf, settings.vtree, context);
  return countOnTables(cnf, settings.float ?? false, countClauses(cnf, settings, context), context);
}

function* countClauses(given: CheckedFormula, settings: CountSettings, context: Context): Steps<Answer> {
  const { budget, statistics } = context;
  const { float, helpers, vtree } = settings;
  const cnf = yield* expandTables(given, budget);
  if (context.techniques.engine === 'forget') {
    const inner = context.with({ engine: 'auto' });
    return yield* countClauses(yield* forgetHidden(cnf, inner), settings, inner);
  }
  const { encoding, evaluate }: Method<CountingEncoding> = (yield* chosenMethod(cnf, vtree, context)) ?? {
    encoding: yield* encodeForCounting(cnf, context),
    evaluate: (problem, type) => evaluateProblem(cnf, problem, type, { helpers }, context),
  };

  let [satisfiable, value]: [boolean, Answer['value'] | undefined] = [false, undefined];
  if (float && cnf.weights !== undefined) {
    const solution = yield* evaluate(encoding.problem, FLOAT);
    [satisfiable, value] = [solution.satisfiable, yield* roundedValue(solution, encoding, budget)];
  }
  if (value === undefined) {
    const solution = yield* evaluate(encoding.problem, EXACT);
    const count: Powers = [[yield* toBigint(solution.value), 1], ...solution.factor];
    [satisfiable, value] = [solution.satisfiable, yield* exactValue(count, encoding, budget)];
  }
  if (!satisfiable && encoding.unrestricted !== undefined)
    ({ satisfiable } = yield* evaluate(encoding.unrestricted, EXACT));
  return { task: taskOf(cnf), satisfiable, value, statistics };
}

export function* encodeForCounting(cnf: CheckedFormula, context: Context): Steps<CountingEncoding> {
  context.budget.phase = 'simplifying';
  const encoding = yield* encode(yield* solveXorLines(cnf, context), context.budget);
  const { problem } = encoding;
  if (!problem.weights?.includes(0n)) return encoding;
  const clauses = new IntList();
  problem.weights.forEach((weight, literal) => weight === 0n && clauses.append([literal ^ 1, 0]));
  clauses.append(problem.clauses);
  // With nothing shown, counting is the question of satisfiability.
  const unrestricted = { ...problem, roles: new Uint8Array(problem.roles.length), weights: undefined };
  return { ...encoding, problem: { ...problem, clauses: clauses.view() }, unrestricted };
}

/** The formula's value, from the count of its encoding. */
export function* exactValue(count: Powers, { factor, denominator }: Encoding, budget: Budget): Steps<Rational> {
  budget.phase = 'evaluating';
  return yield* divideByPowers(yield* expand(count.concat(factor), budget), denominator, budget);
}

function* roundedValue(
  { value, factor: taken }: Pick<Count<Float>, 'value' | 'factor'>,
  encoding: Encoding,
  budget: Budget,
): Steps<Answer['value'] | undefined> {
  const factor = taken.concat(encoding.factor);
  if ((value.mantissa === 0 && value.error === 0) || isZero(factor)) return new Rational(0n);
  return yield* certainDigits(value.toInterval(), [factor, encoding.denominator], FLOAT_DIGITS, budget);
}
