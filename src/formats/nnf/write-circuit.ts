import type { Circuit } from '../../circuit/circuit.js';
import { AND, FREE, LITERAL, OR, type Graph } from '../../circuit/graph.js';
import { describeLiteral } from '../../formula/names.js';
import { listLine } from '../text/words.js';

export type CircuitFormat = 'c2d' | 'd4' | 'dot';
export const CIRCUIT_FORMATS: readonly CircuitFormat[] = ['c2d', 'd4', 'dot'];

/** The lines of a file: consecutive ids, only reachable nodes, no comments, since some readers take nothing else. */
export function circuitLines(circuit: Circuit, format: CircuitFormat): Iterable<string> {
  return format === 'c2d' ? c2dLines(circuit) : format === 'd4' ? d4Lines(circuit.graph) : dotLines(circuit);
}

function childrenOf({ starts, children }: Graph, node: number): Int32Array {
  return children.subarray(starts[node], starts[node + 1]);
}

function* c2dLines({ graph, nodes, edges, variables }: Circuit): Generator<string> {
  const { kinds, labels } = graph;
  yield `nnf ${nodes} ${edges} ${variables}\n`;
  for (let node = 0; node < nodes; node++) {
    const children = childrenOf(graph, node);
    if (kinds[node] === LITERAL) yield `L ${labels[node]}\n`;
    else yield* listLine(`${kinds[node] === AND ? 'A' : `O ${labels[node]}`} ${children.length}`, children, '');
  }
}

/**
 * Literals ride on the arcs, and free variables are left out. Each of our nodes that is an arc's target becomes an
 * or-node, with one arc unless it is an or-node here too; several targets of one arc are joined by an and-node.
 */
function* d4Lines(graph: Graph): Generator<string, void, void> {
  const { kinds, labels } = graph;
  const root = kinds.length - 1;
  const branchesOf = (node: number): Iterable<number> => (kinds[node] === OR ? childrenOf(graph, node) : [node]);
  if (kinds[root] === OR && childrenOf(graph, root).length === 0) return yield 'f 1 0\n';
  const ids = new Int32Array(kinds.length);
  let count = (ids[root] = 1);
  let trueId = 0;
  yield 'o 1 0\n';
  for (let node = root; node >= 0; node--) {
    for (const branch of ids[node] === 0 ? [] : branchesOf(node)) {
      const targets: number[] = [];
      let literals = '';
      for (const part of kinds[branch] === AND ? childrenOf(graph, branch) : [branch]) {
        if (kinds[part] === LITERAL) literals += `${labels[part]} `;
        if (kinds[part] === LITERAL || kinds[part] === FREE) continue;
        if (ids[part] === 0) yield `o ${(ids[part] = ++count)} 0\n`;
        targets.push(ids[part]);
      }
      if (targets.length === 0 && trueId === 0) yield `t ${(trueId = ++count)} 0\n`;
      if (targets.length > 1) yield `a ${++count} 0\n${targets.map((target) => `${count} ${target} 0\n`).join('')}`;
      yield `${ids[node]} ${targets.length > 1 ? count : (targets[0] ?? trueId)} ${literals}0\n`;
    }
  }
}

function* dotLines({ graph, vocabulary }: Circuit): Generator<string> {
  const { kinds, labels } = graph;
  // Graphviz would read a backslash as an escape and an ampersand as an entity.
  const textOf = (literal: number): string =>
    describeLiteral(literal, vocabulary.names).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  yield 'digraph circuit {\n';
  for (let node = 0; node < kinds.length; node++) {
    const children = childrenOf(graph, node);
    const isAnd = kinds[node] === AND;
    const gate = children.length === 0 ? `${isAnd}` : isAnd ? 'and' : 'or';
    yield kinds[node] === LITERAL
      ? `  n${node} [shape=box, label="${textOf(labels[node])}"];\n`
      : `  n${node} [label="${gate}"];\n`;
    for (const child of children) yield `  n${node} -> n${child};\n`;
  }
  yield '}\n';
}
