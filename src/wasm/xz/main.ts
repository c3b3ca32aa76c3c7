// What the reader of xz archives calls. It puts the bytes of each chunk or header into `input`.
import { allocate, reset } from '../memory';
import { extended, prepareTables } from './crc';
import { decode } from './lzma';

export { resetState, setProperties } from './lzma';

export const INPUT_BYTES = 1 << 16;
/** No chunk gives more. */
const CHUNK_BYTES = 1 << 21;

export const input = memory.data(INPUT_BYTES);
/** The check of the block so far, as a block stores it. */
export const check = memory.data(8, 8);
/** It lies last in the memory, so that it can grow in place. */
let window: usize = 0;
let room = 0;
let filled = 0;
let dictionaryBytes = 0;
let hasWideCheck: bool = false;

export function prepare(): void {
  prepareTables();
  reset();
  window = allocate(0);
}

export function beginBlock(ownDictionaryBytes: i32, isWide: bool): void {
  dictionaryBytes = ownDictionaryBytes;
  hasWideCheck = isWide;
  store<u64>(check, 0);
}

export function resetDictionary(): void {
  filled = 0;
}

/** Gives the address at which the next chunk's text will be, or 0 if the memory cannot grow. */
export function makeRoom(): usize {
  // A position counts modulo 16, so the window slides by a multiple of that.
  const surplus = (filled - dictionaryBytes) & ~15;
  if (surplus > CHUNK_BYTES + (dictionaryBytes >> 2)) memory.copy(window, window + surplus, (filled -= surplus));
  for (; room < filled + CHUNK_BYTES; room += CHUNK_BYTES) if (allocate(CHUNK_BYTES) === 0) return 0;
  return window + filled;
}

export function copyChunk(length: i32): void {
  memory.copy(window + filled, input, length);
  take(length);
}

/** Says whether the chunk was sound. */
export function decodeChunk(packedLength: i32, length: i32): bool {
  const isSound = decode(input, input + packedLength, changetype<StaticArray<u8>>(window), filled, filled + length);
  take(length);
  return isSound;
}

export function extendCrc32(checksum: u32, length: i32): u32 {
  return u32(extended(checksum, false, input, length));
}

function take(length: i32): void {
  store<u64>(check, extended(load<u64>(check), hasWideCheck, window + filled, length));
  filled += length;
}
