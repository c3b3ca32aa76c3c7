import assert from 'node:assert/strict';
import { InputError } from '../../src/base/errors.js';
import type { Random } from '../../src/base/random.js';
import { Rational, solve } from '../../src/index.js';
import { bruteForce, modelsOf, range, weigh, type SmallFormula } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { rounded } from '../support/steps.js';
import { countWith } from './counting.js';

/** Choices among layers that are mostly alike, in any numbering and with any signs. Some have a flaw that breaks the table. */
function layered(random: Random, choices: number, layers: number): SmallFormula {
  const variables = choices * layers;
  const names = make.shuffled(random, range(variables)).map((name) => name * make.pick(random, [1, -1]));
  const at = (literal: number, layer: number) =>
    Math.sign(literal) * names[(Math.abs(literal) - 1) * layers + layer - 1];
  const [oddShare, exclusiveShare] = [make.pick(random, [0, 0, 0.1]), make.pick(random, [0, 0.5, 1])];
  const someLayers = () => range(layers).filter(() => !make.chance(random, oddShare));
  const clauses: number[][] = [];
  const weights = new Map<number, Rational>();
  const anyWeight = () => new Rational(BigInt(make.between(random, -1, 5)), 3n);
  for (const choice of range(choices)) {
    const row = range(layers).map((layer) => at(choice, layer));
    clauses.push(make.shuffled(random, row));
    if (make.chance(random, exclusiveShare))
      clauses.push(...row.flatMap((a, index) => row.slice(0, index).map((b) => [-a, -b])));
    const [chosen, unchosen] = [anyWeight(), anyWeight()];
    for (const literal of row)
      weights.set(literal, make.chance(random, oddShare) ? anyWeight() : chosen).set(-literal, unchosen);
  }
  for (let count = random.below(2 * choices); count > 0; count--) {
    const scope = make.shuffled(random, range(choices)).slice(0, make.pick(random, [1, 2, 2, 2, 2, 2, 3]));
    const clause = scope.map((choice) => choice * make.pick(random, [1, -1, -1]));
    const where = clause.length === 1 ? [make.between(random, 1, layers)] : someLayers();
    clauses.push(...where.map((layer) => clause.map((literal) => at(literal, layer))));
  }
  if (make.chance(random, 0.1)) clauses.splice(random.below(clauses.length), 1);
  if (make.chance(random, 0.1)) clauses.push(make.clauseOver(random, range(variables), make.between(random, 1, 3)));
  return { variables, clauses, ...(make.chance(random, 0.4) && { weights }) };
}

function countByLayers(formula: SmallFormula, random: Random, tally: Tally, float = false) {
  try {
    const result = countWith(formula, make.anyContext(random, { engine: 'layers' }), float);
    addUp(tally, { ...result.statistics, [result.satisfiable ? 'satisfiable' : 'unsatisfiable']: 1 });
    return result;
  } catch (error) {
    if (!(error instanceof InputError && error.message.includes('"layers" takes'))) throw error;
    addUp(tally, { declined: 1 });
    return undefined;
  }
}

/** The engine alone, and in the race under any switches. */
export function layersMatchBruteForce(random: Random, tally: Tally) {
  const layers = make.between(random, 3, 5);
  const formula = layered(random, make.between(random, 1, Math.floor(15 / layers)), layers);
  const raced = countWith(formula, make.anyContext(random));
  const forced = countByLayers(formula, random, tally, make.chance(random, 0.2));
  const expected = bruteForce(formula);
  for (const { satisfiable, value, digits } of [raced, forced ?? raced]) {
    if (digits === undefined) assert.deepEqual({ satisfiable, value: value.toString() }, expected);
    else assert.deepEqual(rounded(value, digits), rounded(weigh(formula, modelsOf(formula)), digits));
  }
}

export function layersMatchTheSearch(random: Random, tally: Tally) {
  const formula = layered(random, make.between(random, 4, 10), make.between(random, 3, 5));
  const result = countByLayers(formula, random, tally);
  if (result !== undefined) assert.equal(`${result.value}`, `${solve(formula, { layers: false }).value}`);
}

export const PROPERTIES = [layersMatchBruteForce, layersMatchTheSearch];
