import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { count, solve } from '../../src/index.js';
import { range } from '../support/brute-force.js';
import * as make from '../support/generators.js';

/** Independent XORs: each has the variable of its own number, and some later ones. */
function triangular(rows: number, variables: number, size: number) {
  const random = new Random(1);
  return range(rows).map((row) => [row, ...make.clauseOver(random, range(variables - row, row + 1), size - 1)]);
}

/** The same solutions, with every other XOR added to its neighbour. */
const mixed = (xors: number[][]) =>
  xors.map((xor, i) => (i % 2 === 0 ? xor : [-xor[0], ...xor.slice(1), ...xors[i - 1]]));

test('XORs written as clauses are counted from their rank', () => {
  const clauses = triangular(300, 400, 5).flatMap(make.parityClauses);
  const { value, statistics } = solve(make.renamed(new Random(1), { variables: 400, clauses }), { engine: 'search' });
  expect([value.numerator, statistics.decisions]).toEqual([2n ** 100n, 0]);
});

test('long XORs never become clauses', () => {
  const xors = mixed(triangular(200, 400, 150));
  const { value, statistics } = solve({ variables: 400, clauses: [], xors });
  expect([value.numerator, statistics.gaussEliminations, statistics.xors]).toEqual([2n ** 200n, 200, 0]);
});

test('a repeated XOR changes nothing, and its opposite leaves no model', () => {
  const xors = mixed(triangular(50, 100, 30));
  expect(count({ variables: 100, clauses: [], xors: [...xors, xors[7]] })).toBe(2n ** 50n);
  const opposite = [-xors[7][0], ...xors[7].slice(1)];
  expect(solve({ variables: 100, clauses: [], xors: [...xors, opposite] }).satisfiable).toBe(false);
});

test('hidden pivots free the shown variables', () => {
  const xors = mixed(triangular(60, 120, 40));
  expect(count({ variables: 120, clauses: [], xors, projection: range(60, 61) })).toBe(2n ** 60n);
  expect(count({ variables: 120, clauses: [], xors, projection: range(70, 51) })).toBe(2n ** 60n);
});
