import type { Budget, Steps } from '../base/budget.js';
import { gcd } from './gcd.js';
import { bitLength } from './integers.js';
import { divideOut, isShort, multiply, power, product, trailingZeros } from './long.js';
import { coprime, Rational } from './rational.js';

/** An integer as a product of powers. It may be far too long to be worth writing out. */
export type Powers = readonly (readonly [base: bigint, exponent: number])[];

/** A Map hashes a bigint by its lowest word, which is 0 in every large power of ten. */
export const KEY_MODULUS = (1n << 61n) - 1n;

/** Where factors repeat at all, they are few. */
const MOST_KEYS = 2 ** 14;

/** Collects factors, and counts those that repeat. */
export class Factors {
  readonly powers: [base: bigint, exponent: number][] = [];
  private readonly byKey = new Map<bigint, [bigint, number]>();

  /** Charges its work to the budget, but leaves it to the caller to yield. */
  constructor(private readonly budget: Budget) {}

  include(base: bigint, exponent = 1): void {
    if (base === 1n || exponent === 0) return;
    this.budget.work += isShort(base) ? 30 : bitLength(base) >> 4;
    const key = base % KEY_MODULUS;
    const known = this.byKey.get(key);
    if (known?.[0] === base) known[1] += exponent;
    else if (this.powers.push([base, exponent]) <= MOST_KEYS) this.byKey.set(key, this.powers[this.powers.length - 1]);
  }
}

export function isZero(powers: Powers): boolean {
  return powers.some(([base]) => base === 0n);
}

export function* expand(powers: Powers, budget: Budget): Steps<bigint> {
  if (isZero(powers)) return 0n;
  const factors: bigint[] = [];
  let twos = 0;
  for (const [base, exponent] of powers) {
    const zeros = trailingZeros(base);
    twos += zeros * exponent;
    factors.push(yield* power(base >> BigInt(zeros), exponent, budget));
    if (budget.spend(100)) yield;
  }
  budget.reserve(twos / 4);
  return (yield* product<bigint>(factors, multiply, budget)) << BigInt(twos);
}

/** Reduces by the known factors of the denominator, which is much faster than a gcd with the whole. */
export function* divideByPowers(numerator: bigint, denominator: Powers, budget: Budget): Steps<Rational> {
  if (numerator === 0n || denominator.length === 0) return new Rational(numerator);
  const pending = [...(yield* withDecimalsApart(denominator, budget))];
  const kept: (readonly [bigint, number])[] = [];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [base, exponent] = next;
    const common = yield* gcd(numerator, base, budget);
    if (common === 1n) kept.push(next);
    else if (common !== base) {
      const [rest, taken] = yield* divideOut(base, common, Infinity, budget);
      pending.push([common, exponent * taken]);
      if (rest !== 1n) pending.push([rest, exponent]);
    } else {
      const [rest, taken] = yield* divideOut(numerator, base, exponent, budget);
      numerator = rest;
      if (taken < exponent) pending.push([base, exponent - taken]);
    }
  }
  return coprime(numerator, yield* expand(kept, budget));
}

/** Most denominators are made of twos and fives, so this leaves few bases. */
function* withDecimalsApart(powers: Powers, budget: Budget): Steps<Powers> {
  const factors = new Factors(budget);
  for (const [base, exponent] of powers) {
    const { twos, fives, rest } = yield* decimalFactors(base, budget);
    factors.include(2n, twos * exponent);
    factors.include(5n, fives * exponent);
    factors.include(rest, exponent);
  }
  return factors.powers;
}

export function* decimalFactors(value: bigint, budget: Budget): Steps<{ twos: number; fives: number; rest: bigint }> {
  const [odd, twos] = yield* divideOut(value, 2n, Infinity, budget);
  const [rest, fives] = yield* divideOut(odd, 5n, Infinity, budget);
  return { twos, fives, rest };
}
