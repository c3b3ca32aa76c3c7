import type { Float } from '../count/float-algebra.js';
import type { Steps } from '../formula/budget.js';
import type { Context } from '../formula/context.js';
import { round } from '../formula/decimal.js';
import { encode, type Encoding } from '../formula/encode.js';
import { taskOf, type Cnf } from '../formula/formula.js';
import { IntList } from '../formula/int-list.js';
import type { Problem } from '../formula/problem.js';
import { divideByPowers, expand, Rational, reduceByPowers } from '../formula/rational.js';
import type { Result } from '../formula/result.js';
import { EXACT, FLOAT, type Arithmetic } from './arithmetic.js';
import type { Solution } from './attempt.js';
import type { Crew } from './crew.js';
import { Rounds } from './rounds.js';
import { Team } from './team.js';

export interface CountSettings {
  readonly float?: boolean;
  readonly crew?: Crew;
}

/** A literal of weight 0 adds nothing to the count, so its negation becomes a unit clause. */
export interface CountingEncoding extends Encoding {
  /** The problem without those units, if there are any: it may have a model where the other has none. */
  readonly unrestricted?: Problem;
}

type Answer = Pick<Result, 'satisfiable' | 'value' | 'digits'>;

const MOST_DIGITS = 15;
/** With fewer certain digits a floating-point count is done again exactly. */
const FEWEST_DIGITS = 6;

export function* countCnf(cnf: Cnf, { float, crew }: CountSettings, context: Context): Steps<Result> {
  const encoding = yield* encodeForCounting(cnf, context);
  const search = <T>(problem: Problem, arithmetic: Arithmetic<T>): Steps<Solution<T>> =>
    new Rounds<T>(problem, arithmetic.algebraFor, context, {
      recruit: crew && ((attempt) => new Team(attempt, arithmetic, crew, context)),
    }).finish();

  let answer: Answer | undefined;
  if (float && cnf.weights !== undefined) answer = withCertainDigits(yield* search(encoding.problem, FLOAT), encoding);
  if (answer === undefined) {
    const { satisfiable, value, plan } = yield* search(encoding.problem, EXACT);
    answer = { satisfiable, value: yield* exactValue(BigInt(value) * plan.factor, encoding) };
  }
  let { satisfiable } = answer;
  if (!satisfiable && encoding.unrestricted !== undefined)
    ({ satisfiable } = yield* search(encoding.unrestricted, EXACT));
  return { task: taskOf(cnf), ...answer, satisfiable, statistics: context.statistics };
}

export function* encodeForCounting(cnf: Cnf, context: Context): Steps<CountingEncoding> {
  context.budget.phase = 'simplifying';
  const encoding = yield* encode(cnf, context.budget);
  const { problem } = encoding;
  if (!problem.weights?.includes(0n)) return encoding;
  const clauses = new IntList();
  problem.weights.forEach((weight, literal) => weight === 0n && clauses.append([literal ^ 1, 0]));
  clauses.append(problem.clauses);
  // With nothing shown, counting is the question of satisfiability.
  const unrestricted = { ...problem, roles: new Uint8Array(problem.roles.length), weights: undefined };
  return { ...encoding, problem: { ...problem, clauses: clauses.view() }, unrestricted };
}

export function exactValue(count: bigint, { factor, denominator }: Encoding): Steps<Rational> {
  return reduceByPowers(count * factor, denominator);
}

/** The most digits to which both ends of the error interval round alike. */
function withCertainDigits({ satisfiable, value, plan }: Solution<Float>, encoding: Encoding): Answer | undefined {
  const { mantissa, error } = value;
  const factor = plan.factor * encoding.factor;
  if ((mantissa === 0 && error === 0) || factor === 0n) return { satisfiable, value: new Rational(0n) };
  const shift = 80 - Math.ceil(Math.log2(Math.abs(mantissa) + error));
  const middle = BigInt(Math.round(mantissa * 2 ** shift));
  const radius = BigInt(Math.ceil(error * 2 ** shift)) + 1n;
  const exponent = value.exponent - shift;
  const scale = factor << BigInt(Math.max(exponent, 0));
  const denominator = expand(encoding.denominator) << BigInt(Math.max(-exponent, 0));
  for (let digits = MOST_DIGITS; digits >= FEWEST_DIGITS; digits--) {
    const [low, high] = [middle - radius, middle + radius].map((end) =>
      round({ numerator: end * scale, denominator }, digits),
    );
    if (low.significand !== high.significand || low.exponent !== high.exponent) continue;
    const numerator = low.significand * 10n ** BigInt(Math.max(low.exponent, 0));
    return { satisfiable, value: divideByPowers(numerator, new Map([[10n, Math.max(-low.exponent, 0)]])), digits };
  }
  return undefined;
}
