// Numbers that are not negative, as their natural logarithms. Bounds and estimates span far more than a double does.
import { abs, log2 } from './integers.js';
import type { Powers } from './powers.js';

export function addLogs(a: number, b: number): number {
  const larger = Math.max(a, b);
  return Number.isFinite(larger) ? larger + Math.log1p(Math.exp(-Math.abs(a - b))) : larger;
}

/** 0 times anything is 0, even if nothing bounds the other factor. */
export function multiplyLogs(a: number, b: number): number {
  return a === -Infinity || b === -Infinity ? -Infinity : a + b;
}

/** Of the absolute value. */
export function logOf(value: bigint): number {
  const size = Math.abs(Number(value));
  return size < Infinity ? Math.log(size) : Math.LN2 * log2(abs(value));
}

export function logOfPowers(powers: Powers): number {
  return powers.reduce((sum, [base, exponent]) => sum + exponent * logOf(base), 0);
}
