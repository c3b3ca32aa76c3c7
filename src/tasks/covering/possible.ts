// Which combinations of literals are in some model. Under a prefix, they are all but the negations of its backbone.
import type { Steps } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import { findBackbone } from '../../sat/backbone.js';
import type { Solver } from '../../sat/solver.js';
import { TRUE } from '../../sat/trail.js';
import { Combinations, hasBit } from './combinations.js';

/** The latest models are kept as witnesses, since most combinations are in one of them. */
const MOST_WITNESSES = 512;

/** A solver, and the variables whose combinations are to be covered. None of them is in the backbone. */
export interface Space {
  readonly solver: Solver;
  /** By literal of a combination: that of the solver. */
  readonly literals: Int32Array;
  readonly random: Random;
}

/** The model on the solver's trail, as a bit set of the literals of combinations. */
export function modelOf({ solver, literals }: Space): Int32Array {
  const model = new Int32Array((literals.length + 31) >> 5);
  for (let i = 0; i < literals.length; i++) if (solver.values[literals[i]] === TRUE) model[i >> 5] |= 1 << i;
  solver.propagator.context.budget.work += literals.length;
  return model;
}

/** By size, from 1. */
export function* possibleCombinations(space: Space, largest: number): Steps<Combinations[]> {
  const { budget } = space.solver.propagator.context;
  const witnesses: Int32Array[] = [];
  const sets = [new Combinations(1)];
  sets[0].add([], firstBits(space.literals.length));
  for (let size = 2; size <= largest; size++) {
    const [prefixes, longer] = [yield* sets[size - 2].list(budget), new Combinations(size)];
    for (let at = 0; at < prefixes.length; at += size - 1) {
      const prefix = Array.from(prefixes.subarray(at, at + size - 1));
      longer.add(prefix, yield* possibleAfter(prefix, witnesses, space));
    }
    sets.push(longer);
  }
  return sets;
}

/** The literals of lower variables that have a model with the prefix. */
function* possibleAfter(prefix: readonly number[], witnesses: Int32Array[], space: Space): Steps<Int32Array> {
  const { solver, literals, random } = space;
  const { budget } = solver.propagator.context;
  const possible = firstBits(prefix[prefix.length - 1] & ~1);
  const unseen = possible.slice();
  for (let i = witnesses.length - 1, left = 1; i >= 0 && left !== 0; i--) {
    const witness = witnesses[i];
    if (!hasBit(witness, prefix[0]) || !hasBit(witness, prefix[prefix.length - 1])) continue;
    left = 0;
    for (let k = 0; k < unseen.length; k++) left |= unseen[k] &= ~witness[k];
    budget.work += unseen.length;
  }
  solver.assumeOnly(prefix.map((literal) => literals[literal]));
  yield* solver.solve(0);
  const candidates = new Map<number, number>();
  for (let k = 0; k < unseen.length; k++) {
    for (let word = unseen[k]; word !== 0; word &= word - 1) {
      const literal = 32 * k + 31 - Math.clz32(word & -word);
      const value = solver.values[literals[literal]];
      if (value === -TRUE) possible[k] ^= word & -word;
      else if (value !== TRUE) candidates.set(literals[literal] ^ 1, literal);
    }
  }
  if (candidates.size === 0) return possible;

  // Witnesses should differ wherever the candidates leave a choice.
  const { phases } = solver.propagator.trail;
  for (let i = 0; i < literals.length; i += 2) phases[literals[i] >> 1] = random.word() & 1;
  for (const literal of candidates.keys()) phases[literal >> 1] = (literal & 1) ^ 1;
  const onModel = (): void => void (witnesses.push(modelOf(space)) > MOST_WITNESSES && witnesses.shift());
  for (const forced of (yield* findBackbone(solver, [...candidates.keys()], { onModel })) ?? []) {
    const literal = candidates.get(forced) as number;
    possible[literal >> 5] ^= 1 << literal;
  }
  return possible;
}

function firstBits(count: number): Int32Array {
  const bits = new Int32Array((count + 31) >> 5).fill(-1);
  if (count % 32 !== 0) bits[count >> 5] = (1 << count) - 1;
  return bits;
}
