// The SDD package's format of a vtree.
import type { Budget, Pieces, Steps } from '../../base/budget.js';
import { positionsOf, VtreeBuilder, type Vtree } from '../../circuit/vtree.js';
import { MAX_VARIABLES } from '../../formula/bounds.js';
import type { Document } from '../reading.js';
import { Scanner } from '../text/scanner.js';

const LEXICON = { skipped: /\s+|c(?!\S).*/iy, token: /\S+/y };

/** Its leaves must be the variables from 1 on, each once. The ids may be in any order. */
export function* parseVtree(document: Document, budget: Budget): Steps<Vtree> {
  const scanner: Scanner = new Scanner(document, LEXICON, budget);
  scanner.expectLike(/^vtree$/i, '"vtree" and the number of nodes');
  const size = scanner.whole('the number of nodes', 1, 2 * MAX_VARIABLES - 1);
  if (size > document.content.length) scanner.refuse(`the file is too short for ${size} nodes`);
  if (size % 2 === 0) scanner.refuse('a vtree has an odd number of nodes');
  budget.reserve(40 * size);
  // By id: the node plus one, and -1 once it has a parent.
  const [nodes, isUsed] = [new Int32Array(size), new Uint8Array((size + 3) / 2)];
  const child = (): number => {
    if (nodes[Number(scanner.token)] < 0) scanner.refuse(`node ${scanner.token} has a parent already`);
    if (nodes[Number(scanner.token)] === 0) scanner.refuse(`node ${scanner.token} must come before its parent`);
    const id = scanner.whole('the id of a child', 0, size - 1);
    const node = nodes[id] - 1;
    nodes[id] = -1;
    return node;
  };
  const variable = (): number => {
    if (isUsed[Number(scanner.token)] === 1) scanner.refuse(`variable ${scanner.token} has a leaf already`);
    const own = scanner.whole('a variable', 1, isUsed.length - 1);
    isUsed[own] = 1;
    return own;
  };
  const [builder, lines] = [new VtreeBuilder(), [] as number[]];
  while (lines.length < size) {
    lines.push(scanner.line);
    const isLeaf = /l/i.test(scanner.expectLike(/^[LI]$/i, `"L" or "I" for node ${lines.length} of ${size}`));
    if (nodes[Number(scanner.token)]) scanner.refuse(`there is a node ${scanner.token} already`);
    const id = scanner.whole('the id of a node', 0, size - 1);
    nodes[id] = 1 + (isLeaf ? builder.leaf(variable()) : builder.join(child(), child()));
    if (budget.spend(0)) yield;
  }
  // With that many nodes and no more leaves than variables, all nodes but the last have a parent.
  if (!scanner.isDone) scanner.expected(`the end of the file after ${size} nodes`);
  return { ...builder.finish(), file: document.file, lines };
}

/** The ids are the places from left to right, which is how an SDD file refers to them. */
export function* vtreeLines(vtree: Vtree): Pieces {
  const { variables, left, right } = vtree;
  const ids = positionsOf(vtree);
  yield `vtree ${ids.length}\n`;
  for (const [node, id] of ids.entries())
    yield variables[node] === 0 ? `I ${id} ${ids[left[node]]} ${ids[right[node]]}\n` : `L ${id} ${variables[node]}\n`;
}
