// Decodes LZMA's literals and matches into a window, which holds the text before them.
import { beginRange, bit, EVEN, evenBits, isRangeFinished, next, Probabilities, reversedBits, treeBits } from './range';

const STATES = 12;
/** The states below this follow a literal. */
const AFTER_MATCH = 7;
const POSITIONS = 16;
const SHORTEST_MATCH = 2;

// Where each kind of probability starts. A length has two choices, a small tree for each of them and each position, and a large tree.
const LENGTH_SIZE = 2 + 2 * 8 * POSITIONS + 256;
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + STATES * POSITIONS;
/** By the number of recent distances that have been passed over, and by state. */
const IS_OLDER = IS_REPEAT + STATES;
const IS_LONG = IS_OLDER + 3 * STATES;
const MATCH_LENGTH = IS_LONG + STATES * POSITIONS;
const REPEAT_LENGTH = MATCH_LENGTH + LENGTH_SIZE;
const SLOTS = REPEAT_LENGTH + LENGTH_SIZE;
const NEAR_BITS = SLOTS + 4 * 64;
const LOWEST_BITS = NEAR_BITS + 128;
const LITERALS = LOWEST_BITS + 16;
const LITERAL_SIZE = 3 * 256;
const PROBABILITIES = LITERALS + 16 * LITERAL_SIZE;

const model = changetype<Probabilities>(memory.data(2 * PROBABILITIES));
/** The last four distances, less 1, the latest first. */
const recent = changetype<StaticArray<u32>>(memory.data(16));
let state = 0;
let contextBits = 0;
let literalMask = 0;
let positionMask = 0;

/** Says whether LZMA2 allows them. */
export function setProperties(properties: i32): bool {
  const literalBits = (properties / 9) % 5;
  contextBits = properties % 9;
  literalMask = (1 << literalBits) - 1;
  positionMask = (1 << (properties / 45)) - 1;
  return contextBits + literalBits <= 4 && positionMask < POSITIONS;
}

export function resetState(): void {
  for (let i = 0; i < PROBABILITIES; i++) model[i] = EVEN;
  recent[0] = recent[1] = recent[2] = recent[3] = state = 0;
}

/** Fills `window[at..end)`, and says whether that took exactly the input. */
export function decode(input: usize, inputEnd: usize, window: StaticArray<u8>, at: i32, end: i32): bool {
  if (!beginRange(input)) return false;
  while (at < end && next <= inputEnd) {
    const position = at & positionMask;
    if (bit(model, IS_MATCH + state * POSITIONS + position) === 0) {
      window[at] = u8(literal(window, at));
      state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
      at++;
      continue;
    }
    const length = bit(model, IS_REPEAT + state) === 0 ? newMatch(position) : repeatedMatch(position);
    if (recent[0] >= u32(at) || length > end - at) return false;
    for (let from = at - i32(recent[0]) - 1, last = at + length; at < last;) window[at++] = window[from++];
  }
  return at === end && next === inputEnd && isRangeFinished();
}

/** After a match, the byte that would have continued it guides the bits for as long as they agree with it. */
function literal(window: StaticArray<u8>, at: i32): i32 {
  const before = at === 0 ? 0 : i32(window[at - 1]);
  const tree = LITERALS + LITERAL_SIZE * (((at & literalMask) << contextBits) + (before >> (8 - contextBits)));
  let node = 1;
  if (state >= AFTER_MATCH && recent[0] < u32(at)) {
    for (let guide = i32(window[at - i32(recent[0]) - 1]); node < 256; guide <<= 1) {
      const expected = (guide >> 7) & 1;
      node = 2 * node + bit(model, tree + 256 * (1 + expected) + node);
      if ((node & 1) !== expected) break;
    }
  }
  while (node < 256) node = 2 * node + bit(model, tree + node);
  return node - 256;
}

/** Gives its length, and makes its distance the latest. So does `repeatedMatch`. */
function newMatch(position: i32): i32 {
  const length = lengthOf(MATCH_LENGTH, position);
  recent[3] = distanceFor(length);
  promote(3);
  state = state < AFTER_MATCH ? 7 : 10;
  return length;
}

function repeatedMatch(position: i32): i32 {
  let age = 0;
  while (age < 3 && bit(model, IS_OLDER + age * STATES + state) === 1) age++;
  const isShort = age === 0 && bit(model, IS_LONG + state * POSITIONS + position) === 0;
  promote(age);
  state = state >= AFTER_MATCH ? 11 : isShort ? 9 : 8;
  return isShort ? 1 : lengthOf(REPEAT_LENGTH, position);
}

function promote(age: i32): void {
  const distance = recent[age];
  for (; age > 0; age--) recent[age] = recent[age - 1];
  recent[0] = distance;
}

function lengthOf(kind: i32, position: i32): i32 {
  let choice = 0;
  while (choice < 2 && bit(model, kind + choice) === 1) choice++;
  const tree = kind + 2 + 8 * (choice * POSITIONS + (choice < 2 ? position : 0));
  return SHORTEST_MATCH + 8 * choice + treeBits(model, tree, choice < 2 ? 3 : 8);
}

/** A slot gives the number of bits, and the two highest. */
function distanceFor(length: i32): u32 {
  const slot = treeBits(model, SLOTS + 64 * min(length - SHORTEST_MATCH, 3), 6);
  if (slot < 4) return slot;
  const bits = (slot >> 1) - 1;
  const base = (2 | (slot & 1)) << bits;
  if (slot < 14) return base + reversedBits(model, NEAR_BITS + base - slot, bits);
  const middle = evenBits(bits - 4) << 4;
  return base + middle + reversedBits(model, LOWEST_BITS, 4);
}
