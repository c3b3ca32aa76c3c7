import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { compile, compileSdd, count, parseFormula } from '../../src/index.js';
import {
  damagedVtreesAreFollowedOrRefused,
  vtreesAgreeWithTheSearch,
  vtreesMatchBruteForce,
} from '../properties/structuring.js';
import { dimacs, scratch } from '../support/command.js';
import { check, unreached } from '../support/property.js';
import { modelsOfSdd } from '../support/sdd-checker.js';

const { run, write, path } = scratch();

// Figure 2 of Oztok and Darwiche, with X, Y, Z and Q as 1 to 4.
const EXAMPLE = { variables: 4, clauses: [[2, -3], [-1, 3], [1, -2], [1, 4]] }; // prettier-ignore
const VTREE = 'vtree 7\nL 0 1\nL 2 2\nL 4 3\nI 3 2 4\nL 6 4\nI 5 3 6\nI 1 0 5\n';
const BALANCED = 'vtree 7\nL 0 1\nL 2 2\nI 1 0 2\nL 4 3\nL 6 4\nI 5 4 6\nI 3 1 5\n';

test('SDDs and counts along a vtree agree with brute force', async () => {
  const paths = ['own', 'given', 'refused', 'cacheHits', 'conflicts', 'satCalls', 'evictedEntries'];
  expect(unreached(await check(vtreesMatchBruteForce, 1200), paths)).toEqual([]);
});

test('counts along a vtree agree with the search', async () => {
  expect(unreached(await check(vtreesAgreeWithTheSearch, 150), ['purgedEntries', 'outOfOrderLiterals'])).toEqual([]);
});

test('a damaged vtree gives the count or one clear message', async () => {
  expect(unreached(await check(damagedVtreesAreFollowedOrRefused, 1000), ['followed', 'refused'])).toEqual([]);
});

test("the paper's example", () => {
  expect(count(EXAMPLE, { vtree: VTREE })).toBe(3n);
  const files = compileSdd(EXAMPLE, { vtree: VTREE });
  expect(files.vtree).toBe(VTREE);
  expect(modelsOfSdd(files, 4)).toEqual([0b0111, 0b1000, 0b1111]);
});

test('a deep vtree needs no recursion', () => {
  const chain = families.chain(20_000);
  expect(count(chain, { vtree: compileSdd(chain).vtree })).toBe(count(chain));
});

test.each<[() => unknown, string]>([
  [
    () => count(EXAMPLE, { vtree: BALANCED }),
    'vtree, line 2: this is no decision vtree for the formula: variables 1 and 4',
  ],
  [() => count({ ...EXAMPLE, variables: 5 }, { vtree: VTREE }), 'the vtree has 4 variables, but the formula has 5'],
  [() => count(EXAMPLE, { vtree: VTREE.replace('L 4 3', 'L 4 2') }), 'line 4: variable 2 has a leaf already'],
  [() => count(EXAMPLE, { vtree: VTREE.replace('I 5 3 6', 'I 5 2 6') }), 'line 7: node 2 has a parent already'],
  [() => count(EXAMPLE, { vtree: VTREE, engine: 'dual' }), 'the engine "dual" follows no vtree'],
  [() => count(compile(EXAMPLE), { vtree: VTREE }), 'this is a circuit'],
  [() => compileSdd({ ...EXAMPLE, multiplier: 2 }), 'multiplier'],
  [() => compileSdd({ variables: 0, clauses: [] }), 'needs a variable'],
  [() => compileSdd(parseFormula('MARKOV 1 2 1 1 0 2 1 3')), 'convert the network'],
])('case %# is refused by name', (run, message) => expect(run).toThrow(message));

test('the command writes both files or none, and counts along the vtree', () => {
  const file = write('f.cnf', dimacs(EXAMPLE));
  expect(run(['compile', file, '-o', 'f.sdd', '--format', 'sdd']).status).toBe(0);
  const [sdd, vtree] = ['f.sdd', 'f.vtree'].map((name) => readFileSync(path(name), 'utf8'));
  expect(modelsOfSdd({ sdd, vtree }, 4)).toHaveLength(3);
  expect(run([file, '--vtree', 'f.vtree', '--quiet']).stdout).toBe('3\n');
  for (const words of [
    ['-o', 'g.sdd', '--format', 'sdd', '--vtree', write('balanced', BALANCED)],
    ['-o', 'g.sdd', '--vtree', 'f.vtree'],
    ['-o', '-', '--format', 'sdd'],
  ])
    expect(run(['compile', file, ...words])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('vtree'),
    });
  expect(existsSync(path('g.sdd')) || existsSync(path('g.vtree'))).toBe(false);
});
