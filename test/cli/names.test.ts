import { expect, test } from 'vitest';
import { count, parseFormula, weightedCount } from '../../src/index.js';
import { namesReadBack, statesReadBack } from '../properties/naming.js';
import { scratch } from '../support/command.js';
import { check, unreached } from '../support/property.js';

const { write, run } = scratch();
const CAR =
  'features\n\tCar\n\t\toptional\n\t\t\tMotor\n\t\t\t"Child seat"\n\t\t\t"2"\n\t\t\t"1,5l"\nconstraints\n\t"2" => Motor\n';
const RAIN = `variable Rain { type discrete [ 2 ] { yes, no }; }
variable Wind { type discrete [ 2 ] { yes, no }; }
probability ( Rain ) { table 0.2, 0.8; }
probability ( Wind ) { table 0.5, 0.5; }
`;
const car = write('car.uvl', CAR);

test('every printed name is read back', async () => {
  expect(unreached(await check(namesReadBack, 600), ['quoted', 'shared'])).toEqual([]);
  await check(statesReadBack, 200);
});

test.each([
  ['Motor,-"Child seat"', '4'],
  ['"2"', '4'],
  ['-"2","1,5l"', '4'],
  ['v Car Motor -"Child seat" 0', '4'],
])('--assume %s', (list, models) => {
  expect(run([car, '--quiet', '--assume', list])).toEqual({ status: 0, stdout: `${models}\n`, stderr: '' });
});

test('bare digits stay a number, with a warning where they are also a name', () => {
  const { stdout, stderr } = run([car, '--quiet', '--assume', '2']);
  expect([stdout, stderr]).toEqual(['8\n', expect.stringMatching(/2 is read as a number; for variable 4.*"2"/)]);
  const warnings: string[] = [];
  expect(count(parseFormula(CAR), { assume: ['2', 2], onWarning: (message) => warnings.push(message) })).toBe(8n);
  expect(warnings).toHaveLength(1);
});

test('all that sample and enumerate print is a file of queries', () => {
  const answers = (args: string[]) => run([car, '--queries', '-', '--quiet'], run(args).stdout);
  expect(answers(['sample', car, '-n', '3'])).toEqual({ status: 0, stdout: '1\n1\n1\n', stderr: '' });
  expect(answers(['enumerate', car, '--total']).stdout).toBe('1\n'.repeat(12));
});

test.each([
  ['marginals'],
  ['marginals', '--csv'],
  ['marginals', '--json'],
  ['sample', '--names'],
  ['best', '--json'],
  ['convert'],
])('no control character of a name comes out of %s %s', (...args) => {
  const file = write('marks.cnf', 'p cnf 3 3\nc 1 a \x1b[2J\nc 2 b\u009bx\nc 3 c\u202ey\n1 0\n2 0\n3 0\n');
  const { stdout } = run([...args, file]);
  expect(stdout).toMatch(/^[ -~\n]*$/);
  expect(stdout).toContain('b\\u009bx');
});

test('the library takes names and patterns in weights and projections', () => {
  const formula = parseFormula(CAR);
  expect(count({ ...formula, projection: ['M*', '"2"'] })).toBe(3n);
  expect(`${weightedCount({ ...formula, weights: { Motor: 3, '-Child seat': 0 } })}`).toBe('14');
  expect(() => count({ ...formula, weights: { Motr: 3 } })).toThrow(/no variable is named "Motr"/);
});

test.each([
  ['Rain,yes\n', '1/5'],
  ['variable;state\nRain;yes\nWind;\n', '1/5'],
  ['"Rain"\t"no"\n"Wind"\t"no"\n', '2/5'],
  ['Rain,Wind\nyes,no\n', '1/10'],
  [',Rain,Wind\n0,no,\n', '4/5'],
  ['-Rain=yes\n', '4/5'],
  ['Rain yes, Wind: no\n', '1/10'],
])('the evidence %j', (evidence, weight) => {
  expect(`${weightedCount(parseFormula(RAIN, { evidence }))}`).toBe(weight);
});

test.each([
  ['Rian,yes\nWind,no\n', /line 1: the network has no variable "Rian"/],
  ['Rain,maybe\n', /has no state "maybe"/],
  ['Rain,yes\nRain,no\n', /line 2: "Rain" is observed in two/],
])('the evidence %j is refused', (evidence, message) => {
  expect(() => parseFormula(RAIN, { evidence })).toThrow(message);
});
