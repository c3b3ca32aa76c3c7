import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ENGINE_CHOICES } from '../../src/base/techniques.js';
import {
  best,
  compile,
  count,
  LimitError,
  parseCnf,
  parseFormula,
  prepare,
  type WeighedModel,
} from '../../src/index.js';
import { maximaMatchBruteForce } from '../properties/maximizing.js';
import { range } from '../support/brute-force.js';
import { dimacs, HARD, ROOT, scratch } from '../support/command.js';
import { check, unreached } from '../support/property.js';

const { run, write } = scratch();
const SERVER = parseFormula(readFileSync(`${ROOT}instances/server.bif`));
/** With 1 the outputs 2 and 3 may be anything, and without it they are equal. The hidden 4 says nothing more. */
const LEAK = 'c max 1 0\nc ind 2 3 0\np cnf 4 3\n1 2 -3 0\n1 -2 3 0\n1 4 0\n';
const spelled = (models: WeighedModel[]) => models.map(({ literals, weight }) => [literals, `${weight}`]);

test('each method and each engine finds the maximum of brute force', async () => {
  const tally = await check(maximaMatchBruteForce, 1500);
  const methods = ['constrainedSearch', 'circuitBounds', 'countBounds', 'raced', 'circuit'];
  const paths = ['improved', 'weightless', 'kernels', 'tables', 'mergedVariables', 'eliminatedVariables'];
  expect(
    unreached(tally, [
      ...methods,
      ...paths,
      ...ENGINE_CHOICES.flatMap((engine) => (engine === 'layers' ? [] : `by ${engine}`)),
    ]),
  ).toEqual([]);
});

test('the likeliest state need not be that of the likeliest explanation', () => {
  const entries = [0.35, 0.05, 0.3, 0.3];
  const network = { variables: 2, clauses: [], tables: [{ scope: [[-1, 1], [-2, 2]], entries }] }; // prettier-ignore
  expect(best(network)[0].literals).toEqual([-1, -2]);
  for (const input of [network, compile(network)])
    expect(spelled(best(input, 1, { maximize: [1] }))).toEqual([[[1], '3/5']]);
});

test('a prepared network takes names, evidence, new weights and floating point', () => {
  const [prepared, question] = [prepare(SERVER), { maximize: ['Load'], assume: ['Slow=yes'] }];
  expect(spelled(prepared.best(1, question))).toEqual([[[-1, -2, 3], '303/5000']]);
  expect(spelled(prepared.best(1, { ...question, weights: { 'Load=peak': 0.5 } }))).toEqual([
    [[-1, 2, -3], '201/5000'],
  ]);
  const [{ weight, digits }] = prepared.best(1, { ...question, float: true });
  expect([`${weight}`, digits! > 10]).toEqual(['303/5000', true]);
  expect(() => prepared.best(2, question)).toThrow('only the one best');
});

test('a variable that the projection hides can be maximised, except on a circuit', () => {
  const formula = { ...parseCnf(LEAK), maximize: undefined, projection: [2, 3] };
  for (const found of [best(formula, 1, { maximize: [1] }), prepare(formula).best(1, { maximize: [1] })])
    expect(spelled(found)).toEqual([[[1], '4']]);
  expect(() => best(compile(formula), 1, { maximize: [1] })).toThrow('compiled without');
});

test('a Max#SAT file is for "best", and nothing counts it by mistake', () => {
  const file = write('leak.cnf', LEAK);
  expect(run(['best', file])).toEqual({ status: 0, stdout: 's SATISFIABLE\nv 1 0\nc o weight 4\n', stderr: '' });
  expect(run(['best', file, '--assume', '-1']).stdout).toContain('v -1 0\nc o weight 2\n');
  expect(JSON.parse(run(['ask', file], '{"ask":"best"}').stdout).models[0].weight).toBe('4');
  expect(run([file])).toMatchObject({ status: 2, stderr: expect.stringMatching(/leak.cnf, line 1: .*Max#SAT.*best/) });
  expect(spelled(best(parseCnf(LEAK)))).toEqual([[[1], '4']]);
  expect(() => count(parseCnf(LEAK))).toThrow('variables to maximise');
});

// Any assignment to most of the variables is easy to count, and none is easy to prove the best.
const MOST = range(360);

test('at a limit the command reports the best so far as such', () => {
  const args = ['best', write('hard.cnf', dimacs(HARD)), '--maximize', '1-360', '--timeout', '3'];
  const { status, stdout } = run(args);
  const [, literals, weight] = /^s UNKNOWN\nc o the best so far.*\nv (.*) 0\nc o weight (\d+)\n/m.exec(stdout)!;
  expect([status, `${count(HARD, { assume: literals.split(' ').map(Number) })}`]).toEqual([3, weight]);
  expect(JSON.parse(run([...args, '--json']).stdout)).toMatchObject({
    status: 'UNKNOWN',
    bestSoFar: { literals: expect.objectContaining({ length: 360 }) },
  });
});

test('the library hears of each better assignment', () => {
  const heard: WeighedModel[] = [];
  const onImprove = (model: WeighedModel) => {
    if (heard.push(model) === 2) throw new LimitError('aborted', 'enough');
  };
  expect(() => best(HARD, 1, { maximize: MOST, onImprove })).toThrow('enough');
  const counts = heard.map(({ literals }) => count(HARD, { assume: literals }));
  expect([heard.map(({ weight }) => weight.numerator), counts[0] < counts[1]]).toEqual([counts, true]);
});
