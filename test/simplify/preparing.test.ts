import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { Random } from '../../src/base/random.js';
import { count, parseCnf, simplify, solve, weightedCount } from '../../src/index.js';
import { decompositionsAreValid } from '../properties/decomposing.js';
import { simplifiedFileCountsTheSame } from '../properties/simplifying.js';
import { solverMatchesBruteForce } from '../properties/solver.js';
import { range } from '../support/brute-force.js';
import { dimacs } from '../support/command.js';
import { renamed } from '../support/generators.js';
import { check, unreached } from '../support/property.js';

test('the incremental solver agrees with brute force', async () => {
  const tally = await check(solverMatchesBruteForce, 1000);
  expect(
    unreached(tally, [
      'satisfiable',
      'unsatisfiable',
      'unknown',
      'outOfOrderLiterals',
      'reimpliedLiterals',
      'replayedLiterals',
    ]),
  ).toEqual([]);
});

test('a simplified file counts the same, whichever rewrites ran', async () => {
  const tally = await check(simplifiedFileCountsTheSame, 3000);
  const rewrites = [
    ...[
      'failedLiterals',
      'backboneLiterals',
      'congruentGates',
      'sweptVariables',
      'mergedVariables',
      'subsumedClauses',
      'strengthenedClauses',
      'vivifiedClauses',
    ],
    ...[
      'impliedClauses',
      'staticBlockedClauses',
      'eliminatedVariables',
      'gaussEliminations',
      'gateDefinitions',
      'padoaDefinitions',
    ],
  ];
  expect(unreached(tally, rewrites)).toEqual([]);
});

test('decompositions are valid', async () => {
  expect(unreached(await check(decompositionsAreValid, 300), ['separators'])).toEqual([]);
});

test('a circuit without constraints simplifies to its multiplier', () => {
  const random = new Random(1);
  const clauses = range(2000, 41).flatMap((o) => {
    const a = 1 + random.below(o - 2);
    const b = a + 1 + random.below(o - a - 1);
    return o % 2 ? [[-o, a], [-o, b], [o, -a, -b]] : [[-o, a, b], [-o, -a, -b], [o, -a, b], [o, a, -b]]; // prettier-ignore
  });
  const simplified = simplify({ variables: 2040, clauses });
  expect([simplified.variables, `${simplified.multiplier}`]).toEqual([0, `${2n ** 40n}`]);
  expect(count(simplified)).toBe(2n ** 40n);
});

test('congruence closure merges two copies of a deep circuit, in whichever order their gates are numbered', () => {
  const [inputs, gates] = [3, 600];
  const copy = (offset: number) => {
    const at = (v: number) => (v <= inputs ? v : v + offset);
    return range(gates, inputs + 1).flatMap((v) => {
      const [o, a, b, c] = [v, v - 1, v - 2, 1 + (v % inputs)].map(at);
      // prettier-ignore
      return v % 2 === 0 ? [[o, a], [o, b], [-o, -a, -b]] : [[-o, -a, b], [-o, a, c], [o, -a, -b], [o, a, -c]];
    });
  };
  const formula = renamed(new Random(1), { variables: inputs + 2 * gates, clauses: [...copy(0), ...copy(gates)] });
  const { value, statistics } = solve(formula, { elimination: false });
  expect(value.toString()).toBe('8');
  expect(statistics.congruentGates).toBeGreaterThanOrEqual(gates);
});

test('sweeping finds an equivalence without the backbone', () => {
  // 1 and 2 are equal whatever 3 and 4 are, which no binary clause says.
  const clauses = [3, -3].flatMap((a) => [4, -4].flatMap((b) => [[1, -2, a, b], [-1, 2, a, b]])); // prettier-ignore
  const others = { congruence: false, gauss: false, subsumption: false, elimination: false, vivification: false };
  const options = { ...others, sparsification: false, backbone: false, rounds: false };
  const { value, statistics } = solve({ variables: 4, clauses }, options);
  expect([`${value}`, statistics.sweptVariables]).toEqual(['8', 1]);
});

test('merged weights never outgrow what a file may hold', () => {
  const clauses = range(1500).flatMap((v) => [[-v, v + 1], [v, -v - 1]]); // prettier-ignore
  const formula = {
    variables: 1502,
    clauses: [...clauses, [1, 1502]],
    weights: new Map(range(1501).map((v) => [v, '0.123456789'])),
  };
  const text = dimacs(simplify(formula));
  expect(weightedCount(parseCnf(text))).toEqual(weightedCount(formula));
});

test('a run repeats exactly', () => {
  const [first, second] = [1, 2].map(() => solve(families.grid(12)).statistics);
  expect(second).toEqual(first);
});
