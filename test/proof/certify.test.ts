import { expect, test } from 'vitest';
import { families } from '../../bench/families.js';
import { Context } from '../../src/base/context.js';
import { count } from '../../src/index.js';
import { certificatesVerify, falseProofsAreRefused } from '../properties/certifying.js';
import { certified, verified } from '../support/proofs.js';
import { check, unreached } from '../support/property.js';

test('every certificate verifies with the right count', async () => {
  const rare = ['refuted', 'skolem', 'deleted', 'cacheHits', 'provedRewrites', 'lowerConflicts'];
  expect(unreached(await check(certificatesVerify, 700), rare)).toEqual([]);
});

test('a lemma that leans on a learned clause is not used where its guard does not hold', () => {
  const [formula, context] = [families.random3Sat(60, 3.2, 1), new Context(undefined, { rounds: false })];
  expect(verified(formula, certified(formula, context).proof).value).toBe(`${count(formula)}`);
  expect(context.statistics.refusedEntries).toBeGreaterThan(0);
});

test('a changed proof, or one of another formula, never proves a wrong count', async () => {
  const flaws = ['harmless', 'two arguments', 'has a path', 'no conflict', 'graph alone'];
  expect(unreached(await check(falseProofsAreRefused, 400), flaws)).toEqual([]);
});

test.each([
  [{ variables: 0, clauses: [] }, '1'],
  [{ variables: 3, clauses: [] }, '8'],
  [{ variables: 2, clauses: [[1, 2], []] }, '0'],
  [{ variables: 1, clauses: [[1], [-1]] }, '0'],
  [
    {
      variables: 2,
      clauses: [
        [1, -1],
        [2, 2],
      ],
    },
    '2',
  ],
  [{ variables: 2, clauses: [[1, 2]], projection: [] }, '1'],
])('%j is certified', (formula, value) => {
  for (const rounds of [true, false])
    expect(verified(formula, certified(formula, new Context(undefined, { rounds })).proof).value).toBe(value);
});

const EITHER = { variables: 2, clauses: [[1, 2]] };
const PROOF = ['2 p 3 1 0', '4 p 4 -1 2 0', '7 s 5 3 4 3 5 0', 'r 5', '10 a 5 0 8 9 2 1 4 0'];

test('a proof may have comments, blank lines, gaps in its numbers and any line ends', () => {
  const text = ['c by hand', '', ...PROOF.with(4, '2000000000\ta 5 0 8 9 2 1 4 0')].join('\r\n');
  expect(verified(EITHER, text, 3)).toEqual({ satisfiable: true, value: '3' });
});

// Each of these forgeries breaks one rule, and would otherwise prove another count than 3.
test.each([
  ['line 2: the graph has a path without a literal of clause 1', ['2 p 3 0', 'r 3']],
  ['line 3: the hints lead to no conflict', ['2 p 3 1 0', 'r 3', '4 a 3 0 2 1 0']],
  ['line 2: the proof ends without the unit clause of its root', ['2 p 3 1 0', 'r 3']],
  ['line 1: the proof ends without the empty clause', ['r 0']],
  ['line 1: the hints lead to no conflict', ['2 s 3 1 2 0', 'r 3', '5 a 3 0 3 4 1 0']],
  ['line 1: the hint 1 does not follow from the graph alone', ['2 s 3 -1 -2 1 0']],
  ['line 1: the hint 1 does not follow from the graph alone', ['2 as 1 2 0 1 0']],
  [
    'line 4: two arguments of the node have the variable 1',
    [...PROOF.slice(0, 3), '10 p 6 5 5 0', 'r 6', '13 a 6 0 99 0'],
  ],
  ['line 1: 1 is not a hidden literal', ['2 t 3 1 0', 'r 3']],
  ['line 1: 3 is neither a literal nor a node so far', ['2 a 3 1 2 0 1 0']],
  ['line 2: the next node must have the number 4, not 3', ['2 p 3 0', '3 p 3 1 0']],
  ['line 2: -3 is neither a shown literal nor an earlier node', ['2 p 3 1 0', '4 p 4 -3 0']],
  ['line 2: the root -3 is neither a node nor a shown literal', ['2 p 3 -1 -2 0', 'r -3', '5 a -3 0 3 4 1 0']],
  ['line 2: the clause number 3 is not above the last one, 3', ['2 p 3 1 0', '3 p 4 0']],
  ['line 3: there is no clause 2', ['2 a 1 2 0 1 0', 'D 2 0', '3 a 1 2 0 2 0']],
  ['line 1: clause 1 was not added by "a"', ['D 1 0']],
  ['line 5: line 4 has named the root already', [...PROOF.slice(0, 4), 'r 3']],
  ['line 1: "1e3" is not a whole number', ['2 p 3 1e3 0']],
  ['line 1: the line ends too early', ['2 p 3 1']],
  ['line 1: "p" begins no step', ['p cnf 2 1']],
  ['line 1: the proof ends without a root', []],
])('%s', (message, lines) => {
  expect(() => verified(EITHER, lines.join('\n'))).toThrow(`proof, ${message}`);
});
