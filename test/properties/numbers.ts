import assert from 'node:assert/strict';
import { Budget, type Steps } from '../../src/base/budget.js';
import { drive } from '../../src/base/drive.js';
import type { Random } from '../../src/base/random.js';
import { parseCnf } from '../../src/index.js';
import { parseInteger, spellInteger } from '../../src/numbers/digits.js';
import { gcd, shortGcd } from '../../src/numbers/gcd.js';
import { abs, bitLength, randomBelow } from '../../src/numbers/integers.js';
import { divide, isShort, multiply, power } from '../../src/numbers/long.js';
import { parseShortWeight, parseWeight, spellWeight } from '../../src/numbers/weight.js';
import { range } from '../support/brute-force.js';
import * as make from '../support/generators.js';
import { addUp, type Tally } from '../support/property.js';
import { finish } from '../support/steps.js';

/** With so short a stride, numbers of some thousand bits are cut up as those of millions would be. */
function inShortStrides<T>(random: Random, steps: (budget: Budget) => Steps<T>): T {
  const budget = new Budget();
  budget.stride = make.pick(random, [600, 5000, budget.stride]);
  return drive(steps(budget), budget);
}

/** Long runs of ones and zeros are where carries and estimates go wrong. */
function anyInteger(random: Random, most = 9000): bigint {
  const bits = BigInt(make.pick(random, [1, 70, make.between(random, 1, most), make.between(random, 1, most)]));
  const value = make.pick(random, [randomBelow(1n << bits, random), (1n << bits) - 1n, 1n << bits, 10n ** (bits / 3n)]);
  return make.chance(random, 0.3) ? -value : value;
}

export function longArithmeticMatchesNative(random: Random, tally: Tally) {
  const [a, b, c] = [anyInteger(random), anyInteger(random) || 1n, anyInteger(random, 3000)];
  const run = <T>(steps: (budget: Budget) => Steps<T>) => inShortStrides(random, steps);
  assert.equal(bitLength(a), a === 0n ? 0 : abs(a).toString(2).length);
  assert.equal(
    run((budget) => multiply(a, b, budget)),
    a * b,
  );
  for (const top of [a, a * b, a * b - 1n, a * b + c])
    assert.deepEqual(
      run((budget) => divide(top, b, budget)),
      [top / b, top % b],
    );
  const exponent = random.below(7);
  assert.equal(
    run((budget) => power(c, exponent, budget)),
    c ** BigInt(exponent),
  );
  assert.equal(
    run((budget) => gcd(a * c, b * c, budget)),
    shortGcd(a * c, b * c),
  );
  assert.equal(
    run((budget) => spellInteger(a, budget)),
    `${a}`,
  );
  assert.equal(
    run((budget) => parseInteger(`${a}`, budget)),
    a,
  );
  addUp(tally, { long: +(!isShort(a) && !isShort(b)) });
}

/** The fast way and the general one agree with plain arithmetic, and what is spelled reads back. */
export function weightsReadAsSpelled(random: Random, tally: Tally) {
  const digits = (most: number) =>
    range(random.below(most))
      .map(() => make.pick(random, [0, 0, 5, 2, random.below(10)]))
      .join('');
  const decimal = (): [string, bigint, bigint] => {
    const most = make.pick(random, [3, 12, 50]);
    const [sign, after] = [make.pick(random, ['', '', '-', '+']), digits(most)];
    const before = digits(most) || (after ? '' : '0');
    const exponent = make.pick(random, [0, 0, make.between(random, -90, 90)]);
    const text = `${sign}${before}${after ? '.' : make.pick(random, ['', '', '.'])}${after}${exponent ? `E${exponent}` : ''}`;
    const tens = BigInt(exponent - after.length);
    return [text, BigInt(sign + before + after) * 10n ** (tens > 0n ? tens : 0n), 10n ** (tens < 0n ? -tens : 0n)];
  };
  let [text, top, bottom] = decimal();
  const divisor = decimal();
  if (divisor[1] !== 0n && make.chance(random, 0.4))
    [text, top, bottom] = [`${text}/${divisor[0]}`, top * divisor[2], bottom * divisor[1]];
  const common = shortGcd(top, bottom) * (bottom < 0n ? -1n : 1n);
  const weight = finish(parseWeight, text, {});
  assert.deepEqual([weight.numerator, weight.denominator], [top / common, bottom / common]);
  assert.deepEqual(finish(parseWeight, finish(spellWeight, weight), {}), weight);
  const line = `p cnf 1 0\nc p weight 1 ${text} 0\nc p weight -1 ${text}\n`;
  assert.deepEqual(parseCnf(line).weights, new Map([1, -1].map((literal) => [literal, weight])));
  addUp(tally, { [parseShortWeight(text) === undefined ? 'general' : 'short']: 1 });
}

export const PROPERTIES = [longArithmeticMatchesNative, weightsReadAsSpelled];
