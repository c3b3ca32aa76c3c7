// A binary diagram as plain data, so that it can go to another package with the same levels.
import { IntList } from '../base/int-list.js';
import type { Bdd } from './bdd.js';
import { FALSE_BDD, HIGH, LEVEL, LOW, TRUE_BDD } from './nodes.js';

export interface PackedBdd {
  /** The level and the two children of each node, children first. Their numbers go on from the two terminals. */
  readonly triples: Int32Array;
  readonly root: number;
}

export function pack({ nodes }: Bdd, root: number): PackedBdd {
  const numbers = new Int32Array(Math.max(root, TRUE_BDD) + 1);
  numbers[root] = 1;
  for (let node = root; node > TRUE_BDD; node--)
    if (numbers[node] !== 0) numbers[nodes[4 * node + LOW]] = numbers[nodes[4 * node + HIGH]] = 1;
  numbers.set([FALSE_BDD, TRUE_BDD]);
  const triples = new IntList();
  for (let node = TRUE_BDD + 1; node <= root; node++) {
    if (numbers[node] === 0) continue;
    triples.append([nodes[4 * node + LEVEL], numbers[nodes[4 * node + LOW]], numbers[nodes[4 * node + HIGH]]]);
    numbers[node] = TRUE_BDD + triples.size / 3;
  }
  return { triples: triples.view(), root: numbers[root] };
}

export function unpack(bdd: Bdd, { triples, root }: PackedBdd): number {
  const images = new IntList();
  images.append([FALSE_BDD, TRUE_BDD]);
  for (let at = 0; at < triples.length; at += 3)
    images.push(bdd.node(triples[at], images.items[triples[at + 1]], images.items[triples[at + 2]]));
  return images.items[root];
}
