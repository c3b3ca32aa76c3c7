// Sets of up to 64 members, each in one word. A member's number is taken modulo 64.

export function only(member: i32): u64 {
  return u64(1) << u64(member);
}

export function has(set: u64, member: i32): bool {
  return ((set >> u64(member)) & 1) !== 0;
}

export function sizeOf(set: u64): i32 {
  return i32(popcnt(set));
}

export function lowest(set: u64): i32 {
  return i32(ctz(set));
}

/** -1 for the empty set. */
export function highest(set: u64): i32 {
  return 63 - i32(clz(set));
}

/** For a hash: the high bits of the result depend on all of the word. The factor is 2^64 over the golden ratio. */
export function scrambled(word: u64): u64 {
  return word * ((u64(0x9e3779b9) << 32) | 0x7f4a7c15);
}
