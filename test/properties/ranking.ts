import assert from 'node:assert/strict';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { compile, Rational } from '../../src/index.js';
import { findBest } from '../../src/tasks/best.js';
import type { Input } from '../../src/tasks/input.js';
import { maskOf, modelsOf, range, shownOf, weigh } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';

const descending = (a: Rational, b: Rational) =>
  Math.sign(Number(b.numerator * a.denominator - a.numerator * b.denominator));

/** `weights` has every model. Ties may be broken either way. */
export function checkBest(random: Random, tally: Tally, input: Input, shown: number[], weights: Map<number, Rational>) {
  const engine = make.pick(random, ['auto', 'auto', ...make.GENERAL_ENGINES] as const);
  const context = make.anyContext(random, { ...make.anySwitches(random), engine });
  const most = make.pick(random, [1, 1, 2, 5, 8, 9, 40, 300]);
  const found = drive(findBest(input, most, context), context.budget);
  const masks = found.map(({ literals }) => maskOf(literals.filter((literal) => literal > 0)));
  for (const { literals } of found) assert.deepEqual(literals.map(Math.abs), shown);
  assert.equal(new Set(masks).size, found.length);
  const expected = [...weights.values()].sort(descending).slice(0, most).map(String);
  assert.deepEqual(
    found.map(({ weight }) => `${weight}`),
    expected,
  );
  assert.deepEqual(
    masks.map((mask) => `${weights.get(mask)}`),
    expected,
  );
  addUp(tally, { ...context.statistics, [engine]: 1, weightless: +expected.includes('0') });
}

/** No double tells these apart. */
function nearTies(random: Random, variables: number): Map<number, Rational> {
  const base = 3n ** BigInt(make.pick(random, [40, 700]));
  const literals = range(variables).flatMap((variable) => [variable, -variable]);
  return new Map(literals.map((literal) => [literal, new Rational(base + BigInt(random.below(3)), base)]));
}

export function heaviestModelsMatchBruteForce(random: Random, tally: Tally) {
  const formula = make.anyFormula(random, { negative: false });
  if (formula.variables < 10 && make.chance(random, 0.4)) formula.weights = nearTies(random, formula.variables);
  const weights = new Map(modelsOf(formula).map((model) => [model, weigh(formula, [model])]));
  const cnf = checked(formula);
  const input = make.chance(random, 0.15) ? { circuit: compile(formula), assumptions: [], weights: cnf.weights } : cnf;
  checkBest(random, tally, input, shownOf(formula), weights);
}

export const PROPERTIES = [heaviestModelsMatchBruteForce];
