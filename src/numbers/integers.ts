export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

const [WORD, FEW_WORDS] = [1n << 32n, 1n << 1024n];

/** Of the absolute value. A shift past the end costs nothing, so this copies less than the value's own length. */
export function bitLength(value: bigint): number {
  let [rest, bits] = [abs(value), 0];
  for (let step = rest < FEW_WORDS ? 512 : 2 ** 30; rest >= WORD; step /= 2) {
    const high = rest >> BigInt(step);
    if (high === 0n) continue;
    rest = high;
    bits += step;
  }
  return bits + 32 - Math.clz32(Number(rest));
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
