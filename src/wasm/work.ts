// A module's meter of work.

/** In about nanoseconds. */
export let ticks = 0;

export function spend(amount: i32): void {
  ticks += amount;
}

/** In the budget's units. No rest is carried over, so that one count leaves no trace in the next. */
export function takeWork(): i32 {
  const work = (ticks + 4) >> 3;
  ticks = 0;
  return work;
}
