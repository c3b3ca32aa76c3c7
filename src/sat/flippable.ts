import { TRUE } from './trail.js';

/**
 * Sets `pinned[v]` for each variable that is the only true one in some clause under a model. Any other variable can be
 * flipped alone, so it is neither in the backbone nor defined by the rest.
 */
export function findPinned(clauses: Int32Array, model: Int8Array, pinned: Uint8Array): void {
  pinned.fill(0);
  let trueCount = 0;
  let last = 0;
  for (let i = 0; i < clauses.length; i++) {
    if (clauses[i] === 0) {
      if (trueCount === 1) pinned[last >> 1] = 1;
      trueCount = 0;
    } else if (model[clauses[i]] === TRUE) {
      trueCount++;
      last = clauses[i];
    }
  }
}
