import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { best, compile, marginals, parseFormula, prepare, solve } from '../../src/index.js';
import { preparedInputsMatchBruteForce } from '../properties/preparing.js';
import { range } from '../support/brute-force.js';
import { HARD, ROOT } from '../support/command.js';
import { check, unreached } from '../support/property.js';

const example = (name: string) => parseFormula(readFileSync(`${ROOT}instances/${name}`));

test('a prepared input answers every question as brute force does', async () => {
  const tally = await check(preparedInputsMatchBruteForce, 300);
  expect(
    unreached(tally, ['count', 'marginals', 'joint', 'gradient', 'evaluator', 'sample', 'best', 'reweighed']),
  ).toEqual([]);
});

test.each([
  ['server.bif', { assume: ['Slow=yes'], weights: { 'Errors=yes': '0.8', 'Errors=no': '0.1' } }],
  ['cooling.xml', { assume: ['-Tank'], weights: { Power: '1/2' } }],
  ['bike.uvl', { assume: ['Motor'], weights: { Belt: 3 } }],
])('on %s, new weights mean what they do in the functions, and last for one question', (name, options) => {
  const formula = example(name);
  for (const prepared of [prepare(formula), prepare(formula, { queryCircuit: false }), prepare(compile(formula))]) {
    expect(prepared.solve(options).value).toEqual(solve(formula, options).value);
    expect(prepared.marginals(options)).toEqual(marginals(formula, options));
    expect(prepared.best(1, options)[0].weight).toEqual(best(formula, 1, options)[0].weight);
    expect(prepared.solve().value).toEqual(solve(formula).value);
  }
});

test('asynchronous calls are answered in turn, and one that is aborted leaves the others whole', async () => {
  const [prepared, controller] = [prepare({ ...HARD, variables: 401 }), new AbortController()];
  const refuted = HARD.clauses[0].map((literal) => -literal);
  const calls = [
    prepared.marginalsAsync({ signal: controller.signal, onProgress: () => controller.abort() }),
    prepared.solveAsync({ assume: refuted }),
    prepared.sampleAsync(1, { assume: refuted }),
    prepared.bestAsync(1, { assume: refuted }),
  ];
  expect(() => prepared.solve(refuted)).toThrow('still busy');
  expect(await Promise.allSettled(calls)).toMatchObject([
    { reason: { limit: 'aborted' } },
    { value: { satisfiable: false } },
    { reason: { message: expect.stringContaining('there are no samples'), conflict: expect.arrayContaining(refuted) } },
    { value: [] },
  ]);
  expect(prepared.solve(refuted).satisfiable).toBe(false);
});

test("an evaluator starts from a network's own weights, and its logarithms give the posteriors", () => {
  const [server, assume] = [example('server.bif'), ['Slow=yes']];
  const evaluator = prepare(server).evaluator({ assume, log: true });
  const gradient = new Float64Array(evaluator.weights.length);
  expect(Math.exp(evaluator.evaluate(evaluator.weights, gradient))).toBeCloseTo(0.1062, 12);
  for (const { variable, probability } of marginals(server, { assume }).variables)
    expect(gradient[2 * variable - 2]).toBeCloseTo(probability, 12);
  expect(() => evaluator.evaluate(new Float64Array(3))).toThrow('a Float64Array of 18 numbers');
});

test('logarithms do not underflow', () => {
  const evaluator = prepare({ variables: 2000, clauses: [[1, 2]] }).evaluator({ log: true });
  expect(evaluator.evaluate(new Float64Array(4000).fill(-50))).toBeCloseTo(Math.log(3) + 1998 * Math.LN2 - 1e5, 6);
});

test('the same seed gives the same samples', () => {
  const prepared = prepare(example('bike.uvl'));
  const [first, second] = range(2).map(() => prepared.sample(5, { seed: 9 }));
  expect(second).toEqual(first);
});

test.each([
  [{ weights: { 1: '1+2i' } }, 'pass the option complex'],
  [{ timeout: 1 }, '"timeout" is not an option'],
  [{ report: 1 }, 'report must be an array'],
  [{ assume: ['Nothing'] }, 'no variable is named'],
])('a question with %j is refused', (options, message) => {
  expect(() => prepare(example('bike.uvl')).marginals(options as never)).toThrow(message);
});
