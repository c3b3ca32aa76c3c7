import { popcount } from '../base/bits.js';
import type { Steps } from '../base/budget.js';
import { scramble } from '../base/random.js';
import type { Workspace } from './workspace.js';

/** The sum of the variables, which are ascending, is `parity`. */
export interface Xor {
  readonly variables: readonly number[];
  readonly parity: number;
  /** The clauses that say so, perhaps with repeats. */
  readonly clauses: number[];
}

/** Two variables are an equivalence, and the clauses of more than this would be hundreds. */
const SHORTEST_XOR = 3;
const LONGEST_XOR = 8;

/** An XOR of k variables is the 2^(k-1) clauses on them whose numbers of negative literals are all even, or all odd. */
export function* recoverXors(workspace: Workspace): Steps<Xor[]> {
  const { budget } = workspace.context;
  const sizes = workspace.sizes.items;
  // Few clauses are part of one, so first only those that share a hash with enough others are picked out.
  budget.reserve(8 * workspace.clauseCount);
  const hashes = new Int32Array(workspace.clauseCount);
  const tally = new Uint8ClampedArray(2 ** (33 - Math.clz32(hashes.length)));
  for (let clause = 0; clause < hashes.length; clause++) {
    if (sizes[clause] >= SHORTEST_XOR) tally[(hashes[clause] = hashOfXor(workspace, clause)) & (tally.length - 1)]++;
    if (budget.spend(4)) yield;
  }
  const groups = new Map<string, Xor & { readonly signings: Set<number> }>();
  for (let clause = 0; clause < hashes.length; clause++) {
    const size = sizes[clause];
    if (size < SHORTEST_XOR || size > LONGEST_XOR || tally[hashes[clause] & (tally.length - 1)] < 1 << (size - 1))
      continue;
    const literals = Array.from(workspace.literalsOf(clause)).sort((a, b) => a - b);
    const signs = literals.reduce((mask, literal) => 2 * mask + (literal & 1), 0);
    const variables = literals.map((literal) => literal >> 1);
    // A clause rules out the one assignment in which just its negative literals' variables are true.
    const parity = ~popcount(signs) & 1;
    const key = `${parity} ${variables.join()}`;
    const group = groups.get(key) ?? { variables, parity, clauses: [], signings: new Set() };
    groups.set(key, group);
    group.clauses.push(clause);
    group.signings.add(signs);
    if (budget.spend(150)) yield;
  }
  return [...groups.values()].filter(({ variables, signings }) => signings.size === 1 << (variables.length - 1));
}

function hashOfXor({ literals, starts, sizes }: Workspace, clause: number): number {
  let hash = 0;
  let odd = 0;
  for (let k = starts.items[clause], end = k + sizes.items[clause]; k < end; k++) {
    hash = (hash + scramble(literals.items[k] >> 1)) | 0;
    odd ^= literals.items[k] & 1;
  }
  return hash ^ odd;
}
