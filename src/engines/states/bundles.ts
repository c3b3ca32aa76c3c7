// A variable in very many clauses leaves as many fields, which would be carried through every level below it. But most of
// them have the same code in every state, so they can share their bits and be carried as one.
import type { PseudoTree } from '../../order/pseudo-tree.js';
import type { Bits, Move } from './fields.js';

/** Bits of a key in which several fields have their code. */
export interface Bundle extends Bits {
  /** From `from` to `to`, ascending: where the next level of each field stands in the preorder of the tree. */
  readonly entries: Int32Array;
  readonly from: number;
  readonly to: number;
}

/** Sorts moves into groups that read the same bits and give the same codes. */
export function equalMoves(moves: readonly Move[]): Move[][] {
  const groups = new Map<string, Move[]>();
  for (const move of moves) {
    const key = `${move.word} ${move.shift} ${move.mask} ${move.codes.join()}`;
    if (groups.get(key)?.push(move) === undefined) groups.set(key, [move]);
  }
  return [...groups.values()];
}

/** Call once the first move of the group has its place in the key. */
export function bundleOf(group: readonly Move[], { entries }: PseudoTree): Bundle {
  const { word, shift, mask } = group[0].field;
  for (const { field } of group) [field.word, field.shift] = [word, shift];
  const own = Int32Array.from(group, ({ field }) => entries[field.level]).sort();
  return { word, shift, mask, entries: own, from: 0, to: own.length };
}

/** The part of a bundle whose next levels lie in the subtree of this child, if there is any. */
export function partIn(bundle: Bundle, child: number, { entries, sizes }: PseudoTree): Bundle | undefined {
  const [from, to] = [firstFrom(bundle, entries[child]), firstFrom(bundle, entries[child] + sizes[child])];
  return from < to ? { ...bundle, from, to } : undefined;
}

function firstFrom({ entries, from, to }: Bundle, entry: number): number {
  while (from < to) {
    const middle = (from + to) >> 1;
    if (entries[middle] < entry) from = middle + 1;
    else to = middle;
  }
  return from;
}
