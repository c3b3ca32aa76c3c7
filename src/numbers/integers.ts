import type { Random } from '../base/random.js';

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

const [WORD, DOUBLES, FEW_WORDS] = [1n << 32n, 1n << 1023n, 1n << 8192n];

/** Of the absolute value. A shift past the end costs nothing, so this copies less than the value's own length. */
export function bitLength(value: bigint): number {
  let [rest, bits] = [abs(value), 0];
  for (let step = rest < FEW_WORDS ? 4096 : 2 ** 30; rest >= DOUBLES; step /= 2) {
    const high = rest >> BigInt(step);
    if (high === 0n) continue;
    rest = high;
    bits += step;
  }
  if (rest >= WORD) {
    // The logarithm of a double may be off by one, so some bits stay to be counted.
    const shift = Math.floor(Math.log2(Number(rest))) - 16;
    rest >>= BigInt(shift);
    bits += shift;
  }
  return bits + 32 - Math.clz32(Number(rest));
}

/** Splits a value into a double of at most 64 bits and the power of two that was shifted out. */
export function leadingBits(value: bigint): { mantissa: number; exponent: number } {
  const exponent = Math.max(0, bitLength(value) - 64);
  return { mantissa: Number(value >> BigInt(exponent)), exponent };
}

/** To within a few roundings. */
export function log2(value: bigint): number {
  const { mantissa, exponent } = leadingBits(value);
  return Math.log2(mantissa) + exponent;
}

/** Exactly uniform in [0, bound), by rejection. */
export function randomBelow(bound: bigint, random: Random): bigint {
  const bits = bitLength(bound);
  for (;;) {
    let digits = '0x';
    for (let i = 0; i < bits; i += 32) digits += (random.word() >>> 0).toString(16).padStart(8, '0');
    const value = BigInt.asUintN(bits, BigInt(digits));
    if (value < bound) return value;
  }
}
