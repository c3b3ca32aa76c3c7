export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** Euclid's algorithm: quadratic, so at least one argument should be short. */
export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

export function bitLength(value: bigint): number {
  const digits = abs(value).toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
}

/** Multiplies as a balanced tree, since a running product of many factors is quadratic. */
export function product(factors: readonly bigint[], from = 0, to = factors.length): bigint {
  if (to - from <= 1) return to === from ? 1n : factors[from];
  const middle = (from + to) >>> 1;
  return product(factors, from, middle) * product(factors, middle, to);
}

/** Splits a value into a double of at most 64 bits and the power of two that was shifted out. */
export function leadingBits(value: bigint): { mantissa: number; exponent: number } {
  const exponent = Math.max(0, bitLength(value) - 64);
  return { mantissa: Number(value >> BigInt(exponent)), exponent };
}

export function popcount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The index of the lowest set bit of a non-zero word. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}
