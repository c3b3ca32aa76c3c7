import assert from 'node:assert/strict';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { ENGINE_CHOICES } from '../../src/base/techniques.js';
import { isExact, type Value, type WeighedModel } from '../../src/formula/result.js';
import { compile, formatCircuit, parseCircuit, Rational } from '../../src/index.js';
import { isQuery, type Input } from '../../src/tasks/input.js';
import { findMaximum } from '../../src/tasks/maximize/maximize.js';
import { maskOf, modelsOf, range, shownOf, weigh } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { plus } from '../support/models.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';
import { assertRounds } from './floating.js';

const METHODS = ['constrainedSearch', 'circuitBounds', 'countBounds'] as const;
const isBelow = (a: Rational, b: Rational) => a.numerator * b.denominator < b.numerator * a.denominator;

/** `weights` has every model, on the shown variables and the targets. Ties may be broken either way. */
export function checkMaximum(
  random: Random,
  tally: Tally,
  input: Input,
  targets: number[],
  weights: Map<number, Rational>,
) {
  const engine = make.chance(random, 0.7) ? 'auto' : make.pick(random, ENGINE_CHOICES);
  // In the race the first method would answer nearly always.
  const alone = make.pick(random, [...METHODS, undefined]);
  const methods = alone && Object.fromEntries(METHODS.map((name) => [name, name === alone]));
  const context = make.anyContext(random, { ...make.anySwitches(random), ...methods, engine });
  const sums = new Map<number, Rational>();
  for (const [model, weight] of weights)
    sums.set(model & maskOf(targets), plus(sums.get(model & maskOf(targets)) ?? new Rational(0n), weight));
  const float = make.chance(random, 0.3);
  /** Gives the true weight of the assignment, which must be that of some model. */
  const checkWeight = ({ literals, weight }: WeighedModel<Value>) => {
    assert.deepEqual(literals.map(Math.abs), targets);
    const expected = sums.get(maskOf(literals.filter((literal) => literal > 0))) ?? assert.fail('no model has it');
    if (isExact(weight)) assert.equal(`${weight}`, `${expected}`);
    else assertRounds(weight, expected);
    return expected;
  };
  const heard: Rational[] = [];
  function* onImprove(model: WeighedModel<Value>) {
    heard.push(checkWeight(model));
    yield;
  }
  let found;
  try {
    found = drive(findMaximum(input, targets, { float, onImprove }, context), context.budget);
  } catch (error) {
    if (
      /^the engine|memory/.test((error as Error).message) &&
      ['gates', 'tables', 'domains', 'layers'].includes(engine)
    )
      return;
    throw error;
  }
  if (sums.size === 0) return assert.equal(found, undefined);
  const weight = checkWeight(found!);
  const greatest = [...sums.values()].reduce((a, b) => (isBelow(a, b) ? b : a));
  if (float) assert.ok(weight.toNumber() >= greatest.toNumber() * (1 - 1e-9));
  else assert.equal(`${weight}`, `${greatest}`);
  assert.ok(heard.every((own, index) => index === 0 || isBelow(heard[index - 1], own)));
  addUp(tally, {
    ...context.statistics,
    [isQuery(input) ? 'circuit' : `by ${engine}`]: 1,
    [alone ?? 'raced']: 1,
    improved: +(heard.length > 1),
    weightless: +(greatest.numerator === 0n),
  });
}

export function maximaMatchBruteForce(random: Random, tally: Tally) {
  const formula = make.anyFormula(random, { negative: false });
  const isCompiled = make.chance(random, 0.15);
  const share = make.pick(random, [0.2, 0.4, 0.7]);
  const targets = (isCompiled ? shownOf(formula) : range(formula.variables)).filter(() => make.chance(random, share));
  const projection = range(formula.variables).filter((v) => targets.includes(v) || shownOf(formula).includes(v));
  const meant = { ...formula, projection };
  const weights = new Map(modelsOf(meant).map((model) => [model, weigh(meant, [model])]));
  if (!isCompiled) return checkMaximum(random, tally, checked(formula), targets, weights);
  const { text, sidecar } = formatCircuit(compile(formula), make.pick(random, ['c2d', 'd4']));
  const circuit = parseCircuit(text, { sidecar });
  checkMaximum(random, tally, { circuit, assumptions: [], weights: circuit.vocabulary.weights }, targets, weights);
}

export const PROPERTIES = [maximaMatchBruteForce];
