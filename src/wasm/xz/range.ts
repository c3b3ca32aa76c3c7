// LZMA's range decoder. A probability is that of a 0, in 2,048ths, and moves towards each bit that it has decoded.

export type Probabilities = StaticArray<u16>;

export const EVEN: u16 = 1024;
const PRECISION = 11;
const INERTIA = 5;

/** The address of the next byte. Damaged data may take it past the input, which the caller finds out afterwards. */
export let next: usize = 0;
let range: u32 = 0;
let code: u32 = 0;

/** Says whether the input begins as it must. */
export function beginRange(input: usize): bool {
  range = u32.MAX_VALUE;
  code = bswap(load<u32>(input + 1));
  next = input + 5;
  return load<u8>(input) === 0;
}

export function isRangeFinished(): bool {
  return code === 0;
}

export function bit(probabilities: Probabilities, index: i32): i32 {
  const probability = u32(probabilities[index]);
  const bound = (range >> PRECISION) * probability;
  const isOne = code >= bound;
  if (isOne) code -= bound;
  range = isOne ? range - bound : bound;
  probabilities[index] = u16(
    isOne ? probability - (probability >> INERTIA) : probability + ((2 * EVEN - probability) >> INERTIA),
  );
  refill();
  return i32(isOne);
}

/** The highest bit first. The node of a binary tree is numbered by a 1 and then the bits above it. */
export function treeBits(probabilities: Probabilities, tree: i32, count: i32): i32 {
  let node = 1;
  for (let i = 0; i < count; i++) node = 2 * node + bit(probabilities, tree + node);
  return node - (1 << count);
}

/** The lowest bit first. */
export function reversedBits(probabilities: Probabilities, tree: i32, count: i32): i32 {
  let value = 0;
  for (let i = 0, node = 1; i < count; i++) {
    const own = bit(probabilities, tree + node);
    node = 2 * node + own;
    value |= own << i;
  }
  return value;
}

/** Each is as likely 0 as 1. */
export function evenBits(count: i32): i32 {
  let value = 0;
  for (let i = 0; i < count; i++) {
    range >>= 1;
    value = 2 * value + i32(code >= range);
    if (code >= range) code -= range;
    refill();
  }
  return value;
}

function refill(): void {
  if (range >= 1 << 24) return;
  range <<= 8;
  code = (code << 8) | load<u8>(next++);
}
