import type { Budget, Steps } from '../base/budget.js';
import { abs, bitLength } from './integers.js';
import { divide, isShort, multiply } from './long.js';

/** Up to this many bits, single steps of Euclid's algorithm cost less than halving. */
const EUCLID_BITS = 1024;

/** A number that is `x` times the first of two given ones, plus `y` times the second. */
interface Row {
  readonly value: bigint;
  readonly x: bigint;
  readonly y: bigint;
}

/** Euclid's algorithm: quadratic, so at least one argument should be short. */
export function shortGcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

/** In near-linear time, and in steps. */
export function* gcd(a: bigint, b: bigint, budget: Budget): Steps<bigint> {
  [a, b] = [abs(a), abs(b)];
  while (b !== 0n && !(isShort(a) && isShort(b))) {
    [a, b] = [b, (yield* divide(a, b, budget))[1]];
    if (!isShort(b)) [{ value: a }, { value: b }] = yield* halve(a, b, budget);
  }
  if (budget.spend(b < 1n << 64n ? 200 : 20_000)) yield;
  return shortGcd(a, b);
}

/**
 * Takes a ≥ b to a pair with the same gcd whose smaller one has half the bits (Schönhage, 1971). The steps that halve the
 * leading bits shorten the whole numbers by as much. Each has the determinant ±1, so a poor one cannot change the gcd.
 */
function* halve(a: bigint, b: bigint, budget: Budget): Steps<[Row, Row]> {
  const bits = bitLength(a);
  const goal = 1n << BigInt(bits >> 1);
  let larger: Row = { value: a, x: 1n, y: 0n };
  let smaller: Row = { value: b, x: 0n, y: 1n };
  if (bits <= EUCLID_BITS) {
    while (smaller.value >= goal) {
      const q = larger.value / smaller.value;
      const next = {
        value: larger.value - q * smaller.value,
        x: larger.x - q * smaller.x,
        y: larger.y - q * smaller.y,
      };
      [larger, smaller] = [smaller, next];
    }
    if (budget.spend(30 * bits)) yield;
  }
  while (smaller.value >= goal) {
    const [quotient] = yield* divide(larger.value, smaller.value, budget);
    [larger, smaller] = [smaller, yield* combine({ x: 1n, y: -quotient }, larger, smaller, budget)];
    if (smaller.value < goal) break;
    const size = bitLength(larger.value);
    const shift = BigInt(size - Math.min(2 * (size - (bits >> 1)), bits >> 1));
    const [first, second] = yield* halve(larger.value >> shift, smaller.value >> shift, budget);
    const pair: Row[] = [
      yield* combine(first, larger, smaller, budget),
      yield* combine(second, larger, smaller, budget),
    ];
    if (pair[0].value < pair[1].value) pair.reverse();
    if (pair[0].value < larger.value) [larger, smaller] = pair;
  }
  return [larger, smaller];
}

/** x × first + y × second, or its negative: whichever has a value of 0 or more. */
function* combine({ x, y }: Omit<Row, 'value'>, first: Row, second: Row, budget: Budget): Steps<Row> {
  const row = { value: 0n, x: 0n, y: 0n };
  for (const part of ['value', 'x', 'y'] as const) {
    row[part] = (yield* multiply(x, first[part], budget)) + (yield* multiply(y, second[part], budget));
  }
  return row.value < 0n ? { value: -row.value, x: -row.x, y: -row.y } : row;
}
