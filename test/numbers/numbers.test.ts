import { expect, test } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { drive } from '../../src/base/drive.js';
import { Random } from '../../src/base/random.js';
import { certainDigits, certainLog10, scientific } from '../../src/numbers/decimal.js';
import { spellRational } from '../../src/numbers/digits.js';
import { gcd } from '../../src/numbers/gcd.js';
import { abs } from '../../src/numbers/integers.js';
import { divideByPowers, expand } from '../../src/numbers/powers.js';
import { Rational } from '../../src/numbers/rational.js';
import { longArithmeticMatchesNative, weightsReadAsSpelled } from '../properties/numbers.js';
import { range } from '../support/brute-force.js';
import { check, unreached } from '../support/property.js';
import { finish, rounded } from '../support/steps.js';

test('arithmetic in steps agrees with the native operations', async () => {
  expect(unreached(await check(longArithmeticMatchesNative, 400), ['long'])).toEqual([]);
});

test('every spelling of a weight has its exact value', async () => {
  expect(unreached(await check(weightsReadAsSpelled, 5000), ['short', 'general'])).toEqual([]);
});

test('rationals reduce, round and print', () => {
  expect(new Rational(6n, -4n).toString()).toBe('-3/2');
  const extremes = [new Rational(1n, 3n), new Rational(1n, 10n ** 400n), new Rational(10n ** 400n + 1n, 10n ** 399n)];
  expect(extremes.map((value) => value.toNumber())).toEqual([1 / 3, 0, 10]);
  const values = [new Rational(-1n, 8000n), new Rational(9999n), new Rational(2n, 3n), new Rational(-1005n)];
  expect(values.map((value) => scientific(rounded(value, 3)))).toEqual(['-1.25e-4', '1.00e+4', '6.67e-1', '-1.01e+3']);
});

test("reducing by the denominator's factors agrees with Euclid", () => {
  const random = new Random(1);
  const powers = () => range(4).map(() => [BigInt(2 + random.below(120)), random.below(9)] as const);
  for (let i = 0; i < 1000; i++) {
    const [top, bottom] = [-finish(expand, powers()), powers()];
    expect(finish(divideByPowers, top, bottom)).toEqual(new Rational(top, finish(expand, bottom)));
  }
});

test('a count of millions of digits is written in pieces', () => {
  const value = 10n ** 1_200_000n + 3n ** 700_000n;
  expect(finish(spellRational, new Rational(value)) === `${value}`).toBe(true);
});

test('the gcd of long numbers takes far less work than their length squared', () => {
  const workFor = (exponent: bigint) => {
    const budget = new Budget();
    expect(drive(gcd(3n ** exponent * 11n, 5n ** exponent * 11n, budget), budget)).toBe(11n);
    return budget.work;
  };
  expect(workFor(200_000n)).toBeLessThan(30 * workFor(20_000n));
});

test('the logarithm of a rounded value has only certain places', () => {
  const logOf = (significand: bigint, exponent: number) =>
    certainLog10({ significand, exponent, digits: `${abs(significand)}`.length }, 15);
  expect([logOf(2_000_000n, -6), logOf(-3_141_593n, -9006), logOf(1_000_000n, -6)]).toEqual([0.30103, -8999.50285, 0]);
  expect(logOf(7_777_777n, -6)).toBe(0.8908555);
});

test('a rounded value needs no more than the leading bits of its factors', () => {
  const interval = { middle: 3n << 80n, radius: 1n, exponent: -80 };
  const [value] = finish(certainDigits, [interval], [[[2n, 1e9]], [[20n, 1e9]]], { fewest: 6, most: 15 })!; // prettier-ignore
  expect(scientific(value!)).toBe('3.00000000000000e-1000000000');
});
