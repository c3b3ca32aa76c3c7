import { allocate } from './memory';
import { overflow, reserve } from './host';

export type Integers = StaticArray<i32>;
export type Flags = StaticArray<bool>;

/** Below this a call of the host would cost more than the memory. */
const RESERVED_BYTES = 1 << 20;

/** Filled with zeros. */
export function newArray<T>(length: f64): StaticArray<T> {
  return changetype<StaticArray<T>>(newBytes(length * sizeof<T>()));
}

/** For the host. */
export function newIntegers(length: i32): Integers {
  return newArray<i32>(length);
}

export function newBytes(bytes: f64): usize {
  if (bytes >= RESERVED_BYTES) reserve(bytes);
  const address = allocate(usize(min(bytes, i32.MAX_VALUE)));
  if (address === 0) overflow();
  return address;
}

/** A copy of the first `length` items, with room for more. */
export function enlarged(array: Integers, length: i32, room: f64): Integers {
  const copy = newArray<i32>(room);
  memory.copy(changetype<usize>(copy), changetype<usize>(array), 4 * length);
  return copy;
}
