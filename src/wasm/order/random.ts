// Marsaglia's xorshift, which is enough to break ties and to pick terminals.

let state: u32 = 1;

export function seed(word: u32): void {
  state = word | 1;
}

/** In [0, 1). */
export function fraction(): f64 {
  state ^= state << 13;
  state ^= state >> 17;
  state ^= state << 5;
  return f64(state) / 4294967296.0;
}

export function below(bound: i32): i32 {
  return i32(fraction() * bound);
}
