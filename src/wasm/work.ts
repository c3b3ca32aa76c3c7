// A module's meter of work.

/** In about nanoseconds. */
export let ticks = 0;

export function spend(amount: i32): void {
  ticks += amount;
}

/** In the budget's units. */
export function takeWork(): i32 {
  const work = ticks >> 3;
  ticks &= 7;
  return work;
}
