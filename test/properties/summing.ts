import assert from 'node:assert/strict';
import type { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { Summation } from '../../src/engines/algebraic-diagrams/summation.js';
import { HIDDEN, type Problem } from '../../src/formula/problem.js';
import type { Algebra } from '../../src/values/algebra.js';
import { range } from '../support/brute-force.js';
import { checkEngine } from '../support/engines.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';

/** States settle a small formula before the diagrams get their turn, so here those run alone, in any two orders. */
export function summedAlone<T>(problem: Problem, algebra: Algebra<T>, random: Random, context: Context) {
  if (algebra.equality === undefined) return undefined;
  const anyOrder = () => Int32Array.from(make.shuffled(random, range(problem.variables)));
  const isHidden = (variable: number) => Number(problem.roles[variable] === HIDDEN);
  const variables = anyOrder().sort((a, b) => isHidden(b) - isHidden(a));
  const plan = { variables, covered: variables.map(() => 1) };
  const summation = new Summation(problem, plan, anyOrder(), algebra, algebra.equality, context);
  const turn = drive(summation.step(Infinity), context.budget);
  assert.notEqual(turn, 'paused');
  return typeof turn === 'string' ? undefined : turn;
}

export function summationMatchesBruteForce(random: Random, tally: Tally) {
  const context = make.anyContext(random);
  checkEngine(make.anyFormula(random), context, (problem, algebra) => {
    const outcome = summedAlone(problem, algebra, random, context);
    addUp(tally, { summed: +(outcome !== undefined) });
    return outcome;
  });
  addUp(tally, context.statistics);
}

export const PROPERTIES = [summationMatchesBruteForce];
