import { expect, test } from 'vitest';
import { Logic } from '../../src/api/logic.js';
import { Budget } from '../../src/base/budget.js';
import { drive } from '../../src/base/drive.js';
import { count, InputError, marginals, sample, solve, weightedCount } from '../../src/index.js';
import { Builder } from '../../src/logic/builder.js';
import { byAdders } from '../../src/logic/linear.js';
import { builtFormulasMatchTheirMeaning } from '../properties/modelling.js';
import { holds, range } from '../support/brute-force.js';
import { check, unreached } from '../support/property.js';

const variablesOf = (logic: Logic, howMany: number) => range(howMany).map((index) => logic.variable(`x${index}`));

test('built formulas match their meaning in every command', async () => {
  const tally = await check(builtFormulasMatchTheirMeaning, 500);
  expect(unreached(tally, ['gateNodes', 'modules', 'eliminatedDomains', 'decisions'])).toEqual([]);
});

test('an auxiliary variable that depends on a hidden variable is not decided', () => {
  const logic = new Logic();
  const [a, b, h] = variablesOf(logic, 3);
  const shared = logic.and([b, h]);
  logic.require(logic.or([a, shared]));
  logic.require(logic.or([a, b, shared]));
  expect(logic.formula().gates).toHaveLength(1);
  expect(count({ ...logic.formula(), projection: [a, b] }, { simplify: false })).toBe(3n);
});

test('equal subformulas are shared', () => {
  const logic = new Logic();
  const [a, b, c] = variablesOf(logic, 3);
  expect(logic.or([c, logic.and([a, b])])).toBe(logic.or([logic.and([b, a]), c]));
});

test('depth needs no stack, and size stays linear', () => {
  const logic = new Logic();
  const variables = variablesOf(logic, 30_000);
  logic.require(variables.reduce((term, x, index) => (index % 2 ? logic.and([x, term]) : logic.or([x, term]))));
  logic.require(logic.atMost(1, variables));
  const { clauses, gates = [] } = logic.formula();
  expect(clauses.flat().length + gates.flat().length).toBeLessThan(20 * variables.length);
  expect(count(logic.formula())).toBe(0n);
});

test('long cardinality constraints count binomials', () => {
  const logic = new Logic();
  logic.require(logic.exactly(20, variablesOf(logic, 60)));
  expect(count(logic.formula())).toBe(4191844505805495n);
  const ladder = new Logic();
  ladder.domain('day', range(365));
  expect(count(ladder.formula())).toBe(365n);
});

test('adders, which stand in where a diagram would be too large, compare rightly', () => {
  const coefficients = [1000, 613, 613, 97, 64, 31, 7, 1];
  for (const bound of [1, 64, 613, 700, 1300, 2426]) {
    const budget = new Budget();
    const builder = new Builder(budget);
    coefficients.forEach((_, index) => builder.declare(`x${index}`));
    const sum = coefficients.map((coefficient, index) => [BigInt(coefficient), index + 1] as const);
    builder.require(drive(byAdders(builder.terms, sum, BigInt(bound)), budget));
    const { variables, clauses, gates } = drive(builder.finish(), budget);
    const reaching = range(256, 0).filter(
      (model) => coefficients.reduce((all, own, index) => all + (holds(model, index + 1) ? own : 0), 0) >= bound,
    );
    expect(count({ variables, clauses, gates })).toBe(BigInt(reaching.length));
  }
});

test.each([true, false])('samples follow a table, with denseTables %s', (denseTables) => {
  const logic = new Logic();
  const [size, big] = [logic.domain('size', ['S', 'M', 'L']), logic.variable('big')];
  logic.table([size, big], [6, 0, 2, 1, 0, 1]);
  const samples = sample(logic.formula(), 4000, { seed: 1, denseTables });
  for (const { variable, probability } of marginals(logic.formula(), { denseTables }).variables)
    expect(samples.filter((model) => model.includes(variable)).length / 4000).toBeCloseTo(probability, 1);
  expect(marginals(logic.formula()).variables.map(({ probability }) => probability)).toEqual([0.6, 0.3, 0.1, 0.2]);
});

test('entries too far apart for doubles still give certain digits', () => {
  const logic = new Logic();
  const [a, b] = variablesOf(logic, 2);
  for (const entries of [['1e-200', 1, 1, 1], ['1e-200', 1, 1, 1], [3, 0, 0, '1e-500']]) logic.table([a, b], entries); // prettier-ignore
  const { value } = solve(logic.formula(), { float: true });
  expect(`${value}`).toBe(`3/1${'0'.repeat(400)}`);
  expect(weightedCount(logic.formula()).numerator).toBe(3n * 10n ** 100n + 1n);
});

test.each<[string, (logic: Logic) => unknown]>([
  ['no term', (logic) => logic.not(7)],
  ['not empty', (logic) => logic.variable('')],
  ['whole number', (logic) => logic.atMost(0.5, [])],
  ['must differ', (logic) => logic.domain('d', [1, '1'])],
  ['needs 2 entries', (logic) => logic.table([logic.variable('a')], [1])],
  ['negative', (logic) => logic.table([logic.variable('a')], [1, -1])],
  ['only a variable', (logic) => logic.weigh(logic.and(variablesOf(logic, 2)), 1, 2)],
  ['earlier gates', () => count({ variables: 1, clauses: [], gates: [['and', 2]] })],
  ['tables[0]', () => count({ variables: 1, clauses: [], tables: [{ scope: [[1, 2]], entries: [1, 1] }] })],
])('misuse is refused: %s', (message, misuse) => {
  expect(() => misuse(new Logic())).toThrow(InputError);
  expect(() => misuse(new Logic())).toThrow(message);
});
