import type { Budget, Pieces } from '../../base/budget.js';
import { TRUE_NODE } from '../../circuit/graph.js';
import type { Sdd } from '../../circuit/sdd.js';
import { decidedAt, positionsOf } from '../../circuit/vtree.js';

/** The SDD package's format. Its primes must cover all cases, so a left conjunct is written with its negation. */
export function* sddLines(sdd: Sdd, budget: Budget): Pieces {
  const { nodes, root, vtree } = sdd;
  budget.reserve(4 * nodes.length);
  // By node and sign: 2n is node n, and 2n + 1 its negation.
  const isNeeded = new Uint8Array(2 * root + 2);
  isNeeded[2 * root] = 1;
  for (let signed = 2 * root; signed > 2 * TRUE_NODE + 1; signed--) {
    if (budget.spend(5)) yield;
    if (isNeeded[signed] === 0) continue;
    const [at, sign] = [3 * (signed >> 1), signed & 1];
    isNeeded[2 * nodes[at + 1] + sign] = isNeeded[2 * nodes[at + 2] + sign] = 1;
    if (decidedAt(vtree, nodes[at]) === 0) isNeeded[2 * nodes[at + 1] + 1 - sign] = 1;
  }
  let count = 0;
  yield* budget.each(nodeLines(sdd, isNeeded), 100, () => count++);
  yield `sdd ${count}\n`;
  yield* nodeLines(sdd, isNeeded);
}

/** A constant or a literal gets its line just before its first use. */
function* nodeLines({ nodes, root, vtree }: Sdd, isNeeded: Uint8Array): Generator<string> {
  if (root <= TRUE_NODE) yield root === TRUE_NODE ? 'T 0\n' : 'F 0\n';
  const positions = positionsOf(vtree);
  const [ids, terminals] = [new Int32Array(isNeeded.length), new Map<string, number>()];
  const lines: string[] = [];
  let nextId = 0;
  const add = (kind: string, rest: string): number => {
    lines.push(`${kind} ${nextId}${rest}\n`);
    return nextId++;
  };
  const terminal = (kind: string, rest = ''): number => {
    if (!terminals.has(kind + rest)) terminals.set(kind + rest, add(kind, rest));
    return terminals.get(kind + rest) as number;
  };
  const idOf = (node: number, sign: number): number =>
    node > TRUE_NODE ? ids[2 * node + sign] : terminal((node ^ sign) === TRUE_NODE ? 'T' : 'F');

  for (let signed = 2 * TRUE_NODE + 2; signed <= 2 * root; signed++) {
    if (isNeeded[signed] === 0) continue;
    const [at, first, second] = nodes.subarray(3 * (signed >> 1));
    const [variable, sign] = [decidedAt(vtree, at), signed & 1];
    const literal = (isTrue: boolean): number =>
      terminal('L', ` ${positions[vtree.variables[at] === 0 ? vtree.left[at] : at]} ${isTrue ? variable : -variable}`);
    if (Math.max(first, second) <= TRUE_NODE) ids[signed] = literal((second ^ sign) === TRUE_NODE);
    else {
      const elements =
        variable === 0
          ? [idOf(first, 0), idOf(second, sign), idOf(first, 1), idOf(TRUE_NODE, 1 - sign)]
          : [literal(true), idOf(second, sign), literal(false), idOf(first, sign)];
      ids[signed] = add('D', ` ${positions[at]} 2 ${elements.join(' ')}`);
    }
    yield* lines.splice(0);
  }
}
