import assert from 'node:assert/strict';
import { Budget } from '../../src/base/budget.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { isExact, type Value } from '../../src/formula/result.js';
import { Rational, type Marginals } from '../../src/index.js';
import type { Rounded } from '../../src/numbers/decimal.js';
import { FloatDigits } from '../../src/numbers/float-digits.js';
import { Float } from '../../src/numbers/float.js';
import { toQuery } from '../../src/tasks/compile.js';
import { countInput } from '../../src/tasks/count.js';
import { findMarginals } from '../../src/tasks/marginals.js';
import { holds, modelsOf, range, shownOf, weigh, type SmallFormula } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked, rounded } from '../support/steps.js';

/** A rounded value has just the digits of the true one, and only 0 is exact. */
export function assertRounds(found: Value, exact: Rational) {
  if (isExact(found)) return assert.deepEqual([`${found}`, `${exact}`], ['0', '0']);
  assert.ok((found as Rounded).digits >= 6);
  assert.deepEqual(found, rounded(exact, (found as Rounded).digits));
}

/** 0 and 1 are exact, and any other probability has the digits of the true one. */
export function assertProbability(found: number, part: Rational, total: Rational) {
  const exact = new Rational(part.numerator * total.denominator, part.denominator * total.numerator);
  assert.deepEqual([found === 0, found === 1], [`${exact}` === '0', `${exact}` === '1']);
  assert.ok(Math.abs(found - exact.toNumber()) <= 5e-6 * Math.abs(exact.toNumber()) + Number.MIN_VALUE);
}

export function assertMarginals(found: Marginals<Value>, total: Rational, expected: [number, Rational][]) {
  assertRounds(found.total, total);
  assert.deepEqual(
    found.variables.map(({ variable }) => variable),
    expected.map(([variable]) => variable),
  );
  found.variables.forEach(({ value, probability }, index) => {
    assertRounds(value, expected[index][1]);
    assertProbability(probability, expected[index][1], total);
  });
}

/** Now and then with weights far outside the range of doubles. */
export function weightedFormula(random: Random): SmallFormula {
  const formula = make.anyFormula(random);
  for (const [literal, { numerator, denominator }] of make.chance(random, 0.3) ? (formula.weights ?? []) : []) {
    const scale = 10n ** BigInt(random.below(400));
    const [top, bottom] = make.chance(random, 0.7)
      ? [numerator, denominator * scale]
      : [numerator * scale, denominator];
    formula.weights!.set(literal, new Rational(top, bottom));
  }
  return formula;
}

export function floatingMarginalsMatchBruteForce(random: Random, tally: Tally) {
  const formula = weightedFormula(random);
  const engine = make.pick(random, ['auto', 'search', 'bottom-up', 'gates', 'tables'] as const);
  const context = make.anyContext(random, { ...make.anySwitches(random), engine });
  const report = make.chance(random, 0.5) ? shownOf(formula).filter(() => make.chance(random, 0.4)) : undefined;
  const models = modelsOf(formula);
  const total = weigh(formula, models);
  let found;
  try {
    found = drive(findMarginals(checked(formula), { float: true, report }, context), context.budget);
  } catch (error) {
    const { message } = error as Error;
    if (/^the engine|memory/.test(message) && (engine === 'gates' || engine === 'tables')) return;
    if (total.numerator !== 0n) throw error;
    return assert.match(message, /no probabilities/);
  }
  const having = (variable: number) => models.filter((model) => holds(model, variable));
  assertMarginals(
    found,
    total,
    (report ?? shownOf(formula)).map((variable) => [variable, weigh(formula, having(variable))]),
  );
  addUp(tally, Object.fromEntries(context.statistics.engines.map((name) => [name, 1])));
}

export function floatingCircuitsCountRight(random: Random, tally: Tally) {
  const [formula, context] = [weightedFormula(random), make.anyContext(random)];
  const query = drive(toQuery(checked(formula), context), context.budget);
  const { satisfiable, value } = drive(countInput(query, { float: true }, context), context.budget);
  const models = modelsOf(formula);
  assert.equal(satisfiable, models.length > 0);
  if (formula.weights === undefined) assert.deepEqual(value, weigh(formula, models));
  else assertRounds(value, weigh(formula, models));
  addUp(tally, { rounded: +!isExact(value) });
}

/** Both ends of the interval round to the digits that are given, also next to a power of ten and to a tie. */
export function floatDigitsHoldAtBothEnds(random: Random, tally: Tally) {
  const near = make.pick(random, [1, 1, 10, 1e-5, 0.5, 1.2345675, 9.9999995, 1 + random.fraction()]);
  const mantissa = make.signed(random, near) * (1 + make.signed(random, 10 ** -make.between(random, 5, 17)));
  const error = make.pick(random, [0, Math.abs(mantissa) * 10 ** -make.between(random, 5, 17)]);
  const exponent = make.pick(random, [0, 0, make.between(random, -5000, 5000)]);
  const found = new FloatDigits(new Budget()).round(new Float(mantissa, error, exponent));
  addUp(tally, { [found === undefined ? 'uncertain' : 'certain']: 1 });
  for (const side of found === undefined ? [] : range(3, -1)) {
    const end = BigInt(mantissa * 2 ** 200) + BigInt(side * error * 2 ** 200);
    const [up, down] = [Math.max(0, exponent), 200 + Math.max(0, -exponent)].map(BigInt);
    assert.deepEqual(found, rounded(new Rational(end << up, 1n << down), found!.digits));
  }
}

export const PROPERTIES = [floatingMarginalsMatchBruteForce, floatingCircuitsCountRight, floatDigitsHoldAtBothEnds];
