// Tables whose lanes are one integer modulo several primes. Those are below 2^26, and so is each residue, either way.
// So the sum of two products is exact in a double. The first lane has no modulus and no weights: it counts the models.
import { lowest, only } from '../sets';
import { entryBytes, MOST_VERTICES } from './component';
import { allocate, halfOf, isFull, ones, planSteps, scopes, starts, steps, top } from './tables';

export const MOST_LANES = 128;
const VECTOR: usize = 16;

/** By lane. The caller writes them, and both are 0 in the first. */
export const moduli = memory.data(8 * MOST_LANES, 16);
export const inverses = memory.data(8 * MOST_LANES, 16);
/** For each vertex, the lanes of its weight of false and then of true. Each is smaller than its modulus, and 1 in the first. */
export const weights = memory.data(16 * MOST_LANES * MOST_VERTICES, 16);
/** The sum of the slices so far. */
export const residues = memory.data(8 * MOST_LANES, 16);

export function tableOfWeights(vertex: i32, rank: i32): i32 {
  const table = allocate(only(rank));
  if (!isFull) memory.copy(starts[table], weightOf(vertex, false), 2 * entryBytes);
  return table;
}

/** The weight of an assignment, as a table without a scope. */
export function tableOfAssignment(truths: u64, falsehoods: u64): i32 {
  const table = ones(0);
  for (let rest = truths | falsehoods; rest !== 0 && !isFull; rest &= rest - 1)
    multiplyEntries(starts[table], starts[table], weightOf(lowest(rest), (truths & rest & -rest) !== 0));
  return table;
}

export function multiplyResidues(first: i32, second: i32): i32 {
  const table = allocate(scopes[first] | scopes[second]);
  planSteps(table, first, second);
  let a = starts[first];
  let b = starts[second];
  for (let at = starts[table], next = 1; at < top; at += entryBytes, next++) {
    inline.always(multiplyEntries(at, a, b));
    a += steps[2 * ctz(next)];
    b += steps[2 * ctz(next) + 1];
  }
  return table;
}

export function sumOutResidues(first: i32, second: i32, rank: i32): i32 {
  const table = allocate((scopes[first] | scopes[second]) & ~only(rank));
  planSteps(table, first, second);
  const aHalf = halfOf(first, rank);
  const bHalf = halfOf(second, rank);
  const bytes = entryBytes;
  let a = starts[first];
  let b = starts[second];
  for (let at = starts[table], next = 1; at < top; at += bytes, next++) {
    for (let i: usize = 0, c = a + aHalf, d = b + bHalf; i < bytes; i += VECTOR) {
      const sum = f64x2.add(
        f64x2.mul(v128.load(a + i), v128.load(b + i)),
        f64x2.mul(v128.load(c + i), v128.load(d + i)),
      );
      v128.store(at + i, reduced(sum, i));
    }
    a += steps[2 * ctz(next)];
    b += steps[2 * ctz(next) + 1];
  }
  return table;
}

/** Adds a table without a scope to the sum, and gives its first lane. */
export function addResidues(table: i32): f64 {
  for (let i: usize = 0; i < entryBytes; i += VECTOR)
    v128.store(residues + i, reduced(f64x2.add(v128.load(residues + i), v128.load(starts[table] + i)), i));
  return load<f64>(starts[table]);
}

function multiplyEntries(target: usize, a: usize, b: usize): void {
  for (let i: usize = 0, bytes = entryBytes; i < bytes; i += VECTOR)
    v128.store(target + i, reduced(f64x2.mul(v128.load(a + i), v128.load(b + i)), i));
}

function reduced(value: v128, offset: usize): v128 {
  const quotient = f64x2.nearest(f64x2.mul(value, v128.load(inverses + offset)));
  return f64x2.sub(value, f64x2.mul(quotient, v128.load(moduli + offset)));
}

function weightOf(vertex: i32, value: bool): usize {
  return weights + (2 * vertex + i32(value)) * entryBytes;
}
