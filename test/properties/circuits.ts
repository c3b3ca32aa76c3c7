import assert from 'node:assert/strict';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { compile, count, enumerate, formatCircuit, marginals, parseCircuit, sample, solve } from '../../src/index.js';
import { compileCnf } from '../../src/tasks/compile.js';
import { bruteForce, holds, maskOf, modelsOf, shownOf, weigh } from '../support/brute-force.js';
import { modelsOfCircuit } from '../support/circuit-checker.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { checked } from '../support/steps.js';
import { covered } from './enumerating.js';
import { damaged, readOrRefuse } from './reading.js';

/** Each written circuit is sound and equivalent; read back, it answers every query as brute force does. */
export function circuitsMatchBruteForce(random: Random, tally: Tally) {
  const formula = make.anyFormula(random);
  const shown = shownOf(formula);
  const context = make.anyContext(random);
  const compiled = drive(compileCnf(checked(formula), context), context.budget);
  addUp(tally, context.statistics);
  const { text, sidecar } = formatCircuit(compiled, make.pick(random, ['c2d', 'd4'] as const));
  if (formula.variables <= 12) assert.deepEqual(modelsOfCircuit(text, formula.variables, shown), modelsOf(formula));

  const circuit = make.pick(random, [compiled, parseCircuit(text, { sidecar, strict: true })]);
  const assume = make.clauseOver(random, shown, random.below(3));
  const assumed = { ...formula, clauses: [...formula.clauses, ...assume.map((literal) => [literal])] };
  const models = modelsOf(assumed);
  const { satisfiable, value } = solve(circuit, { assume });
  assert.deepEqual({ satisfiable, value: value.toString() }, bruteForce(assumed));
  assert.deepEqual(covered(enumerate(circuit, { assume }), shown), models);

  if (value.numerator === 0n) return assert.throws(() => marginals(circuit, { assume }), /no probabilities/);
  const expected = shown.map((variable) => [
    variable,
    weigh(
      formula,
      models.filter((model) => holds(model, variable)),
    ).toString(),
  ]);
  assert.deepEqual(
    marginals(circuit, { assume }).variables.map((own) => [own.variable, own.value.toString()]),
    expected,
  );

  const isNegative = (literal: number) => (formula.weights?.get(literal)?.numerator ?? 0n) < 0n;
  if (shown.some((variable) => isNegative(variable) || isNegative(-variable)))
    return assert.throws(() => sample(circuit, 1), /negative/);
  for (const model of sample(circuit, 5, { assume, seed: random.below(1e9) })) {
    const mask = maskOf(model.filter((literal) => literal > 0));
    assert.deepEqual(model.map(Math.abs), shown);
    assert.ok(models.includes(mask) && weigh(formula, [mask]).numerator > 0n);
  }
  addUp(tally, { sampled: 1 });
}

/** A damaged file is refused, or else is a circuit whose count fits its cubes. */
export function circuitReaderSurvivesAnyBytes(random: Random, tally: Tally) {
  const formula = make.uniform(random, 6);
  const { text } = formatCircuit(compile(formula), make.pick(random, ['c2d', 'd4'] as const));
  const bytes = damaged(random, text, [
    'o',
    'a',
    't',
    'f',
    'L',
    'A',
    'O',
    'nnf',
    '0',
    '1',
    '2',
    '-3',
    '-',
    '\n',
    '99999999999',
  ]);
  const circuit = readOrRefuse(tally, () => parseCircuit(bytes, { variables: 6, strict: true }));
  if (circuit !== undefined)
    assert.equal(count(circuit), BigInt(new Set(covered(enumerate(circuit), shownOf(formula))).size));
}

export const PROPERTIES = [circuitsMatchBruteForce, circuitReaderSurvivesAnyBytes];
