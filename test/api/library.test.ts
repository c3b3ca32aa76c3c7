import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import * as nodeLibrary from '../../src/node/index.js';
import { HARD, ROOT } from '../support/command.js';

const { count, InputError, LimitError, parseCnf, Rational, solve, solveAsync, weightedCount } = library;
const FORMULA = { variables: 3, clauses: [[1, 2], [-1, 3]] }; // prettier-ignore

test('the exports are these and no more', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'Complex InputError LimitError Rational backbone best compile compileSdd count coveringSample cutSets enumerate estimate estimateAsync explain formatAnswer formatCircuit formatOf importance marginals outline parseCircuit parseCnf parseFormula prepare sample sequences simplify solve solveAsync unpack weightedCount',
  );
  expect(Object.keys(nodeLibrary).sort().join(' ')).toBe(
    'certify estimateAsync readCircuit readCnf readFormula solveAsync verify writeCircuit',
  );
});

test('a parsed formula is plain data', () => {
  expect(parseCnf('p cnf 3 2\n1 2 0\n-1 3 0\n')).toEqual(FORMULA);
  expect(count({ variables: 3, clauses: Int32Array.of(1, 2, 0, -1, 3, 0) })).toBe(4n);
});

test('a weight is a rational, a bigint, a string, or a number at its shortest spelling', () => {
  const weights = { 1: 0.1, [-1]: '2/3', 2: 5n, [-2]: new Rational(-1n, 7n), 3: 1e-7 };
  expect(weightedCount({ variables: 3, clauses: [[3]], weights }).toString()).toBe('391/1050000000');
  expect(count({ variables: 3, clauses: [[3]], weights })).toBe(4n);
});

test('assumptions are unit clauses: their weights count, and they may be hidden', () => {
  expect(weightedCount(FORMULA, { weights: { 3: 0.5 }, assume: [3] }).toString()).toBe('3/2');
  expect(count({ ...FORMULA, projection: [1, 2] }, { assume: [-3] })).toBe(1n);
});

test('satisfiability is about the formula, whatever the weights', () => {
  const { satisfiable, value, task } = solve({ variables: 1, clauses: [[1]], weights: { 1: 0 } });
  expect([satisfiable, value.toString(), task]).toEqual([true, '0', 'wmc']);
});

test('inputs are never changed', () => {
  const formula = { variables: 4, clauses: [[3, 1, 1], [2, -1]], projection: [3, 1], xors: [[4, 2]], weights: new Map([[1, '0.5']]) }; // prettier-ignore
  const options = { assume: [4, 3] };
  const before = structuredClone([formula, options]);
  for (const call of [solve, library.simplify, library.compile, library.marginals]) call(formula, options);
  expect([...library.enumerate(formula, options)]).not.toEqual([]);
  expect([formula, options]).toEqual(before);
});

test.each([
  [undefined, {}, /a formula is an object/],
  [{ variables: 1.5, clauses: [] }, {}, /variables must be/],
  [{ variables: 1 }, {}, /clauses must be an array/],
  [{ variables: 1, clauses: [[1], [2]] }, {}, /clauses\[1\]: 2 is not a literal/],
  [{ variables: 1, clauses: [[1, 0]] }, {}, /0 is not a literal/],
  [{ variables: 1, clauses: Int32Array.of(1) }, {}, /no closing 0/],
  [{ ...FORMULA, projection: [-1] }, {}, /projection/],
  [{ ...FORMULA, weights: { 1: NaN } }, {}, /the weight of 1: "NaN"/],
  [{ ...FORMULA, weights: { 4: 1 } }, {}, /weights: 4/],
  [FORMULA, { assume: ['Radio'] }, /no variable is named/],
  [FORMULA, { timeout: -1 }, /timeout must be/],
  [FORMULA, { cach: false }, /"cach" is not an option/],
])('refuses %j with %j', (formula, options, message) => {
  expect(() => solve(formula as never, options as never)).toThrow(InputError);
  expect(() => solve(formula as never, options as never)).toThrow(message);
});

test('the async form reports progress, lets timers run, and can be aborted', async () => {
  const controller = new AbortController();
  const phases = new Set<string>();
  const onProgress = ({ phase, decisions }: library.Progress) => {
    phases.add(phase);
    if (decisions > 1000) setTimeout(() => controller.abort());
  };
  await expect(solveAsync(HARD, { signal: controller.signal, onProgress })).rejects.toMatchObject({ limit: 'aborted' });
  expect(phases).toContain('searching');
  await expect(solveAsync(FORMULA, { signal: controller.signal })).rejects.toThrow(LimitError);
  expect((await solveAsync(FORMULA)).value.toString()).toBe('4');
});

test.each(['cooling.xml', 'sprinkler.cnf', 'bike.uvl'])(
  'copies of %s and of its circuit count the same',
  async (name) => {
    const formula = await nodeLibrary.readFormula(`${ROOT}instances/${name}`);
    const { text, sidecar } = library.formatCircuit(library.compile(formula));
    const { value } = library.solve(formula);
    for (const input of [formula, library.compile(formula), library.parseCircuit(text, { sidecar })])
      expect(library.solve(structuredClone(input)).value).toEqual(value);
    const copy = structuredClone(library.compile(formula));
    expect([library.formatCircuit(copy), copy.variables]).toEqual([{ text, sidecar }, formula.variables]);
  },
);

test('a copy keeps tables and complex weights', () => {
  const tables = [{ scope: [[-1, 1]], entries: [new library.Rational(1n, 3n), 2] }];
  const weights = { 1: new library.Complex(new library.Rational(1n, 2n), new library.Rational(1n)) };
  const formula = { variables: 1, clauses: [], tables, weights };
  for (const input of [formula, library.compile(formula)])
    expect(`${library.weightedCount(structuredClone(input), { complex: true })}`).toBe('4/3+2i');
});
