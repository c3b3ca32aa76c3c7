import { expect, test } from 'vitest';
import { Context } from '../../src/base/context.js';
import { drive } from '../../src/base/drive.js';
import { fromDimacs, toDimacs } from '../../src/formula/problem.js';
import { Analyzer } from '../../src/sat/analyze.js';
import { NO_CONFLICT } from '../../src/sat/arena.js';
import { Chunks } from '../../src/sat/chunks.js';
import { importClauses } from '../../src/sat/import.js';
import { Propagator } from '../../src/sat/propagator.js';
import { graphBacktrackingAgrees, solverWithXorsMatchesBruteForce } from '../properties/solver.js';
import { check, unreached } from '../support/property.js';

const packed = (clauses: number[][]) => Int32Array.from(clauses.flatMap((clause) => [...clause.map(fromDimacs), 0]));

/** Gives the conflict that the last decision leads to, if any. */
function afterDeciding(clauses: number[][], decisions: number[]) {
  const context = new Context();
  const propagator = drive(Propagator.of(9, packed(clauses), context), context.budget);
  const { trail } = propagator;
  const conflict = decisions.map((literal) => (trail.decide(fromDimacs(literal)), propagator.propagate())).at(-1)!;
  const shown = () =>
    Array.from(trail.literals.subarray(0, trail.size), (l) => `${toDimacs(l)}@${trail.levels[l >> 1]}`).join(' ');
  return { propagator, trail, conflict, shown };
}

test('the solver lists just the models that satisfy its XORs', async () => {
  const tally = await check(solverWithXorsMatchesBruteForce, 600);
  expect(unreached(tally, ['parityLiterals', 'conflicts', 'liftedChunks', 'satisfiable', 'unsatisfiable'])).toEqual([]);
});

test('graph backtracking gives the same verdicts', async () => {
  expect(
    unreached(await check(graphBacktrackingAgrees, 150), ['liftedChunks', 'satisfiable', 'unsatisfiable']),
  ).toEqual([]);
});

test('graph backtracking undoes a light, early decision, and keeps the later ones', () => {
  const clauses = [[-1, 2], [-4, 5], [-4, 6], [-4, 7], [-7, 8], [-1, -2, -7, -8]]; // prettier-ignore
  const { propagator, trail, conflict, shown } = afterDeciding(clauses, [1, 3, 4]);
  const level = new Chunks(propagator).liftLightest(conflict, 3, 0);
  const analyzer = new Analyzer(propagator);
  analyzer.analyze(conflict, level);
  trail.backtrack(level - 1);
  analyzer.learn();
  expect(shown()).toBe('3@1 4@2 5@2 6@2 7@2 8@2 -1@2');
});

test('an import undoes nothing, and its implications outlive the levels above their own', () => {
  const { propagator, trail, shown } = afterDeciding([], [1, 2, 3, 4]);
  importClauses(propagator, packed([[4], [-1, -2, 3], [-1, 5]])); // prettier-ignore
  expect([propagator.propagate(), shown()]).toEqual([NO_CONFLICT, '1@1 2@2 3@3 4@4 5@1']);
  trail.backtrack(2);
  propagator.propagate();
  expect(shown().split(' ').sort()).toEqual(['1@1', '2@2', '3@2', '4@0', '5@1']);
});

test.each([
  [[-2], 2],
  [[-1, -3], 3],
  [[-1, -2, -3], 3],
])('the false import %j is a conflict on level %i', (clause, level) => {
  const { propagator } = afterDeciding([], [1, 2, 3, 4]);
  importClauses(propagator, packed([clause]));
  expect(propagator.levelWithout(propagator.propagate(), 0)).toBe(level);
});
