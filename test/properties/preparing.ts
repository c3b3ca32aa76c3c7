import assert from 'node:assert/strict';
import type { Random } from '../../src/base/random.js';
import { compile, InputError, prepare, Rational } from '../../src/index.js';
import { holds, maskOf, modelsOf, range, shownOf, weigh, type SmallFormula } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { plus, times } from '../support/models.js';
import { addUp, type Tally } from '../support/property.js';
import { rounded } from '../support/steps.js';
import { assertProbability } from './floating.js';

type Prepared = ReturnType<typeof prepare>;
type Given = { assume: number[]; weights?: SmallFormula['weights']; float: boolean };
/** `asked` is the formula with the assumptions and the weights of the question. */
type Question = (prepared: Prepared, given: Given, asked: SmallFormula, random: Random) => void;

function assertValue({ value, digits }: { value: Rational; digits?: number }, exact: Rational) {
  if (digits === undefined) assert.deepEqual(value, exact);
  else assert.deepEqual(rounded(value, digits), rounded(exact, digits));
}

const hasNegative = (formula: SmallFormula) =>
  shownOf(formula).some((v) => [v, -v].some((literal) => (formula.weights?.get(literal)?.numerator ?? 0n) < 0n));

/** The count is linear in each weight, so the derivative is its change from the weight 0 to the weight 1. */
function slopeOf(formula: SmallFormula, models: number[], literal: number): Rational {
  const at = (weight: bigint) =>
    weigh({ ...formula, weights: new Map(formula.weights).set(literal, new Rational(weight)) }, models);
  return plus(at(1n), times(at(0n), new Rational(-1n)));
}

const QUESTIONS: Record<string, Question> = {
  count(prepared, given, asked) {
    const result = prepared.solve(given);
    assert.equal(result.satisfiable, modelsOf(asked).length > 0);
    assertValue(result, weigh(asked, modelsOf(asked)));
  },
  marginals(prepared, given, asked) {
    const models = modelsOf(asked);
    if (weigh(asked, models).numerator === 0n) return assert.throws(() => prepared.marginals(given), InputError);
    const { variables } = prepared.marginals(given);
    assert.equal(variables.length, shownOf(asked).length);
    for (const own of variables)
      assertValue(
        own,
        weigh(
          asked,
          models.filter((model) => holds(model, own.variable)),
        ),
      );
  },
  joint(prepared, given, asked, random) {
    const [models, variables] = [modelsOf(asked), make.shuffled(random, shownOf(asked)).slice(0, random.below(4))];
    const total = weigh(asked, models);
    if (total.numerator === 0n) return assert.throws(() => prepared.joint(variables, given), InputError);
    const { rows } = prepared.joint(variables, given);
    assert.equal(new Set(rows.map(({ literals }) => literals.join())).size, 2 ** variables.length);
    for (const row of rows) {
      const agreeing = models.filter((model) => row.literals.every((literal) => holds(model, literal)));
      assertValue(row, weigh(asked, agreeing));
      assertProbability(row.probability, weigh(asked, agreeing), total);
    }
  },
  gradient(prepared, given, asked) {
    const [models, { total, digits, variables }] = [modelsOf(asked), prepared.gradient(given)];
    assertValue({ value: total, digits }, weigh(asked, models));
    assert.equal(variables.length, shownOf(asked).length);
    for (const { variable, positive, negative, digits } of variables) {
      const expected = [variable, -variable].map((literal) => slopeOf(asked, models, literal));
      if (digits === undefined) assert.deepEqual([positive, negative], expected);
      for (const [side, found] of [positive, negative].entries()) {
        const exact = expected[side].toNumber();
        assert.ok(Math.abs(found.toNumber() - exact) <= (10 ** (1 - (digits ?? 17)) + 1e-15) * Math.abs(exact));
      }
    }
  },
  evaluator(prepared, { assume }, asked, random) {
    const log = !hasNegative(asked) && make.chance(random, 0.5);
    const [evaluator, models] = [prepared.evaluator({ assume, log }), modelsOf(asked)];
    const literals = range(asked.variables).flatMap((variable) => [variable, -variable]);
    const own = literals.map((literal) => asked.weights?.get(literal)?.toNumber() ?? 1);
    const batch = Float64Array.from([...evaluator.weights, ...(log ? own.map(Math.log) : own)]);
    const [values, gradients] = [new Float64Array(2), new Float64Array(batch.length)];
    evaluator.evaluateBatch(batch, values, gradients);
    assert.equal(evaluator.evaluate(batch.subarray(own.length)), values[1]);
    // Where signs cancel, the error goes by the sizes of the terms.
    const sizes = [...(asked.weights ?? [])].map(
      ([l, w]) => [l, w.numerator < 0n ? times(w, new Rational(-1n)) : w] as const,
    );
    const [unsigned, total] = [{ ...asked, weights: new Map(sizes) }, weigh(asked, models).toNumber()];
    const assertNear = (found: number, exact: number, size: number) =>
      assert.ok(Math.abs(found - exact) <= 1e-11 * size);
    assertNear(log ? Math.exp(values[1]) : values[1], total, weigh(unsigned, models).toNumber());
    for (const [index, literal] of log && total === 0 ? [] : literals.entries()) {
      const [slope, size] = [asked, unsigned].map((formula) => slopeOf(formula, models, literal).toNumber());
      const factor = log ? own[index] / total : 1;
      assertNear(gradients[own.length + index], slope * factor, size * factor);
    }
  },
  sample(prepared, given, asked) {
    const models = modelsOf(asked);
    if (hasNegative(asked) || weigh(asked, models).numerator === 0n)
      return assert.throws(() => prepared.sample(1, given), InputError);
    for (const model of prepared.sample(3, given)) {
      const mask = maskOf(model.filter((literal) => literal > 0));
      assert.ok(models.includes(mask) && weigh(asked, [mask]).numerator > 0n);
    }
  },
  best(prepared, { assume, weights }, asked) {
    if (hasNegative(asked)) return assert.throws(() => prepared.best(1, { assume, weights }), InputError);
    const all = modelsOf(asked).map((model) => weigh(asked, [model]));
    all.sort((a, b) => Math.sign(Number(b.numerator * a.denominator - a.numerator * b.denominator)));
    assert.deepEqual(
      prepared.best(2, { assume, weights }).map(({ weight }) => weight),
      all.slice(0, 2),
    );
  },
};

/** One prepared formula or circuit answers questions of all kinds, each under other assumptions and weights. */
export function preparedInputsMatchBruteForce(random: Random, tally: Tally) {
  let formula = make.anyFormula(random);
  while (formula.variables > 11) formula = make.anyFormula(random);
  const isCircuit = make.chance(random, 0.2);
  const options = { ...make.anySwitches(random), float: make.chance(random, 0.5) };
  const prepared = prepare(isCircuit ? compile(formula) : formula, options);
  for (let turn = 0; turn < 8; turn++) {
    const pool = isCircuit || make.chance(random, 0.6) ? shownOf(formula) : range(formula.variables);
    const { weights } = make.withTask(random, { variables: formula.variables, clauses: [] });
    const given = { assume: make.clauseOver(random, pool, random.below(3)), weights, float: make.chance(random, 0.5) };
    const clauses = [...formula.clauses, ...given.assume.map((literal) => [literal])];
    const [name, question] = make.pick(random, Object.entries(QUESTIONS));
    question(prepared, given, { ...formula, clauses, weights: weights ?? formula.weights }, random);
    addUp(tally, { [name]: 1, reweighed: +(weights !== undefined) });
  }
}

export const PROPERTIES = [preparedInputsMatchBruteForce];
